"""Writing files whole or not at all, and ending a command with one message."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from colormeasures._errors import InputError


@contextmanager
def replacing(path: str | Path) -> Iterator[Path]:
    """A scratch path that becomes `path` once the block has succeeded."""
    path = Path(path)
    scratch = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        yield scratch
        scratch.replace(path)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None
    finally:
        if scratch.exists():
            scratch.unlink()


def refuse_the_table(output: Path, table: object) -> None:
    """An output must not replace the user's data."""
    if not isinstance(table, str | os.PathLike):
        return
    if Path(table).exists() and output.exists() and output.samefile(table):
        raise InputError(f"{output} is the table itself: choose another name")


def write_text(path: str | Path, text: str) -> None:
    with replacing(path) as scratch:
        scratch.write_bytes(text.encode())


@contextmanager
def plain_errors() -> Iterator[None]:
    """Turn bad input into a message and exit status 1. Other faults keep their traceback."""
    try:
        yield
    except (InputError, OSError) as error:
        sys.exit(f"error: {error}")
