"""Reading every row below the header. None is lost without a word."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

import numpy as np

from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation.experiment import Groups, IntArray, Mask, Note
from colormeasures.evaluation.reading.cells import (
    MISSING_CELL,
    Labels,
    Numbers,
    Place,
    are_blank,
    are_numbers,
    matches,
    text,
    why_missing,
)
from colormeasures.evaluation.reading.comments import sort_out
from colormeasures.evaluation.reading.finding import Site
from colormeasures.evaluation.reading.header import rows_of
from colormeasures.evaluation.reading.kinds import LABELS, Layout
from colormeasures.evaluation.reading.sheet import Batch, Request
from colormeasures.evaluation.whites import observer_of

SUMMARY = (
    r"(?i)^\s*((.* |sub)?totals?|(.* )?(sum|mean|average)( values?)?|(over)?all|avg|median|"
    r"min(imum)?|max(imum)?|s\.?d|std?\.? ?dev|std)"
    r"\W*(\(.*\))?$"
)
GROUPING = "centre", "subset"  # the labels that every row must have
MOST_NAMED = 10  # rows or labels in one note


@dataclass(frozen=True)
class Columns:
    """The used columns of a table."""

    layout: Layout
    rows: IntArray
    numbers: dict[int, FloatArray]  # by position
    labels: dict[str, Groups]  # by key
    notes: tuple[Note, ...]

    def __contains__(self, key: str) -> bool:
        return key in self.layout.columns

    def __getitem__(self, key: str) -> FloatArray:
        return self.numbers[self.layout.columns[key]]

    def get(self, key: str) -> FloatArray | None:
        column = self.layout.columns.get(key)
        return None if column is None else self.numbers[column]

    def header(self, key: str) -> str:
        return self.layout.headers[self.layout.columns[key]]

    def place(self, column: int) -> Place:
        return Place(self.rows, column, self.layout.headers[column])


def rows_in_words(rows: Any) -> str:
    listed = ", ".join(map(str, rows[:MOST_NAMED]))
    if len(rows) > MOST_NAMED:
        listed += f" and {len(rows) - MOST_NAMED} more"
    return f"row {listed}" if len(rows) == 1 else f"rows {listed}"


def read_rows(site: Site) -> Columns:
    layout, sieve, numbers = site.layout, _Sieve(site), Numbers()
    keys = {k: slot.key for k, slot in layout.slots.items() if slot.key in LABELS}
    labels = {k: Labels(required=key in GROUPING) for k, key in keys.items()}
    parts: dict[int, list[Any]] = {k: [] for k in layout.used}
    rows: list[IntArray] = []
    of_source: list[Note] = []
    for raw in site.sheet.body(sieve.request):
        batch = sieve.data_of(raw)
        for k in layout.used:
            position = k + sieve.shift
            place = Place(batch.rows, position, layout.headers[k])
            parts[k].append(labels.get(k, numbers).read(batch.columns[position], place))
        rows.append(batch.rows)
        of_source += batch.notes
    if sum(map(len, rows)) == 0:
        raise InputError(
            "".join(["it has a header but no data", *(f". {x.text}" for x in sieve.notes())])
        )

    observers = layout.columns.get("observer")
    if observers is not None and _are_people(labels[observers].names):
        del keys[observers]
        layout = replace(layout, slots={k: x for k, x in layout.slots.items() if k != observers})

    how = [site.sheet.description]
    if numbers.decimal_comma(semicolons=site.sheet.separator == ";"):
        how.append("decimal commas")
    how += [*_on_header(site), *sieve.skipped()]
    notes = [Note(f"Read as {', '.join(how)}."), *of_source, *_on_columns(layout), *sieve.notes()]
    if "centre" in layout.columns:
        notes += _on_centres(labels[layout.columns["centre"]])
    return Columns(
        layout,
        np.concatenate(rows),
        {k: np.concatenate(parts.pop(k)) for k in layout.numeric},
        {key: Groups(np.concatenate(parts[k]), tuple(labels[k].names)) for k, key in keys.items()},
        (*notes, *site.notes),
    )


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


def _on_columns(layout: Layout) -> Iterator[Note]:
    used = layout.used
    yield Note(f"Columns used: {', '.join(layout.headers[k] for k in used)}.")
    if ignored := [x for k, x in enumerate(layout.headers) if x and k not in used]:
        yield Note(f"Columns ignored: {', '.join(ignored)}.")


def _on_centres(centres: Labels) -> Iterator[Note]:
    yield Note(f"Colour centres: {len(centres.names)}.")
    for spelling, first in islice(centres.merged.items(), MOST_NAMED):
        yield Note(f"Centre {spelling!r} is taken as {first!r}.")


class _Sieve:
    """Takes the rows of data from each batch, and remembers what else there was."""

    def __init__(self, site: Site) -> None:
        self.sheet, layout = site.sheet, site.layout
        self.shift = 1 if site.has_row_names else 0
        self.headers = ["row names"] * self.shift + list(layout.headers)
        self.numeric = [k + self.shift for k in layout.numeric]
        self.request = Request(site.start, len(self.headers), [k + self.shift for k in layout.used])
        self.labelling = {0} - set(self.numeric)  # the columns that may call a row a total
        if "centre" in layout.columns:
            self.labelling.add(layout.columns["centre"] + self.shift)
        self.blanks = self.comments = 0
        self.commented_out: list[int] = []
        self.doubtful: list[int] = []
        self.annotated: list[int] = []

    def data_of(self, batch: Batch) -> Batch:
        self.blanks += batch.blanks
        if not self.sheet.typed:
            batch = self._without_comments(batch)
            self.annotated += batch.rows[self._annotated(batch)].tolist()
            batch = self._without_blanks(batch)
            self._check_widths(batch)
        self._check_for_summaries(batch)
        return batch

    def _without_comments(self, batch: Batch) -> Batch:
        marked = sort_out(batch, self.numeric, self.request.width)
        if marked is None:
            return batch
        skipped = marked.comments | marked.commented_out
        self.comments += int(skipped.sum())
        self.commented_out += batch.rows[marked.commented_out].tolist()
        self.doubtful += batch.rows[marked.doubtful].tolist()
        return batch.select(~skipped)

    def _annotated(self, batch: Batch) -> Mask:
        """The rows with a cell in a column that has no header, other than an index in the first."""
        found = np.zeros(len(batch.rows), bool) if batch.further is None else batch.further.copy()
        for k, cells in batch.columns.items():
            if k >= len(self.headers) or (k > 0 and not self.headers[k]):
                found |= ~are_blank(cells)
        return found

    def _without_blanks(self, batch: Batch) -> Batch:
        """A row that has only a note is blank."""
        blank = np.ones(len(batch.rows), bool)
        for k, cells in batch.columns.items():
            is_headed = k < len(self.headers) and (k == 0 or self.headers[k])
            if is_headed and blank.any():
                blank &= are_blank(cells)
        self.blanks += int(blank.sum())
        return batch.select(~blank) if blank.any() else batch

    def _check_widths(self, batch: Batch) -> None:
        """A cell too many, or between spaces one too few, may have shifted the others."""
        width = self.request.width
        if self.sheet.separator == " ":
            lacking = np.sum(
                [matches(x, f"^{MISSING_CELL}$") for x in batch.columns.values()], axis=0
            )
            if lacking.any():
                k = np.flatnonzero(lacking)[0]
                raise InputError(f"row {batch.rows[k]} has {width - lacking[k]} cells, not {width}")
        if width not in batch.columns:
            return
        after, last = batch.columns[width], batch.columns.get(width - 1)
        shifted = are_numbers(after)
        if self.sheet.separator and last is not None and width - 1 not in self.numeric:
            # A number has pushed this row's text out of a column that holds text in the others.
            numbers, has_more = are_numbers(last), ~are_blank(after)
            if not numbers[~has_more].any():
                shifted |= numbers & has_more
        if self.sheet.separator is None and 2 * shifted.sum() <= len(shifted):
            return  # in a workbook only the header can be out of place, and then for most rows
        if shifted.any():
            k = int(shifted.argmax())
            raise InputError(
                f"row {batch.rows[k]} has more cells than the header's {width}, so they may have "
                f"shifted: {text(after[k].as_py())[:40]!r} stands after the last column"
            )

    def _check_for_summaries(self, batch: Batch) -> None:
        for k in sorted(self.labelling & batch.columns.keys()):
            if batch.columns[k].type == "double":
                continue
            summaries = matches(batch.columns[k], SUMMARY)
            if (
                0 < summaries.sum() <= (len(summaries) + 1) / 2
            ):  # if most rows say so, it is a label
                index = int(summaries.argmax())
                raise InputError(
                    f"{Place(batch.rows, k, self.headers[k]).of(index)}: "
                    f"{text(batch.columns[k][index].as_py())!r} marks a summary: "
                    "remove the row or, if it is a measurement, change the label"
                )

    def skipped(self) -> Iterator[str]:
        if self.blanks:
            yield f"{self.blanks} blank row(s) skipped"
        if self.comments:
            yield f"{self.comments} comment(s) skipped"

    def notes(self) -> Iterator[Note]:
        if self.annotated:
            yield Note(
                f"Ignored in {rows_in_words(self.annotated)}: a note in a column without a header."
            )
        if self.commented_out:
            yield Note(
                f"{rows_in_words(self.commented_out)}: skipped as commented out with #. To score "
                "such a row, remove its #.",
                warning=True,
            )
        if self.doubtful:
            yield Note(
                f"{rows_in_words(self.doubtful)}: scored as data, although the label starts with "
                "#. If such a row is commented out, delete it.",
                warning=True,
            )
