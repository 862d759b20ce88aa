"""The parquet files of the workflow."""

import json
import shlex
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from colormeasures._errors import InputError
from colormeasures._outputs.files import replacing

FORMAT_VERSION = 1
Row = dict[str, Any]


@dataclass
class Table:
    """Rows in long form, and metadata that JSON can hold."""

    rows: list[Row]
    metadata: dict[str, Any]

    def select(self, **values: Any) -> list[Row]:
        rows = list(self.rows)
        for column, value in values.items():
            rows = [row for row in rows if column in row and row[column] == value]
        return rows

    def distinct(self, *columns: str) -> list[Any]:
        """The values of one column, or tuples of several, in order of appearance."""
        keys = dict.fromkeys(tuple(row[c] for c in columns) for row in self.rows)
        return [key if len(columns) > 1 else key[0] for key in keys]

    def curve(self, case: str, measure: str) -> tuple[list[float], list[float]]:
        rows = self.select(case=case, measure=measure)
        return [row[self.metadata["abscissa"]] for row in rows], [row["value"] for row in rows]

    def write(self, path: str | Path) -> None:
        metadata = {"format_version": FORMAT_VERSION, **self.metadata}
        encoded = {key: json.dumps(value, sort_keys=True) for key, value in metadata.items()}
        table = pa.Table.from_pylist(self.rows, metadata=encoded)
        with replacing(path) as scratch, scratch.open("wb") as file:
            pq.write_table(table, file, write_page_checksum=True)


def read(path: str | Path) -> Table:
    """A table whose page checksums hold."""
    with Path(path).open("rb") as file:
        try:
            # A thread of Arrow's that still holds a Python file at exit aborts the process.
            parquet = pq.ParquetFile(file, pre_buffer=False, page_checksum_verification=True)
            table = parquet.read(use_threads=False)
            metadata = {k.decode(): json.loads(v) for k, v in table.schema.metadata.items()}
            version, rows = metadata.pop("format_version"), table.to_pylist()
        except (pa.ArrowException, OSError, ValueError, KeyError, AttributeError):
            raise InputError(
                f"{path} is damaged. Run `rm {shlex.quote(str(path))} && make`, "
                "or remove it and repeat your command"
            ) from None
    if version > FORMAT_VERSION:
        raise InputError(f"{path} has format {version}, and needs a newer colormeasures")
    return Table(rows, metadata)
