"""The warnings of `guesses` on which colour is the sample.

Each gives two --columns options: one swaps the colours, and the other confirms our reading.
"""

import re
from collections.abc import Iterator

from colormeasures.evaluation.models.formulas import FORMULAS
from colormeasures.evaluation.reading.header import HEADER, TextRow
from colormeasures.evaluation.reading.illumination import matters
from colormeasures.evaluation.reading.kinds import Slots
from colormeasures.evaluation.reading.options import Options
from colormeasures.evaluation.reading.rows import Columns
from colormeasures.evaluation.reading.words import has_sample_word, role_in


def on_sample(table: Columns, options: Options) -> Iterator[str]:
    kind = table.layout.kind
    names = [table.layout.name(slot.key) for slot in kind.first + kind.second]
    if any(name.role and (name.mapped_as or table.naming.in_order) for name in names):
        return
    # CIELAB's ΔE is the length of the offset, wherever that starts. But a fit's centre moves.
    is_cielab_alone = not matters(table, options, lambda x: x is FORMULAS["cielab"])
    if kind.offsets and is_cielab_alone and options.frame_of_fits is None:
        return
    if table.top is not None and table.top.roles_are_a_guess and any(x.title for x in names):
        doubt = _as_taken(table)
    elif kind.first and (where := _unused_sample(table, options)):
        doubt = (
            f"{where} has a word for the sample, but {table.listed(kind.first)} are taken as the "
            "standard. If they hold the sample"
        )
    else:
        return
    swapped, kept = _option(table, "2", "1"), _option(table, "1", "2")
    yield f"{doubt}, give {swapped} and otherwise confirm our reading with {kept}"


def _as_taken(table: Columns) -> str:
    kind = table.layout.kind
    if not kind.first:
        sample = _described(table, kind.second)
        return f"{sample} are taken as the sample. If they hold the standard"
    standard = _described(table, kind.first)
    if not kind.second:
        return f"{standard} are taken as the standard. If they hold the sample"
    return (
        f"{standard} are taken as the standard, and {_described(table, kind.second)} as the "
        "sample. If it is the other way round"
    )


def _described(table: Columns, colour: Slots) -> str:
    title = table.layout.name(colour[0].key).title
    return f"the columns under {title!r}" if title else table.listed(colour)


def _unused_sample(table: Columns, options: Options) -> str | None:
    """Where a word may call the first colour the sample, unless that is called the standard."""
    kind = table.layout.kind
    key = kind.first[0].key
    name = table.layout.name(key)
    if name.role in ("standard", "std"):
        return None
    if kind.offsets:
        if name.mapped_as and has_sample_word(table.header(key)):
            return HEADER
        if name.role and not has_sample_word(name.title):  # as Batch 1 has
            return None
        rows = [row for row in table.preamble if any(map(has_sample_word, row.texts))]
    else:
        is_titled = table.top is not None and any(x.role for x in table.top.headings)
        if is_titled or not matters(table, options, lambda x: not x.has_a_standard):
            return None
        rows = [row for row in table.preamble if _puts_the_sample_first(table, row)]
    return rows[-1].place if rows else None


def _puts_the_sample_first(table: Columns, row: TextRow) -> bool:
    """Whether a row above numbered colours, such as L1 and L2, contradicts their roles.

    It must name both roles in the singular, as "sample, then standard" does, or put a word for the
    sample over the first colour. "Textile samples", "Sample first" and "Samples, then standards"
    do neither.
    """
    roles = [role_in(word) for word in re.findall(r"[^\W\d]+", " ".join(row.texts))]
    in_order = [role for role in dict.fromkeys(roles) if role in ("sample", "standard")]
    kind = table.layout.kind
    if len(in_order) == 2:
        is_first_on_the_left = min(table.layout.colours) in _columns(table, kind.first)
        return (in_order[0] == "sample") == is_first_on_the_left
    first, second = (_over(row, _columns(table, x)) for x in (kind.first, kind.second))
    return row.has_spans and has_sample_word(first) and bool(second) and not has_sample_word(second)


def _columns(table: Columns, colour: Slots) -> list[int]:
    return [table.layout.columns[slot.key] for slot in colour]


def _over(row: TextRow, columns: list[int]) -> str:
    return " ".join(row.texts[k] for k in columns if k < len(row.texts)).strip()


def _option(table: Columns, first: str, second: str) -> str:
    """The --columns that gives these numbers to what we take as the standard and the sample."""
    layout, keys = table.layout, {}
    observer = "10_" if layout.is_for_10_degrees else ""  # or the mapping would lose it
    for number, colour in (first, layout.kind.first), (second, layout.kind.second):
        for slot in colour:
            keys[layout.columns[slot.key]] = slot.key.rstrip("12*") + observer + number
    return table.renaming(keys)
