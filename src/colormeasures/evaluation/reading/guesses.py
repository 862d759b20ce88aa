"""No guess about a header is silent.

Once a table has been read, we look at all that stands above its data. An illuminant, a 10° observer
or a word for the sample that would change a number has been applied, or gets a warning with the
option that applies it. So does a title that was applied on a guess.

A warning ends when the user gives the truth: --white D65 settles the illuminant, and --white D65/2
the observer too. There is none where the white changes nothing, as for CIEDE2000 on pairs in
CIELAB, unless two steps fit ellipses in xy. These get no warning either:

- an illuminant that `mentions` does not know;
- L*10, a*10, b*10 beside plain offsets, if nothing gives a white. They get a note;
- a white or a role that changes only which pairs --intervals groups into a centre.
"""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from colormeasures.evaluation.experiment import ColourPairs, Differences, Experiment, Note
from colormeasures.evaluation.reading import illumination
from colormeasures.evaluation.reading.header import HEADER
from colormeasures.evaluation.reading.kinds import Slots
from colormeasures.evaluation.reading.mentions import (
    CUE,
    capitalised,
    has_ten_degrees,
    illuminants_in,
    is_no_label,
)
from colormeasures.evaluation.reading.options import Options
from colormeasures.evaluation.reading.roles import on_sample
from colormeasures.evaluation.reading.rows import Columns
from colormeasures.evaluation.reading.words import Name
from colormeasures.evaluation.whites import observer_of, split_name


class Mention(NamedTuple):
    where: str
    illuminant: str

    @property
    def family(self) -> str:
        """Without the observer."""
        return split_name(self.illuminant)[0]


def on_guesses(experiment: Experiment, table: Columns, options: Options) -> Iterator[Note]:
    if isinstance(experiment, Differences):
        return
    if "X0" not in table and _white_matters(experiment, table, options):
        yield from _on_white(table, options)
    if table.layout.kind.has_pairs:
        yield from (Note(text, warning=True) for text in on_sample(table, options))


def _white_matters(experiment: Experiment, table: Columns, options: Options) -> bool:
    """To a model, or to the fits of two steps, unless those stay in CIELAB."""
    if illumination.white_matters(table, options):
        return True
    if options.frame_of_fits is None or not isinstance(experiment, ColourPairs):
        return False
    return not illumination.is_cielab(table) or options.frame_of_fits(experiment) != "cielab"


def _illuminants(table: Columns) -> Iterator[Mention]:
    """The header's own row goes by its parsed names, so that Chroma (C) and dE (A) name none."""
    layout = table.layout
    for k, (header, name) in enumerate(zip(layout.headers, layout.names)):
        yield from (Mention(HEADER, x) for x in _in_header(header, name, k in layout.colours))
    endings = {layout.headers[k][-2:] for k in layout.colours}
    if endings in ({"_A"}, {"_C"}):
        yield Mention(HEADER, endings.pop()[-1])
    has_a_key = _has_a_cell(table, CUE)
    for row in table.preamble:
        found = illuminants_in(capitalised(", ".join(row.texts)))
        if has_a_key:
            found += [cell.upper() for cell in row.texts if cell.upper() in ("A", "C")]
        elif row.has_spans:
            found += [cell for cell in row.texts if cell in ("A", "C")]
        yield from (Mention(row.place, x) for x in found)


def _in_header(header: str, name: Name | None, is_of_a_colour: bool) -> list[str]:
    header = capitalised(header)
    if name is None or name.role == "white":  # as "illuminant A" passes for a white's a*
        has_a_cue = re.search(rf"(?i)\b({CUE}|under)\b", header)
        return [x for x in illuminants_in(header) if has_a_cue or is_no_label(x)]
    if not is_of_a_colour:
        return [name.illuminant] if is_no_label(name.illuminant) else []
    if own := illumination.own_illuminant(name):
        return [own]
    if re.search(r"(?i)\bill", header):
        return illuminants_in(header)
    if name.unit in ("a", "c") and name.unit != name.quantity[0].lower():
        return [name.unit.upper()]  # in a header of small letters
    return [x for x in illuminants_in(header) if x.startswith("F")]  # as in a mapped L_F11


def _has_a_cell(table: Columns, pattern: str) -> bool:
    """Its value may stand in the next row."""
    cells = (cell.strip("#: ") for row in table.preamble for cell in row.texts)
    return any(re.fullmatch(pattern, cell, re.IGNORECASE) for cell in cells)


