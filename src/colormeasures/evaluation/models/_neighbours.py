"""A formula's file imports the modules beside it, even if another folder has the same names."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

LIBRARIES = str(Path(os.__file__).parent), "site-packages", "dist-packages"  # parts of their paths
_folders: set[Path] = set()  # of the formulas that have been loaded


class Imported(NamedTuple):
    name: str
    file: Path
    place: Path  # of the file, within its folder on the path

    def is_in(self, folder: Path) -> bool:
        return (folder / self.place).resolve() == self.file.resolve()


def imported(unless_in: tuple[str, ...] = ()) -> Iterator[Imported]:
    """The modules that come from a file, unless its path has one of these parts."""
    for name, module in list(sys.modules.items()):
        spec = getattr(module, "__spec__", None)
        if spec is None or spec.name != name or not spec.has_location:
            continue
        if any(part in spec.origin for part in unless_in):
            continue
        file = Path(spec.origin)
        package = name if file.stem == "__init__" else name.rpartition(".")[0]
        yield Imported(name, file, Path(*package.split("."), file.name))


@dataclass
class Neighbours:
    folder: Path
    own: dict[str, ModuleType] = field(default_factory=dict)  # whose names another folder holds

    @contextmanager
    def on_the_path(self) -> Iterator[None]:
        """As for a script."""
        _folders.add(self.folder)
        sys.path.insert(0, str(self.folder))
        try:
            yield
        finally:
            sys.path.remove(str(self.folder))

    @contextmanager
    def in_place(self) -> Iterator[None]:
        """Python keeps one module of each name, so those of other folders make way for a while."""
        names = set(self._in_the_way())
        others = _taken_out(names)
        sys.modules.update(self.own)
        try:
            yield
        finally:
            self.own = _taken_out(names)
            sys.modules.update(others)

    def _in_the_way(self) -> Iterator[str]:
        """Modules that this folder has too, or that only another formula could find."""
        out_of_reach = _folders - {Path(x).resolve() for x in sys.path}
        for module in imported(unless_in=LIBRARIES):
            if (self.folder / module.place).exists():
                is_in_the_way = not module.is_in(self.folder)
            else:
                is_in_the_way = any(x / module.place == module.file for x in out_of_reach)
            if is_in_the_way:
                yield module.name.partition(".")[0]


def _taken_out(names: set[str]) -> dict[str, ModuleType]:
    """With their submodules."""
    return {x: sys.modules.pop(x) for x in list(sys.modules) if x.partition(".")[0] in names}
