"""What a file or a table in memory holds. It may offer several sheets, and a header picks one."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from colormeasures._errors import InputError

MAX_ROWS, MAX_BYTES = 5_000_000, 2**30  # the bytes of a workbook are counted unpacked
SEARCHED = 100  # rows in which the header must lie, not counting comments
# Row numbers as an editor or a spreadsheet shows them, and an Arrow array for each position.
Batches = Iterator[tuple[Any, dict[int, Any]]]
NO_TABLES = {  # by their endings, and by how they start
    "a MATLAB file: export the table with writetable": (".mat", rb"MATLAB \d"),
    "JSON: save the table as CSV": (".json .jsonl", rb'(\xef\xbb\xbf)?\s*(\{\s*"|\[\s*[\[{"])'),
    "YAML: save the table as CSV": (".yaml .yml", rb"%YAML|---\s+[\w-]+:|- \w+: |\w+:\s+- "),
    "a gzip file: unpack it": ("", rb"\x1f\x8b"),
}


@dataclass
class Sheet:
    description: str
    top: list[tuple[int, list[Any]]]  # the first rows, with their numbers
    # Given the first row, the width and the wanted columns.
    body: Callable[[int, int, list[int]], Batches]
    name: str | None = None
    separator: str | None = None
    quoted: bool = False  # whether its last row in `top` starts with a quote
    typed: bool = False  # then it has no layout, and a row of nulls is missing data
    notes: list[str] = field(default_factory=list)


def limit(count: int, most: int, unit: str) -> None:
    if count > most:
        raise InputError(f"it has over {most:,} {unit}, which is the limit")


def sheets(source: Any) -> Iterator[Sheet]:
    from colormeasures.evaluation.reading import text, workbooks

    if not isinstance(source, Path):
        yield _in_memory(source)
        return
    if not source.is_file():
        raise InputError("it is not a file" if source.exists() else "there is no such file")
    if not source.stat().st_size:
        raise InputError("it is empty")
    limit(source.stat().st_size, MAX_BYTES, "bytes")
    with source.open("rb") as file:
        head = file.read(4096)
    for kind, (endings, start) in NO_TABLES.items():
        if source.suffix.lower() in endings.split() or re.match(start, head):
            raise InputError(
                f"it is {kind}, or pass its arrays to colormeasures.evaluation.evaluate"
            )
    if head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        yield from workbooks.sheets(source)
    elif head.startswith(b"PAR1"):
        file = pq.ParquetFile(pa.OSFile(str(source)), page_checksum_verification=True)
        limit(file.metadata.num_rows, MAX_ROWS, "rows")
        groups = map(file.metadata.row_group, range(file.num_row_groups))
        limit(sum(group.total_byte_size for group in groups), MAX_BYTES, "bytes unpacked")
        names = file.schema_arrow.names
        yield _typed("parquet", names, lambda k: file.read([names[k]])[names[k]].combine_chunks())
    else:
        yield from text.sheets(source, head)


def _in_memory(table: Any) -> Sheet:
    if any(getattr(getattr(table, "index", None), "names", ())):  # pandas may keep labels there
        table = table.reset_index(allow_duplicates=True)
    if hasattr(table, "items"):
        items = list(table.items())
    elif hasattr(table, "__arrow_c_stream__"):
        items = list(zip((arrow := pa.table(table)).column_names, arrow.columns))
    else:
        kind = type(table).__name__
        raise InputError(f"it is a {kind}, not a path, a DataFrame or a dict of arrays")
    return _typed("a table in memory", [name for name, _ in items], lambda k: column(items[k][1]))


def _typed(description: str, names: Sequence[Any], read: Callable[[int], Any]) -> Sheet:
    def body(start: int, width: int, wanted: list[int]) -> Batches:
        columns = {k: read(k) for k in wanted}
        with suppress(pa.ArrowException, ValueError):  # for its labels, if it is of any use
            if 0 not in columns and len(first := read(0)) == len(columns[wanted[0]]):
                columns = {0: first} | columns
        if len(lengths := {len(x) for x in columns.values()}) > 1:
            raise InputError(f"its columns have different lengths: {sorted(lengths)}")
        yield np.arange(1, lengths.pop() + 1), columns

    levels = [*zip(*names)] if names and isinstance(names[0], tuple) else [names]
    return Sheet(description, [(0, list(level)) for level in levels], body, typed=True)


def column(cells: Any) -> Any:
    """Numbers as they are, and anything else as text, so that True is never read as 1."""
    if not isinstance(cells, list | tuple) and np.ndim(cells) != 1:
        raise InputError(f"a column has shape {np.shape(cells)}, and must be flat")
    numeric = getattr(getattr(cells, "dtype", None), "kind", "O") in "fiu"
    if numeric or set(map(type, cells)) <= {int, float}:
        mask = np.ma.getmaskarray(cells) if np.ma.isMaskedArray(cells) else False
        return pa.array(np.where(mask, np.nan, np.asarray(cells, float)), from_pandas=True)
    mark = "," if any(type(x) is str and re.fullmatch(r"[-+\d]*,\d+", x) for x in cells) else "."

    def written(x: Any) -> str:
        if isinstance(x, float):
            return str(x).removesuffix(".0").replace(".", mark)
        return "" if x is None else str(x)

    return pa.array(list(map(written, cells)), pa.string())
