"""The three kinds of experiment on which models are scored. Each array has an entry a row."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from colormeasures._numerics.checks import FloatArray

IntArray = NDArray[np.intp]
Mask = NDArray[np.bool_]
Selection = slice | IntArray | Mask
LUMINANCE = 48.0  # Y for ellipses that give none, where the white has 100
MOST_NAMED = 10  # rows or labels in one note


@dataclass(frozen=True)
class Note:
    """A remark for the user. A warning says that the result may not be what was meant."""

    text: str
    warning: bool = False

    def __str__(self) -> str:
        return f"Warning: {self.text}" if self.warning else self.text

    @classmethod
    def parsed(cls, line: str) -> Self:
        """The inverse of `str`, for stored notes."""
        return cls(line.removeprefix("Warning: "), warning=line.startswith("Warning: "))


def rows_in_words(rows: Any, most: int = MOST_NAMED) -> str:
    listed = ", ".join(map(str, rows[:most]))
    if len(rows) > most:
        listed += f" and {len(rows) - most} more"
    return f"row {listed}" if len(rows) == 1 else f"rows {listed}"


@dataclass(frozen=True)
class Groups:
    codes: IntArray  # each row's index into the labels
    labels: tuple[str, ...]

    def members(self) -> dict[str, IntArray]:
        """The indices of each group's rows."""
        ends = np.cumsum(np.bincount(self.codes, minlength=len(self.labels)))
        return dict(zip(self.labels, np.split(np.argsort(self.codes, kind="stable"), ends[:-1])))


@dataclass(frozen=True)
class Conditions:
    """Under which the colours were seen."""

    white: FloatArray  # XYZ
    viewing: Mapping[str, FloatArray] = field(default_factory=dict)  # la and yb, if known

    @classmethod
    def throughout(cls, white: FloatArray, count: int) -> Self:
        return cls(np.broadcast_to(white, (count, 3)))

    def as_array(self) -> FloatArray:
        return np.column_stack([self.white, *self.viewing.values()])


@dataclass(frozen=True, kw_only=True)
class _Rows:
    """What every kind has."""

    rows: IntArray  # their numbers in the user's file, for messages
    observed: FloatArray  # ΔV, or tensors
    weights: FloatArray | None = None  # all positive
    centres: Groups | None = None
    subsets: Groups | None = None
    notes: tuple[Note, ...] = ()

    @property
    def weights_or_ones(self) -> FloatArray:
        return np.ones(len(self.rows)) if self.weights is None else self.weights

    def select(self, rows: Selection) -> Self:
        return replace(self, **{name: _selected(x, rows) for name, x in vars(self).items()})

    def noting(self, *notes: Note) -> Self:
        return replace(self, notes=(*self.notes, *notes))


def _selected(value: Any, rows: Selection) -> Any:
    if isinstance(value, np.ndarray):
        return value[rows]
    if isinstance(value, Groups):
        return Groups(value.codes[rows], value.labels)
    if isinstance(value, Conditions):
        return Conditions(value.white[rows], _selected(value.viewing, rows))
    if isinstance(value, Mapping):
        return {name: column[rows] for name, column in value.items()}
    return value


@dataclass(frozen=True, kw_only=True)
class Differences(_Rows):
    """Visual differences beside computed ones, without the colours."""

    ready: Mapping[str, FloatArray]  # the columns of ΔE, by label
    kind = "differences"


@dataclass(frozen=True, kw_only=True)
class ColourPairs(_Rows):
    """Visual differences between two colours each."""

    first: FloatArray  # the standard, for a formula that has one
    second: FloatArray
    space: str
    conditions: Conditions
    ready: Mapping[str, FloatArray] = field(default_factory=dict)
    kind = "pairs"


@dataclass(frozen=True, kw_only=True)
class Tensors(_Rows):
    """An ellipse or an ellipsoid at each of several colours."""

    colours: FloatArray
    frame: str
    conditions: Conditions
    # If a table has scaled its axes: their names, and what takes a model's tensors to them.
    axes: str | None = None
    stretch: FloatArray | None = None

    @property
    def kind(self) -> str:
        return "ellipses" if self.observed.shape[-1] == 2 else "ellipsoids"


Experiment = Differences | ColourPairs | Tensors
