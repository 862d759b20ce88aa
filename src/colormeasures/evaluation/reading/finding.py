"""Where a table lies in a file: its sheet, its header, and its first row of data."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise, takewhile
from typing import Any, NamedTuple

from colormeasures._errors import InputError
from colormeasures.evaluation import axes
from colormeasures.evaluation.reading import advice
from colormeasures.evaluation.reading.cells import is_number, text
from colormeasures.evaluation.reading.header import Header, Heading, TextRow, headers_at, rows_of
from colormeasures.evaluation.reading.kinds import Layout, layout_of
from colormeasures.evaluation.reading.naming import Naming, columns_called
from colormeasures.evaluation.reading.options import Options
from colormeasures.evaluation.reading.sheet import Sheet, Unread
from colormeasures.evaluation.reading.sources import sheets


@dataclass(frozen=True)
class Site:
    """A table in a sheet."""

    sheet: Sheet
    naming: Naming
    layout: Layout
    start: int  # its first row of data
    header: Header | None  # None if --columns names the columns
    has_row_names: bool = False  # then each row has a first cell that the header lacks
    doubts: tuple[str, ...] = ()

    @property
    def preamble(self) -> list[TextRow]:
        """All rows above the data, but for that of the header's names."""
        names = self.header.names if self.header else None
        above = takewhile(
            lambda row: row.number < self.start or (row.is_comment and not row.is_data),
            rows_of(self.sheet),
        )
        return [row for row in above if row != names]


class _Attempt(NamedTuple):
    """What is kept of a sheet that has no table. Its cells would fill the memory."""

    description: str
    rows: list[TextRow]


def find_table(source: Any, options: Options) -> Site:
    naming = Naming.of(options)
    frame = axes.parse(options.axes).space if options.axes else None
    sites, unread, failed = [], [], []
    for sheet in sheets(source, options.sheet):
        if isinstance(sheet, Unread):
            unread.append(sheet.reason)
            continue
        find = _without_header if naming.in_order else _with_header
        rows = rows_of(sheet)
        site = find(sheet, rows, naming, frame)
        if site is None:
            failed.append(_Attempt(sheet.description, rows))
            continue
        if _is_split_at_spaces(site) and any(x.description.endswith("tabs") for x in failed):
            break
        sites.append(site)
        if sheet.name is None:  # the other ways to read a text file are less likely
            break
    if len(sites) > 1:
        choices = [repr(x.sheet.name) + (" (hidden)" if x.sheet.hidden else "") for x in sites]
        raise InputError(f"choose a sheet with --sheet: {', '.join(choices)}")
    if not sites:
        raise InputError(unread[0] if unread else _why_none(failed, naming))
    [site] = sites
    _check_header(site)
    doubts = [*site.doubts, *advice.on_headers(site.layout, naming, frame), *_on_data_above(site)]
    if site.sheet.hidden:
        doubts.append(f"sheet {site.sheet.name!r} is hidden.")
    doubts += [f"another sheet was not searched for a table: {reason}." for reason in unread]
    return replace(site, has_row_names=_has_row_names(site), doubts=tuple(doubts))


def _is_split_at_spaces(site: Site) -> bool:
    """Whether spaces give the header more cells than any row of data, as in "Major axis, a"."""
    below = [row for row in rows_of(site.sheet) if row.number >= site.start]
    widths = [len(row.texts) for row in below if row.numbers and not row.is_comment]
    return site.sheet.separator == " " and max(widths, default=0) < len(site.layout.headers)


def _why_none(attempts: list[_Attempt], naming: Naming) -> str:
    why = advice.why_no_table([x.rows for x in attempts], naming)
    if not naming.in_order and any(x.description.startswith("latin") for x in attempts):
        return f"{why} (it is not valid UTF-8, so a Δ may be garbled)"
    return why


