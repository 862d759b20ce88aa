"""What scoring gives."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

from colormeasures.evaluation.experiment import Note, Tensors


@dataclass(frozen=True)
class Score:
    model: str
    measure: str
    value: float | None
    reason: str | None = None  # why it has no value
    point: str | None = None  # a colour centre or a part; None for the whole experiment
    # The scale factor: that of the whole experiment, of this centre, or of this part.
    scaling: Literal["global", "local", "part"] = "global"
    rank: int | None = None
    low: float | None = None  # of its 95% interval
    high: float | None = None


@dataclass(frozen=True)
class ModelTest:
    """An F-test between two models, with the fields of `pooling.FTest`."""

    measure: str
    first: str
    second: str
    f: float | None
    dof: float
    p_value: float | None
    critical: float
    significant: bool
    better: str | None


@dataclass(frozen=True)
class Contrast:
    """The first model's score less the second's, with its paired 95% interval."""

    measure: str
    first: str
    second: str
    value: float
    low: float | None
    high: float | None


@dataclass(frozen=True)
class Fit:
    """How well a tensor explains the pairs of one colour centre."""

    centre: str
    pairs: int
    residual: float  # their STRESS


@dataclass(frozen=True)
class NoiseFloor:
    """The d_ev of a perfect model in simulated experiments: its median, and 5% and 95% points."""

    value: float
    low: float
    high: float


@dataclass(frozen=True)
class FirstStep:
    tensors: Tensors
    fits: tuple[Fit, ...]  # one for each tensor
    noise_floor: NoiseFloor | None = None


@dataclass(frozen=True, kw_only=True)
class Scores:
    kind: str  # of the experiment
    values: tuple[Score, ...]
    titles: Mapping[str, str]  # of the models, by label
    notes: tuple[Note, ...]
    tests: tuple[ModelTest, ...]
    coordinates: str | None = None  # of the continuous measures, for tensors
    differences: tuple[Contrast, ...] | None = None  # if intervals were asked for
    units: int | None = None  # over which they were taken
    first_step: FirstStep | None = None  # if two steps were

    @property
    def whole(self) -> list[Score]:
        return [score for score in self.values if score.point is None]

    @property
    def parts(self) -> list[Score]:
        return [score for score in self.values if score.scaling == "part"]

    @property
    def fits(self) -> tuple[Fit, ...]:
        return self.first_step.fits if self.first_step else ()

    def followed_by(self, second: "Scores") -> "Scores":
        """The direct scores, and then those of the second step. No note is said twice."""
        differences = self.differences
        if differences is not None and second.differences is not None:
            differences += second.differences
        # The first note on the jackknife may end in a remark that the second lacks.
        new = [x for x in second.notes if not any(y.text.startswith(x.text) for y in self.notes)]
        return replace(
            self,
            values=self.values + second.values,
            notes=(*self.notes, *new),
            tests=self.tests + second.tests,
            coordinates=second.coordinates,
            differences=differences,
            first_step=second.first_step,
        )
