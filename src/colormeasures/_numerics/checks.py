"""Argument checks. Each error names the argument and the first bad index."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from colormeasures._errors import InputError

FloatArray = NDArray[np.float64]
EPS = float(np.finfo(np.float64).eps)
MISSING_LABELS = (
    "NA",
    "N/A",
    "n/a",
    "#N/A",
    "<NA>",
    "NaN",
    "NaT",
    "nan",
    "NAN",
    "NULL",
)  # as programs write them


def masked(value: Any) -> bool:
    """Also inside a list, from which NumPy would take the values and drop the masks."""
    if isinstance(value, list | tuple):
        return not set(map(type, value)) <= {int, float, str} and any(map(masked, value))
    return bool(np.ma.is_masked(value))


def real(value: ArrayLike, name: str) -> FloatArray:
    """`value` as floats, without the silent loss of an imaginary part or a mask."""
    try:
        if not (masked(value) or np.iscomplexobj(value)):
            return np.asarray(value, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} is not an array of real numbers: {error}") from None
    raise InputError(f"{name} has complex or masked elements")


def element(name: str, index: Sequence[Any]) -> str:
    return f"{name}[{', '.join(map(str, index))}]" if len(index) else name


def require(good: ArrayLike, name: str, fault: str) -> None:
    if not np.all(good):
        index = np.unravel_index(np.argmin(good), np.shape(good))
        raise InputError(f"{element(name, index)} {fault}")


def finite(value: ArrayLike, name: str) -> FloatArray:
    array = real(value, name)
    require(np.isfinite(array), name, "is not finite")
    return array


def positive(value: ArrayLike, name: str) -> FloatArray:
    array = finite(value, name)
    require(array > 0, name, "is not positive")
    return array


def common_shape(**shapes: tuple[int, ...]) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        listed = ", ".join(f"{name} {shape}" for name, shape in shapes.items())
        raise InputError(f"shapes do not broadcast: {listed}") from None


def checked_weights(weights: ArrayLike) -> FloatArray:
    array = finite(weights, "weights")
    require(array >= 0, "weights", "is negative")
    return array


def shares(weights: FloatArray) -> FloatArray:
    """Weights that sum to one along the last axis."""
    if weights.shape[-1] == 0:
        raise InputError("weights is empty")
    largest = weights.max(axis=-1, keepdims=True)
    require(largest[..., 0] > 0, "weights", "are all zero")
    weights = weights / largest  # the plain sum could overflow
    return np.asarray(weights / weights.sum(axis=-1, keepdims=True))