def _with_header(
    sheet: Sheet, rows: list[TextRow], naming: Naming, frame: str | None
) -> Site | None:
    """A header's top row may be a caption such as CIELAB, or a name such as dE over two columns.

    It is a caption if there is a table without it. There is none under `dE,,` above
    `mine,theirs,dV`, so that gives the columns "dE mine" and "dE theirs", with a warning.
    """
    site = _first_site(sheet, rows, naming, frame)
    if site is None or site.header is None:
        return site
    header, dv = site.header, site.layout.columns.get("dV")
    upper = [row for row in rows if header.first <= row.number <= header.names.number]
    # A comma splits the caption "dE of dyes, 2019" into two cells, which may pass for names.
    # Such a row gives itself away by having nothing in the column of dV, which a lower row names.
    is_dv_further_down = dv is not None and not any(any(row.texts[dv : dv + 1]) for row in upper)
    doubts: list[str] = []
    for top in reversed(upper):
        rest = rows[rows.index(top) + 1 :]
        later = (x for row in rest if row.number <= header.last for x in row.texts[1:])
        if not any(map(naming.name, later)):  # a caption has the names below it
            continue
        is_one_cell = len(top.texts) == 1
        if is_one_cell and _stands_apart(top, rest, naming):
            return _with_header(sheet, rest, naming, frame)
        # A row that only heads a column without a name stays, though the table could do without.
        leads = top == header.names and (is_one_cell or is_dv_further_down)
        without = _with_header(sheet, rest, naming, frame) if leads else None
        if without and not _is_another_table(without, site):
            return without
        if leads or is_one_cell:
            doubts += _on_caption(site, top)
    return replace(site, doubts=tuple(doubts))


def _is_another_table(later: Site, site: Site) -> bool:
    return later.header is not None and later.header.first > site.start


def _stands_apart(top: TextRow, rest: list[TextRow], naming: Naming) -> bool:
    """Whether a blank row or another line lies between it and the names."""
    # Some programs write a blank row after each.
    spacing = min((b.number - a.number for a, b in pairwise(rest)), default=1)
    has_names = any(map(naming.name, rest[0].texts[1:]))
    return rest[0].number - top.number > spacing or not has_names


def _on_caption(site: Site, top: TextRow) -> Iterator[str]:
    layout = site.layout
    named = [k for k in layout.used if k < len(top.texts)]
    guessed = [repr(layout.headers[k]) for k in named if (x := layout.names[k]) and not x.mapped_as]
    if guessed and not top.has_spans:
        yield (
            f"{top.place} may be a title, but gives the column {', '.join(guessed)}, which is "
            "used. If it is a title, delete it. Otherwise put all the names in one row."
        )


def _first_site(
    sheet: Sheet, rows: list[TextRow], naming: Naming, frame: str | None
) -> Site | None:
    """The first complete header that is no comment. Failing that, the last comment before data."""
    in_comment, data_seen = None, False
    for k, row in enumerate(rows):
        if row.is_data:
            data_seen = in_comment is not None
            continue
        site = _site_at(sheet, rows, k, naming, frame)
        if site is None:
            continue
        if row.is_comment:
            if not data_seen:
                in_comment = site
            continue
        # Titles such as dV, dE, Standard and Sample may look complete without the row below.
        below = rows[k + 1 : k + 2]
        if below and not below[0].is_data and sum(map(bool, map(naming.name, below[0].texts))) >= 2:
            return _site_at(sheet, rows, k + 1, naming, frame) or site
        return site
    return in_comment


def _site_at(
    sheet: Sheet, rows: list[TextRow], k: int, naming: Naming, frame: str | None
) -> Site | None:
    """Of the headers around a row, the one that explains most columns and fits the data."""
    sites, merits = [], []
    for header in headers_at(rows, k, naming.name):
        if layout := layout_of(header.texts, naming.names(header.headings), frame):
            below = [row for row in rows if row.number > header.last]
            widths = [len(row.texts) for row in below if not row.is_a_remark]
            has_data = any(layout.used[-1] < width for width in widths)
            fits, is_wider = len(header.texts) in widths, len(header.texts) > len(rows[k].texts)
            is_needed = not header.is_a_last_resort or (fits and is_wider)
            merits.append((has_data, is_needed, len(layout.used), fits))
            sites.append(Site(sheet, naming, layout, header.last + 1, header))
    return sites[merits.index(max(merits))] if sites else None  # of equals, the first


