"""The survey of a sheet in an xlsx file."""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, fromstring
from xml.parsers import expat

from colormeasures._errors import InputError
from colormeasures.evaluation.reading.extents import Address, limit_rows, unpacked
from colormeasures.evaluation.reading.sheet import MAX_ROWS
from colormeasures.evaluation.reading.survey import AN_ERROR, UNCALCULATED, Fault, Survey, Totals

BOOK = "xl/workbook.xml"
TRUE = "1", "true"
SUMMING = r"(?:SUM|AVERAGE|MEDIAN|STDEV|SUBTOTAL)[\w.]*\((?:\d+,)?\$?"  # up to the column
A_TOTAL = "a total or a mean of its column: remove that row"


def survey(path: Path, sheet: str) -> Survey:
    with zipfile.ZipFile(path) as archive:
        book = fromstring(archive.read(BOOK))
        part = _part_of(archive, book, sheet)
        limit_rows(unpacked(archive, part), b"<row", b"</worksheet>", MAX_ROWS)
        found = Survey(size=archive.getinfo(part).file_size, totals=list(_totals(archive, part)))
        reader = _SheetReader(found)
        for piece in unpacked(archive, part):
            reader.parser.Parse(piece)
            if found.why_too_large(sheet):  # whatever follows
                return found
        reader.parser.Parse(b"", True)
    # Programs that cannot calculate store 0, and ask for a calculation on loading.
    if any(x.get("fullCalcOnLoad") in TRUE for x in book.iterfind("{*}calcPr")):
        for cells in reader.zeros.values():
            for cell in cells or ():
                found.flag(Fault(cell, cell.row, UNCALCULATED))
    return found


def _related(archive: zipfile.ZipFile, part: str) -> dict[str, str]:
    """The parts to which a part refers, by their identifiers."""
    folder, name = posixpath.split(part)
    listing = f"{folder}/_rels/{name}.rels"
    if listing not in archive.namelist():
        return {}
    related = {}
    for link in fromstring(archive.read(listing)):
        target = posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/")
        if target in archive.namelist():
            related[link.get("Id", "")] = target
    return related


def _part_of(archive: zipfile.ZipFile, book: Element, sheet: str) -> str:
    related = _related(archive, BOOK)
    for entry in book.iterfind(".//{*}sheet"):
        for key, identifier in entry.items():
            if entry.get("name") == sheet and key.endswith("}id") and identifier in related:
                return related[identifier]
    raise InputError(f"it is damaged: sheet {sheet!r} is listed, but missing")


def _totals(archive: zipfile.ZipFile, part: str) -> Iterator[Totals]:
    for related in _related(archive, part).values():
        if "/tables/" in related:
            table = fromstring(archive.read(related))
            if table.get("totalsRowCount", "0") != "0":
                corners = [Address.parsed(x) for x in table.get("ref", "").split(":")]
                yield Totals(corners[-1].row, range(corners[0].column, corners[-1].column + 1))


class _SheetReader:
    """Follows the rows and cells, of which the address may be left out."""

    def __init__(self, found: Survey) -> None:
        self.found = found
        self.zeros: dict[int, list[Address] | None] = {}  # by column, its formulas if all store 0
        self.cell = Address(0, -1)
        self.type: str | None = None
        self.contents: dict[str, list[str]] = {}  # of the cell's formula, value or inline text
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2]
        if tag == "c":
            self.type, self.contents = attributes.get("t"), {}
            if "r" in attributes:
                self.cell = Address.parsed(attributes["r"])
            else:
                self.cell = Address(self.cell.row, self.cell.column + 1)
        elif tag in ("f", "v", "is"):
            self.contents[tag] = []
            self.parser.CharacterDataHandler = self.contents[tag].append
        elif tag == "row":
            number = attributes.get("r", "")
            self.cell = Address(int(number) if number.isdecimal() else self.cell.row + 1, -1)
            if attributes.get("hidden") in TRUE:
                self.found.hidden.append(self.cell.row)

    def _end(self, name: str) -> None:
        self.parser.CharacterDataHandler = None
        if self.contents and name.rpartition(":")[2] == "c":
            self.found.reach(*self.cell)
            if what := self._fault():
                self.found.flag(Fault(self.cell, self.cell.row, what))

    def _fault(self) -> str | None:
        if self.type == "e":
            return AN_ERROR
        if "f" not in self.contents:
            return None
        formula, value = ("".join(self.contents.get(tag, ())).strip() for tag in "fv")
        if not value and self.type not in ("str", "inlineStr"):
            return UNCALCULATED
        if re.match(rf"{SUMMING}{self.cell.letters}\$?\d+:", formula):
            return A_TOTAL
        if value != "0":
            self.zeros[self.cell.column] = None
        elif (zeros := self.zeros.setdefault(self.cell.column, [])) is not None:
            zeros.append(self.cell)
        return None
