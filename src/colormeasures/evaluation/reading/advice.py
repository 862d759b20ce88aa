"""What to tell a user whose header does not do. Advice never guesses what a header means."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from statistics import median_low
from typing import NamedTuple

from colormeasures.evaluation.reading.cells import is_number
from colormeasures.evaluation.reading.header import Header, Heading, TextRow, headers_at
from colormeasures.evaluation.reading.kinds import (
    WHITE,
    Kind,
    Layout,
    Names,
    kinds,
    layout_of,
    missing,
)
from colormeasures.evaluation.reading.naming import Naming
from colormeasures.evaluation.reading.sheet import SEARCHED
from colormeasures.evaluation.reading.words import ELEMENT, MINUS, Name, nearly, parts_of, recognise

THIRD_AXIS = "g13", "g23", "g33", "gLL", "gYY"
SCALE = r"[a-z ]*[×*·/]? ?(10\^?[-+−]?\d+|[\d.]+(e[-+−]?\d+)?)[a-z ]*"  # a plain factor
FACTOR_IN_TITLE = r"(?<![a-z\d])[x×*·/] ?\d|10\^|1e-?\d"  # any other bracket there is a label
IN_ORDER = "If the header is not split like the data, name the columns in order with --columns."
ONLY_IF = "If a column holds exactly that, put its header in place of HEADER:"
# Of the names that a user might take for something else.
MEANINGS = {
    "dV": "the visual difference",
    "weight": "a statistical weight",
    "centre": "the label of a colour centre",
    "Y": "the luminance, on the scale of the white",
    "a": "the semi-axis at the angle, in the coordinates of the centre",
    "b": "the other semi-axis, and no ratio",
    **{key: f"or 2{key}, if it is doubled" for key in ("g12", "g13", "g23")},
    "angle": "in degrees",
}
CONVERT = "convert the colours to CIELAB or XYZ, with the display or profile that they belong to"
# Coordinates that we cannot use: the quantities that show them, and what to do.
FOREIGN = {
    ("R", "G"): f"Its colours are in RGB: {CONVERT}.",
    ("hex",): f"Its colours are RGB in hex: {CONVERT}.",
    ("dH",): "Offsets are read as dL, da and db alone: give those, or both colours in full.",
    ("u", "v"): "Its u and v may be those of 1960, which must first be converted, with any "
    "ellipses: u′ is u, and v′ is 1.5 v. Once they are those of 1976, head them u' and v'.",
}


def why_no_table(attempts: Sequence[list[TextRow]], naming: Naming) -> str:
    """Each attempt has the rows of a sheet, or of one way to read a text file."""
    if naming.in_order:
        return f"--columns names {len(naming.in_order)} columns, but no row of data has that many"
    if any(_is_transposed(rows, naming) for rows in attempts):
        return (
            "it is transposed, with a row for each quantity: turn it, so that each quantity has "
            "a column"
        )
    candidates = [x for rows in attempts for x in _candidates(rows, naming)]
    if not candidates:
        return (
            f"it has no header in its first {SEARCHED} rows, such as dV,dE or x,y,a,b,angle. If "
            "the header is below the data, move it above them. If there is none, name the "
            "columns in order with --columns"
        )
    best = max(candidates, key=lambda x: x.merit)
    where = f"row {best.number}" if best.number else "this"
    lack = what_is_lacking(best.header.headings, naming, best.below)
    has_separators = sum(bool(re.search("[;,|](?! )", x)) for x in best.header.texts) > 1
    if best.below and (has_separators or len(best.below) != len(best.header.texts)):
        return f"{where} is no complete header. {IN_ORDER} As it stands, {lack}"
    return f"{where} is no complete header: {lack}"


def _is_transposed(rows: list[TextRow], naming: Naming) -> bool:
    for k in 0, 1:
        headers = [row.texts[k] for row in rows if len(row.texts) > k + 1 and row.numbers]
        if layout_of(headers, naming.names(list(map(Heading, headers)))):
            return True
    return False


class _Merit(NamedTuple):
    """Of a row as the header that was meant. The earlier ones decide."""

    spans_the_data: bool
    is_no_legend: bool  # as is a comment with words between it and the data
    likeness: float  # to any kind of table
    own_names: int  # without those that the rows around it lend
    heads_data: bool


@dataclass(frozen=True)
class _Candidate:
    number: int
    header: Header
    below: list[str]  # the next row that is no comment
    merit: _Merit


def _candidates(rows: list[TextRow], naming: Naming) -> Iterator[_Candidate]:
    widths = [len(row.texts) for row in rows if row.numbers and not row.is_comment]
    usual_width = median_low(widths or [0])
    for k, row in enumerate(rows):
        if row.is_data or len(row.texts) < 2:
            continue
        later = [x for x in rows[k + 1 :] if not x.is_a_remark]
        own_names = sum(naming.name(x) is not None for x in row.texts)
        if own_names < 2 and any(_is_data_like(row, x) for x in rows[:k][-1:] + later[:1]):
            continue
        is_a_legend = row.is_comment and bool(later) and not later[0].numbers
        for header in headers_at(rows, k, naming.name):
            names = _loose_names(header.texts, naming.names(header.headings), naming)
            likeness, _ = _nearest(names)
            if row.is_comment and likeness <= 0:
                continue
            below = next((x for x in later if x.number > header.last), None)
            merit = _Merit(
                spans_the_data=len(row.texts) >= usual_width - 1,  # R heads no row names
                is_no_legend=not is_a_legend,
                likeness=likeness,
                own_names=own_names,
                heads_data=below is not None and below.numbers > row.numbers,
            )
            yield _Candidate(row.number, header, below.texts if below else [], merit)


def _is_data_like(row: TextRow, neighbour: TextRow) -> bool:
    """Whether it has a number where its neighbour has one too."""
    places = [{k for k, x in enumerate(line.texts) if is_number(x)} for line in (row, neighbour)]
    return bool(places[0] & places[1])


def _loose_names(headers: Sequence[str], known: Names, naming: Naming) -> list[Name | None]:
    """With what an unknown header nearly means, unless the user has said otherwise."""
    names = list(known)
    for k, header in enumerate(headers):
        if names[k] is None and recognise(header) is None and not naming.displaces(nearly(header)):
            names[k] = nearly(header)
    return names


def _nearest(names: Names) -> tuple[float, Kind]:
    """By the quantities alone, whatever their roles. This only chooses what a message speaks of."""

    def likeness(kind: Kind) -> float:
        spare = [name.quantity for name in names if name]
        absent = 0
        for slot in kind.required:
            found = [quantity for quantity in slot.quantities if quantity in spare]
            if found:
                spare.remove(found[0])
            else:
                absent += 1
        return len(kind.required) - 1.6 * absent

    best = max(kinds(), key=lambda kind: (likeness(kind), -len(missing(kind, names))))
    return likeness(best), best


def _explained(key: str) -> str:
    return f"{key} ({MEANINGS[key]})" if key in MEANINGS else key


def _ways_to_complete(nearest: Kind, names: Names) -> list[list[str]]:
    """What it lacks, and then what else would do as well, as a/b would for b."""
    lacking = [slot.key for slot in missing(nearest, names)]
    ways = [lacking]
    for kind in kinds():
        keys = [slot.key for slot in missing(kind, names)]
        has_its_colours = (kind.space, kind.first) == (nearest.space, nearest.first)
        is_another_shape = has_its_colours and not kind.has_pairs and keys not in ways
        if is_another_shape and len(keys) == len(lacking):
            ways.append(keys)
    return ways


def what_is_lacking(headings: list[Heading], naming: Naming, below: Sequence[str] = ()) -> str:
    headers, names = [heading.text for heading in headings], naming.names(headings)
    loose = _loose_names(headers, names, naming)
    shown = [repr(x) if ", " in x else x for x in headers if x]
    listed = f"its headers are {', '.join(shown)[:400]}."
    _, kind = _nearest(loose)
    lacking, *other_ways = _ways_to_complete(kind, names)
    colours = [slot.key for slot in kind.first + kind.second]
    has_colours = bool(colours) and not set(colours) & set(lacking)
    foreign = _foreign(loose, below)
    if foreign and not has_colours:
        return f"{listed} {foreign}"

    if (shared := _shared_column(kind, headers, names)) and not naming.in_order:
        return (
            f"{listed} It lacks {' and '.join(lacking)}. If {shared!r} holds for both colours, "
            f"give {naming.option(dict.fromkeys(lacking, shared))}"
        )

    space = f" in {kind.space}" if kind.space else ""
    lack = "is not clear which columns are meant"
    if lacking:
        lack = f"lacks {', '.join(map(_explained, lacking))}"
    if any(key.swapcase() in headers for key in lacking if key[0] in "xyzXYZ"):
        lack += " (x, y are chromaticities and X, Y, Z tristimulus values: the case matters)"
    sentences = [listed, f"The nearest kind of table is {kind.name}{space}, for which it {lack}."]
    asked = lacking
    if not lacking or (kind.second and not has_colours):
        asked = [*colours, *lacking]  # all of them, or one colour might be taken for the other
    if other_ways:
        instead = [", ".join(key for key in keys if key not in lacking) for keys in other_ways]
        sentences.append(f"Its shape may also be completed with {' or with '.join(instead)}.")
    if kind.second and not has_colours:
        sentences.append("Colour 1 is the standard.")
    if foreign:
        sentences.append(foreign)
    if len(set(filter(None, headers))) < len(list(filter(None, headers))):
        sentences.append("First give each column a header of its own.")
    if not naming.in_order:
        options = [naming.option(dict.fromkeys(keys, "HEADER")) for keys in (asked, *other_ways)]
        sentences.append(f"{ONLY_IF} {' or '.join(options)}")
    return " ".join(sentences)


def _shared_column(kind: Kind, headers: Sequence[str], names: Names) -> str | None:
    """The header of the one coordinate that both colours lack, as Y is in x1, y1, x2, y2, Y."""
    lacking = missing(kind, names)
    if not any(lacking == [first, second] for first, second in zip(kind.first, kind.second)):
        return None
    bare = replace(lacking[0], roles=("",))
    found = [header for header, name in zip(headers, names) if bare.takes(name)]
    return found[0] if len(found) == 1 else None


def _foreign(names: Names, below: Sequence[str]) -> str | None:
    quantities = {name.quantity for name in names if name}
    if sum(bool(re.fullmatch("#[0-9a-fA-F]{6}", cell)) for cell in below) >= 2:
        quantities.add("hex")
    return next((what for shown_by, what in FOREIGN.items() if quantities >= set(shown_by)), None)


def on_no_colours(naming: Naming) -> str:
    """The end of a sentence on a model that needs them."""
    keys = "L1", "a1", "b1", "L2", "a2", "b2"
    if naming.in_order:
        return f"and --columns names no two, such as {','.join(keys)}"
    return (
        "and no two were recognised. If the table has them in CIELAB, put the headers of the "
        "standard (1) and the sample (2) in place of HEADER: "
        f"{naming.option(dict.fromkeys(keys, 'HEADER'))}"
    )


def _third_axis(layout: Layout) -> list[str]:
    """The headers of an ellipsoid's elements in a table that is read as ellipses."""
    if layout.kind.name != "ellipses":
        return []
    return [
        x for x, name in zip(layout.headers, layout.names) if name and name.quantity in THIRD_AXIS
    ]


