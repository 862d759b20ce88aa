"""Which kind of file or table in memory a source is, and the sheets that it offers."""

import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import ParseError
from xml.parsers.expat import ExpatError

import pyarrow as pa
from python_calamine import CalamineError

from colormeasures._errors import InputError
from colormeasures.evaluation.reading import text, typed, workbooks
from colormeasures.evaluation.reading.sheet import MAX_BYTES, Sheet, Unread, limit


@dataclass(frozen=True)
class _NoTable:
    what: str
    endings: tuple[str, ...]
    start: bytes  # a pattern for its first bytes


_OR_ARRAYS = ", or pass its arrays to colormeasures.evaluation.evaluate"
NO_TABLES = [
    _NoTable(
        f"a MATLAB file: export the table with writetable{_OR_ARRAYS}", (".mat",), rb"MATLAB \d"
    ),
    _NoTable(
        f"JSON: save the table as CSV{_OR_ARRAYS}",
        (".json", ".jsonl"),
        rb'(\xef\xbb\xbf)?\s*(\{\s*"|\[\s*[\[{"])',
    ),
    _NoTable(
        f"YAML: save the table as CSV{_OR_ARRAYS}",
        (".yaml", ".yml"),
        rb"%YAML|---\s+[\w-]+:|- \w+: |\w+:\s+- ",
    ),
    _NoTable("a gzip file: unpack it", (), rb"\x1f\x8b"),
    _NoTable(
        "a CGATS file, which lists single colours: make a table with a row for each pair, and "
        "its dV, the standard's L1, a1, b1 and the sample's L2, a2, b2",
        (),
        rb"(\xef\xbb\xbf)?CGATS\.\d|(?s:.*)\bBEGIN_DATA_FORMAT\b",
    ),
]


@contextmanager
def readable() -> Iterator[None]:
    """What the libraries raise on a damaged file is the user's to mend."""
    try:
        yield
    except (CalamineError, zipfile.BadZipFile, zlib.error, ParseError, ExpatError) as error:
        raise InputError(
            f"it is not a readable xlsx, xls or ods workbook, or it is encrypted: {error}"
        ) from None
    except pa.ArrowException as error:
        raise InputError(f"it is not a readable parquet or text file: {error}") from None
    except OSError as error:
        raise InputError(str(error.strerror or error)) from None


def sheets(source: Any, name: str | None = None) -> Iterator[Sheet | Unread]:
    """Those of a workbook, or only the one of this `name`; or the ways to read a text file."""
    head = _head(source) if isinstance(source, Path) else None
    if head is not None and head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        yield from workbooks.sheets(source, name)
    elif name is not None:
        raise InputError("it has no sheets")
    elif head is None:
        yield typed.in_memory(source)
    elif head.startswith(b"PAR1"):
        yield typed.parquet(source)
    else:
        yield from text.sheets(source, head)


def _head(path: Path) -> bytes:
    """The first bytes of a file that may hold a table."""
    if not path.is_file():
        raise InputError("it is not a file" if path.exists() else "there is no such file")
    if path.stat().st_size == 0:
        raise InputError("it is empty")
    limit(path.stat().st_size, MAX_BYTES, "bytes")
    with path.open("rb") as file:
        head = file.read(4096)
    for kind in NO_TABLES:
        if path.suffix.lower() in kind.endings or re.match(kind.start, head):
            raise InputError(f"it is {kind.what}")
    return head
