"""Keeps the old import working for each released module or name that has moved."""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# Each old module, and the modules of `evaluation` that have its names now. The first one wins.
MOVED = {
    "paper.plots.fit": ["output.overlay_plot"],
    "evaluation.cells": ["reading.cells"],
    "evaluation.colours": ["conversions", "whites", "spaces", "_released"],
    "evaluation.fit_table": ["_released", "output.overlay"],
    "evaluation.formats": ["_released", "scores.measures"],
    "evaluation.formulas": ["models.formulas"],
    "evaluation.headers": ["reading.words", "reading.kinds"],
    "evaluation.intervals": ["scores.intervals"],
    "evaluation.metric": ["models.metric"],
    "evaluation.overlay": ["_released", "output.overlay"],
    "evaluation.own_formula": ["models.own_formula"],
    "evaluation.plots": [],
    "evaluation.plots.overlay": ["output.overlay_plot"],
    "evaluation.plots.ranking": ["output.ranking_plot"],
    "evaluation.predicting": ["_released", "models.predictions"],
    "evaluation.published": ["datasets"],
    "evaluation.ranking": ["scores.ranking", "output.ranking_text", "scores.rivalries"],
    "evaluation.reader": ["reading.rows", "reading.sieve", "reading.sources"],
    "evaluation.reading.headers": ["reading.words", "reading.kinds"],
    "evaluation.reading.reader": ["reading.rows", "reading.sieve", "reading.sources"],
    "evaluation.scoring": ["_released", "scores.values"],
    "evaluation.sources": ["reading.sources", "reading.sheet"],
    "evaluation.two_step": ["scores.two_step", "scores.centres"],
    "evaluation.user_table": ["reading.meaning"],
}
PACKAGES = {"evaluation.plots"}
EXPORTS = {"evaluation.scoring": ["predictions", "score"]}  # the old `__all__`
# Names that have left a module which is still there.
LEFT = {
    "evaluation.datasets": {"from_file": "_released"},
    "evaluation.output.ranking_text": {"RIVALS": "scores.rivalries"},
    "evaluation.reading.survey": dict.fromkeys(
        ["A1", "BYTES_A_CELL", "SMALL", "limit_rows", "unpacked"], "reading.extents"
    ),
    "evaluation.reading.rows": dict.fromkeys(["SUMMARY", "rows_in_words"], "reading.sieve"),
    "evaluation.models": {
        **dict.fromkeys(["Model", "check_name", "file_of", "settings_of"], "models.predictors"),
        **dict.fromkeys(["FORMULAS", "Formula"], "models.formulas"),
        "SPACES": "spaces",
        "White": "whites",
    },
}


def _short(name: str) -> str:
    return name.removeprefix("colormeasures.")


def _home(name: str) -> ModuleType:
    return import_module(f"colormeasures.evaluation.{name}")


class _Finder(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if not name.startswith("colormeasures.") or _short(name) not in MOVED:
            return None
        return ModuleSpec(name, self, is_package=_short(name) in PACKAGES)

    def exec_module(self, module: ModuleType) -> None:
        old = _short(module.__name__)
        for home in MOVED[old]:
            for name, value in vars(_home(home)).items():
                if not name.startswith("_"):
                    vars(module).setdefault(name, value)
        if old in EXPORTS:
            vars(module)["__all__"] = EXPORTS[old]


def install() -> None:
    """For each package from which a module has moved to call."""
    if not any(isinstance(finder, _Finder) for finder in sys.meta_path):
        sys.meta_path.append(_Finder())


def names_that_left(module: str) -> Callable[[str], Any]:
    """The `__getattr__` of a module in `LEFT`."""

    def find(name: str) -> Any:
        homes = LEFT[_short(module)]
        if name not in homes:
            raise AttributeError(f"module {module!r} has no attribute {name!r}")
        return getattr(_home(homes[name]), name)

    return find
