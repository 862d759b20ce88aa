"""The kinds of table, each as the columns that it needs, and the kind that a header has."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import combinations, combinations_with_replacement

from colormeasures.evaluation import axes
from colormeasures.evaluation.reading.words import READY, Name
from colormeasures.evaluation.spaces import (
    ANY,
    FRAMES,
    NOT_NEGATIVE,
    POSITIVE,
    SPACES,
    Coordinate,
    Range,
)

Names = Sequence[Name | None]  # of each column


@dataclass(frozen=True)
class Slot:
    """The place of a column in a kind of table. Earlier quantities and roles are preferred."""

    key: str  # our name for it
    quantities: tuple[str, ...]
    roles: tuple[str, ...] = ("",)
    valid: Range = ANY
    coordinate: Coordinate | None = None

    @property
    def is_a_size(self) -> bool:
        """A semi-axis, or an element of a tensor."""
        return self.key.startswith("g") or self.key in ("a", "b")

    def takes(self, name: Name | None) -> bool:
        if name is None or name.quantity not in self.quantities:
            return False
        return name.role in self.roles or self.shares(name)

    def shares(self, name: Name) -> bool:
        """Whether it is the sample's, and takes this column of the standard too."""
        return bool(name.second_as) and self.roles == SECOND

    def rank(self, name: Name) -> tuple[int, ...]:
        """Of two columns that it takes, the lower wins."""
        quantity = self.quantities.index(name.quantity)
        role = 0 if self.shares(name) else self.roles.index(name.role)
        return not name.mapped_as, quantity, role, name.has_unknown_unit, name.wordy


Slots = tuple[Slot, ...]


@dataclass(frozen=True, kw_only=True)
class Kind:
    name: str
    space: str = ""  # for tensors, their frame
    first: Slots = ()  # the standard, or the centre of a tensor
    second: Slots = ()  # the sample
    offsets: Slots = ()  # from the standard to the sample, in place of either
    others: Slots = ()
    optional: Slots = ()
    unless: Slots = ()  # beside such a column, the reading would be a guess

    @property
    def required(self) -> Slots:
        return self.first + self.second + self.offsets + self.others

    @property
    def has_pairs(self) -> bool:
        return DV in self.others


def _slot(key: str, *others: str, valid: Range = ANY) -> Slot:
    return Slot(key, (key, *others), valid=valid)


DV = _slot("dV", valid=NOT_NEGATIVE)
ANGLE = replace(_slot("angle"), coordinate=Coordinate("angle", usual=(-360, 360)))
WHITE = tuple(Slot(f"{x}0", (x,), ("0", "white"), POSITIVE) for x in "XYZ")
VIEWING = _slot("la", valid=POSITIVE), _slot("yb", valid=POSITIVE)
OFFSETS = _slot("dL"), _slot("da"), _slot("db")
LABELS = "centre", "subset", "illuminant", "observer"  # the keys of columns of text
FOR_ALL = _slot("weight", valid=NOT_NEGATIVE), _slot("subset")
OBSERVER = Slot("observer", ("standard observer", "observer"))
FOR_COLOURS = *FOR_ALL, _slot("illuminant", "light source"), OBSERVER
FOR_PAIRS = *FOR_COLOURS, _slot("centre")

FIRST, SECOND, BARE = ("1", "standard", "std"), ("2", "sample"), ("",)
CENTRE = "", "centre", "0"
# The roles of the standard and of the sample, and those that must then be absent. No bare colour
# goes with number 1: pandas calls the second of two columns L by the name L.1.
PAIRINGS = [(FIRST, SECOND, ()), (BARE, SECOND, FIRST), (("standard",), BARE, ("1", *SECOND))]
MAJOR = _slot("a", "major", valid=POSITIVE)
SEMI_AXES = [
    (MAJOR, _slot("b", "minor", valid=POSITIVE), ANGLE),
    (MAJOR, _slot("a/b", "ratio", valid=POSITIVE), ANGLE),
    (MAJOR, _slot("b/a", valid=POSITIVE), ANGLE),
]
UNSTARRED = {"a*": "a", "b*": "b"}  # as they may be written where there are no semi-axes


def _colour(space: str, number: str, roles: tuple[str, ...], unstarred: bool = True) -> Slots:
    slots = []
    for x in SPACES[space].coordinates:
        plain = UNSTARRED.get(x.name, x.name)
        key = plain + number if number else x.name
        quantities = (x.name, plain) if unstarred else (x.name,)
        slots.append(Slot(key, quantities, roles, x.valid, x))
    return tuple(slots)


