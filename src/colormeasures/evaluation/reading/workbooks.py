"""Workbooks. calamine gives the values, and we look in the XML for what they do not show."""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from functools import partial, reduce
from html import unescape
from itertools import islice
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import fromstring

import numpy as np
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from colormeasures._errors import InputError
from colormeasures.evaluation.reading.sources import (
    MAX_BYTES,
    MAX_ROWS,
    SEARCHED,
    Batches,
    Sheet,
    column,
    limit,
)

# A cell's attributes, its formula, and the value that was stored with it.
FORMULA = rb"c ([^<>]*)>\s*<(?:\w+:)?f\b(?:[^>]*/>|[^>]*>([^<]*)<[^>]*>)\s*(?:<[\w:]*v>([^<]*))?"
SUMMING = "(SUM|AVERAGE|MEDIAN|STDEV|SUBTOTAL)"
UNCALCULATED = (
    "a formula that was never calculated: open the file in a spreadsheet program, recalculate "
    "and save it"
)


def sheets(path: Path) -> Iterator[Sheet]:
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            limit(sum(part.file_size for part in archive.infolist()), MAX_BYTES, "bytes unpacked")
            for part in (x for x in archive.infolist() if x.file_size > 5 * MAX_ROWS):
                rows = sum(x.count(b"<row") for x in _chunks(archive, part.filename))
                limit(rows - 1, MAX_ROWS, "rows")
    with path.open("rb") as file:  # by its content, whatever its ending
        book = CalamineWorkbook.from_filelike(file)
    for about in (x for x in book.sheets_metadata if x.typ == SheetTypeEnum.WorkSheet):
        cells = book.get_sheet_by_name(about.name)
        hidden = about.visible != SheetVisibleEnum.Visible
        notes = [f"Warning: sheet {about.name!r} is hidden."] * hidden
        top, body = list(islice(_rows(cells), SEARCHED + 20)), partial(_body, path, cells, notes)
        yield Sheet(f"sheet {about.name!r} of a workbook", top, body, about.name, notes=notes)


def _rows(cells: Any) -> Iterator[tuple[int, list[Any]]]:
    """From cell A1. A cell that is merged downwards has its value in each of its rows."""
    merged: dict[int, list[int]] = {}
    for (top, k), (bottom, _) in cells.merged_cell_ranges or ():
        for row in range(top + 1, min(bottom, cells.end[0] if cells.end else 0) + 1):
            merged.setdefault(row, []).append(k)
    above: list[Any] = []
    for number, row in enumerate(cells.iter_rows() if cells.start else ()):
        row = [""] * cells.start[1] + row
        for k in (k for k in merged.get(number, ()) if k < len(row)):
            row[k] = above[k]
        yield number + 1, (above := row)


def _body(
    path: Path, cells: Any, notes: list[str], start: int, width: int, wanted: list[int]
) -> Batches:
    totals: list[int] = []
    parts = zipfile.ZipFile(path).namelist() if zipfile.is_zipfile(path) else []
    if "xl/workbook.xml" in parts:
        totals = _inspect_xlsx(path, cells.name, start, wanted, notes)
    elif "content.xml" in parts:
        _inspect_ods(path, cells.name, notes)
    else:
        notes.append("Hidden rows and uncalculated formulas cannot be seen in this format.")
    remaining = (x for x in _rows(cells) if x[0] >= start and x[0] not in totals)
    while chunk := list(islice(remaining, 20_000)):
        numbers, rows = zip(*chunk)
        yield np.array(numbers), dict(enumerate(map(column, zip(*rows))))


def _chunks(archive: zipfile.ZipFile, part: str) -> Iterator[bytes]:
    """Each but the last ends after a row."""
    with archive.open(part) as file:
        rest = b""
        while chunk := file.read(2**22):
            done, mark, rest = (
                (rest + chunk).rpartition(b"row>") if b"row>" in chunk else (rest + chunk, b"", b"")
            )
            yield done + mark
        yield rest


