"""One name for each column, from a header of several rows."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from colormeasures._numerics.checks import MISSING_LABELS
from colormeasures.evaluation.reading import words
from colormeasures.evaluation.reading.cells import is_number, trimmed
from colormeasures.evaluation.reading.sheet import Sheet
from colormeasures.evaluation.reading.words import READY, Name, recognise, role_in, takes_a_role

NameOf = Callable[[str], Name | None]
Spans = dict[range, str]  # a text for the columns of each colour
# How a number or its absence starts.
VALUE = r"(?!10\^|1e)[-+−<>]? ?[.,]?\d|#|Err:|(?i:-?inf|n\.?[ad]\.?$|missing)"
YEAR = "00|76|94|99|1976|1994|2000"  # under ΔE, these name a formula
NO_NAME = r"(?i)\W*|[(\[].*|(units?|label|name|id|text|no|nr|number|none)\W*"
HEADER = "the header"
LABELS = "centre", "subset", "illuminant", "light source", "observer", "standard observer"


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
    def is_a_remark(self) -> bool:
        """A comment with numbers may be a row of data."""
        return self.is_comment and not self.numbers

    @property
    def is_data(self) -> bool:
        return self.numbers > len(self.texts) / 2

    @property
    def has_spans(self) -> bool:
        """As titles of columns have, and a sentence that its commas have split has not."""
        return "" in self.texts or len(set(self.texts)) < len(self.texts)

    @property
    def place(self) -> str:
        return f"row {self.number}" if self.number else HEADER


@dataclass(frozen=True)
class Heading:
    """What the header says of one column."""

    words: str
    title: str = ""  # above it
    role: str = ""  # which the title gives to its colour
    # For --columns alone: its cell in the row of names, and the words above that, used or not.
    cell: str = field(default="", compare=False)
    above: str = field(default="", compare=False)

    @property
    def text(self) -> str:
        """For messages and for --columns."""
        is_the_role = self.role and recognise(f"{self.title} L") == Name("L", self.role)
        return f"{self.title if is_the_role else self.role} {self.words}".strip()


@dataclass(frozen=True)
class Header:
    headings: list[Heading]
    first: int  # the numbers of its rows
    last: int
    names: TextRow  # the one of them that has the names
    has_a_comment: bool = False  # as its titles
    is_a_last_resort: bool = False  # as it could do without that comment
    roles_are_a_guess: bool = False

    @property
    def texts(self) -> list[str]:
        return [heading.text for heading in self.headings]


def rows_of(sheet: Sheet) -> list[TextRow]:
    """Those that are not blank."""
    rows = [(line.number, trimmed(line.cells)) for line in sheet.top]
    return [TextRow(number, x, sum(map(is_number, filter(None, x)))) for number, x in rows if x]


def headers_at(rows: list[TextRow], k: int, name_of: NameOf) -> list[Header]:
    """The headers that have their names in row `k`: with the row above it, and without.

    A title above spans the columns of its colour, and a row below gives units or parts:

    >>> rows = [
    ...     TextRow(1, ["", "Standard", "", "", "Batch"], 0),
    ...     TextRow(2, ["dV", "L", "a", "b", "L", "a", "b", "dE"], 0),
    ...     TextRow(3, ["JND", "", "", "", "", "", "", "CIELAB", "CMC"], 0),
    ... ]
    >>> joined, alone = headers_at(rows, 1, recognise)
    >>> print(*joined.texts, sep=", ")
    dV (JND), Standard L, Standard a, Standard b, Batch L, Batch a, Batch b, dE CIELAB, dE CMC
    >>> print(*alone.texts, sep=", ")
    dV (JND), L, a, b, L, a, b, dE CIELAB, dE CMC
    """
    row = rows[k]
    alone = Header([Heading(x, cell=x) for x in row.texts], row.number, row.number, row)
    headers = [alone]
    if k > 0 and not rows[k - 1].is_data and any(map(name_of, row.texts)):
        above = rows[k - 1]
        joined = _under_titles(above, row, name_of)
        is_a_caption = not any(above.texts[1:]) and row.texts[0]
        is_a_comment = above.is_comment and above.texts[0] != "#"
        told = [replace(x, above=y.above) for x, y in zip(alone.headings, joined.headings)]
        headers = [replace(alone, headings=told)]
        if not is_a_caption and joined.headings != alone.headings:
            is_spare = is_a_comment and not row.is_comment and len(_colours(row.texts)) < 2
            headers.insert(
                0, replace(joined, has_a_comment=is_a_comment, is_a_last_resort=is_spare)
            )
    below = [x for x in rows[k + 1 :] if not x.is_a_remark][:3]
    return [_with_details(header, below, name_of) for header in headers]


def _with_details(header: Header, below: list[TextRow], name_of: NameOf) -> Header:
    """Completed by the rows below it, with units or with the several parts of a column."""
    for row, following in zip_longest(below[:2], below[1:]):
        upper, lower = _aligned([heading.words for heading in header.headings], row.texts)
        padded = header.headings + [Heading("")] * len(lower)
        spread = [replace(x, words=own) for x, own in zip(padded, _spread(upper, lower, name_of))]
        texts = [heading.text for heading in spread]
        names, headings = list(map(name_of, texts)), []
        if header.first < header.last and _names_an_index(row, following, names):
            named = [Heading(x) if x else heading for x, heading in zip(lower, header.headings)]
            return replace(header, headings=named, last=row.number)
        if not _are_details(lower, names):
            break
        for heading, name, detail in zip(spread, names, lower):
            own = heading.words
            if not own or (name and texts.count(heading.text) > 1):
                own = f"{own} {detail}".strip()
            elif name and name.quantity != READY and detail.strip("-–()[]"):
                own = f"{own} ({detail.strip('()[]')})"
            headings.append(replace(heading, words=own))
        header = replace(header, headings=headings, last=row.number)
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


def _colours(row: list[str]) -> list[range]:
    """The runs of columns that each hold one colour without a role."""
    runs, start = [], 0
    seen: set[str | None] = set()
    for k, name in enumerate([*map(recognise, row), None]):
        quantity = name.quantity if name and takes_a_role(name.quantity) and not name.role else None
        if quantity is None or quantity in seen:
            runs.append(range(start, k))
            start = k + 1 if quantity is None else k
            seen = set()
        seen.add(quantity)
    return [run for run in runs if len(run) >= 3]


def _titles_of_colours(upper: list[str], lower: list[str]) -> Spans:
    """A title may stand over any column of its colour. Failing that, the roles come in order."""
    colours, titles = [], {}
    for run in _colours(lower):
        starts = [k for k in run if upper[k] and upper[k] not in upper[run.start : k]]
        if len(starts) > 1 and len(run) == 3 * len(starts):  # as a colour and then its white
            colours += [range(k, k + 3) for k in run[::3]]
        else:
            colours.append(run)
    for columns in colours:
        over = {upper[k] for k in columns} - {""}
        if len(over) == 1:
            titles[columns] = over.pop()
    with_roles = [title for title in dict.fromkeys(upper) if role_in(title)]
    if len(titles) < len(colours) == len(with_roles) > 1:
        return dict(zip(colours, with_roles))
    return titles


def _roles_of(titles: Spans, upper: list[str], lower: list[str]) -> tuple[Spans, bool]:
    """And whether they are a guess, which gets a warning.

    Under "Sample A" and "Sample B" we guess that the left colour is the standard. Over a colour
    with offsets, "Control sample" or "Batch 2" is a guess too, since the further word may change
    the meaning. "Sample data" is none if the offsets have a title as well, such as "Difference".
    """
    roles = {columns: role_in(title) for columns, title in titles.items()}
    pair = [columns for columns, role in roles.items() if role != "white"]
    given, is_a_guess = {roles[columns] for columns in pair}, False
    are_alike = len({lower[columns[2]] for columns in pair}) == 1  # and not one in two spaces
    have_one_role = are_alike and (len(given) == 1 or given == {"sample", "2"})
    if len(pair) == 2 and (None in given or have_one_role):
        left, right = pair
        if None in given and (roles[left] in ("sample", "2") or roles[right] in ("standard", "1")):
            left, right = right, left
        roles[left], roles[right], is_a_guess = "standard", "sample", True
    has_offsets = any(name and name.quantity == "dL" for name in map(recognise, lower))
    if len(pair) == 1 and has_offsets and given <= {"sample", "2"}:
        title = titles[pair[0]]
        if given != {"sample"} and not any(map(words.is_of_columns, upper)):
            del roles[pair[0]]  # as with Table 2
        is_plain = recognise(f"{words.parts_of(title).words} L") == Name("L", "sample")
        starts_with_it = upper[pair[0].start] == title
        has_company = any(words.is_of_columns(x) for x in upper if x != title)
        is_a_guess = pair[0] in roles and not (is_plain and starts_with_it) and not has_company
    samples = [titles[columns] for columns in pair if roles.get(columns) == "sample"]
    if "standard" not in given and not all(map(words.is_only_a_role, samples)):
        is_a_guess = True
    return {columns: role for columns, role in roles.items() if role}, is_a_guess


def _under_titles(above: TextRow, row: TextRow, name_of: NameOf) -> Header:
    """The names of `row`, completed by the row above.

    A title such as "Weight" becomes the name of a column that has none. Even the comment
    "# Standard, Sample" tells apart two colours that have the same headers.
    """
    upper, lower = _aligned([x if x.strip("-") else "" for x in above.texts], row.texts)
    # Titles span columns, whereas separators split a sentence into cells without a gap.
    unsettled = len(_colours(lower)) + any(x and x.role == "1" for x in map(recognise, lower))
    is_prose = not above.has_spans and unsettled < 2
    if is_prose and " " in upper[0] and recognise(upper[0]) == Name(READY) and any(lower[1:2]):
        upper[0] = ""  # as "ΔE of dyes" over the nameless index that pandas writes
    spans = _titles_of_colours(upper, lower)
    titles = {} if is_prose else spans
    roles, is_a_guess = _roles_of(titles, upper, lower)
    spread, headings = _spread(upper, lower, name_of), []
    for title, left, own in zip(spread, ["", *spread], lower):
        both, is_a_twin = f"{title} {own}".strip(), lower.count(own) > 1
        name = name_of(both)
        is_a_label = is_number(title) or (recognise(own) and words.parts_of(title).illuminant)
        # Any words pass after ΔE, so there the title must span columns to be more than a title.
        completes = name and (name.quantity != READY or spread.count(title) > 1)
        if not own or (completes and (is_a_twin or not is_a_label)):
            own = both
        elif title and is_a_twin:  # only the title tells it from its twin
            own = f"{own} ({title})"
        headings.append(Heading(own, "" if is_prose or title == left else title))
    for columns, role in roles.items():
        for k in columns:
            headings[k] = Heading(lower[k], titles[columns], role)
    for k, title in enumerate(spread):
        over = [f"{x} {role_in(x) or ''}" for columns, x in spans.items() if k in columns]
        headings[k] = replace(headings[k], cell=lower[k], above=" ".join([title, *over]))
    return Header(headings, above.number, row.number, row, roles_are_a_guess=is_a_guess)


def _names_an_index(row: TextRow, following: TextRow | None, names: list[Name | None]) -> bool:
    """Below a header of two levels, pandas gives the names of its index a row of their own."""
    count = len(row.texts)
    if row.numbers or following is None or count >= len(names) or any(names[:count]):
        return False
    own, its = (re.sub(r"\d+", "0", x.texts[0]) for x in (row, following))
    return own != its  # P1 above P2 is a row that has lost its numbers


def _are_details(lower: list[str], names: list[Name | None]) -> bool:
    """Whether a row belongs to the header above it. A row of data with a fault does not."""
    numeric = {k: x.quantity for k, x in enumerate(names) if x and x.quantity not in LABELS}
    for k, quantity in numeric.items():
        names_a_formula = quantity == READY and re.fullmatch(YEAR, lower[k])
        if (lower[k] in MISSING_LABELS or re.match(VALUE, lower[k])) and not names_a_formula:
            return False
    if 0 not in numeric and not re.fullmatch(NO_NAME, lower[0]):
        return False  # a row with a label of its own
    return any(re.search(r"[^\d\se.,+-]|^-+$", lower[k]) for k in numeric)
