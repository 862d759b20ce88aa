"""The rows of data as columns of numbers and labels, and the notes on how they were read."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

import numpy as np

from colormeasures import _moved
from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation.experiment import MOST_NAMED, Groups, IntArray, Note
from colormeasures.evaluation.reading.cells import Labels, Numbers, Place, loosely, why_missing
from colormeasures.evaluation.reading.finding import Site
from colormeasures.evaluation.reading.header import Header, TextRow, rows_of
from colormeasures.evaluation.reading.kinds import LABELS, Layout, Slots
from colormeasures.evaluation.reading.naming import Naming
from colormeasures.evaluation.reading.sieve import Sieve
from colormeasures.evaluation.reading.words import bears_a_models_name, parts_of
from colormeasures.evaluation.whites import observer_of

__getattr__ = _moved.names_that_left(__name__)

GROUPING = "centre", "subset"  # the labels that every row must have


@dataclass(frozen=True)
class Columns:
    """The used columns of a table."""

    layout: Layout
    rows: IntArray
    numbers: dict[int, FloatArray]  # by position
    labels: dict[str, Groups]  # by key
    notes: tuple[Note, ...]
    naming: Naming  # for advice that keeps the user's --columns
    spare: dict[int, FloatArray]  # as `Layout.spare`, with NaN for a fault
    top: Header | None = None
    preamble: Sequence[TextRow] = ()  # as `Site.preamble`

    def __contains__(self, key: str) -> bool:
        return key in self.layout.columns

    def __getitem__(self, key: str) -> FloatArray:
        return self.numbers[self.layout.columns[key]]

    def get(self, key: str) -> FloatArray | None:
        column = self.layout.columns.get(key)
        return None if column is None else self.numbers[column]

    def header(self, key: str) -> str:
        return self.layout.headers[self.layout.columns[key]]

    def listed(self, slots: Slots) -> str:
        """Their headers, for a message."""
        return ", ".join(self.header(slot.key) for slot in slots)

    def renaming(self, keys: dict[int, str]) -> str:
        """The user's --columns, with other `keys` for some columns."""
        return self.naming.renaming(keys, self.top.headings if self.top else [])

    def place(self, column: int) -> Place:
        return Place(self.rows, column, self.layout.headers[column])


def read_rows(site: Site) -> Columns:
    layout, sieve, numbers = site.layout, Sieve(site), Numbers()
    keys = {k: slot.key for k, slot in layout.slots.items() if slot.key in LABELS}
    labels = {k: Labels(_if_missing(site, key)) for k, key in keys.items()}
    parts: dict[int, list[Any]] = {k: [] for k in layout.used + layout.spare}
    batches: list[IntArray] = []
    of_source: list[Note] = []
    for raw in site.sheet.body(sieve.request):
        batch = sieve.data_of(raw)
        for k in layout.used:
            position = k + sieve.shift
            place = Place(batch.rows, position, layout.headers[k], _if_no_number(site, k))
            parts[k].append(labels.get(k, numbers).read(batch.columns[position], place))
        for k in layout.spare:
            cells = batch.columns.get(k + sieve.shift)
            parts[k].append(np.full(len(batch.rows), np.nan) if cells is None else loosely(cells))
        batches.append(batch.rows)
        of_source += batch.notes
    if sum(map(len, batches)) == 0:
        fault = "all its weights are zero" if sieve.weightless else "it has a header but no data"
        raise InputError(". ".join([fault, *(note.text for note in sieve.notes())]))
    rows = np.concatenate(batches)

    observers = layout.columns.get("observer")
    if observers is not None and _are_people(labels[observers].names):
        del keys[observers]
        layout = replace(layout, slots={k: x for k, x in layout.slots.items() if k != observers})

    how = [site.sheet.description]
    if numbers.decimal_comma(semicolons=site.sheet.separator == ";"):
        how.append("decimal commas")
    how += [*_on_header(site), *sieve.skipped()]
    notes = [Note(f"Read as {', '.join(how)}."), *of_source, *_on_hidden(site, rows)]
    notes += [*_on_columns(layout, site.naming), *sieve.notes()]
    for k, key in keys.items():
        if key in GROUPING:
            notes += _on_labels(key, labels[k])
    return Columns(
        layout,
        rows,
        {k: np.concatenate(parts.pop(k)) for k in layout.numeric},
        {key: Groups(np.concatenate(parts[k]), tuple(labels[k].names)) for k, key in keys.items()},
        (*notes, *(Note(text, warning=True) for text in site.doubts)),
        site.naming,
        {k: np.concatenate(parts.pop(k)) for k in layout.spare},
        site.header,
        site.preamble,
    )


def _if_missing(site: Site, key: str) -> str | None:
    if key not in GROUPING:
        return None
    ignoring = site.naming.option({key: ""}, skipped=[site.layout.columns[key]])
    return f"Give every row its label, or ignore the column with {ignoring}"


def _if_no_number(site: Site, column: int) -> str:
    """A column of ΔE can be ignored, unless it was asked for or nothing else can be scored."""
    layout, naming, header = site.layout, site.naming, site.layout.headers[column]
    if column not in layout.ready or not (layout.kind.space or len(layout.ready) > 1):
        return ""
    is_a_formula = layout.kind.space and bears_a_models_name(header)
    is_asked_for = header.lower() in naming.models and not is_a_formula
    cannot_be_typed = "=" in header or "," in parts_of(header).words
    if is_asked_for or cannot_be_typed or header in naming.mapped.values():
        return ""
    return f". To ignore the column, give {naming.option({header: ''}, skipped=[column])}"


def _are_people(observers: list[str]) -> bool:
    """As against standard observers. A person may have the number 2 or 10, but no degrees."""
    if all(observer_of(label) for label in observers if not why_missing(label)):
        return all(map(why_missing, observers))
    return not any(re.search(r"(?i)[°º]|\bdeg(rees?)?\b|\bcie\b", label) for label in observers)


def _on_header(site: Site) -> Iterator[str]:
    header = site.header
    if header is not None and header.first == header.last > 0:
        yield f"header in row {header.first}"
    elif header is not None and header.last > 0:
        yield f"header in rows {header.first} to {header.last}"
    first = site.start if header is None else header.first
    if titles := sum(row.number < first for row in rows_of(site.sheet)):
        yield f"{titles} title row(s) skipped"
    if site.has_row_names:
        yield "row names in the first column"


def _on_columns(layout: Layout, naming: Naming) -> Iterator[Note]:
    used = layout.used
    yield Note(f"Columns used: {', '.join(layout.headers[k] for k in used)}.")
    if ignored := [x for k, x in enumerate(layout.headers) if x and k not in used]:
        yield Note(f"Columns ignored: {', '.join(ignored)}.")
    unused = [
        f"{ours}={x}" for ours, x in naming.mapped.items() if x and ours not in layout.mappings
    ]
    if unused:
        text = f"it is read as {layout.kind.name}, which does not use your {', '.join(unused)}."
        yield Note(text, warning=True)


def _on_labels(key: str, labels: Labels) -> Iterator[Note]:
    if key == "centre":
        yield Note(f"Colour centres: {len(labels.names)}.")
    for spelling, first in islice(labels.merged.items(), MOST_NAMED):
        yield Note(f"{key.capitalize()} {spelling!r} is taken as {first!r}.")


def _on_hidden(site: Site, rows: IntArray) -> Iterator[Note]:
    hidden = rows[np.isin(rows, site.sheet.hidden_rows)]
    if len(hidden):
        text = f"{len(hidden)} hidden row(s) are scored too, from row {hidden[0]}."
        yield Note(text, warning=True)
