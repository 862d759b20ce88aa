"""What the loading of a formula's file changes for all formulas, since they share one Python.

We only warn of it. Whatever kept the formulas further apart would break another use.
"""

import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from colormeasures.evaluation.models._neighbours import LIBRARIES, imported

APART = "Score the formulas in separate runs, each in a new Python."


@dataclass(eq=False)
class Traces:
    file: Path
    folders: set[Path] = field(default_factory=set)  # that it has added to the path
    scale: str | None = None  # of colour-science, if it has set that

    @contextmanager
    def recorded(self) -> Iterator[None]:
        path, scale = Counter(sys.path), _scale_of_colour()
        yield
        for folder in Counter(sys.path) - path:
            if not any(part in str(folder) for part in LIBRARIES):  # setuptools adds its own
                self.folders.add(Path(folder).resolve())
        if _scale_of_colour() != scale:
            self.scale = _scale_of_colour()

    @property
    def holds_the_scale(self) -> bool:
        return self.scale == _scale_of_colour()

    def on_hidden_module(self) -> str | None:
        """A warning, if it cannot import a module of its folders, as another has taken the name."""
        own = self.file.parent, *self.folders
        for module in imported():
            twins = [x / module.place for x in sorted(self.folders) if (x / module.place).exists()]
            if twins and not any(module.is_in(folder) for folder in own):
                return (
                    f"{self.file} puts {twins[0]} on the path, but gets {module.file}, which is "
                    f"already imported as {module.name}. {APART}"
                )
        return None


@cache  # a notebook loads a file again, which then finds its changes made
def traces_of(file: Path) -> Traces:
    return Traces(file)


def _scale_of_colour() -> str:
    """Without importing colour-science, which is slow."""
    get = getattr(sys.modules.get("colour"), "get_domain_range_scale", None)
    return str(get()) if get else "reference"
