"""No guess about a header is silent.

Once a table has been read, we look at all that stands above its data. An illuminant, a 10° observer
or a word for the sample that would change a number has been applied, or gets a warning with the
option that applies it.
"""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from colormeasures.evaluation.experiment import Differences, Experiment, Note
from colormeasures.evaluation.models.formulas import FORMULAS
from colormeasures.evaluation.reading import illumination
from colormeasures.evaluation.reading.header import TextRow
from colormeasures.evaluation.reading.kinds import Slots
from colormeasures.evaluation.reading.mentions import has_ten_degrees, illuminants_in, is_no_label
from colormeasures.evaluation.reading.options import Options
from colormeasures.evaluation.reading.rows import Columns
from colormeasures.evaluation.reading.words import READY, has_sample_word
from colormeasures.evaluation.whites import observer_of, split_name

HEADER = "the header"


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
    if "X0" not in table and illumination.white_matters(table, options):
        yield from _on_white(table, options)
    if table.layout.kind.has_pairs:
        yield from (Note(text, warning=True) for text in _on_sample(table, options))


def _place(row: TextRow) -> str:
    return f"row {row.number}" if row.number else HEADER


def _illuminants(table: Columns) -> Iterator[Mention]:
    """The header's own row goes by its parsed names, so that Chroma (C) and dE (A) name none."""
    layout = table.layout
    for k, (header, name) in enumerate(zip(layout.headers, layout.names)):
        if name is None:
            yield from (Mention(HEADER, x) for x in illuminants_in(header) if is_no_label(x))
        elif name.quantity != READY and (k in layout.colours or is_no_label(name.illuminant)):
            own = illumination.own_illuminant(name)
            if name.unit in ("a", "c") and name.unit != name.quantity[0].lower():
                own = name.unit.upper()  # in a header of small letters
            if own:
                yield Mention(HEADER, own)
    for row in table.preamble:
        found = illuminants_in(", ".join(row.texts))
        if _has_spans(row):
            found += [cell for cell in row.texts if cell in ("A", "C")]
        yield from (Mention(_place(row), x) for x in found)


def _ten_degrees(table: Columns) -> str | None:
    """Where the 10° observer is named, if it is."""
    for row in table.preamble:
        if has_ten_degrees(", ".join(row.texts)):
            return _place(row)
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
    ten = _ten_degrees(table)
    illuminants, observers = zip(*map(split_name, used))
    unused = [x for x in mentions if x.family not in map(str.upper, illuminants)]
    option = "--white"
    if len(used) > 1:
        column = table.layout.columns["illuminant"]
        option = f"{table.naming.option({'illuminant': ''}, skipped=[column])} --white"
    yield from (Note(text, warning=True) for text in _offers(unused, bool(ten), option))
    # Unless the white that is used was named too, the advice above has the observer.
    is_advised = unused and unused == mentions
    if ten and "10" not in observers and not is_advised:
        yield _on_observer(table, options, ten, illuminants)
    guessed = illumination.guessed_illuminant(table)
    if guessed and options.white is None and guessed.removesuffix("/2") != illumination.DEFAULT:
        yield Note(
            f"the white {guessed} is taken from a title. If the colours were not measured under "
            f"it, give theirs, as in --white {illumination.DEFAULT}.",
            warning=True,
        )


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


def _on_observer(table: Columns, options: Options, where: str, used: tuple[str, ...]) -> Note:
    advice = f"give --white {used[0]}/10"
    if len(used) > 1:
        advice = f"end each name in column {table.header('illuminant')!r} in /10"
    text = (
        f"{where} names the 10° observer, which is not used. If the colours are for it, {advice}."
    )
    # L*10 beside plain offsets is usual, and with no illuminant the white is an assumption anyway.
    offsets = table.layout.kind.offsets
    is_usual = where == HEADER and offsets and table.layout.is_for_10_degrees
    if is_usual and not _have_10(table, offsets) and options.white is None:
        return Note(text[0].upper() + text[1:])
    return Note(text, warning=True)


def _has_spans(row: TextRow) -> bool:
    """As titles of columns have, and a sentence that its commas have split has not."""
    return "" in row.texts or len(set(row.texts)) < len(row.texts)


def _on_sample(table: Columns, options: Options) -> Iterator[str]:
    kind, header = table.layout.kind, table.top
    names = [table.layout.name(slot.key) for slot in kind.first + kind.second]
    if any(name.mapped_as and name.role for name in names):
        return
    is_a_guess = header is not None and header.roles_are_a_guess and names[0].title
    if kind.offsets and not _place_matters(table, options):
        return
    if kind.offsets and kind.second:
        if is_a_guess:
            yield (
                f"the columns under {names[0].title!r} are taken as the sample. If they hold the "
                f"standard, give {_swapped(table)}"
            )
    elif kind.offsets:
        rows = [row for row in table.preamble if any(map(has_sample_word, row.texts))]
        role, title = names[0].role, names[0].title
        is_settled = role == "standard" or (role and not has_sample_word(title))  # as Batch 1 has
        if rows and not is_settled:
            yield _on_unused_sample(table, rows[-1])
    elif is_a_guess:
        yield (
            f"the columns under {names[0].title!r} are taken as the standard, and those under "
            f"{names[-1].title!r} as the sample. If it is the other way round, give "
            f"{_swapped(table)}"
        )
    elif _order_matters(table, options):
        for row in filter(_has_spans, table.preamble):
            first, second = _over(table, row, kind.first), _over(table, row, kind.second)
            if has_sample_word(first) and second and not has_sample_word(second):
                yield _on_unused_sample(table, row)


def _place_matters(table: Columns, options: Options) -> bool:
    """It does not to CIELAB, whose ΔE is the length of the offset."""
    if options.has_function or not options.models:
        return True
    return bool(illumination.formulas_asked(table, options) - {"cielab"})


def _order_matters(table: Columns, options: Options) -> bool:
    asked = {model.partition(":")[0] for model in illumination.formulas_asked(table, options)}
    return options.has_function or any(
        x not in FORMULAS or FORMULAS[x].has_a_standard for x in asked
    )


def _over(table: Columns, row: TextRow, colour: Slots) -> str:
    """What a row says in the columns of a colour."""
    columns = [table.layout.columns[slot.key] for slot in colour]
    return " ".join(row.texts[k] for k in columns if k < len(row.texts)).strip()


def _on_unused_sample(table: Columns, row: TextRow) -> str:
    listed = ", ".join(table.header(slot.key) for slot in table.layout.kind.first)
    return (
        f"{_place(row)} has a word for the sample, but {listed} are taken as the standard. If they "
        f"hold the sample, give {_swapped(table)}"
    )


def _swapped(table: Columns) -> str:
    """The --columns that gives each colour the other role."""
    layout, keys = table.layout, {}
    for number, colour in ("2", layout.kind.first), ("1", layout.kind.second):
        for slot in colour:
            keys[layout.columns[slot.key]] = slot.key.rstrip("12*") + number
    return table.naming.renaming(keys, table.top.headings if table.top else [])
