"""What a user must know of how the formulas were called. This changes no score."""

import warnings
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from colormeasures._numerics.checks import FloatArray
from colormeasures.evaluation.experiment import ColourPairs, Differences, Experiment, Note, Tensors
from colormeasures.evaluation.models._traces import APART
from colormeasures.evaluation.models.formulas import VIEWING_IN_WORDS
from colormeasures.evaluation.models.own_formula import ROUNDING, OwnDistance
from colormeasures.evaluation.models.predictions import Prediction
from colormeasures.evaluation.models.predictors import Predictor
from colormeasures.evaluation.spaces import FRAMES, to_xyz

# From a colour to its partner, in several directions. They are large, to outweigh rounding.
STEPS = np.array([[1.1, 1.1, 1.1], [1.1, 1, 1], [1, 1, 1.2], [1, 1.1, 1], [0.9, 0.95, 1.1]])


def on_models(experiment: Experiment, predictions: Sequence[Prediction]) -> Iterator[Note]:
    """For after all real calls, as a function may keep something of the white that we try."""
    if isinstance(experiment, Differences):
        return
    models = [x.predictor for x in predictions if x.predictor]
    yield from _on_assumed_viewing(models, experiment.conditions.viewing)
    yield from _on_one_python({x.label: x.own for x in models if x.own})
    for x in models:
        if x.own:
            yield from _on_calls(x, x.own, experiment)


def _on_assumed_viewing(
    models: Sequence[Predictor], viewing: Mapping[str, FloatArray]
) -> Iterator[Note]:
    labels: dict[str, list[str]] = {}  # by what is assumed
    for x in models:
        if assumed := " and ".join(VIEWING_IN_WORDS[name] for name in x.assumed(viewing)):
            labels.setdefault(assumed, []).append(x.label)
    if not labels:
        return
    listed = "; ".join(f"{assumed} for {', '.join(names)}" for assumed, names in labels.items())
    ways = "NAME:la=100,yb=20"
    if any(x.own and not x.own.traces and x.assumed(viewing) for x in models):  # it has no name
        ways += " or partial(function, la=100, yb=20)"
    yield Note(
        f"The data have no viewing conditions, so we assume {listed}. A table's columns la and yb "
        f"set others, and so do a model's parameters, as in {ways}."
    )


def _on_one_python(formulas: Mapping[str, OwnDistance]) -> Iterator[Note]:
    by_file = {own.traces: own for own in formulas.values() if own.traces}
    for traces, own in by_file.items():
        if hidden := own.on_hidden_module():
            yield Note(hidden, warning=True)
        others = [label for label, x in formulas.items() if x.traces is not traces]
        if others and traces.holds_the_scale:
            yield Note(
                f"{traces.file} sets colour's domain-range scale to {traces.scale!r}, which then "
                f"holds for {', '.join(others)} too. {APART}",
                warning=True,
            )


def _on_calls(
    model: Predictor, own: OwnDistance, experiment: ColourPairs | Tensors
) -> Iterator[Note]:
    conditions = experiment.conditions
    if own.is_guessed:
        yield Note(
            f"{model.label} seems to expect a white in each row, as whites[0] does, and was scored "
            "with that. This is a guess, so write it for one white, of shape (3,).",
            warning=True,
        )
    parameters = model.parameters(conditions.viewing)
    if _depends_on_the_scale(own, experiment, {name: parameters[name] for name in own.takes}):
        yield _on_scale(model.label, own, conditions.white[:, 1])
    if lacking := [name for name in conditions.viewing if name not in own.takes]:
        yield Note(
            f"The data have viewing conditions, but {model.label} does not get "
            f"{' or '.join(lacking)}. For that, give it the parameters la and yb, after the "
            "white and without defaults."
        )


def _depends_on_the_scale(
    own: OwnDistance, experiment: ColourPairs | Tensors, viewing: Mapping[str, ArrayLike]
) -> bool:
    """Beyond a factor, which changes no score. A function that fails here is taken not to."""
    conditions = experiment.conditions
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
