"""Tables whose columns have names and types: parquet files, DataFrames and dicts of arrays."""

import ast
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from colormeasures._errors import InputError
from colormeasures.evaluation.experiment import Note
from colormeasures.evaluation.reading.cells import column
from colormeasures.evaluation.reading.sheet import (
    MAX_BYTES,
    MAX_ROWS,
    Batch,
    Cells,
    Line,
    Request,
    Sheet,
    limit,
)

LABEL_BYTES = 2**26  # an unused first column that unpacks to more holds notes, and no labels
# pyarrow cannot read text in these encodings as a dictionary, so we make one, in batches.
DELTAS, DELTA_ROWS = {"DELTA_LENGTH_BYTE_ARRAY", "DELTA_BYTE_ARRAY"}, 10_000


def parquet(path: Path) -> Sheet:
    metadata = pq.read_metadata(pa.OSFile(str(path)))
    limit(metadata.num_rows, MAX_ROWS, "rows")
    groups = [metadata.row_group(k) for k in range(metadata.num_row_groups)]
    limit(sum(group.total_byte_size for group in groups), MAX_BYTES, "bytes unpacked")
    schema = metadata.schema.to_arrow_schema()

    def has_deltas(name: str) -> bool:
        own = [k for k in range(metadata.num_columns) if metadata.schema.column(k).path == name]
        return any(DELTAS.intersection(x.column(k).encodings) for x in groups for k in own)

    def read(k: int) -> Cells:
        # As a dictionary, text that is repeated in every row takes its memory once.
        name, namesakes = schema.names[k], schema.names[:k].count(schema.names[k])
        in_deltas = has_deltas(name)
        file = pq.ParquetFile(
            pa.OSFile(str(path)),
            read_dictionary=None if in_deltas else [name],
            page_checksum_verification=True,
        )
        if not in_deltas:
            return file.read([name]).column(namesakes).combine_chunks()
        batches = file.iter_batches(DELTA_ROWS, columns=[name])
        encoded = [batch.column(namesakes).dictionary_encode() for batch in batches]
        return pa.chunked_array(encoded, pa.dictionary("int32", schema.types[k])).combine_chunks()

    def first_labels() -> Cells | None:
        size = sum(group.column(0).total_uncompressed_size for group in groups)
        if pa.types.is_nested(schema.types[0]) or size > LABEL_BYTES:
            return None
        return read(0)

    return _sheet("parquet", _with_levels(schema.names), read, first_labels)


def _with_levels(names: list[str]) -> Sequence[Any]:
    """pandas stores a header of several levels as tuples in text, and its index by a plain name."""
    levels = {}
    for name in names:
        if re.fullmatch(r"\(.{1,500},.{1,500}\)", name):
            with suppress(ValueError, SyntaxError, TypeError):
                levels[name] = tuple(map(str, ast.literal_eval(name)))
    if 2 * len(levels) <= len(names):
        return names
    depth = max(map(len, levels.values()))
    return [(*levels.get(name, [name]), *[""] * depth)[:depth] for name in names]


def in_memory(table: Any) -> Sheet:
    index = getattr(table, "index", None)
    if any(getattr(index, "names", ())):  # pandas may keep labels there
        table = table.reset_index(allow_duplicates=True)
    if hasattr(table, "items"):
        items = list(table.items())
    elif hasattr(table, "__arrow_c_stream__"):
        arrow = pa.table(table)
        items = list(zip(arrow.column_names, arrow.columns))
    else:
        kind = type(table).__name__
        raise InputError(f"it is a {kind}, not a path, a DataFrame or a dict of arrays")

    def read(k: int) -> Cells:
        return column(items[k][1])

    return _sheet("a table in memory", [name for name, _ in items], read, lambda: read(0))


def _sheet(
    description: str,
    names: Sequence[Any],
    read: Callable[[int], Cells],
    first_labels: Callable[[], Cells | None],
) -> Sheet:
    def body(request: Request) -> Iterator[Batch]:
        columns = {k: read(k) for k in request.wanted}
        lengths = {len(cells) for cells in columns.values()}
        if len(lengths) > 1:
            raise InputError(f"its columns have different lengths: {sorted(lengths)}")
        count = lengths.pop()
        # The first column may label a row as a total. Like a spare one, it stops no reading.
        notes = []
        for k in {0, *request.spare} - columns.keys():
            try:
                cells = read(k) if k else first_labels()
            except InputError:  # it is no flat column
                continue
            except (pa.ArrowException, OSError, ValueError) as error:
                text = f"column {k + 1} cannot be read, and so was not checked: {error}"
                notes.append(Note(text, warning=True))
                continue
            if cells is not None and len(cells) == count:
                columns[k] = cells
        yield Batch(np.arange(1, count + 1), columns, notes=tuple(notes))

    has_levels = bool(names) and all(isinstance(name, tuple) for name in names)
    levels = list(zip(*names)) if has_levels else [names]
    top = [Line(0, list(level)) for level in levels]
    return Sheet(description=description, top=top, body=body, typed=True)