def why_unusable(layout: Layout) -> str | None:
    """Of a complete header."""
    if layout.twins:
        first, second = layout.twins
        return (
            f"columns {first + 1} and {second + 1} ({layout.headers[second]!r}) mean the same "
            "thing: rename the one that is not meant"
        )
    lacking = [slot.key for slot in WHITE if slot.key not in layout.columns]
    if 0 < len(lacking) < 3:
        return f"its white lacks {', '.join(lacking)}"
    if "g11" in layout.columns and _third_axis(layout):
        return (
            f"it has {_third_axis(layout)[0]}, but not all of a centre (x y Y, or L* a* b*) and "
            "g11 g12 g13 g22 g23 g33"
        )
    return None


def on_headers(layout: Layout, naming: Naming, frame: str | None) -> Iterator[str]:
    """Warnings on a header that is complete, but may not be read as it was meant."""
    yield from _nearly_known(layout, naming, frame)
    yield from _known_but_unused(layout)
    yield from _unknown_units(layout)


def _nearly_known(layout: Layout, naming: Naming, frame: str | None) -> Iterator[str]:
    """Columns that would be used if their headers had no unknown word."""
    names = list(layout.names)
    has_x = any(name and name.quantity == "x" for name in map(recognise, layout.headers))
    for k, name in enumerate(_loose_names(layout.headers, layout.names, naming)):
        if name and replace(name, title="") == Name("y") and k not in layout.used and not has_x:
            name = Name("Y")
        elif name is None or names[k] is not None or name.quantity == "observer":
            continue
        if not any(slot.takes(name) for slot in layout.slots.values()):
            names[k] = replace(name, wordy=True)
    other = layout_of(layout.headers, names, frame) or layout
    near = {}
    for k, slot in sorted(other.slots.items()):
        if layout.names[k] != names[k]:
            is_doubled = other.name(slot.key).quantity.startswith("2")
            near[k] = f"2{slot.key}" if is_doubled else slot.key
    if near:
        listed = ", ".join(
            f"{layout.headers[k]!r} resembles {_explained(key)}" for k, key in near.items()
        )
        text = f"{listed}. A header that we only nearly know is not used."
        if other.kind.name != layout.kind.name:
            text += f" So the table is scored as {layout.kind.name}, and not as {other.kind.name}."
        if not naming.in_order:
            text += f" {ONLY_IF} {naming.option(dict.fromkeys(near.values(), 'HEADER'))}"
        yield text