def _pairs(
    space: str, first: tuple[str, ...], second: tuple[str, ...], absent: tuple[str, ...]
) -> Kind:
    return Kind(
        name="pairs",
        space=space,
        first=_colour(space, "1", first),
        second=_colour(space, "2", second),
        others=(DV,),
        optional=FOR_PAIRS,
        unless=_colour(space, "", absent),
    )


def _kinds_of_pairs() -> Iterator[Kind]:
    # With its white, XYZ says more than CIELAB.
    yield replace(_pairs("XYZ", *PAIRINGS[0]), others=(DV, *WHITE))
    for pairing in PAIRINGS:
        for space in SPACES:
            yield _pairs(space, *pairing)
    yield _pairs("cielab", ("0",), ("1",), SECOND)
    yield replace(_pairs("cielab", (*FIRST, "0", ""), (), ()), second=(), offsets=OFFSETS)
    yield replace(_pairs("cielab", (), SECOND, ()), first=(), offsets=OFFSETS)


def _elements(frame: str) -> tuple[Slots, Slots]:
    """Those on and above the diagonal, and the optional ones below it."""
    letters = axes.DEFAULTS[frame].split(",")

    def names(i: int, j: int) -> tuple[str, str]:
        return f"g{i + 1}{j + 1}", f"g{letters[i]}{letters[j]}"

    upper = []
    for i, j in combinations_with_replacement(range(len(letters)), 2):
        either_way = *names(i, j), *names(j, i)
        doubled = [f"2{name}" for name in either_way if i != j]
        upper.append(_slot(*either_way, *doubled))
    return tuple(upper), tuple(_slot(*names(j, i)) for i, j in combinations(range(len(letters)), 2))


def _tensors(
    frame: str,
    shape: Slots,
    more: Slots = (),
    roles: tuple[str, ...] = CENTRE,
    unstarred: bool = False,
) -> Kind:
    is_flat = len(FRAMES[frame].axes) == 2
    centre = _colour(FRAMES[frame].space, "", roles, unstarred)
    if centre[2].key == "Y":
        centre = *centre[:2], replace(centre[2], valid=POSITIVE)
        if is_flat:
            centre, more = centre[:2], (centre[2], *more)
    return Kind(
        name="ellipses" if is_flat else "ellipsoids",
        space=frame,
        first=centre,
        others=shape,
        optional=FOR_COLOURS + more,
    )


def _kinds_of_tensors() -> Iterator[Kind]:
    chromaticities = Slot("x", ("x", "u'"), CENTRE)
    for frame in sorted(FRAMES, key=lambda x: (-len(FRAMES[x].axes), x != "cielab")):
        if len(FRAMES[frame].axes) == 2:
            for shape in SEMI_AXES:
                yield _tensors(frame, shape)
                yield _tensors(frame, shape, roles=("centre", "0"), unstarred=True)
        yield _tensors(frame, *_elements(frame))
        if FRAMES[frame].space == "cielab":  # beside a chromaticity, a and b are semi-axes
            kind = _tensors(frame, *_elements(frame), unstarred=True)
            yield replace(kind, unless=(chromaticities,))


@cache
def kinds() -> list[Kind]:
    """In the order in which they are preferred."""
    differences = Kind(
        name="differences", others=(DV, _slot(READY)), optional=(*FOR_ALL, _slot("centre"))
    )
    return [*_kinds_of_pairs(), *_kinds_of_tensors(), differences]


@dataclass(frozen=True)
class Layout:
    """What each column of a table holds."""

    kind: Kind
    headers: Sequence[str]
    names: Names
    slots: dict[int, Slot]  # by column
    ready: list[int]  # the columns of ΔE
    twins: tuple[int, int] | None  # two columns with an equal claim to one place
    rivals: tuple["Layout", ...] = ()  # the same data with their colours in another space
    # The sample's keys that are in the standard's columns.
    shared: dict[str, int] = field(default_factory=dict)

    @property
    def columns(self) -> dict[str, int]:
        """By key."""
        return {slot.key: k for k, slot in self.slots.items()} | self.shared

    @property
    def used(self) -> list[int]:
        return sorted([*self.slots, *self.ready])

    @property
    def numeric(self) -> list[int]:
        return [k for k in self.used if k in self.ready or self.slots[k].key not in LABELS]

    @property
    def colours(self) -> dict[int, Slot]:
        slots = self.kind.first + self.kind.second + self.kind.offsets
        return {k: slot for k, slot in self.slots.items() if slot in slots}

    @property
    def is_for_10_degrees(self) -> bool:
        """A 10 on only some coordinates, as in L*, a*10, b*10, may be a factor."""
        return all(self.name(slot.key).has_10 for slot in self.kind.first + self.kind.second)

    @property
    def is_a_guess(self) -> bool:
        return any(slot.takes(name) for slot in self.kind.unless for name in self.names)

    @property
    def spare(self) -> list[int]:
        """The further columns in which its rivals give the same pairs."""
        if not self.kind.has_pairs:
            return []
        return sorted({k for rival in self.rivals for k in rival.colours} - set(self.used))

    @property
    def mappings(self) -> set[str]:
        """Those of --columns that it uses."""
        used = [name.mapped_as for k in self.used if (name := self.names[k])]
        return {*used, *(self.name(key).second_as for key in self.shared)} - {""}

    def name(self, key: str) -> Name:
        name = self.names[self.columns[key]]
        assert name is not None
        return name


