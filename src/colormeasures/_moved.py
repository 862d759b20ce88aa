"""Keeps the old import working for each released module that has moved."""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# The old module, the new one, and the names that have changed.
MOVED: dict[str, tuple[str, dict[str, str]]] = {
    "paper.plots.fit": ("evaluation.plots.overlay", {}),
    "evaluation.fit_table": ("evaluation.overlay", {"fit_table": "overlay"}),
    **{
        f"evaluation.{x}": (f"evaluation.reading.{x}", {})
        for x in ("cells", "headers", "reader", "sources")
    },
}


class Finder(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        package, _, rest = name.partition(".")
        return ModuleSpec(name, self) if package == __package__ and rest in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        new, renamed = MOVED[module.__name__.partition(".")[2]]
        names = vars(import_module(f"{__package__}.{new}"))
        vars(module).update({name: x for name, x in names.items() if not name.startswith("__")})
        vars(module).update({old: names[name] for old, name in renamed.items()})


sys.meta_path.append(Finder())