def _known_but_unused(layout: Layout) -> Iterator[str]:
    unused = {
        layout.headers[k]: x for k, x in enumerate(layout.names) if x and k not in layout.used
    }
    if _third_axis(layout):
        elements = [
            header for header, name in unused.items() if re.fullmatch(ELEMENT, name.quantity)
        ]
        yield (
            f"{', '.join(elements)} belong to ellipsoids, but the table is scored as ellipses. "
            "Ellipsoids need a centre (x y Y, or L* a* b*) and g11 g12 g13 g22 g23 g33."
        )
    first, second = layout.kind.first, layout.kind.second
    numbered = first and second and layout.name(first[0].key).role == "1"
    standards = [header for header, name in unused.items() if name.role == "standard"]
    if numbered and standards:
        yield f"{', '.join(standards)} are not used: the pairs are colours 1 and 2."
    # pandas and R turn a repeated header L into L.1 and L.2, which look like numbered colours.
    stems = {k: re.sub(r"\.\d+$", "", header) for k, header in enumerate(layout.headers)}
    taken = {stems[k] for k, x in layout.colours.items() if not layout.name(x.key).mapped_as}
    twins = [k for k, stem in stems.items() if stem in taken and k not in layout.used]
    if twins and len({stems[k] for k in twins}) >= len(first or second):
        left, used = (", ".join(layout.headers[k] for k in x) for x in (twins, layout.colours))
        yield f"{left} are not used, but {used} are. If that is not meant, give --columns."


