"""What a user must know of how their formula was called. This changes no score."""

import warnings
from collections.abc import Iterator, Sequence

import numpy as np

from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation.experiment import ColourPairs, Differences, Experiment, Note, Tensors
from colormeasures.evaluation.models.formulas import VIEWING
from colormeasures.evaluation.models.own_formula import ROUNDING, OwnDistance
from colormeasures.evaluation.models.predictions import Prediction
from colormeasures.evaluation.spaces import FRAMES, to_xyz

# From a colour to its partner, in several directions. They are large, to outweigh rounding.
STEPS = np.array([[1.1, 1.1, 1.1], [1.1, 1, 1], [1, 1, 1.2], [1, 1.1, 1], [0.9, 0.95, 1.1]])


def on_own_formulas(experiment: Experiment, predictions: Sequence[Prediction]) -> Iterator[Note]:
    """For after all real calls, as a function may keep something of the white that we try."""
    if isinstance(experiment, Differences):
        return
    for x in predictions:
        own = x.predictor.formula.distance if x.predictor else None
        if not isinstance(own, OwnDistance):
            continue
        if own.is_guessed:
            yield Note(
                f"{x.label} seems to expect a white in each row, as whites[0] does, and was scored "
                "with that. This is a guess, so write it for one white, of shape (3,).",
                warning=True,
            )
        if _depends_on_the_scale(own, experiment):
            yield _on_scale(x.label, own, experiment.conditions.white[:, 1])
        if lacking := [name for name in experiment.conditions.viewing if name not in own.takes]:
            yield Note(
                f"The data have viewing conditions, but {x.label} does not get "
                f"{' or '.join(lacking)}. For that, give it the parameters la and yb, after the "
                "white and without defaults."
            )


def _depends_on_the_scale(own: OwnDistance, experiment: ColourPairs | Tensors) -> bool:
    """Beyond a factor, which changes no score. A function that fails here is taken not to."""
    conditions = experiment.conditions
    viewing = {name: conditions.viewing.get(name, VIEWING[name]) for name in own.takes}
    colours, white = _few_colours(experiment), conditions.white[0] / conditions.white[0, 1]
    if own.in_rows:
        white = np.tile(white, (len(colours), 1))
    with own.setting(), warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        at_100, at_1 = (
            own.tried(colours * x, colours * STEPS * x, x, viewing) for x in (100 * white, white)
        )
        defined = np.isfinite(at_100 + at_1)
        shares = [np.nan_to_num(e[defined] / e[defined].sum()) for e in (at_100, at_1)]
    return bool((abs(shares[0] - shares[1]) > ROUNDING).any())


def _few_colours(experiment: ColourPairs | Tensors) -> FloatArray:
    """Relative to the white, from the darkest on: CIELAB shows a wrong scale only near black."""
    white = experiment.conditions.white
    if isinstance(experiment, Tensors):
        xyz = to_xyz(experiment.colours, FRAMES[experiment.frame].space, white)
    else:
        xyz = to_xyz(experiment.first, experiment.space, white)
    relative = xyz / white
    order = np.argsort(relative.min(axis=1))
    spread = np.linspace(0, len(order) - 1, len(STEPS)).astype(int)
    return np.asarray(relative[order[spread]])


def _on_scale(label: str, own: OwnDistance, luminance: FloatArray) -> Note:
    got = " to ".join(dict.fromkeys(f"{y:.6g}" for y in (luminance.min(), luminance.max())))
    advice = "Write it for one white, and let" if own.in_rows else "Let"
    return Note(
        f"{label} depends on the scale of XYZ, and got a white with Y = {got}. If it expects "
        f"another scale, its scores are wrong. {advice} it divide the colours and the white by "
        "xyz_white[1] first, and multiply them by 100 where it expects 0 to 100.",
        warning=True,
    )
