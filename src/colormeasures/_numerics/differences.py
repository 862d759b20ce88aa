"""The averages of measured pairs (ΔE, ΔV), which are checked on their way in."""

import math

import numpy as np
from numpy.typing import ArrayLike

from colormeasures._errors import InputError
from colormeasures._numerics.averages import Logs, Moments, Products, Ratios
from colormeasures._numerics.checks import (
    FloatArray,
    checked_weights,
    common_shape,
    finite,
    real,
    require,
    shares,
)
from colormeasures._numerics.sample import WeightedValues

Weights = ArrayLike | None


def ratios(e: ArrayLike, v: ArrayLike, weights: Weights = None, axis: int | None = -1) -> Ratios:
    return sample(e, v, weights, axis, divided=True).ratios()


def logs(e: ArrayLike, v: ArrayLike, weights: Weights = None, axis: int | None = -1) -> Logs:
    return sample(e, v, weights, axis, divided=True).logs()


def products(
    e: ArrayLike, v: ArrayLike, weights: Weights = None, axis: int | None = -1
) -> Products:
    return sample(e, v, weights, axis).products()


def moments(e: ArrayLike, v: ArrayLike, weights: Weights = None, axis: int | None = -1) -> Moments:
    return sample(e, v, weights, axis, centred=True).moments()


def _is_axis(axis: object, dimensions: int) -> bool:
    return isinstance(axis, int | np.integer) and -dimensions <= int(axis) < dimensions


def sample(
    delta_e: ArrayLike,
    delta_v: ArrayLike,
    weights: ArrayLike | None,
    axis: int | None,
    *,
    divided: bool = False,
    centred: bool = False,
) -> WeightedValues:
    """Values that are to be `divided` must be positive. Only `centred` ones may all be zero."""
    given = {"delta_e": real(delta_e, "delta_e"), "delta_v": real(delta_v, "delta_v")}
    shape = common_shape(**{name: x.shape for name, x in given.items()})
    if not shape:  # two numbers are one pair
        shape = (1,)
    if axis is not None and not _is_axis(axis, len(shape)):
        raise InputError(f"axis {axis!r} is not one axis of shape {shape}")
    if weights is not None:
        weights = checked_weights(weights)
        if weights.ndim == 1 and axis is not None:  # along the axis, as in numpy.average
            later_axes = len(shape) - 1 - axis % len(shape)
            weights = weights.reshape((-1,) + (1,) * later_axes)
        shape = common_shape(delta_e=shape, weights=weights.shape)
    count = math.prod(shape) if axis is None else shape[axis]
    if count == 0:
        raise InputError("delta_e and delta_v are empty")

    def rows(x: FloatArray) -> FloatArray:
        x = np.broadcast_to(x, shape)
        return x.ravel() if axis is None else np.moveaxis(x, axis, -1)

    w = None if weights is None else shares(rows(weights))
    plain = WeightedValues(rows(given["delta_e"]), rows(given["delta_v"]), w)
    # The sums of squares, which most measures need anyway, show any element that is not finite.
    with np.errstate(all="ignore"):
        usual = all(((rms > 1e-18) & (rms < 1e18)).all() for rms in plain.rms)
    for name, x in given.items():
        if not usual:
            finite(x, name)
        if divided:
            require(x > 0, name, "is not positive")
    if usual:
        return plain
    values, log_units = [], []
    for name, x in zip(given, (plain.e, plain.v)):  # rescaled, as squares could overflow
        size = abs(x).max(axis=-1, where=True if w is None else w > 0, initial=0)
        if not centred:
            require(size > 0, name, "is zero throughout")
        exponent = np.frexp(size)[1]
        values.append(np.ldexp(x, -exponent[..., None]))
        log_units.append(exponent * np.log(2))
    return WeightedValues(values[0], values[1], w, *log_units)
