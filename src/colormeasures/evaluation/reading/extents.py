"""How far the cells of a sheet reach, which must be known before calamine loads it."""

import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from colormeasures._errors import InputError
from colormeasures.evaluation.reading.sheet import limit

# calamine keeps the whole rectangle of a sheet's cells in memory. That is refused if it has this
# many, and more than its XML could have filled.
SMALL, BYTES_A_CELL = 8_000_000, 12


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


@dataclass
class Extent:
    lowest: Address = A1  # of the cells that have a value
    rightmost: Address = A1
    size: int = 0  # bytes of XML

    @property
    def area(self) -> int:
        return self.lowest.row * (self.rightmost.column + 1)

    def why_too_large(self, sheet: str, loaded: Sequence["Extent"] = ()) -> str | None:
        """Beside the sheets that are `loaded` with it."""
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
