"""What a user says of a table."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Self

from colormeasures.evaluation.experiment import ColourPairs
from colormeasures.evaluation.models.predictors import Model
from colormeasures.evaluation.whites import White, typed_white


@dataclass(frozen=True)
class Options:
    models: tuple[str, ...] = ()  # a column that is asked for holds ΔE
    white: White | None = None
    columns: tuple[str, ...] = ()  # all in order, or pairs such as dV=visual
    sheet: str | None = None
    axes: str | None = None
    has_function: bool = False  # among the models, beside those that have a name
    frame_of_fits: Callable[[ColourPairs], str] | None = None  # if two steps are asked for

    @classmethod
    def of(
        cls,
        models: Sequence[Model] = (),
        white: White | None = None,
        columns: Sequence[str] | Mapping[str, str] = (),
        sheet: str | None = None,
        axes: str | None = None,
    ) -> Self:
        """From any of the forms that the command, `evaluate` and the config allow."""
        if isinstance(white, str):
            white = typed_white(white)
        if isinstance(columns, str):
            columns = _items(columns)
        elif isinstance(columns, Mapping):
            columns = [f"{ours}={header}" for ours, header in columns.items()]
        names = tuple(model for model in models if isinstance(model, str))
        return cls(names, white, tuple(columns), sheet, axes, any(map(callable, models)))


def _items(columns: str) -> list[str]:
    """A header may hold a comma, in brackets or as in a=Major axis, a."""
    items: list[str] = []
    for part in re.split(r",(?![^=,]*\))", columns):
        if items and "=" in items[-1] and "=" not in part:
            items[-1] += f",{part}"
        else:
            items.append(part)
    return items
