"""Reading every row below the header."""

import zipfile
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from typing import Any
from xml.etree.ElementTree import ParseError

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray
from python_calamine import CalamineError

from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation.reading.cells import (
    MISSING_CELL,
    SUMMARY,
    Labels,
    Numbers,
    is_number,
    matches,
    place,
)
from colormeasures.evaluation.reading.finding import below_header, locate, trimmed
from colormeasures.evaluation.reading.headers import LABELS, Layout
from colormeasures.evaluation.reading.sources import Sheet

ERROR = "#(N/A|DIV/0!|VALUE!|REF!|NAME\\?|NUM!|NULL!)"  # a spreadsheet's, and no comment
TAG = r"#(\d+|[0-9a-f]{3}|[0-9a-f]{6})"  # a number or a hexadecimal colour


@dataclass
class Columns:
    layout: Layout
    values: dict[int, FloatArray]  # by position; labels are indices into `names`
    names: dict[str, list[str]]  # by key
    rows: NDArray[np.int64]
    notes: list[str]

    def require(self, column: int, good: NDArray[np.bool_], fault: str) -> None:
        if not good.all():
            k = int(good.argmin())
            where = place(self.rows[k], column, self.layout.headers[column])
            raise InputError(f"{where}: {self.values[column][k]:g} {fault}")


@contextmanager
def readable() -> Iterator[None]:
    try:
        yield
    except (CalamineError, zipfile.BadZipFile, zlib.error, ParseError) as error:
        raise InputError(
            f"it is not a readable xlsx, xls or ods workbook, or it is encrypted: {error}"
        ) from None
    except pa.ArrowException as error:
        raise InputError(f"it is not a readable parquet or text file: {error}") from None


def read(
    source: Any,
    names: Sequence[str] | Mapping[str, str] = (),
    models: Sequence[str] = (),
    sheet: str | None = None,
    spaces: Sequence[str] = (),
) -> Columns:
    headless = not isinstance(names, Mapping) and any("=" not in x for x in names)
    with readable():
        return _read(*locate(source, names, models, sheet, spaces), headless)


def _read(sheet: Sheet, number: int, layout: Layout, headless: bool) -> Columns:
    titles = sum(n < number + headless and bool(trimmed(x)) for n, x in sheet.top)
    how = [f"header in row {number}"] * (number > 0 and not headless)
    how += [f"{titles} title row(s) skipped"] * bool(titles)
    start, shift = below_header(sheet, number, layout, how) if not headless else (number + 1, 0)
    used = layout.used
    labels = {k: Labels() for name, k in layout.columns.items() if name in LABELS}
    # Where plain numbers lead the rows, #12 is one of them commented out, and no label.
    numbered = any(n >= start and x and is_number(x[0]) for n, x in sheet.top)
    no_comment = rf"^\s*({ERROR}{'' if numbered else f'|{TAG}'})\s*$"
    numbers, parts, kept = Numbers(), {k: list[FloatArray]() for k in used}, []
    skipped = {"blank row(s)": 0, "comment(s)": 0}
    width = len(layout.headers) + shift
    for rows, columns in sheet.body(start, width, [k + shift for k in used]):
        if not sheet.typed:
            comment, blank = matches(columns[0], r"^\s*#"), np.ones(len(rows), bool)
            if comment.any():
                comment &= ~matches(columns[0], no_comment)
            for cells in columns.values():
                blank = blank & matches(cells, r"^\s*$") if blank.any() else blank
            skipped["blank row(s)"] += int(blank.sum())
            skipped["comment(s)"] += int(comment.sum())
            if not (keep := ~(comment | blank)).all():
                rows, columns = rows[keep], {k: x.filter(keep) for k, x in columns.items()}
            _check_widths(rows, columns, width, sheet.separator)
        for k in {0, layout.columns.get("centre", -shift) + shift} & columns.keys():
            is_text = k - shift in labels or k - shift not in used
            if is_text and (summary := matches(columns[k], SUMMARY)).any():
                where = place(rows[summary.argmax()], k, ([""] * shift + layout.headers)[k])
                raise InputError(
                    f"{where}: {columns[k][int(summary.argmax())].as_py()!r} marks a summary: "
                    "remove the row or, if it is a measurement, change the label"
                )
        for k in used:
            parser = labels.get(k, numbers)
            parts[k].append(parser.read(columns[k + shift], rows, k + shift, layout.headers[k]))
        kept.append(rows)
    if not sum(map(len, kept)):
        raise InputError("it has a header but no data")
    commas = ["decimal commas"] * numbers.decimal_comma(sheet.separator == ";")
    how = [sheet.description, *commas, *how]
    how += [f"{count} {what} skipped" for what, count in skipped.items() if count]
    notes = [f"Read as {', '.join(how)}.", *sheet.notes]
    notes.append(f"Columns used: {', '.join(layout.headers[k] for k in used)}.")
    if ignored := [x for k, x in enumerate(layout.headers) if x and k not in used]:
        notes.append(f"Columns ignored: {', '.join(ignored)}.")
    if centres := labels.get(layout.columns.get("centre", -1)):
        notes.append(f"Colour centres: {len(centres.names)}.")
        notes += [f"Centre {a!r} is taken as {b!r}." for a, b in islice(centres.merged.items(), 10)]
    found = {name: labels[k].names for name, k in layout.columns.items() if k in labels}
    return Columns(
        layout, {k: np.concatenate(parts.pop(k)) for k in used}, found, np.concatenate(kept), notes
    )


def _check_widths(rows: Any, columns: dict[int, Any], width: int, separator: str | None) -> None:
    """A cell too many, or between spaces one too few, may have shifted the others."""
    count = np.full(len(rows), width)
    for k, cells in columns.items():
        if k >= width:
            count[~matches(cells, r"^\s*$")] = k + 1
        elif separator == " ":
            count -= matches(cells, f"^{MISSING_CELL}$")
    for k in np.flatnonzero(count != width)[:1]:
        raise InputError(f"row {rows[k]} has {count[k]} cells, not {width}")
