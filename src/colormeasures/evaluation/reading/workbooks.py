"""Workbooks. calamine gives the values of a sheet, once we know that it is safe to load."""

import zipfile
from collections.abc import Collection, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import python_calamine as calamine
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from colormeasures._errors import InputError
from colormeasures.evaluation.experiment import Note
from colormeasures.evaluation.reading import ods, xlsx
from colormeasures.evaluation.reading.cells import column
from colormeasures.evaluation.reading.extents import Address
from colormeasures.evaluation.reading.sheet import (
    MAX_BYTES,
    TOP,
    Batch,
    Line,
    Request,
    Sheet,
    Unread,
    limit,
)
from colormeasures.evaluation.reading.survey import Survey

CELLS = 20_000  # at a time, so that they stay in the cache
BLIND = Note(
    "Hidden rows, uncalculated formulas and errors such as #DIV/0! cannot be seen in this format. "
    "A row of errors looks blank."
)


def sheets(path: Path, wanted: str | None) -> Iterator[Sheet | Unread]:
    """One at a time, and no other than the wanted one."""
    parts = []
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            limit(sum(part.file_size for part in archive.infolist()), MAX_BYTES, "bytes unpacked")
            parts = archive.namelist()
    if ods.CONTENT in parts:
        yield from _of_ods(path, wanted)
        return
    book = _opened(path)
    worksheets = [x.name for x in book.sheets_metadata if x.typ == SheetTypeEnum.WorkSheet]
    for name in _chosen(worksheets, wanted):
        survey = xlsx.survey(path, name) if xlsx.BOOK in parts else None
        if survey and (why := survey.why_too_large(name)):
            yield Unread(why)
        else:
            yield _loaded(path, book, name, survey)


def _opened(path: Path) -> CalamineWorkbook:
    """Unlike Python, calamine refuses a zip whose two records of a part differ, as in its time."""
    try:
        with path.open("rb") as file:  # by its content, whatever its ending
            return CalamineWorkbook.from_filelike(file)
    except CalamineError:
        with suppress(zipfile.BadZipFile, RuntimeError):  # it is no zip, or has a password
            return CalamineWorkbook.from_filelike(ods.without(path))
        raise


def _chosen(names: Collection[str], wanted: str | None) -> list[str]:
    if wanted is None:
        return list(names)
    if wanted not in names:
        raise InputError(f"choose a sheet with --sheet: {', '.join(map(repr, names))}")
    return [wanted]


def _of_ods(path: Path, wanted: str | None) -> Iterator[Sheet | Unread]:
    surveys = ods.surveys(path)
    own = {survey.name: survey for survey in surveys if survey.is_own}
    safe: list[ods.OdsSurvey] = []
    # All are in memory at once, so the emptiest come last, and give way to the others.
    for name in sorted(_chosen(own, wanted), key=lambda x: own[x].area / (1 + own[x].size)):
        if why := own[name].why_too_large(name, safe):
            yield Unread(why)
        else:
            safe.append(own[name])
    others = [survey for survey in surveys if survey not in safe]
    book = CalamineWorkbook.from_filelike(ods.without(path, others)) if others else _opened(path)
    for survey in sorted(safe, key=lambda x: x.start):
        yield _loaded(path, book, survey.name, survey)


def _loaded(path: Path, book: CalamineWorkbook, name: str, survey: Survey | None) -> Sheet | Unread:
    """Without a `survey`, the format shows nothing but its values."""
    try:
        try:
            cells = book.get_sheet_by_name(name)
        except calamine.ZipError:  # as in `_opened`, but for the sheet's own part
            cells = CalamineWorkbook.from_filelike(ods.without(path)).get_sheet_by_name(name)
    except CalamineError as error:
        return Unread(f"sheet {name!r} is not readable: {error}")
    if survey is None:
        bottom, right = cells.end or (0, 0)
        corner = Address(bottom + 1, right)
        survey = Survey(lowest=corner, rightmost=corner, notes=(BLIND,))
        if why := survey.why_too_large(name):
            return Unread(why)
    hidden = [x.name for x in book.sheets_metadata if x.visible != SheetVisibleEnum.Visible]
    return Sheet(
        description=f"sheet {name!r} of a workbook",
        top=[Line(*row) for row in islice(_rows(cells), TOP)],
        body=partial(_batches, cells, survey),
        name=name,
        hidden=name in hidden,
        hidden_rows=survey.hidden,
    )


def _rows(cells: Any) -> Iterator[tuple[int, list[Any]]]:
    """From cell A1. A cell that is merged downwards has its value in each of its rows."""
    if not cells.start:  # it is empty
        return
    merged: dict[int, list[int]] = {}
    for (top, k), (bottom, _) in cells.merged_cell_ranges or ():
        for index in range(top + 1, min(bottom, cells.end[0]) + 1):
            merged.setdefault(index, []).append(k)
    margin = [""] * cells.start[1]
    above: list[Any] = []
    for index, own in enumerate(cells.iter_rows()):
        row = margin + own if margin else own
        for k in merged.get(index, ()):
            if k < len(row):
                row[k] = above[k]
        yield index + 1, row
        above = row


def _without_totals(
    cells: Any, survey: Survey, request: Request
) -> Iterator[tuple[int, list[Any]]]:
    """The totals of a table beside the data are only cleared, as their row may hold data too."""
    left_out = survey.rows_of_totals(request)
    for number, row in _rows(cells):
        if cleared := {k for x in survey.totals if x.row == number for k in x.columns}:
            row = ["" if k in cleared else cell for k, cell in enumerate(row)]
        if number >= request.start and number not in left_out:
            yield number, row


def _weightless(cells: Any, request: Request) -> set[int]:
    if request.weights is None:
        return set()
    return {number for number, row in _rows(cells) if row[request.weights] == 0}


def _batches(cells: Any, survey: Survey, request: Request) -> Iterator[Batch]:
    if survey.faults.keys() & request.wanted:
        survey.refuse_faults(request, _weightless(cells, request))
    notes = survey.notes
    for row in survey.rows_of_totals(request):
        notes += (Note(f"Row {row} is its table's row of totals, and was left out."),)
    data = _without_totals(cells, survey, request)
    while chunk := list(islice(data, 1 + CELLS // (cells.end[1] + 1))):
        numbers, rows = zip(*chunk)
        columns, further = {}, np.zeros(len(rows), bool)
        for k, values in enumerate(zip(*rows)):
            is_needed = k == 0 or k in request.wanted
            if not is_needed and values.count("") == len(values):
                continue
            if k <= request.width:
                columns[k] = column(values)
            else:
                further |= [value != "" for value in values]
        yield Batch(np.array(numbers), columns, further, notes)
        notes = ()
