"""A user's file to named columns of numbers: finding the header, then reading every row."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation import headers
from colormeasures.evaluation.cells import Labels, Numbers, is_number, place, refuse_summaries
from colormeasures.evaluation.headers import Layout, text
from colormeasures.evaluation.sources import CODE_PAGES, Reading, readings

SEARCHED = 100  # rows in which the header must lie
CHUNK = 200_000  # cells held as Python objects at a time


@dataclass
class Columns:
    layout: Layout
    values: dict[int, FloatArray]  # by position; centre labels are indices into `labels`
    labels: list[str]
    rows: NDArray[np.int64]
    notes: list[str]

    def require(self, column: int, good: NDArray[np.bool_], fault: str) -> None:
        if not good.all():
            k = int(good.argmin())
            where = place(self.rows[k], column, self.layout.headers[column])
            raise ValueError(f"{where}: {self.values[column][k]:g} {fault}")


def _blank(cells: Sequence[Any]) -> bool:
    return not any(cell is not None and str(cell).strip() for cell in cells)


def _trimmed(cells: Sequence[Any]) -> Sequence[Any]:
    return cells[: max((k + 1 for k, cell in enumerate(cells) if text(cell)), default=0)]


def _top(reading: Reading, faults: list[str]) -> list[tuple[int, Sequence[Any]]]:
    top = []
    try:
        for number, cells in islice(reading.rows(), SEARCHED):
            if not _blank(cells):
                top.append((number, _trimmed(cells)))
    except ValueError as error:  # with the wrong separator, that says nothing of the file
        faults.append(str(error))
    return top


def _first_data(top: list[tuple[int, Sequence[Any]]], width: int) -> int | None:
    """Without a header, the first row that is not a title. A row with a bad cell is data."""
    if not any(len(cells) == width and any(map(is_number, cells)) for _, cells in top):
        return None
    return next(
        number
        for number, cells in top
        if is_number(cells[0]) or sum(map(is_number, cells)) >= (1 if len(cells) == width else 3)
    )


def _locate(
    path: Path, names: Sequence[str], models: Sequence[str], sheet: str | None
) -> tuple[Reading, int, Sequence[Any], int]:
    """The reading that fits, the row on which data can start, the header, and rows above it."""
    found, closest, sheets = [], (0, ""), []
    faults: list[str] = []
    hint = ""
    for reading in readings(path):
        if reading.encoding in CODE_PAGES:
            hint = " (it is not valid UTF-8, so a Δ may be garbled)"
        sheets.append(reading.sheet)
        if sheet is not None and reading.sheet != sheet:
            continue
        top = _top(reading, faults)
        if names and (start := _first_data(top, len(names))) is not None:
            found.append((reading, start, names, sum(number < start for number, _ in top)))
        for above, (number, cells) in enumerate([] if names else top):
            if headers.complete(cells, models):
                marked = reading.separator == " " and cells[0] == "#"  # as NumPy writes a header
                found.append((reading, number + 1, cells[marked:], above))
                break
            score, lack = headers.nearest(cells, models)
            if score > closest[0]:
                closest = score, f"row {number} is no complete header: {lack}"
        if found and reading.sheet is None:
            break
    if len(found) == 1:
        return found[0]
    if found or (sheet is not None and sheet not in sheets):
        choices = ", ".join(repr(x) for x in ([f[0].sheet for f in found] or sheets) if x)
        raise ValueError(
            f"choose a sheet with --sheet: {choices}" if choices else "it has no sheets"
        )
    if closest[0] or faults:
        raise ValueError((closest[1] or faults[0]) + hint)
    if names:
        raise ValueError(f"--columns names {len(names)} columns, but no row of data has that many")
    raise ValueError(
        f"it has no header in its first {SEARCHED} rows, such as dV,dE or x,y,a,b,angle: "
        f"name the columns with --columns{hint}"
    )


def read(
    path: Path, names: Sequence[str] = (), models: Sequence[str] = (), sheet: str | None = None
) -> Columns:
    if names and not headers.complete(names, models):
        raise ValueError(f"--columns is incomplete: {headers.nearest(names, models)[1]}")
    reading, start, header, above = _locate(path, names, models, sheet)
    layout, width = headers.layout(header, models), len(header)
    parts: dict[int, list[FloatArray]] = {
        k: [] for k in (*layout.columns.values(), *layout.ready.values())
    }
    numbers, row_numbers, blank = Numbers(), [], 0
    labels = Labels()
    remaining = ((number, cells) for number, cells in reading.rows() if number >= start)
    while chunk := list(islice(remaining, 1 + CHUNK // width)):
        kept = []
        for number, cells in chunk:
            # A parquet file has no layout, so a row of nulls is missing data.
            if _blank(cells) and not reading.is_parquet:
                blank += 1
                continue
            # Between spaces a missing cell shifts the others, so short rows are not padded.
            if not _blank(cells[width:]) or (len(cells) < width and reading.separator == " "):
                raise ValueError(f"row {number} has {len(_trimmed(cells))} cells, not {width}")
            kept.append((number, *cells[:width], *[None] * (width - len(cells))))
        if not kept:
            continue
        rows, *columns = zip(*kept)
        row_numbers.append(np.array(rows))
        for k, column in enumerate(columns):
            located = column, rows, k, layout.headers[k]
            is_label = k == layout.columns.get("centre")
            if is_label or (k == 0 and k not in parts):
                refuse_summaries(*located)
            if k in parts:
                parts[k].append((labels if is_label else numbers).read(*located))
    if not row_numbers:
        raise ValueError("it has a header but no data")
    values = {k: np.concatenate(parts.pop(k)) for k in list(parts)}
    how = [
        reading.description,
        "decimal commas" * numbers.decimal_comma(reading.separator == ";"),
        f"header in row {start - 1}" * (start > 1 and not names),
        f"{above} title row(s) skipped" * bool(above),
        f"{blank} blank row(s) skipped" * bool(blank),
    ]
    used = ", ".join(layout.headers[k] for k in sorted(values))
    notes = [f"Read as {', '.join(filter(None, how))}.", f"Columns used: {used}."]
    notes += [f"Columns ignored: {', '.join(layout.ignored)}."] * bool(layout.ignored)
    notes += [f"Colour centres: {len(labels.names)}."] * bool(labels.names)
    notes += [f"Centre {a!r} is taken as {b!r}." for a, b in islice(labels.merged.items(), 10)]
    return Columns(layout, values, labels.names, np.concatenate(row_numbers), notes)
