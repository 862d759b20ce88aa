"""The name of each column: what its header says, unless the user's options say otherwise."""

import re
import shlex
import unicodedata
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Self

from colormeasures._errors import InputError
from colormeasures.evaluation.reading.cells import text
from colormeasures.evaluation.reading.header import Heading
from colormeasures.evaluation.reading.kinds import FIRST, SECOND, WHITE, Slot, kinds
from colormeasures.evaluation.reading.options import Options
from colormeasures.evaluation.reading.words import READY, Name, parts_of, recognise


@dataclass(frozen=True)
class Naming:
    in_order: list[str]  # our names of all the columns, for a file that has no header
    mapped: dict[str, str]  # our name of a column, and its header; or "" to ignore the column
    models: set[str]  # in lower case

    @classmethod
    def of(cls, options: Options) -> Self:
        items = [text(item) for item in options.columns]
        pairs = [item.split("=", 1) for item in items if "=" in item]
        mapped = {text(ours): text(header) for ours, header in pairs}
        # A table may have any number of columns of ΔE.
        meanings = {ours if recognise(ours) == Name(READY) else recognise(ours) for ours in mapped}
        if mapped and (None in meanings or len(meanings) < len(items)):
            raise InputError(
                "--columns takes either every column's name in order, or pairs such as dV=visual "
                "with our name, once each, on the left"
            )
        models = {x.lower() for model in options.models for x in (model, model.rpartition(":")[0])}
        return cls([] if mapped else items, mapped, models - {""})

    def name(self, header: str) -> Name | None:
        """Of one header, even if another column takes its place."""
        return self.names([Heading(header)])[0] or recognise(header)

    def names(self, headings: Sequence[Heading]) -> list[Name | None]:
        headers = [heading.text for heading in headings]
        names = _centre_before_semi_axes(headers, list(map(self._own, headings)))
        names = [None if self.displaces(name) else name for name in names]
        for k in self._ignored_differences(headings):
            if names[k] == Name(READY):
                names[k] = None
        for ours, header in self.mapped.items():
            meaning = recognise(ours)
            assert meaning is not None
            for k in columns_called(header, headings):
                words = headings[k].words
                own = recognise(words) or parts_of(words)  # the former takes a role from brackets
                unit, illuminant = meaning.unit or own.unit, meaning.illuminant or own.illuminant
                name = replace(meaning, unit=unit, illuminant=illuminant, mapped_as=ours)
                names[k] = _shared(names[k], name)
        return [x and replace(x, title=heading.title) for x, heading in zip(names, headings)]

    def _own(self, heading: Heading) -> Name | None:
        name = recognise(heading.words)
        if name is None:
            return Name(READY) if heading.words.lower() in self.models else None
        return replace(name, role=heading.role or name.role)

    def _ignored_differences(self, headings: Sequence[Heading]) -> Iterator[int]:
        """dE76= ignores the column of that name. If there is none, as for dE=, it ignores all."""
        for ours, header in self.mapped.items():
            if not header and recognise(ours) == Name(READY):
                yield from columns_called(ours, headings) or range(len(headings))

    def displaces(self, name: Name | None) -> bool:
        """Whether --columns has given this column's place to another, or to none."""
        if name is None or name.quantity == READY:
            return False
        return any(_displaces(ours, header, name) for ours, header in self.mapped.items())

    def option(self, more: dict[str, str], skipped: Collection[int] = ()) -> str:
        """The user's --columns, with `more` mappings or, as a list in order, `skipped` columns."""
        if self.in_order:
            items = ["unused" if k in skipped else x for k, x in enumerate(self.in_order)]
        else:
            items = [f"{ours}={header}" for ours, header in (self.mapped | more).items()]
        return _quoted(items)

    def renaming(self, keys: dict[int, str], headings: Sequence[Heading]) -> str:
        """The user's --columns, with other `keys` for some columns."""
        if self.in_order:
            return _quoted([keys.get(k, x) for k, x in enumerate(self.in_order)])
        mapped = {
            ours: header
            for ours, header in self.mapped.items()
            if not keys.keys() & columns_called(header, headings)
        }
        return replace(self, mapped=mapped).option({keys[k]: headings[k].text for k in keys})


def _quoted(items: list[str]) -> str:
    option = ",".join(items)
    if "'" in option and not re.search(r'["$`!\\]', option):
        return f'--columns "{option}"'
    return f"--columns {shlex.quote(option)}"


def _shared(earlier: Name | None, name: Name) -> Name:
    """A column that is mapped for both colours serves both. Otherwise the later mapping wins."""
    if earlier and earlier.mapped_as and earlier.quantity == name.quantity:
        for first, second in (earlier, name), (name, earlier):
            if first.role in FIRST and second.role in SECOND:
                return replace(first, second_as=second.mapped_as)
    return name


@lru_cache(maxsize=10_000)
def _displaces(ours: str, header: str, name: Name) -> bool:
    meaning = recognise(ours)
    assert meaning is not None
    if (meaning.quantity, meaning.role) == (name.quantity, name.role):
        return True

    def is_a_synonym(slot: Slot) -> bool:
        if slot.coordinate is None:
            return slot.takes(meaning) and slot.takes(name)
        # Such a column, as x_c for x, may serve another place. It goes only if it is to be ignored.
        is_ignored = not header and slot.key == ours and name.quantity == meaning.quantity
        return is_ignored and slot.takes(name) and not any(x.takes(name) for x in WHITE)

    return any(is_a_synonym(slot) for kind in kinds() for slot in kind.required + kind.optional)


def columns_headed(header: str, headers: Sequence[str]) -> list[int]:
    """Letter case and a unit count only where they tell two columns apart."""
    if not header:
        return []
    for spelled in str, str.lower, lambda x: parts_of(x).words.lower():
        wanted = header if spelled is str else header.lower()
        if found := [k for k, x in enumerate(headers) if spelled(x) == wanted]:
            return found
    return []


def columns_called(header: str, headings: Sequence[Heading]) -> list[int]:
    """By their text, or else by a column's own cell and any of the words around it.

    So a mapping does not depend on which titles are joined to the header, which it can change.
    """
    if found := columns_headed(header, [heading.text for heading in headings]):
        return found
    for case in str, str.lower:
        wanted, found = _tokens(case(header)), []
        for k, heading in enumerate(headings):
            own = _tokens(case(heading.cell))
            around = _tokens(f"{heading.text} {heading.above}".lower())
            if own and own <= wanted and {x.lower() for x in wanted - own} <= around:
                found.append(k)
        if len(found) == 1:
            return found
    return []


def _tokens(header: str) -> set[str]:
    return set(re.findall(r"[^\s()\[\],_/°]+", unicodedata.normalize("NFKC", header)))


def _centre_before_semi_axes(headers: Sequence[str], names: list[Name | None]) -> list[Name | None]:
    """In L, a, b, A, B, angle the first a and b are a* and b*."""
    quantities = [name.quantity if name else None for name in names]
    has_semi_axes = "angle" in quantities and quantities.count("a") + quantities.count("major") == 2
    if "L" not in quantities or "x" in quantities or not has_semi_axes:
        return names
    after = quantities.index("L") + 1
    if list(headers[after : after + 2]) != ["a", "b"]:
        return names
    return [*names[:after], Name("a*"), Name("b*"), *names[after + 2 :]]
