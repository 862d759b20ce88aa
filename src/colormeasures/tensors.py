"""Metric tensors of ellipses, from their axes or their eccentricity."""

import numpy as np
from numpy.typing import ArrayLike

from colormeasures._numerics import pairs
from colormeasures._numerics.checks import FloatArray, common_shape, finite, positive, require

__all__ = ["tensor_from_axes", "tensor_from_eccentricity"]


def tensor_from_axes(a: ArrayLike, b: ArrayLike, angle: ArrayLike) -> FloatArray:
    """Tensor of the ellipse with semi-axis `a` at `angle` (radians) and `b` across it (Eq. 20).

    Parameters
    ----------
    a, b : array_like
        The semi-axes, which must be positive. Either may be the longer.
    angle : array_like
        From the first coordinate axis to `a`, towards the second, in radians.

    Returns
    -------
    ndarray, shape (..., 2, 2)
        The tensor g, for which the ellipse is xᵀ g x = 1. The arguments broadcast to its first
        axes.

    Examples
    --------
    >>> tensor_from_axes(2, 1, 0).diagonal()
    array([0.25, 1.  ])
    """
    a, b, angle = positive(a, "a"), positive(b, "b"), finite(angle, "angle")
    common_shape(a=a.shape, b=b.shape, angle=angle.shape)
    for name, axis in ("a", a), ("b", b):
        require((axis > 1e-153) & (axis < 1e153), name, "is outside 1e-153 to 1e153")
    return _rotated(a**-2.0, b**-2.0, angle)


def tensor_from_eccentricity(delta: ArrayLike, angle: ArrayLike) -> FloatArray:
    """Tensor of area π and eccentricity `delta` (Eq. 31), its long axis at `angle` (radians).

    Parameters
    ----------
    delta : array_like
        The paper's δ = (a² − b²) / (a² + b²), with 0 ≤ δ < 1. It is not the eccentricity of a conic
        section.
    angle : array_like
        From the first coordinate axis to the long axis, towards the second, in radians.

    Returns
    -------
    ndarray, shape (..., 2, 2)
        The tensor g, for which the ellipse is xᵀ g x = 1. The arguments broadcast to its first
        axes.

    Examples
    --------
    >>> tensor_from_eccentricity(0.6, 0).diagonal()
    array([0.5, 2. ])
    """
    delta, angle = finite(delta, "delta"), finite(angle, "angle")
    common_shape(delta=delta.shape, angle=angle.shape)
    require((delta >= 0) & (delta < 1), "delta", "is outside 0 <= delta < 1")
    along = np.sqrt((1 - delta) / (1 + delta))
    return _rotated(along, 1 / along, angle)


def _rotated(along: FloatArray, across: FloatArray, angle: FloatArray) -> FloatArray:
    # Adding to the smaller eigenvalue keeps circles exact and thin ellipses accurate.
    least = np.minimum(along, across)
    along, across = along - least, across - least
    cos, sin = np.cos(angle), np.sin(angle)
    g11 = least + along * cos**2 + across * sin**2
    g22 = least + along * sin**2 + across * cos**2
    g12 = (along - across) * cos * sin + 0.0  # no negative zero
    return np.stack([g11, g12, g12, g22], axis=-1).reshape(*g11.shape, 2, 2)


def __getattr__(name: str) -> object:
    """Released programs may import the tensors' checks from here."""
    if name.startswith("_") or not hasattr(pairs, name):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(pairs, name)