def _related(archive: zipfile.ZipFile, part: str) -> dict[str, str]:
    folder, name = posixpath.split(part)
    listing = f"{folder}/_rels/{name}.rels"
    links = fromstring(archive.read(listing)) if listing in archive.namelist() else ()
    return {
        x.attrib["Id"]: posixpath.normpath(posixpath.join(folder, x.attrib["Target"])).lstrip("/")
        for x in links
    }


def _inspect_xlsx(
    path: Path, name: str, start: int, wanted: list[int], notes: list[str]
) -> list[int]:
    """Refuse cells whose value is not what it seems, and give the rows that are declared totals."""
    with zipfile.ZipFile(path) as archive:
        book = archive.read("xl/workbook.xml")
        [entry] = (x for x in fromstring(book).iterfind(".//{*}sheet") if x.get("name") == name)
        part = _related(archive, "xl/workbook.xml")[
            next(x for key, x in entry.items() if key.endswith("}id"))
        ]
        tables = (
            fromstring(archive.read(x))
            for x in _related(archive, part).values()
            if "/tables/" in x and x in archive.namelist()
        )
        totals = [
            int(re.findall(r"\d+", x.attrib["ref"])[-1])
            for x in tables
            if x.get("totalsRowCount", "0") != "0"
        ]
        notes += [f"Row {row} is its table's row of totals, and was left out." for row in totals]
        # Programs that cannot calculate store 0, and ask for a calculation on loading.
        zeros: dict[int, str | None] = {}
        hidden = []
        for chunk in _chunks(archive, part):
            # Each search is slow, so a quick test comes first.
            if b"hidden" in chunk:
                hidden += re.findall(rb'row (?=[^>]*hidden="[1t])[^>]*?\br="(\d+)', chunk)
            found = re.findall(FORMULA, chunk) if b"f>" in chunk else []
            if b't="e"' in chunk:
                found += [(x, b"", b"") for x in re.findall(rb'c ([^>]*t="e"[^>]*)>', chunk)]
            for attributes, formula, value in found:
                address = re.search(r'\br="([A-Z]+)(\d+)', attributes.decode())
                letters, row = address.groups() if address else ("", str(start))
                k = reduce(lambda n, letter: 26 * n + ord(letter) - 64, letters, 0) - 1
                if int(row) < start or int(row) in totals or (letters and k not in wanted):
                    continue
                where = f"row {row}, column {letters} holds"
                if b't="e"' in attributes:
                    raise InputError(f"{where} an error, such as #DIV/0!")
                if not value and b't="str"' not in attributes:
                    raise InputError(f"{where} {UNCALCULATED}")
                if re.match(rf"{SUMMING}\S*\((\d+,)?\$?{letters}\$?\d+:", formula.decode()):
                    raise InputError(f"{where} a total or a mean of its column: remove that row")
                zeros[k] = zeros.get(k, where) if value == b"0" else None
    for where in filter(None, zeros.values() if re.search(b'fullCalcOnLoad="[1t]', book) else ()):
        raise InputError(f"{where} {UNCALCULATED}")
    if rows := [x.decode() for x in hidden if int(x) >= start]:
        notes.append(f"Warning: {len(rows)} hidden row(s) are scored too, from row {rows[0]}.")
    return totals


def _inspect_ods(path: Path, name: str, notes: list[str]) -> None:
    with zipfile.ZipFile(path) as archive:
        tables = archive.read("content.xml").decode().split("<table:table ")[1:]
    for table in (x for x in tables if unescape(re.findall(r'table:name="([^"]*)', x)[0]) == name):
        if any("value" not in cell for cell in re.findall(r"<[^<>]*table:formula=[^>]*", table)):
            raise InputError(f"it holds {UNCALCULATED}")
        if re.search(r'table-row [^>]*visibility="(collapse|filter)', table):
            notes.append("Warning: hidden rows are scored too.")
