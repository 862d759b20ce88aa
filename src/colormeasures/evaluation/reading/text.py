"""Text files. We find the encoding and offer each separator, and pyarrow splits the cells."""

import codecs
import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from colormeasures._errors import InputError
from colormeasures.evaluation.reading.cells import MISSING_CELL, is_number
from colormeasures.evaluation.reading.sources import MAX_ROWS, SEARCHED, Batches, Sheet, limit

CHUNK = 2**22  # characters at a time, and at most in one row
SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Numbers read alike in all of these. The later ones matter when a header has a Δ or a θ.
CODE_PAGES = "cp1252", "cp1253", "mac-roman", "cp932", "gbk", "cp949", "cp950", "latin-1"


def sheets(path: Path, head: bytes) -> Iterator[Sheet]:
    marked = [name for mark, name in MARKS.items() if head.startswith(mark)][:1]
    if not marked and b"\0" in head:
        if head.count(0) < len(head) / 4:
            raise InputError(f"it is not text: byte {head.index(0) + 1} is NUL")
        marked = ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    for encoding in marked or ("utf-8-sig", *CODE_PAGES):
        try:
            with path.open(encoding=encoding) as file:
                lines = file.read(CHUNK // 4).split("\n")
                count = len(lines)
                while part := file.read(CHUNK):
                    limit((count := count + part.count("\n")) - 2, MAX_ROWS, "rows")
        except UnicodeError:
            if marked:
                raise InputError(
                    f"it is not text: it starts like {encoding} but does not decode"
                ) from None
            continue
        for separator, name in SEPARATORS.items():
            top = _top(lines[: -1 if count > len(lines) else None], separator)
            body = partial(_body, path, encoding, separator, top)
            quoted = [lines[n - 1][:1] for n, cells in top if any(cells)][-1:] == ['"']
            description = f"{encoding.removesuffix('-sig')} text separated by {name}"
            yield Sheet(description, top, body, None, separator, quoted)
        if encoding == "utf-8-sig":
            return


def _reader(lines: Any, separator: str) -> Any:
    lines = (x.replace("\t", " ").strip() if separator == " " else x for x in lines)
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _top(lines: list[str], separator: str) -> list[tuple[int, list[Any]]]:
    top, number, count = [], 1, 0
    # A comment's quotes open no cell.
    reader = _reader(
        (x.replace('"', "") + " " if x[:1] == "#" else x + "\n" for x in lines), separator
    )
    with suppress(csv.Error):  # with the wrong separator, that says nothing of the file
        for cells in reader:
            if lines[reader.line_num - 1].endswith(separator) and separator != " ":
                cells[-1] = None  # not even "", which R writes for an empty last cell
            top.append((number, cells))
            if (count := count + (lines[number - 1][:1] != "#")) == SEARCHED + 20:
                break
            number = reader.line_num + 1
    return top


def _body(
    path: Path, encoding: str, separator: str, top: Any, start: int, width: int, wanted: list[int]
) -> Batches:
    mark = "\t" if separator == " " else separator
    opening = r"(?<![^\s])" if separator == " " else f"(?<![^\n{mark}]) *"
    # A comment (but not #N/A or a label such as #12 that leads a row), or a quoted cell.
    special = re.compile(
        rf'(?m)^ *#(?![\w/!?]*[{mark}{separator}][^"\n]*$).*|{opening}"((?:[^"]++|"")*+)("?)'
    )
    widths = [len(cells) for n, cells in top if n >= start and cells]
    usual = max(width, int(np.median(widths or 0)))

    def is_row(line: str) -> bool:
        cells = line.replace('"', "").split(separator.strip(" ") or None)
        numbers = sum(is_number(cells[k]) for k in wanted if k < len(cells))
        return len(cells) > wanted[-1] and numbers > max(1, len(wanted) - 2)

    def plain(match: re.Match[str]) -> str:
        """A comment cut to its mark, or a quoted cell that is closed and has swallowed no row."""
        if (cell := match[1]) is None:
            return "#"
        # Two stray quotes, such as ditto marks, would pass the rows between them off as a note.
        swallowed = False
        if "\n" in cell:
            end = text.find("\n", match.end()) % (len(text) + 1)
            lines = text[text.rfind("\n", 0, match.start(1)) + 1 : end].split("\n")
            first, *others = map(is_row, lines)
            swallowed = first and (others[-1] or sum(others) > len(others) / 2)
        if swallowed or not match[2] or text[match.end() : match.end() + 1] not in f"{mark} \n":
            row = start + text.count("\n", 0, match.start())
            raise InputError(f"row {row} cannot be split into cells: a quote is not closed")
        return '"' + cell.replace(" ", "\0") + '"' if separator == " " else f'"{cell}"'

    with path.open(encoding=encoding) as file:
        for _ in range(start - 1):
            file.readline()
        while text := file.read(CHUNK):
            text += file.readline(CHUNK)
            odd = text.count('"') % 2  # then the chunk ends inside a quoted cell
            while odd and len(text) < 2 * CHUNK and (more := file.readline(CHUNK)):
                text, odd = text + more, (odd + more.count('"')) % 2
            text = text.replace("\ufeff", "").rstrip("\x1a")  # left by joined files and by DOS
            clean = special.sub(plain, text) if '"' in text or "#" in text else text
            if separator == " ":
                clean = "\n".join("\t".join(x.split()) for x in clean.split("\n"))
                clean = clean.replace("\0", " ")
            columns = _split(clean, mark, usual, exact=width if separator == " " else 0)
            breaks = sum(
                (pc.count_substring(x, "\n").to_numpy() for x in columns if '"' in text),
                np.ones(len(columns[0]), int),
            )
            yield start + np.cumsum(breaks) - breaks, dict(enumerate(columns))
            start += int(breaks.sum())


def _split(text: str, separator: str, width: int, exact: int) -> list[Any]:
    """A column of strings each, and a row for each line. Uneven rows are padded."""
    uneven: dict[int, list[str]] = {}

    def keep(row: Any) -> str:
        uneven[row.number - 1] = cells = next(_reader([row.text], separator))
        cells += [MISSING_CELL] * (exact - len(cells))  # between spaces it shifts the others
        return "skip"

    names = list(map(str, range(width)))
    table = pyarrow.csv.read_csv(
        pa.py_buffer(text.encode() or b"\n"),
        pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=2**26),
        pyarrow.csv.ParseOptions(
            delimiter=separator,
            newlines_in_values=True,
            ignore_empty_lines=False,
            invalid_row_handler=keep,
        ),
        pyarrow.csv.ConvertOptions(
            column_types=dict.fromkeys(names, pa.string()), check_utf8=False
        ),
    )
    columns = [x.combine_chunks() for x in table.columns]
    if not uneven:
        return columns
    order = np.argsort(
        np.append(np.delete(np.arange(len(table) + len(uneven)), list(uneven)), list(uneven))
    )
    return [
        pa.concat_arrays(
            [
                columns[k] if k < width else pa.repeat("", len(table)),
                pa.array([x[k] if k < len(x) else "" for x in uneven.values()]),
            ]
        ).take(order)
        for k in range(max(width, *map(len, uneven.values())))
    ]
