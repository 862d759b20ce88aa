"""What the XML of a sheet shows, and the values of its cells do not."""

import zipfile
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from colormeasures._errors import InputError
from colormeasures.evaluation.experiment import Note
from colormeasures.evaluation.reading.sheet import Request, limit

# calamine keeps the whole rectangle of a sheet's cells in memory. That is refused if it has this
# many, and more than its XML could have filled.
SMALL, BYTES_A_CELL = 8_000_000, 12
MOST_FAULTS = 10_000  # that are kept of one column
AN_ERROR = "an error, such as #DIV/0!"
UNCALCULATED = (
    "a formula that was never calculated: open the file in a spreadsheet program, recalculate "
    "and save it"
)


@lru_cache(maxsize=1000)
def _column(letters: str) -> int:
    column = 0
    for letter in letters.upper():
        column = 26 * column + ord(letter) - ord("A") + 1
    return column - 1


class Address(NamedTuple):
    row: int  # from 1
    column: int  # from 0

    @classmethod
    def parsed(cls, text: str) -> "Address":
        """From a text such as AB12."""
        letters = text.rstrip("0123456789")
        if not letters.isalpha() or letters == text:
            raise InputError(f"it is damaged: {text[:40]!r} is no address of a cell")
        return cls(int(text[len(letters) :]), _column(letters))

    @property
    def letters(self) -> str:
        letters, rest = "", self.column + 1
        while rest:
            rest, digit = divmod(rest - 1, 26)
            letters = chr(ord("A") + digit) + letters
        return letters

    def __str__(self) -> str:
        return f"{self.letters}{self.row}"


A1 = Address(1, 0)


class Fault(NamedTuple):
    """A cell whose value is not what it seems."""

    cell: Address
    last_row: int  # that repeats it
    what: str


class Totals(NamedTuple):
    """The cells that a table declares as its row of totals."""

    row: int
    columns: range


@dataclass
class Survey:
    lowest: Address = A1  # of the cells that have a value
    rightmost: Address = A1
    size: int = 0  # bytes of XML
    hidden: list[int] = field(default_factory=list)  # rows
    totals: list[Totals] = field(default_factory=list)
    faults: dict[int, list[Fault]] = field(default_factory=dict)  # by column
    notes: tuple[Note, ...] = ()

    @property
    def area(self) -> int:
        return self.lowest.row * (self.rightmost.column + 1)

    def fault(self, sheet: str, loaded: Sequence["Survey"] = ()) -> str | None:
        """Why it is too large, beside the sheets that are `loaded` with it."""
        every = self, *loaded
        if sum(x.area for x in every) <= max(SMALL, sum(x.size for x in every) // BYTES_A_CELL):
            return None
        cells = " and ".join(dict.fromkeys(map(str, (self.lowest, self.rightmost))))
        return (
            f"sheet {sheet!r} is mostly empty but reaches to {cells}, which makes it too large to "
            "load: copy the table alone to a new workbook"
        )

    def reach(self, row: int, column: int) -> None:
        if row >= self.lowest.row:
            self.lowest = Address(row, column)
        if column > self.rightmost.column:
            self.rightmost = Address(row, column)

    def flag(self, fault: Fault) -> None:
        faults = self.faults.setdefault(fault.cell.column, [])
        if len(faults) < MOST_FAULTS:
            faults.append(fault)

    def rows_of_totals(self, request: Request) -> list[int]:
        """Those under the wanted columns, and not those of a table beside them."""
        rows = {x.row for x in self.totals if any(k in x.columns for k in request.wanted)}
        return sorted(row for row in rows if row >= request.start)

    def refuse_faults(self, request: Request, weightless: Collection[int]) -> None:
        """But for those in a row that is not scored. A weight's own 0 may stand for its fault."""
        totals = self.rows_of_totals(request)
        faults = []
        for k in request.wanted:
            found = self.faults.get(k, [])
            excused = weightless if k != request.weights and len(found) < MOST_FAULTS else ()
            for fault in found:
                row = fault.cell.row
                if fault.last_row >= request.start and row not in totals and row not in excused:
                    faults.append(fault)
        if faults:
            cell, _, what = min(faults)
            raise InputError(f"row {cell.row}, column {cell.letters} holds {what}")


def unpacked(archive: zipfile.ZipFile, part: str) -> Iterator[bytes]:
    with archive.open(part) as file:
        while piece := file.read(2**20):
            yield piece


def limit_rows(xml: Iterator[bytes], row: bytes, sheet_end: bytes, most: int) -> None:
    """Counts the tags, to refuse in a second what the parser would reach after a minute."""
    rows, piece = 0, b""
    for more in xml:
        piece = piece[1 - len(row) :] + more  # a tag may lie across two pieces
        for k, of_a_sheet in enumerate(piece.split(sheet_end)):
            rows = of_a_sheet.count(row) + (rows if k == 0 else 0)
            limit(rows, most, "rows")
