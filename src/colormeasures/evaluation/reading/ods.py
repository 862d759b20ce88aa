"""The surveys of the sheets in an ods file. Like calamine, we rely on the usual prefixes."""

import io
import re
import zipfile
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from xml.parsers import expat

from colormeasures._errors import InputError
from colormeasures.evaluation.reading.extents import Address, Extent, limit_rows, unpacked
from colormeasures.evaluation.reading.survey import AN_ERROR, UNCALCULATED, Fault, Survey

CONTENT = "content.xml"
MAX_ROWS = 2**20  # calamine drops any further row without a word
ROW_END, SHEET_END = b"</table:table-row>", b"</table:table>"
CELLS = "table:table-cell", "table:covered-table-cell"
SHOWN_ERROR = r"#[^#\d]|Err:"
LINKED = r"'.*'#"  # starts the name of the copy that LibreOffice keeps of another file's sheet


@dataclass
class OdsSurvey(Survey):
    name: str = ""
    start: int = 0  # of its bytes in the content
    is_own: bool = True  # and no copy of what the file links to

    def why_too_large(self, sheet: str, loaded: Sequence[Extent] = ()) -> str | None:
        if self.lowest.row > MAX_ROWS:
            return (
                f"sheet {sheet!r} reaches to {self.lowest}, and the limit for ods is "
                f"{MAX_ROWS:,} rows: save the table as CSV or parquet"
            )
        return super().why_too_large(sheet, loaded)


def surveys(path: Path) -> list[OdsSurvey]:
    reader = _ContentReader()
    with zipfile.ZipFile(path) as archive:
        limit_rows(unpacked(archive, CONTENT), ROW_END, SHEET_END, MAX_ROWS)
        for piece in unpacked(archive, CONTENT):
            reader.parser.Parse(piece)
    reader.parser.Parse(b"", True)
    return reader.sheets


def without(path: Path, sheets: Collection[OdsSurvey] = ()) -> io.BytesIO:
    """A fresh copy of a zip in memory. calamine loads every sheet that an ods file has."""
    copy = io.BytesIO()
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(copy, "w") as new:
        for part in old.namelist():
            content = old.read(part)
            if part == CONTENT:
                for sheet in sorted(sheets, key=lambda sheet: -sheet.start):
                    end = sheet.start + sheet.size
                    if content.startswith(b"</table:table", end):  # an empty sheet needs no end tag
                        end = content.index(b">", end) + 1
                    content = content[: sheet.start] + content[end:]
            new.writestr(part, content)
    copy.seek(0)
    return copy


def _repeats(attributes: dict[str, str], key: str) -> int:
    count = attributes.get(key, "1")
    if not count.isdecimal():
        raise InputError(f"it is damaged: a row or a cell is repeated {count[:40]!r} times")
    return int(count)


class _ContentReader:
    """Counts the rows and cells, which have no address, and of which one may stand for many."""

    def __init__(self) -> None:
        self.sheets: list[OdsSurvey] = []
        self.sheet = OdsSurvey()
        self.rows, self.columns = range(1), range(0)  # of the latest cell
        self.is_hidden = False  # its row
        self.suspect: dict[str, str] | None = None  # its attributes, if its text must be seen
        self.shown: list[str] | None = None  # its last paragraph, since a comment comes first
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if name in CELLS:
            self._start_cell(attributes)
        elif name == "text:p":
            if self.suspect is not None:
                self.shown = []
                self.parser.CharacterDataHandler = self.shown.append
        elif name == "table:table-row":
            count = _repeats(attributes, "table:number-rows-repeated")
            self.rows, self.columns = range(self.rows.stop, self.rows.stop + count), range(0)
            self.is_hidden = attributes.get("table:visibility", "visible") != "visible"
        elif name == "table:table":
            title, start = attributes.get("table:name", ""), self.parser.CurrentByteIndex
            self.sheet = OdsSurvey(name=title, start=start, is_own=bool(title))
            self.sheets.append(self.sheet)
            self.rows = range(1)
        elif name == "table:table-source" and re.match(LINKED, self.sheet.name):
            self.sheet.is_own = False

    def _start_cell(self, attributes: dict[str, str]) -> None:
        count = _repeats(attributes, "table:number-columns-repeated")
        self.columns = range(self.columns.stop, self.columns.stop + count)
        has_formula = "table:formula" in attributes
        if has_formula or "office:value-type" in attributes:
            self.sheet.reach(self.rows.stop - 1, self.columns.stop - 1)
            if self.is_hidden:
                self.sheet.hidden += self.rows[: MAX_ROWS - len(self.sheet.hidden)]
                self.is_hidden = False
        if has_formula or "error" in attributes.values() or attributes.get("office:value") == "0":
            self.suspect, self.shown = attributes, None

    def _end(self, name: str) -> None:
        if self.suspect is not None and name in CELLS:
            if what := _fault_of(self.suspect, self.shown):
                for k in self.columns[:1000]:
                    self.sheet.flag(Fault(Address(self.rows.start, k), self.rows.stop - 1, what))
            self.suspect = self.parser.CharacterDataHandler = None
        elif name == "table:table":
            self.sheet.size = self.parser.CurrentByteIndex - self.sheet.start


def _fault_of(attributes: dict[str, str], paragraph: list[str] | None) -> str | None:
    """For an error, LibreOffice stores an empty text and Excel stores 0. Both show it, as #N/A."""
    shown = "".join(paragraph or ()).strip()
    types = {attributes.get(f"{prefix}:value-type") for prefix in ("office", "calcext")}
    stored = attributes.get("office:value", attributes.get("office:string-value"))
    if "error" in types or (stored in ("", "0", "0.0", None) and re.match(SHOWN_ERROR, shown)):
        return AN_ERROR
    gives_nothing = paragraph is not None and not shown  # as LibreOffice saves a result of ""
    if types == {None} and not gives_nothing:
        return UNCALCULATED
    return None
