"""Workbooks. calamine gives the values of a sheet, once we know that it is safe to load."""

import zipfile
from collections.abc import Collection, Iterator
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from colormeasures._errors import InputError
from colormeasures.evaluation.experiment import Note
from colormeasures.evaluation.reading import ods, xlsx
from colormeasures.evaluation.reading.cells import column
from colormeasures.evaluation.reading.extents import Address, Extent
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
        if xlsx.BOOK not in parts:
            yield _loaded(book, name, None)
            continue
        survey = xlsx.survey(path, name)
        if fault := survey.why_too_large(name):
            yield Unread(fault)
        else:
            yield _loaded(book, name, survey)


def _opened(path: Path) -> CalamineWorkbook:
    with path.open("rb") as file:  # by its content, whatever its ending
        return CalamineWorkbook.from_filelike(file)


def _chosen(names: Collection[str], wanted: str | None) -> list[str]:
    if wanted is None:
        return list(names)
    if wanted not in names:
        raise InputError(f"choose a sheet with --sheet: {', '.join(map(repr, names))}")
    return [wanted]


def _of_ods(path: Path, wanted: str | None) -> Iterator[Sheet | Unread]:
    surveys = ods.surveys(path)
    own, safe = {survey.name: survey for survey in surveys if survey.is_own}, []
    for name in _chosen(own, wanted):
        if fault := own[name].why_too_large(name):
            yield Unread(fault)
        else:
            safe.append(name)
    others = [survey for survey in surveys if survey.name not in safe]
    book = CalamineWorkbook.from_filelike(ods.without(path, others)) if others else _opened(path)
    for name in safe:
        yield _loaded(book, name, own[name])


def _loaded(book: CalamineWorkbook, name: str, survey: Survey | None) -> Sheet | Unread:
    """Without a `survey`, the format shows nothing but its values."""
    try:
        cells = book.get_sheet_by_name(name)
    except CalamineError as error:
        return Unread(f"sheet {name!r} is not readable: {error}")
    if survey is None and cells.end:
        corner = Address(cells.end[0] + 1, cells.end[1])
        if fault := Extent(corner, corner, size=0).fault(name):
            return Unread(fault)
    hidden = [x.name for x in book.sheets_metadata if x.visible != SheetVisibleEnum.Visible]
    return Sheet(
        description=f"sheet {name!r} of a workbook",
        top=[Line(*row) for row in islice(_rows(cells), TOP)],
        body=partial(_batches, cells, survey),
        name=name,
        hidden=name in hidden,
        hidden_rows=survey.hidden if survey else (),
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
    left_out, of_any_table = survey.rows_of_totals(request), {x.row for x in survey.totals}
    for number, row in _rows(cells):
        if number in of_any_table:
            cleared = {k for x in survey.totals if x.row == number for k in x.columns}
            row = ["" if k in cleared else cell for k, cell in enumerate(row)]
        if number >= request.start and number not in left_out:
            yield number, row


def _weightless(cells: Any, request: Request) -> set[int]:
    if request.weights is None:
        return set()
    return {number for number, row in _rows(cells) if row[request.weights] == 0}


def _batches(cells: Any, survey: Survey | None, request: Request) -> Iterator[Batch]:
    notes: tuple[Note, ...] = (BLIND,)
    if survey is not None:
        if survey.faults.keys() & request.wanted:
            survey.refuse_faults(request, _weightless(cells, request))
        totals = survey.rows_of_totals(request)
        notes = tuple(
            Note(f"Row {k} is its table's row of totals, and was left out.") for k in totals
        )
    data, blanks = _without_totals(cells, survey or Survey(), request), 0
    while chunk := list(islice(data, 1 + CELLS // (cells.end[1] + 1))):
        if all(row.count("") == len(row) for _, row in chunk):  # on the way to a stray cell
            blanks += len(chunk)
            continue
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
        yield Batch(np.array(numbers), columns, further, notes, blanks)
        notes, blanks = (), 0
