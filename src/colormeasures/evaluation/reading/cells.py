"""Columns of raw cells to numbers and labels. A bad cell is named by row and column."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from colormeasures._errors import InputError
from colormeasures._numerics.checks import MISSING_LABELS, FloatArray
from colormeasures.evaluation.experiment import IntArray, Mask
from colormeasures.evaluation.reading.sheet import Cells

NUMBER = r"[-+−]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+−]?\d+)?"
# What a spreadsheet shows for a failed formula, in most languages.
ERROR = r"#(N/?[ABDV]|Н/Д|[^\sa-z#]+[!?])"
MISSING_CELL = "\0"  # pads a row that is too short, where that may have shifted its cells
LONGEST = 1000  # characters of a header or a label that count


def text(cell: Any) -> str:
    """A cell as one line, without control or invisible characters."""
    raw = "" if cell is None else str(cell)[:LONGEST]
    return " ".join("".join(c for c in raw if c.isprintable() or c.isspace()).split())


def trimmed(cells: Sequence[Any]) -> list[str]:
    """A row as text, up to its last cell that has any."""
    texts = ["" if cell == "" else text(cell) for cell in cells]
    while texts and not texts[-1]:
        texts.pop()
    return texts


def is_number(cell: Any) -> bool:
    return bool(re.fullmatch(NUMBER, text(cell)))


def column(cells: Any) -> Cells:
    """Numbers as they are, and anything else as text, so that True is never read as 1."""
    if isinstance(cells, pa.Array | pa.ChunkedArray):
        cells = cells.to_pylist()  # so that a null is None
    if not isinstance(cells, list | tuple) and np.ndim(cells) != 1:
        raise InputError(f"a column has shape {np.shape(cells)}, and must be flat")
    if np.ma.isMaskedArray(cells):
        cells = cells.tolist()  # and so is a masked cell
    numeric = getattr(getattr(cells, "dtype", None), "kind", "O") in "fiu"
    if numeric or set(map(type, cells)) <= {int, float}:
        values = np.asarray(cells)
        if values.dtype.kind in "iu":  # as floats, long serial numbers would become one label
            return pa.array(values)
        return pa.array(np.asarray(values, float), from_pandas=True)
    has_commas = any(type(x) is str and re.fullmatch(r"[-+\d]*,\d+", x) for x in cells)
    mark = "," if has_commas else "."

    def written(cell: Any) -> str:
        if isinstance(cell, float):
            return str(cell).removesuffix(".0").replace(".", mark)
        return "" if cell is None else str(cell)

    return pa.array(list(map(written, cells)), pa.string())


def strings(cells: Cells) -> Cells:
    try:
        return cells.cast(pa.string()).fill_null("")
    except pa.ArrowException:
        return pa.repeat(f"a {cells.type}", len(cells))


def _encoded(cells: Cells) -> tuple[Cells, IntArray]:
    """The different texts of a column, and each cell's index among them."""
    if not pa.types.is_dictionary(cells.type):
        cells = strings(cells).dictionary_encode()
    texts = pa.concat_arrays([strings(cells.dictionary), pa.array([""])])
    indices = cells.indices.cast(pa.int64()).fill_null(len(texts) - 1)
    return texts, indices.to_numpy()


def matches(cells: Cells, pattern: str) -> Mask:
    if pa.types.is_dictionary(cells.type):
        texts, indices = _encoded(cells)
        return matches(texts, pattern)[indices]
    found: Mask = pc.match_substring_regex(strings(cells), pattern).to_numpy(zero_copy_only=False)
    return found


def are_blank(cells: Cells) -> Mask:
    if pa.types.is_floating(cells.type):
        return np.asarray(cells.is_null())
    return matches(cells, rf"^[\s{MISSING_CELL}]*$")


def are_numbers(cells: Cells) -> Mask:
    return matches(cells, rf"^\s*{NUMBER}\s*$")


@dataclass(frozen=True)
class Place:
    """Where the cells of a column stand."""

    rows: IntArray
    column: int
    header: str
    advice: str = ""  # to end the message on a cell that holds no number

    def of(self, index: int | np.intp) -> str:
        return f"row {self.rows[index]}, column {self.column + 1} ({self.header})"


def why_missing(label: str) -> str | None:
    """The end of a sentence on a cell that holds no label."""
    if not label:
        return " is empty"
    if label in MISSING_LABELS or re.fullmatch(ERROR, label):
        return f": {label!r} marks a missing label"
    return None