def _without_header(
    sheet: Sheet, rows: list[TextRow], naming: Naming, frame: str | None
) -> Site | None:
    """The data start at the first row that is not a title. A row with a bad cell is data."""
    headers, headings = naming.in_order, list(map(Heading, naming.in_order))
    layout = layout_of(headers, naming.names(headings), frame)
    if layout is None:
        raise InputError(f"--columns is incomplete: {advice.what_is_lacking(headings, naming)}")
    if not any(len(row.texts) == len(headers) and row.numbers for row in rows):
        return None
    for row in rows:
        fits = len(row.texts) == len(headers)
        if row.is_comment:
            is_data = fits and 2 * row.numbers >= len(headers)
        else:
            is_data = is_number(row.texts[0]) or row.numbers >= (1 if fits else 3)
        if is_data:
            return Site(sheet, naming, layout, row.number, None, doubts=tuple(_on_numbering(row)))
    return None


def _on_numbering(first: TextRow) -> Iterator[str]:
    """pandas heads columns that have no names with 0, 1, 2."""
    if first.texts == [str(k) for k in range(len(first.texts))]:
        yield f"row {first.number} is scored as data. If it only numbers the columns, delete it."


def _check_header(site: Site) -> None:
    layout, headings = site.layout, site.header.headings if site.header else []
    for header in site.naming.mapped.values():
        if header and not columns_called(header, headings):
            present = ", ".join(layout.headers)
            raise InputError(f"--columns names {header!r}, but its headers are {present}")
    if fault := advice.why_unusable(layout):
        raise InputError(fault)


def _on_data_above(site: Site) -> Iterator[str]:
    """What stands above the header is skipped as titles, so it must not be data."""
    if site.header is None:
        return
    rows, layout = rows_of(site.sheet), site.layout
    above = [
        row.number
        for row in rows
        if row.number < site.header.first
        and not row.is_comment
        and len(row.texts) == len(layout.headers)
        and all(is_number(row.texts[k]) for k in layout.numeric)
    ]
    if not above:
        return
    if len(above) > 2 or rows[-1].number < site.start:
        raise InputError(
            f"its header is in row {site.header.first}, below data that start in row {above[0]}: "
            "move the header above them"
        )
    yield f"row {above[0]} looks like data, but stands above the header and is not scored."


def _has_row_names(site: Site) -> bool:
    """R writes a name before each row, and no header for these.

    Under the header `"dV","dE"`, the rows `"1",5,6` and `"2",7,8` give ΔV = 5 and 7. The rows
    `1,5,fine` and `2,7,fine` are as long, but end in a note, and give ΔV = 1 and 2. So every row
    must have one cell too many, and the first cells must differ and be quoted, counted or text.
    """
    sheet, width = site.sheet, len(site.layout.headers)
    if site.header is None or sheet.separator is None:
        return False
    cells = dict(sheet.top)
    below = [x for x in rows_of(sheet) if x.number >= site.start]
    data = [cells[x.number] for x in below if x.numbers and not x.is_comment]
    if len(cells[site.header.last]) != width or {len(row) for row in data} != {width + 1}:
        return False
    firsts = [text(row[0]) for row in data]
    counts = [str(k) for k in range(len(firsts) + 1)]
    are_counted = firsts in (counts[:-1], counts[1:])
    lasts = [row[-1] for row in data]
    if all(cell is None for cell in lasts):  # each row ends in a separator
        if are_counted and width - 1 not in site.layout.used:
            raise InputError(
                "its rows have a cell more than its header, and may start with R's row names: "
                "head that column, or remove the last separators"
            )
        return False
    if width - 1 in site.layout.numeric and not any(map(is_number, lasts)):
        return False  # the last cell is a note
    are_names = sheet.quoted or are_counted or not any(map(is_number, firsts))
    return are_names and len(set(firsts)) == len(firsts)
