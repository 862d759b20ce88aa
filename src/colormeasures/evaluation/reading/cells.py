"""Columns of raw cells to numbers and labels. A bad cell is named by row and column."""

import re
import unicodedata
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from colormeasures._errors import InputError
from colormeasures._numerics.checks import MISSING_LABELS, FloatArray

NUMBER = r"[-+−]?(\d+[.,]?\d*|[.,]\d+)([eE][-+−]?\d+)?"
MISSING_CELL = "\0"
SUMMARY = (
    r"^\s*((.* |sub)?totals?|(.* )?(sum|mean|average)|all|avg|median|sd|std?\.? ?dev|std)"
    r"\W*(\(.*\))?$"
)


def text(cell: Any) -> str:
    """A cell as one line, without control or invisible characters."""
    raw = "" if cell is None else str(cell)
    return " ".join("".join(c for c in raw if c.isprintable() or c.isspace()).split())


def is_number(cell: Any) -> bool:
    return bool(re.fullmatch(NUMBER, text(cell)))


def place(row: int, column: int, header: str) -> str:
    return f"row {row}, column {column + 1} ({header})"


def strings(cells: Any) -> Any:
    try:
        return cells.cast(pa.string()).fill_null("")
    except pa.ArrowException:
        return pa.repeat(f"a {cells.type}", len(cells))


def matches(cells: Any, pattern: str) -> Any:
    if pa.types.is_floating(cells.type):  # then only an empty cell can
        return cells.is_null().to_numpy(zero_copy_only=False) & bool(re.search(pattern, ""))
    return pc.match_substring_regex(strings(cells), f"(?i){pattern}").to_numpy(zero_copy_only=False)


class Labels:
    """Numbers the labels. Spellings that differ only in case or a final point are one."""

    def __init__(self) -> None:
        self.names: list[str] = []
        self.codes: dict[str, int] = {}
        self.merged: dict[str, str] = {}

    def read(self, cells: Any, rows: Any, column: int, header: str) -> FloatArray:
        encoded, codes = strings(cells).dictionary_encode(), []
        indices = encoded.indices.to_numpy()
        for k, name in enumerate(map(text, encoded.dictionary.to_pylist())):
            if not name or name in MISSING_LABELS:
                where = place(rows[(indices == k).argmax()], column, header)
                raise InputError(
                    f"{where}: {name!r} marks a missing label" if name else f"{where} is empty"
                )
            folded = unicodedata.normalize("NFKC", name).casefold().rstrip(".:")
            codes.append(self.codes.setdefault(folded, len(self.names)))
            if codes[-1] == len(self.names):
                self.names.append(name)
            elif name != self.names[codes[-1]]:
                self.merged[name] = self.names[codes[-1]]
        return np.array(codes, dtype=float)[indices]  # type: ignore[no-any-return]


class Numbers:
    """Reads the columns of one file, which must keep to one decimal mark."""

    def __init__(self) -> None:
        self.marks: dict[str, str] = {}  # where each was first seen
        self.grouped = True  # so far every comma could separate thousands
        self.whole = False  # some cell has no mark

    def read(self, cells: Any, rows: Any, column: int, header: str) -> FloatArray:
        def at(k: int) -> str:
            return f"{place(rows[k], column, header)}: {text(cells[k].as_py())[:40]!r}"

        numeric = pa.types.is_floating(cells.type) or pa.types.is_integer(cells.type)
        cells = plain = cells if numeric else strings(cells)
        try:
            numbers, marks = cells.cast(pa.float64(), safe=False), "" if numeric else "."
            self.whole |= not numeric
        except pa.ArrowInvalid:
            plain = pc.replace_substring_regex(cells, r"^[\s\pZ]+|[\s\pZ]+$|\p{Cf}", "")
            marks = ".,"
            commas = matches(plain, ",")
            self.grouped &= bool(matches(plain, r"^[+-]?[1-9]\d{0,2},\d{3}$")[commas].all())
            self.whole |= not commas.all()
            plain = pc.if_else(matches(plain, f"^{NUMBER}$"), plain, "nan")
            pointed = pc.replace_substring(pc.replace_substring(plain, ",", "."), "−", "-")
            numbers = pointed.cast(pa.float64())
        values: FloatArray = numbers.to_numpy(zero_copy_only=False)
        if not (good := np.isfinite(values)).all():
            if not (cell := text(cells[k := int(good.argmin())].as_py())):
                raise InputError(f"{place(rows[k], column, header)} is empty")
            hint = ": remove the thousands separator" * bool(re.search(r"\d[ ,.']\d{3}\b", cell))
            raise InputError(f"{at(k)} is not a finite number{hint}")
        for mark in marks:
            if mark not in self.marks and (marked := matches(plain, f"[{mark}]")).any():
                self.marks[mark] = at(int(marked.argmax()))
        if len(self.marks) == 2:
            raise InputError(
                f"{self.marks[',']} has a comma, and {self.marks['.']} a point: use one decimal "
                "mark, and no thousands separators"
            )
        return values

    def decimal_comma(self, semicolons: bool) -> bool:
        """Call at the end. Semicolons are what spreadsheets write when the comma is taken."""
        if "," in self.marks and self.grouped and self.whole and not semicolons:
            raise InputError(
                f"{self.marks[',']} may hold a decimal comma or a thousands separator: use "
                "decimal points"
            )
        return "," in self.marks