def _ten_degrees(table: Columns) -> str | None:
    """Where the 10° observer is named, if it is."""
    has_a_key = _has_a_cell(table, "obs(erver)?")
    for row in table.preamble:
        if has_ten_degrees(", ".join(row.texts)) or (has_a_key and "10" in row.texts):
            return row.place
    observers = table.labels.get("observer")
    if observers is not None and "10" in map(observer_of, observers.labels):
        return f"column {table.header('observer')!r}"
    kind = table.layout.kind
    if _have_10(table, kind.first + kind.second):
        return HEADER
    for header, name in zip(table.layout.headers, table.layout.names):
        # A 10 on only some coordinates may be a factor, and "Observer 10" heads a person's ratings.
        may_name_it = not name.has_10 if name else "°" in header
        if may_name_it and has_ten_degrees(header):
            return HEADER
    return None


def _have_10(table: Columns, slots: Slots) -> bool:
    """From the headers, since a mapping replaces the name that has it."""
    headers = [unicodedata.normalize("NFKC", table.header(slot.key)) for slot in slots]
    return all(re.search(r"[A-Za-z*'_]10(?!\d)", header) for header in headers)


def _on_white(table: Columns, options: Options) -> Iterator[Note]:
    if options.white is not None:
        if not isinstance(options.white, str) or split_name(options.white)[1]:
            return  # that settles both the illuminant and the observer
        used, mentions = [options.white], []
    else:
        stated, _ = illumination.illuminants_of(table, options)
        used = list(stated.labels) if stated else [illumination.DEFAULT]
        mentions = list(_illuminants(table))
        if stated is None:
            yield from illumination.on_assumed_white(table)
    families = {split_name(name)[0].upper() for name in used}
    unused = [x for x in mentions if x.family not in families]
    ten = _ten_degrees(table)
    yield from _on_unused_illuminants(table, unused, used, bool(ten))
    # Unless the white that is used was named too, the advice above has the observer.
    is_advised = unused and unused == mentions
    if ten and not is_advised:
        yield from _on_unused_observer(table, options, ten, used)
    if options.white is None:
        yield from _on_guessed_illuminant(table)


def _on_unused_illuminants(
    table: Columns, unused: list[Mention], used: list[str], has_ten: bool
) -> Iterator[Note]:
    option = "--white"
    if len(used) > 1:
        column = table.layout.columns["illuminant"]
        option = f"{table.naming.option({'illuminant': ''}, skipped=[column])} --white"
    for text in _offers(unused, has_ten, option):
        yield Note(text, warning=True)


def _offers(unused: list[Mention], has_ten: bool, option: str = "--white") -> list[str]:
    """One for each white."""
    offers: dict[str, str] = {}
    for where, name in unused:
        white = f"{name}/10" if has_ten and "/" not in name else name
        seen = "it and for the 10° observer" if white.endswith("/10") else "it"
        advice = f"If the colours were measured under {seen}, give {option} {white}."
        offers.setdefault(white, f"{where} names {name}, which is not used. {advice}")
    return list(offers.values())


def whites_to_offer(table: Columns) -> list[str]:
    """For colours that cannot be scored without one."""
    return _offers(list(_illuminants(table)), bool(_ten_degrees(table)))


def _on_unused_observer(
    table: Columns, options: Options, where: str, used: list[str]
) -> Iterator[Note]:
    illuminants, observers = zip(*map(split_name, used))
    if "10" in observers:
        return
    advice = f"give --white {illuminants[0]}/10"
    if len(used) > 1:
        advice = f"end each name in column {table.header('illuminant')!r} in /10"
    text = (
        f"{where} names the 10° observer, which is not used. If the colours are for it, {advice}."
    )
    # L*10 beside plain offsets is usual, and with no illuminant the white is an assumption anyway.
    offsets = table.layout.kind.offsets
    is_usual = where == HEADER and offsets and table.layout.is_for_10_degrees
    if is_usual and not _have_10(table, offsets) and options.white is None:
        yield Note(text[0].upper() + text[1:])
    else:
        yield Note(text, warning=True)


def _on_guessed_illuminant(table: Columns) -> Iterator[Note]:
    guessed = illumination.guessed_illuminant(table)
    if guessed and guessed.removesuffix("/2") != illumination.DEFAULT:
        yield Note(
            f"the white {guessed} is taken from a title. If the colours were not measured under "
            f"it, give theirs, as in --white {illumination.DEFAULT}.",
            warning=True,
        )
