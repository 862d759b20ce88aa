"""What the XML of an xlsx file shows, and the values of its cells do not."""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from xml.etree.ElementTree import fromstring

from colormeasures._errors import InputError
from colormeasures.evaluation.experiment import Note
from colormeasures.evaluation.reading.extents import Address, Extent
from colormeasures.evaluation.reading.sheet import MAX_ROWS, Request, limit

BOOK = "xl/workbook.xml"
# A cell's attributes, its formula, and the value that was stored with it.
FORMULA = rb"c ([^<>]*)>\s*<(?:\w+:)?f\b(?:[^>]*/>|[^>]*>([^<]*)<[^>]*>)\s*(?:<[\w:]*v>([^<]*))?"
# The address of a cell that has a value, and not only a style, in none of the columns %b.
FILLED = rb' r="(?!(?:%b)\d)([A-Z]+)(\d+)"[^<>]*(?<!/)>\s*<(?!/)'
SUMMING = "(SUM|AVERAGE|MEDIAN|STDEV|SUBTOTAL)"
AN_ERROR = "an error, such as #DIV/0!"
UNCALCULATED = (
    "a formula that was never calculated: open the file in a spreadsheet program, recalculate "
    "and save it"
)


@dataclass(frozen=True)
class Findings:
    notes: tuple[Note, ...] = ()
    totals: tuple[int, ...] = ()  # the rows that a table declares as such


def refusal(cell: Address, what: str) -> InputError:
    return InputError(f"row {cell.row}, column {cell.letters} holds {what}")


def _chunks(archive: zipfile.ZipFile, part: str) -> Iterator[bytes]:
    """Each but the last ends after a row."""
    with archive.open(part) as file:
        rest = b""
        while chunk := file.read(2**22):
            rows, end, rest = (rest + chunk).rpartition(b"row>")
            if not end:  # no row ends here, so all that is kept is a tag that may be cut
                rows, end, rest = rest.rpartition(b"c>")
            yield rows + end
        yield rest


def _related(archive: zipfile.ZipFile, part: str) -> dict[str, str]:
    """The parts to which a part refers, by their identifiers."""
    folder, name = posixpath.split(part)
    listing = f"{folder}/_rels/{name}.rels"
    if listing not in archive.namelist():
        return {}
    return {
        link.attrib["Id"]: posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip(
            "/"
        )
        for link in fromstring(archive.read(listing))
    }


def _part_of(archive: zipfile.ZipFile, sheet: str) -> str:
    for entry in fromstring(archive.read(BOOK)).iterfind(".//{*}sheet"):
        identifiers = [value for key, value in entry.items() if key.endswith("}id")]
        if entry.get("name") == sheet and identifiers:
            part = _related(archive, BOOK).get(identifiers[0])
            if part in archive.namelist():
                return str(part)
    raise InputError(f"it is damaged: sheet {sheet!r} is listed, but missing")


def extent(path: Path, sheet: str) -> Extent:
    """From the cells themselves, since the dimension that a sheet states may be wrong."""
    lowest = rightmost = Address(1, 0)
    seen, rows = [b"A"], 0
    with zipfile.ZipFile(path) as archive:
        part = _part_of(archive, sheet)
        for chunk in _chunks(archive, part):
            rows += chunk.count(b"<row")
            limit(rows - 1, MAX_ROWS, "rows")
            # Only a column that is new makes a match, so a long table costs little.
            found = re.findall(FILLED % b"|".join(seen), chunk)
            for letters, row in found:
                cell = Address.of(letters.decode(), int(row))
                rightmost = max(rightmost, cell, key=lambda x: (x.column, x.row))
            seen += {letters for letters, _ in found}
            lowest = max(lowest, _last_cell(chunk))
        return Extent(lowest, rightmost, archive.getinfo(part).file_size)


def _last_cell(chunk: bytes) -> Address:
    for tail in chunk[-4096:], chunk:
        if found := re.findall(FILLED % b"-", tail):
            letters, row = found[-1]
            return Address.of(letters.decode(), int(row))
    return Address(1, 0)


def inspect(path: Path, sheet: str, request: Request) -> Findings:
    """Refuse cells whose value is not what it seems."""
    with zipfile.ZipFile(path) as archive:
        part = _part_of(archive, sheet)
        totals = _declared_totals(archive, part)
        hidden: list[int] = []
        all_zero: dict[int, Address | None] = {}  # by column, its first formula if all store 0
        for chunk in _chunks(archive, part):
            hidden += [row for row in _hidden_rows(chunk) if row >= request.start]
            for formula in _formulas(chunk, request):
                if formula.cell.row not in totals:
                    _check(formula)
                    first = all_zero.get(formula.cell.column, formula.cell)
                    all_zero[formula.cell.column] = first if formula.value == b"0" else None
        # Programs that cannot calculate store 0, and ask for a calculation on loading.
        if re.search(b'fullCalcOnLoad="[1t]', archive.read(BOOK)):
            for cell in all_zero.values():
                if cell is not None:
                    raise refusal(cell, UNCALCULATED)
    notes = [Note(f"Row {row} is its table's row of totals, and was left out.") for row in totals]
    return Findings((*notes, *on_hidden(hidden)), totals)


def on_hidden(rows: list[int]) -> Iterator[Note]:
    if rows:
        yield Note(f"{len(rows)} hidden row(s) are scored too, from row {rows[0]}.", warning=True)


def _declared_totals(archive: zipfile.ZipFile, part: str) -> tuple[int, ...]:
    totals = []
    for related in _related(archive, part).values():
        if "/tables/" in related and related in archive.namelist():
            table = fromstring(archive.read(related))
            if table.get("totalsRowCount", "0") != "0":
                totals.append(int(re.findall(r"\d+", table.attrib["ref"])[-1]))
    return tuple(totals)


def _hidden_rows(chunk: bytes) -> list[int]:
    if b"hidden" not in chunk:  # each search is slow, so a quick test comes first
        return []
    return [int(row) for row in re.findall(rb'row (?=[^>]*hidden="[1t])[^>]*?\br="(\d+)', chunk)]


@dataclass(frozen=True)
class _Formula:
    cell: Address
    attributes: bytes
    text: str
    value: bytes


def _formulas(chunk: bytes, request: Request) -> Iterator[_Formula]:
    """Among the wanted cells. An error counts as one."""
    found = []
    if b"f>" in chunk:
        found += re.findall(FORMULA, chunk)
    if b't="e"' in chunk:
        found += [(x, b"", b"") for x in re.findall(rb'c ([^>]*t="e"[^>]*)>', chunk)]
    for attributes, formula, value in found:
        cell = Address(request.start, request.wanted[0])  # one without an address may be wanted
        if address := re.search(rb'\br="([A-Z]+)(\d+)', attributes):
            cell = Address.of(address[1].decode(), int(address[2]))
        if cell.row >= request.start and cell.column in request.wanted:
            yield _Formula(cell, attributes, formula.decode(), value)


def _check(formula: _Formula) -> None:
    if b't="e"' in formula.attributes:
        raise refusal(formula.cell, AN_ERROR)
    if not formula.value and b't="str"' not in formula.attributes:
        raise refusal(formula.cell, UNCALCULATED)
    if re.match(rf"{SUMMING}\S*\((\d+,)?\$?{formula.cell.letters}\$?\d+:", formula.text):
        raise refusal(formula.cell, "a total or a mean of its column: remove that row")
