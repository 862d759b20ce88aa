"""Which rows below a header are data. None is lost without a word."""

from collections.abc import Iterator

import numpy as np

from colormeasures._errors import InputError
from colormeasures.evaluation.experiment import Mask, Note, rows_in_words
from colormeasures.evaluation.reading.advice import IN_ORDER
from colormeasures.evaluation.reading.cells import (
    MISSING_CELL,
    NUMBER,
    Place,
    are_blank,
    are_numbers,
    is_number,
    loosely,
    matches,
    text,
)
from colormeasures.evaluation.reading.comments import VALUE, sort_out
from colormeasures.evaluation.reading.finding import Site
from colormeasures.evaluation.reading.sheet import Batch, Request

SUMMARY = (
    r"(?i)^\s*((.* |sub)?totals?|(.* )?(sum|mean|average)( values?)?|(over)?all|avg|median|"
    r"min(imum)?|max(imum)?|s\.?d|std?\.? ?dev|std)"
    r"\W*(\(.*\))?$"
)


class Sieve:
    """Takes the rows of data from each batch, and remembers what else there was."""

    def __init__(self, site: Site) -> None:
        self.sheet, layout = site.sheet, site.layout
        self.has_header = site.header is not None
        self.shift = 1 if site.has_row_names else 0
        self.headers = ["row names"] * self.shift + list(layout.headers)
        self.numeric = [k + self.shift for k in layout.numeric]
        wanted = [k + self.shift for k in layout.used]
        spare = [k + self.shift for k in layout.spare]
        weights = layout.columns["weight"] + self.shift if "weight" in layout.columns else None
        self.request = Request(site.start, len(self.headers), wanted, spare, weights)
        self.labelling = {0} - set(self.numeric)  # the columns that may call a row a total
        if "centre" in layout.columns:
            self.labelling.add(layout.columns["centre"] + self.shift)
        self.blanks = self.comments = 0
        self.commented_out: list[int] = []
        self.doubtful: list[int] = []
        self.annotated: list[int] = []
        self.footnotes: list[int] = []
        self.weightless: list[int] = []

    def data_of(self, batch: Batch) -> Batch:
        if not self.sheet.typed:
            batch = self._without_comments(batch)
            self.annotated += batch.rows[self._annotated(batch)].tolist()
            batch = self._without_footnotes(self._without_blanks(batch))
            self._check_widths(batch)
        batch = self._without_weightless(batch)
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

    def _without_footnotes(self, batch: Batch) -> Batch:
        """Only below the data. Among them, such a row may have lost its numbers."""
        if len(batch.rows) == 0:
            return batch
        last = np.zeros(len(batch.rows), bool)
        if not is_number(batch.columns[self.numeric[0]][-1].as_py()):
            last = np.logical_and.accumulate(self._are_prose(batch)[::-1])[::-1]
        if self.footnotes and not last.all():
            raise InputError(f"row {self.footnotes[0]} has text and no number, but data follow")
        self.footnotes += batch.rows[last].tolist()
        return batch.select(~last) if last.any() else batch

    def _are_prose(self, batch: Batch) -> Mask:
        """The rows with text in one cell, and nothing else. Spaces may have split the text."""
        columns = batch.columns.values()
        mistyped = rf"^\s*[<>]?{NUMBER}[^\s)]*\s*$"  # as 1.2x
        unsplit = rf"{NUMBER}([\t;,| ]{NUMBER}){{{len(self.numeric) - 1}}}"  # another separator
        data = f"{VALUE}|{mistyped}|{unsplit}"
        prose: Mask = ~np.any([matches(cells, data) for cells in columns], axis=0)
        if self.sheet.separator != " ":
            prose &= np.sum([~are_blank(cells) for cells in columns], axis=0) == 1
        return prose

    def _without_weightless(self, batch: Batch) -> Batch:
        """A row with weight 0 is the same as no row, whatever else it holds."""
        if self.request.weights is None:
            return batch
        weightless = loosely(batch.columns[self.request.weights]) == 0
        self.weightless += batch.rows[weightless].tolist()
        return batch.select(~weightless) if weightless.any() else batch

    def _check_widths(self, batch: Batch) -> None:
        """A cell too many, or between spaces one too few, may have shifted the others."""
        width = self.request.width
        if self.sheet.separator == " ":
            lacking = np.sum(
                [matches(x, f"^{MISSING_CELL}$") for x in batch.columns.values()], axis=0
            )
            if lacking.any():
                k = np.flatnonzero(lacking)[0]
                raise InputError(
                    f"row {batch.rows[k]} has {width - lacking[k]} cells, not {width}"
                    + self._if_throughout(lacking > 0)
                )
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
                + self._if_throughout(shifted)
            )

    def _if_throughout(self, uneven: Mask) -> str:
        """Advice, where the header is more likely at fault than a row."""
        return f". {IN_ORDER}" if uneven.all() and self.has_header else ""

    def _check_for_summaries(self, batch: Batch) -> None:
        for k in sorted(self.labelling & batch.columns.keys()):
            if batch.columns[k].type == "double":
                continue
            summaries = matches(batch.columns[k], SUMMARY)
            # If most rows say so, it is a label.
            if 0 < summaries.sum() <= (len(summaries) + 1) / 2:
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
        if self.footnotes:
            yield Note(f"Skipped as text below the data: {rows_in_words(self.footnotes)}.")
        if self.weightless:
            yield Note(f"Left out for a weight of 0: {rows_in_words(self.weightless)}.")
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
