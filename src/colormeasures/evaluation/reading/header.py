"""One name for each column, from a header of several rows."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from colormeasures._numerics.checks import MISSING_LABELS
from colormeasures.evaluation.reading.cells import is_number, trimmed
from colormeasures.evaluation.reading.sheet import Sheet
from colormeasures.evaluation.reading.words import READY, Name, recognise, takes_a_role

NameOf = Callable[[str], Name | None]
VALUE = r"(?!10\^|1e)[-+−]?[.,]?\d|#|(?i:-?inf)"  # how a number or its absence starts
YEAR = "00|76|94|99|1976|1994|2000"  # under ΔE, these name a formula
NO_NAME = r"(?i)\W*|[(\[].*|(units?|label|name|id|text|no|nr|number|none)\W*"
LABELS = "centre", "subset", "illuminant", "light source", "observer"
OTHER_ROLE = {"standard": "sample", "1": "sample", "sample": "standard", "2": "standard"}


@dataclass(frozen=True)
class TextRow:
    """A row near the top of a sheet, as text."""

    number: int
    texts: list[str]
    numbers: int  # how many of its cells are

    @property
    def is_comment(self) -> bool:
        return self.texts[0].startswith("#")

    @property
    def is_data(self) -> bool:
        return self.numbers > len(self.texts) / 2


@dataclass(frozen=True)
class Header:
    texts: list[str]  # of each column
    first: int  # the numbers of its rows
    last: int


def rows_of(sheet: Sheet) -> list[TextRow]:
    """Those that are not blank."""
    rows = [(line.number, trimmed(line.cells)) for line in sheet.top]
    return [TextRow(number, x, sum(map(is_number, filter(None, x)))) for number, x in rows if x]


def headers_at(rows: list[TextRow], k: int, name_of: NameOf) -> list[Header]:
    """The headers that have their names in row `k`: with the row above it, and without."""
    row = rows[k]
    alone = Header(row.texts, row.number, row.number)
    headers = [alone]
    if k > 0 and not rows[k - 1].is_data and any(map(name_of, row.texts)):
        above = rows[k - 1]
        joined = Header(_under_titles(above.texts, row.texts, name_of), above.number, row.number)
        is_a_caption = not any(above.texts[1:]) and row.texts[0]
        if not is_a_caption and joined.texts != alone.texts:
            headers = [joined, alone]
    below = [x for x in rows[k + 1 :] if x.numbers or not x.is_comment][:2]
    return [_with_details(header, below, name_of) for header in headers]


def _with_details(header: Header, below: list[TextRow], name_of: NameOf) -> Header:
    for row in below:
        if not _gives_details(header.texts, row.texts, name_of):
            break
        header = Header(_over_details(header.texts, row.texts, name_of), header.first, row.number)
    return header


def _aligned(upper: Sequence[str], lower: Sequence[str]) -> tuple[list[str], list[str]]:
    """Of one length, and without the cells that only fill a gap or a merged range."""
    width = max(len(upper), len(lower))
    upper, lower = (
        ["" if x.startswith("Unnamed: ") else x for x in row] + [""] * (width - len(row))
        for row in (upper, lower)
    )
    return upper, ["" if x == above else x for above, x in zip(upper, lower)]


def _spread(upper: list[str], lower: list[str], name_of: NameOf) -> list[str]:
    """A name over all the columns that it spans, as dE over CIELAB and CMC."""
    spread = list(upper)
    for k in range(1, len(upper)):
        own = name_of(lower[k])
        is_part = lower[k] and lower[k - 1] and (own is None or own.quantity == READY)
        if not upper[k] and is_part and name_of(spread[k - 1]):
            spread[k] = spread[k - 1]
    return spread


def _colours(row: list[str]) -> Iterator[range]:
    """Each three neighbouring columns that hold a colour without a role."""
    k = 0
    while k + 3 <= len(row):
        names = map(recognise, row[k : k + 3])
        if len({x.quantity for x in names if x and takes_a_role(x.quantity) and not x.role}) == 3:
            yield range(k, k + 3)
            k += 3
        else:
            k += 1


def _titles_of_colours(upper: list[str], lower: list[str]) -> dict[range, str]:
    """The one title that stands anywhere over a colour."""
    titles = {}
    for columns in _colours(lower):
        over = {upper[k] for k in columns} - {""}
        if len(over) == 1:
            titles[columns] = over.pop()
    roles = {}
    for columns, title in titles.items():
        name = recognise(f"{title} L")
        if name is None or name.role != "white":
            roles[columns] = name.role if name else ""
    # Of two colours whose titles give no role, as A and B, the left one is the standard.
    if len(roles) == 2:
        (left, left_role), (right, right_role) = roles.items()
        if not left_role:
            titles[left] = OTHER_ROLE.get(right_role, "standard")
        if not right_role:
            titles[right] = OTHER_ROLE.get(left_role, "sample")
    return titles


def _under_titles(titles: Sequence[str], row: Sequence[str], name_of: NameOf) -> list[str]:
    """The names of `row`, completed by the row above it. A title that adds nothing is dropped."""
    upper, lower = _aligned(titles, row)
    upper = _spread(upper, lower, name_of)
    for columns, title in _titles_of_colours(upper, lower).items():
        upper[columns.start : columns.stop] = [title] * 3
    headers = []
    for title, own in zip(upper, lower):
        both = f"{title} {own}".strip()
        name, spans = name_of(both), upper.count(title) > 1
        # Any words pass after ΔE, so there the title must span columns to be more than a title.
        if not own or (name and (name.quantity != READY or spans)):
            headers.append(both)
        else:
            headers.append(own)
    return headers


def _over_details(headers: Sequence[str], row: Sequence[str], name_of: NameOf) -> list[str]:
    """The `headers`, completed by the row below them: their units, or their several parts."""
    upper, lower = _aligned(headers, row)
    upper = _spread(upper, lower, name_of)
    completed = []
    for header, detail in zip(upper, lower):
        name = name_of(header)
        if not header or (name and upper.count(header) > 1):
            completed.append(f"{header} {detail}".strip())
        elif name and name.quantity != READY and detail.strip("-–()[]"):
            completed.append(f"{header} ({detail.strip('()[]')})")
        else:
            completed.append(header)  # which a user may have typed in an option
    return completed


def _gives_details(headers: Sequence[str], row: Sequence[str], name_of: NameOf) -> bool:
    """Whether a row belongs to the header above it. A row of data with a fault does not."""
    upper, lower = _aligned(headers, row)
    names = [name_of(header) for header in _spread(upper, lower, name_of)]
    numeric = {k: x.quantity for k, x in enumerate(names) if x and x.quantity not in LABELS}
    for k, quantity in numeric.items():
        names_a_formula = quantity == READY and re.fullmatch(YEAR, lower[k])
        if (lower[k] in MISSING_LABELS or re.match(VALUE, lower[k])) and not names_a_formula:
            return False
    if 0 not in numeric and not re.fullmatch(NO_NAME, lower[0]):
        return False  # a row with a label of its own
    return any(re.search(r"[^\d\se.,+-]|^-+$", lower[k]) for k in numeric)
