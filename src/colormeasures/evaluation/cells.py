"""Raw cells to numbers and labels. A bad cell is named by row and column."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Any

import numpy as np

from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation.headers import text

# A summary, or a comment mark that starts neither a number nor a hexadecimal colour.
NOT_DATA = re.compile(
    r"\s*(((grand |sub)?totals?|sum|mean|average|avg|median|sd|std)\W*(\(.*\))?$"
    r"|#(?!(\d+|[0-9a-f]{3}|[0-9a-f]{6})\s*$))",
    re.IGNORECASE,
)
GROUPED = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


def is_number(cell: Any) -> bool:
    try:
        float(text(cell).replace(",", ".").replace("−", "-"))
    except ValueError:
        return False
    return True


def place(row: int, column: int, header: str) -> str:
    return f"row {row}, column {column + 1} ({header})"


def _folded(label: str) -> str:
    return unicodedata.normalize("NFKC", label).casefold().rstrip(".:")


def refuse_summaries(cells: Sequence[Any], rows: Sequence[int], column: int, header: str) -> None:
    """A row of totals has numbers like any other, and would be scored."""
    for cell in dict.fromkeys(cell for cell in cells if type(cell) is str):
        if NOT_DATA.match(cell):
            raise ValueError(
                f"{place(rows[cells.index(cell)], column, header)}: {text(cell)!r} marks a summary "
                "or a comment: remove the row or, if it is a measurement, change the label"
            )


class Labels:
    """Numbers the colour centres. Spellings that differ only in case or a final point are one."""

    def __init__(self) -> None:
        self.names: list[str] = []
        self.codes: dict[str, int] = {}
        self.merged: dict[str, str] = {}

    def read(
        self, cells: Sequence[Any], rows: Sequence[int], column: int, header: str
    ) -> FloatArray:
        given = [str(cell) if cell is not None else "" for cell in cells]
        codes = {}
        for cell in dict.fromkeys(given):
            if not (name := text(cell)):
                raise ValueError(f"{place(rows[given.index(cell)], column, header)} is empty")
            code = codes[cell] = self.codes.setdefault(_folded(name), len(self.names))
            if code == len(self.names):
                self.names.append(name)
            elif name != self.names[code]:
                self.merged[name] = self.names[code]
        return np.array([codes[cell] for cell in given], dtype=float)


class Numbers:
    """Reads the columns of one file, which must keep to one decimal mark."""

    def __init__(self) -> None:
        self.marks: dict[str, str] = {}  # where each was first seen
        self.grouped = True  # so far every comma could separate thousands
        self.whole = False  # some cell has no mark

    def read(
        self, cells: Sequence[Any], rows: Sequence[int], column: int, header: str
    ) -> FloatArray:
        def at(k: int) -> str:
            return f"{place(rows[k], column, header)}: {text(cells[k])[:40]!r}"

        values: Sequence[Any] = cells
        if not set(map(type, cells)) <= {int, float}:
            strings = [cell if type(cell) is str else "" for cell in cells]
            joined = "".join(strings)
            for mark in ".,":
                if mark in joined and mark not in self.marks:
                    marked = (k for k, x in enumerate(strings) if mark in x and is_number(x))
                    if (first := next(marked, None)) is not None:
                        self.marks[mark] = at(first)
            if "," in self.marks and self.grouped:
                self.grouped = all(GROUPED.fullmatch(x.strip()) for x in strings if "," in x)
                self.whole |= any("," not in x for x in strings)
            # Python would read 1_0 as ten, and True as one.
            if not all(strings) or not joined.isascii() or "," in joined or "_" in joined:
                values = [
                    text(x).replace(",", ".").replace("−", "-").replace("_", "?") for x in cells
                ]
        try:
            numbers = np.array(values, dtype=float)
        except (ValueError, OverflowError):
            numbers = np.array([float(str(x)) if is_number(x) else np.nan for x in values])
        if not (good := np.isfinite(numbers)).all():
            k = int(good.argmin())
            if not text(cells[k]):
                raise ValueError(f"{place(rows[k], column, header)} is empty")
            hint = ": remove the thousands separator" * bool(
                re.search(r"\d[ ,.']\d{3}\b", text(cells[k]))
            )
            raise ValueError(f"{at(k)} is not a finite number{hint}")
        if len(self.marks) == 2:
            raise ValueError(
                f"{self.marks[',']} has a comma, and {self.marks['.']} a point: "
                "use one decimal mark, and no thousands separators"
            )
        return numbers

    def decimal_comma(self, semicolons: bool) -> bool:
        """Call at the end. Semicolons are what spreadsheets write when the comma is taken."""
        if "," in self.marks and self.grouped and self.whole and not semicolons:
            raise ValueError(
                f"{self.marks[',']} may hold a decimal comma or a thousands separator: "
                "use decimal points"
            )
        return "," in self.marks
