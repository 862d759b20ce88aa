"""The metric tensor of a colour-difference function, by extrapolating ever smaller pairs."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import product

import numpy as np
from numpy.typing import ArrayLike, NDArray

from colormeasures._errors import InputError
from colormeasures._numerics.checks import FloatArray, common_shape, element, finite, require
from colormeasures._numerics.pairs import first_fault
from colormeasures.evaluation.models.formulas import Stimuli
from colormeasures.evaluation.models.predictors import (
    Model,
    Predictor,
    predictor_of,
    warn_of_modules,
    warn_of_scale,
)
from colormeasures.evaluation.spaces import FRAMES, Frame
from colormeasures.evaluation.whites import White, white_point

GOAL, TOLERANCE = 1e-9, 1e-4  # relative errors at which to stop, and above which to refuse
ERROR = 1e-7  # what the error stays below where the model is smooth
HALVINGS, BLOCK = 24, 2000


class NoTensorError(InputError):
    def __init__(self, index: tuple[int, ...], reason: str) -> None:
        super().__init__(f"the model has no tensor at {element('centre', index)}: {reason}")
        self.index, self.reason = index, reason


def metric_tensor(
    model: Model, centre: ArrayLike, *, space: str = "cielab", white: White = "D65"
) -> FloatArray:
    """The g with ΔE² = dxᵀ g dx for small differences around a colour (Eq. 1).

    Parameters
    ----------
    model : str or callable
        As for `delta_e`, but without a power.
    centre : array_like, shape (..., 3)
        (x, y, Y) for the spaces "xy" and "xyY", (u′, v′, Y) for "uv", and (L*, a*, b*) for "ab"
        and "cielab".
    space : {"cielab", "ab", "xyY", "xy", "uv"}
        The axes of g. In "ab", "xy" and "uv" the lightness is held.
    white : str or array_like, shape (..., 3)
        As for `delta_e`.

    Returns
    -------
    ndarray, shape (..., 2, 2) or (..., 3, 3)
        Its error is below 1e-7 of the largest element where the model is smooth. A centre at
        which it cannot be brought below 1e-4 raises `InputError`.

    Examples
    --------
    >>> metric_tensor("ciede2000", [50, 0, 0]).diagonal().round(6)
    array([1.  , 2.25, 1.  ])
    """
    predictor = predictor_of(model, signed=True)
    g = tensors(predictor, centre, space, white, {})
    warn_of_modules(predictor)
    warn_of_scale(white, FRAMES[space].space, finite(centre, "centre"))
    return g


def tensors(
    model: Predictor,
    centre: ArrayLike,
    space: str,
    white: White,
    viewing: Mapping[str, FloatArray],
) -> FloatArray:
    """The same, under viewing conditions with a value for each centre."""
    if model.power != 1:
        raise InputError(
            f"{model.label} has no tensor, as a power of ΔE is not linear in a small offset. It "
            "can be scored on pairs only"
        )
    if space not in FRAMES:
        raise InputError(f"space {space!r} is not one of {', '.join(FRAMES)}")
    frame, model = FRAMES[space], replace(model, least=0)  # as the steps may be that small
    centre, xyz_white = finite(centre, "centre"), white_point(white)
    if centre.shape[-1:] != (3,):
        raise InputError(f"centre has shape {centre.shape}, not (..., 3): add the Y or L*")
    if frame.space != "cielab":
        require((centre[..., 1:] > 0).all(axis=-1), "centre", "has a y or Y that is not positive")
    shape = common_shape(centre=centre.shape, white=xyz_white.shape)
    centres, whites = (np.broadcast_to(x, shape).reshape(-1, 3) for x in (centre, xyz_white))
    n = len(frame.axes)
    g, error = np.empty((len(centres), n, n)), np.empty(len(centres))
    for start in range(0, len(centres), BLOCK):
        block = slice(start, start + BLOCK)
        seen = {name: x[block] for name, x in viewing.items()}
        g[block], error[block] = _extrapolate(model, centres[block], frame, whites[block], seen)
    g, error = g.reshape(*shape[:-1], n, n), error.reshape(shape[:-1])
    good = error <= TOLERANCE
    hint = ". Single precision (float32) in your formula can cause that" if model.own else ""
    if not good.all():
        index = tuple(map(int, np.unravel_index(good.argmin(), good.shape)))
        reason = "ΔE² does not tend to a quadratic form of the offset there"
        raise NoTensorError(index, reason + hint)
    if fault := first_fault(g):
        raise NoTensorError(fault[0], "it does not see differences in one direction" + hint)
    return g


@np.errstate(all="ignore")  # NaN marks a step that left the model's domain
def _extrapolate(
    model: Predictor,
    centres: FloatArray,
    frame: Frame,
    whites: FloatArray,
    viewing: dict[str, FloatArray],
) -> tuple[FloatArray, FloatArray]:
    """The tensors, and their relative errors."""
    axes = list(frame.axes)
    n = len(axes)

    def squared(rows: NDArray[np.intp], offsets: FloatArray) -> FloatArray:
        """ΔE² of pairs that straddle the centres, at offsets (centres, directions, n)."""
        middle, half = centres[rows, None], offsets @ np.eye(3)[axes] / 2
        pairs = Stimuli((middle - half, middle + half), frame.space, whites[rows, None])
        return model.distance(pairs, {name: x[rows, None] for name, x in viewing.items()}) ** 2

    # The first step is about a unit of CIELAB, and the axes are scaled to give like differences.
    rows = np.arange(len(centres))
    units = np.ones((len(centres), n))
    if frame.space != "cielab":
        _, y, luminance = centres.T
        units = np.stack([y / 100, y / 100, luminance / 30], axis=-1)[:, axes]
    sizes = np.sqrt(squared(rows, units[:, None] * np.eye(n) / 100))
    shrink = sizes.min(axis=1, keepdims=True) / sizes
    units = units * np.where(shrink > 1e-3, shrink, 1)

    # More directions than unknowns, and both orders of each pair, show what is not quadratic.
    directions = np.array([d for d in product((-1, 0, 1), repeat=n) if any(d)], float)
    directions += 0.13 * np.roll(directions, 1, axis=1)  # off the axes, where branches meet
    design = (directions[:, :, None] * directions[:, None]).reshape(len(directions), -1)
    solve = np.linalg.pinv(design)
    best, error = np.zeros((len(centres), n * n)), np.full(len(centres), np.inf)
    previous: list[FloatArray] = []
    for step in 0.5 ** np.arange(HALVINGS):
        row = [squared(rows, step * units[rows, None] * directions) / step**2]
        for order, earlier in enumerate(previous[:3], 1):  # Richardson; chroma brings odd powers
            row.append(row[-1] + (row[-1] - earlier) / (2**order - 1))
        if len(previous) == 4:
            fitted = row[3] @ solve.T
            misfit = np.maximum(abs(row[3] - previous[3]), abs(row[3] - fitted @ design.T))
            estimate = misfit.max(axis=1) / abs(fitted).max(axis=1)
            better = estimate < error[rows]
            best[rows[better]], error[rows[better]] = fitted[better], estimate[better]
        unsettled = error[rows] > GOAL
        rows, previous = rows[unsettled], [x[unsettled] for x in row]
        if not len(rows):
            break
    g = best.reshape(-1, n, n)
    # A direction whose weight is within the error has none.
    g[np.linalg.eigvalsh(g)[:, 0] < 10 * np.clip(error, GOAL, 1) * abs(best).max(axis=1)] = 0
    g = (g + g.mT) / 2 / (units[:, :, None] * units[:, None])
    return _balls_made_exact(g, error), error


def _balls_made_exact(g: FloatArray, error: FloatArray) -> FloatArray:
    """The axes of a tensor that is round within its error would be noise, and so would its r̄."""
    n = g.shape[-1]
    size = np.trace(g, axis1=1, axis2=2)[:, None, None] / n
    ball = size * np.eye(n)
    round_ = (abs(g - ball) / size).max(axis=(1, 2)) < np.clip(10 * error, ERROR, TOLERANCE)
    return np.where(round_[:, None, None], ball, g)
