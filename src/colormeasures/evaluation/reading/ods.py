"""What the XML of an ods file shows, and the values of its cells do not."""

import io
import re
import zipfile
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from html import unescape
from pathlib import Path

from colormeasures.evaluation.reading.extents import Address, Extent
from colormeasures.evaluation.reading.sheet import Request
from colormeasures.evaluation.reading.xlsx import (
    AN_ERROR,
    UNCALCULATED,
    Findings,
    on_hidden,
    refusal,
)

CONTENT = "content.xml"
MAX_ROWS = 2**20  # calamine drops any further row without a word
TABLE, END = b"<table:table ", b"</table:table>"


@dataclass(frozen=True)
class Survey:
    """Of one sheet."""

    extent: Extent
    faults: list[tuple[Address, int, str]]  # a cell, the last row that repeats it, and its fault
    hidden: list[int]

    def fault(self, sheet: str) -> str | None:
        if self.extent.lowest.row > MAX_ROWS:
            return (
                f"sheet {sheet!r} reaches to {self.extent.lowest}, and the limit for ods is "
                f"{MAX_ROWS:,} rows: save the table as CSV or parquet"
            )
        return self.extent.fault(sheet)

    def inspect(self, request: Request) -> Findings:
        for cell, last_row, fault in self.faults:
            if last_row >= request.start and cell.column in request.wanted:
                raise refusal(cell, fault)
        return Findings(tuple(on_hidden([row for row in self.hidden if row >= request.start])))


def _tables(content: bytes) -> Iterator[tuple[str, slice]]:
    start = content.find(TABLE)
    while start >= 0:
        following = content.find(TABLE, start + 1)
        end = content.find(END, start, following if following >= 0 else None)
        end = end + len(END) if end >= 0 else content.find(b">", start) + 1  # or it is empty
        name = re.compile(rb'table:name="([^"]*)').search(content, start, end)
        yield unescape(name[1].decode()) if name else "", slice(start, end)
        start = following


def surveys(path: Path) -> dict[str, Survey]:
    with zipfile.ZipFile(path) as archive:
        content = archive.read(CONTENT)
    return {name: _survey(content[place]) for name, place in _tables(content)}


def with_only(path: Path, sheets: Collection[str]) -> io.BytesIO:
    """A copy in memory, since calamine loads every sheet of an ods file."""
    copy = io.BytesIO()
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(copy, "w") as new:
        for part in old.namelist():
            content = old.read(part)
            if part == CONTENT:
                for name, place in reversed(list(_tables(content))):
                    if name not in sheets:
                        content = content[: place.start] + content[place.stop :]
            new.writestr(part, content)
    copy.seek(0)
    return copy


def _repeats(attribute: bytes, element: bytes) -> int:
    found = re.search(attribute + rb'-repeated="(\d+)', element)
    return int(found[1]) if found else 1


def _survey(table: bytes) -> Survey:
    lowest = rightmost = Address(1, 0)
    faults: list[tuple[Address, int, str]] = []
    hidden: list[int] = []
    row = 1
    for xml in re.split(rb"<table:table-row(?=[\s>/])", table)[1:]:
        last_row = row + _repeats(b"rows", xml) - 1
        for columns, cell in _filled_cells(xml):
            lowest = Address(last_row, columns[-1])
            if lowest.column > rightmost.column:
                rightmost = lowest
            if fault := _fault_of(cell):
                faults += [(Address(row, k), last_row, fault) for k in columns[:1000]]
        if lowest.row >= row and re.match(rb'[^>]*visibility="(collapse|filter)', xml):
            hidden += range(row, min(last_row, MAX_ROWS) + 1)
        row = last_row + 1
    return Survey(Extent(lowest, rightmost, len(table)), faults, hidden)


def _filled_cells(row: bytes) -> Iterator[tuple[range, bytes]]:
    column = 0
    for cell in re.split(rb"<table:(?:covered-)?table-cell", row)[1:]:
        repeats = _repeats(b"columns", cell) if b"-repeated" in cell else 1
        if repeats and (b"value-type" in cell or b"table:formula" in cell):
            yield range(column, column + repeats), cell
        column += repeats


def _fault_of(cell: bytes) -> str | None:
    if b'value-type="error"' in cell:
        return AN_ERROR
    if b"table:formula" not in cell:
        return None
    attributes, _, content = cell.partition(b">")
    if re.search(rb"<text:p>(#|Err:)", content) and b'string-value=""' in attributes:
        return AN_ERROR
    return None if b"value" in attributes else UNCALCULATED