def _unknown_units(layout: Layout) -> Iterator[str]:
    headers, with_10 = [], []
    for k, slot in sorted(layout.slots.items()):
        name = layout.name(slot.key)
        # The scale of weights is free, and so is that of a shape, whose columns have one unit.
        is_free = slot.key == "weight" or (slot.is_a_size and re.fullmatch(SCALE, name.unit))
        has_a_factor = name.has_10 and (slot.is_a_size or not layout.is_for_10_degrees)
        is_scaled = re.search(r"\d|^[-−]", name.unit) and not is_free
        is_altered = name.has_unknown_unit or is_scaled or re.search(MINUS, layout.headers[k])
        is_unmapped = k in layout.numeric and not name.mapped_as
        if has_a_factor and is_unmapped:
            with_10.append(repr(layout.headers[k]))
        if is_altered and is_unmapped:
            headers.append(repr(layout.headers[k]))
        elif k in layout.colours and re.search(FACTOR_IN_TITLE, parts_of(name.title).unit):
            headers.append(repr(name.title))
    if headers:
        listed = ", ".join(dict.fromkeys(headers))
        yield f"{listed}: we cannot apply what is in brackets or a sign, and use the bare values."
    if with_10:
        yield f"{', '.join(with_10)}: the 10 may be a factor, but we use the bare values."