def missing(kind: Kind, names: Names) -> list[Slot]:
    return [slot for slot in kind.required if not any(map(slot.takes, names))]


def layout_of(headers: Sequence[str], names: Names, frame: str | None = None) -> Layout | None:
    """None if the header is incomplete.

    What the user says wins: first the mappings of --columns, and then the `frame` of --axes.
    """
    allowed = [x for x in _complete(headers, names) if not x.is_a_guess]
    if not allowed:
        return None
    # Of equals, the first.
    chosen = max(allowed, key=lambda x: (len(x.mappings), x.kind.space == frame))
    if chosen.kind.space == frame:
        return chosen
    if not chosen.kind.has_pairs:  # a centre is worth a warning even if we would not take it
        allowed = _complete(headers, [_primed(name) for name in names])
    return replace(chosen, rivals=_rivals(chosen, allowed))


def _complete(headers: Sequence[str], names: Names) -> list[Layout]:
    known = [name for name in set(names) if name is not None]
    return [_placed(kind, headers, names) for kind in kinds() if not missing(kind, known)]


def _primed(name: Name | None) -> Name | None:
    if name is not None and name.quantity in ("u", "v"):
        return replace(name, quantity=f"{name.quantity}'")
    return name


def _rivals(chosen: Layout, layouts: list[Layout]) -> tuple[Layout, ...]:
    """One for each other space that the user's mappings leave open. A lightness closes none."""
    decisive = chosen.mappings - {"L", "L*", "Y"}
    by_space: dict[str, Layout] = {}
    for layout in layouts:
        if decisive <= layout.mappings and _observed(layout) == _observed(chosen):
            by_space.setdefault(layout.kind.space, layout)
    return tuple(x for space, x in by_space.items() if space not in ("", chosen.kind.space))


def _observed(layout: Layout) -> set[int]:
    """The columns of ΔV, or of a tensor's shape."""
    return {
        k for k, slot in layout.slots.items() if slot in layout.kind.others and slot not in WHITE
    }


def _placed(kind: Kind, headers: Sequence[str], names: Names) -> Layout:
    wanted = [slot for slot in kind.required + kind.optional if slot.key != READY]
    if kind.space:
        wanted = _with_conditions(wanted, names)
    slots: dict[int, Slot] = {}
    shared, twins = {}, None
    for slot in wanted:
        claims = sorted(
            (slot.rank(name), k)
            for k, name in enumerate(names)
            if name is not None and slot.takes(name) and (k not in slots or slot.shares(name))
        )
        if claims and claims[0][1] in slots:
            shared[slot.key] = claims[0][1]
        elif claims:
            slots[claims[0][1]] = slot
        # Several observers are people, and no standard observer.
        if len(claims) > 1 and claims[0][0] == claims[1][0] and slot.key != "observer":
            twins = claims[0][1], claims[1][1]
    ready = []
    if kind.has_pairs:
        ready = [k for k, name in enumerate(names) if name and name.quantity == READY]
    for i, j in combinations(ready, 2):
        if headers[i] == headers[j]:
            twins = i, j
    return Layout(kind, headers, names, slots, ready, twins, shared=shared)


def _with_conditions(slots: list[Slot], names: Names) -> list[Slot]:
    def present(slot: Slot) -> bool:
        return any(map(slot.takes, names))

    own = [slot for slot in slots if slot not in WHITE]
    if all(map(present, VIEWING)):
        own += VIEWING
    # Y0 is the white's beside X0 or Z0. Alone, it may be the luminance of a centre.
    if present(WHITE[0]) or present(WHITE[2]):
        return [*WHITE, *own]
    return [*own, *WHITE]