class Labels:
    """Numbers a column's labels. Spellings that differ only in case or a final point are one."""

    def __init__(self, if_missing: str | None) -> None:
        self.if_missing = if_missing  # what to do, where every row must have a label
        self.names: list[str] = []
        self.merged: dict[str, str] = {}  # a later spelling, and the first
        self._codes: dict[str, int] = {}

    def read(self, cells: Cells, place: Place) -> IntArray:
        texts, indices = _encoded(cells)
        codes = np.zeros(len(texts), np.intp)
        present, first_rows = np.unique(indices, return_index=True)
        in_order = first_rows.argsort()
        labels = map(text, texts.take(present[in_order]).to_pylist())
        for k, first_row, label in zip(present[in_order], first_rows[in_order], labels):
            if self.if_missing and (fault := why_missing(label)):
                raise InputError(f"{place.of(first_row)}{fault}. {self.if_missing}")
            codes[k] = self._code(label)
        return codes[indices]

    def _code(self, label: str) -> int:
        folded = unicodedata.normalize("NFKC", label).casefold().rstrip(".:")
        code = self._codes.setdefault(folded, len(self.names))
        if code == len(self.names):
            self.names.append(label)
        elif label != self.names[code]:
            self.merged[label] = self.names[code]
        return code


class Numbers:
    """Reads the columns of one file, which must keep to one decimal mark."""

    def __init__(self) -> None:
        self._marks: dict[str, str] = {}  # where each was first seen
        self._grouped = True  # so far every comma could separate thousands
        self._unmarked = False  # some cell has no comma

    def read(self, cells: Cells, place: Place) -> FloatArray:
        if pa.types.is_floating(cells.type) or pa.types.is_integer(cells.type):
            return _finite(cells.cast(pa.float64(), safe=False), cells, place)
        cells = strings(cells)
        try:
            numbers, marks = cells.cast(pa.float64()), "."
            self._unmarked = True
        except pa.ArrowInvalid:
            plain = _unpadded(cells)
            self._note_commas(plain)
            numbers, marks = _as_people_write_them(plain), ".,"
        values = _finite(numbers, cells, place)
        for mark in marks:
            self._note_mark(mark, cells, place)
        return values

    def _note_commas(self, plain: Cells) -> None:
        commas = matches(plain, ",")
        if not matches(plain, r"^[+-]?[1-9]\d{0,2},\d{3}$")[commas].all():
            self._grouped = False
        if not commas.all():
            self._unmarked = True

    def _note_mark(self, mark: str, cells: Cells, place: Place) -> None:
        if mark in self._marks:
            return
        marked = matches(cells, f"[{mark}]")
        if marked.any():
            self._marks[mark] = _quoted(cells, place, int(marked.argmax()))
        if len(self._marks) == 2:
            raise InputError(
                f"{self._marks[',']} has a comma, and {self._marks['.']} a point: use one decimal "
                "mark, and no thousands separators"
            )

    def decimal_comma(self, semicolons: bool) -> bool:
        """Call at the end. Semicolons are what spreadsheets write when the comma is taken."""
        if "," in self._marks and self._grouped and self._unmarked and not semicolons:
            raise InputError(
                f"{self._marks[',']} may hold a decimal comma or a thousands separator: use "
                "decimal points"
            )
        return "," in self._marks


def loosely(cells: Cells) -> FloatArray:
    """NaN for what is no number, in a column whose faults do not matter."""
    try:
        numbers = cells.cast(pa.float64(), safe=False)
    except pa.ArrowException:
        numbers = _as_people_write_them(_unpadded(strings(cells)))
    return np.asarray(numbers.to_numpy(zero_copy_only=False))


def _unpadded(cells: Cells) -> Cells:
    return pc.replace_substring_regex(cells, r"^[\s\pZ]+|[\s\pZ]+$|\p{Cf}", "")


def _as_people_write_them(plain: Cells) -> Cells:
    """With decimal commas or true minus signs. NaN for what is no number."""
    plain = pc.if_else(matches(plain, f"^{NUMBER}$"), plain, "nan")
    pointed = pc.replace_substring(pc.replace_substring(plain, ",", "."), "−", "-")
    return pointed.cast(pa.float64())


def _quoted(cells: Cells, place: Place, index: int) -> str:
    return f"{place.of(index)}: {text(cells[index].as_py())[:40]!r}"


def _finite(numbers: Cells, cells: Cells, place: Place) -> FloatArray:
    values: FloatArray = numbers.to_numpy(zero_copy_only=False)
    good = np.isfinite(values)
    if good.all():
        return values
    index = int(good.argmin())
    cell = text(cells[index].as_py())
    if not cell:
        raise InputError(f"{place.of(index)} is empty{place.advice}")
    message = f"{_quoted(cells, place, index)} is not a finite number"
    if re.search(r"\d[ ,.']\d{3}\b", cell):
        raise InputError(f"{message}: remove the thousands separator")
    raise InputError(message + place.advice)
