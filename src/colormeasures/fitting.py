"""The paper's first step: a metric tensor from measurements around one colour."""

import numpy as np
from numpy.typing import ArrayLike

from colormeasures._errors import InputError
from colormeasures._numerics.checks import (
    FloatArray,
    checked_weights,
    finite,
    positive,
    require,
    shares,
)

__all__ = ["fit_tensor"]

_MAX_CONDITION = 1e6  # beyond it, the rounding of measured offsets would decide the tensor


class NoFitError(InputError):
    """Its `reason` is for a user who has given a table, and has not seen these arguments."""

    def __init__(self, message: str = "", reason: str = "") -> None:
        super().__init__(message or reason)
        self.reason = reason


def fit_tensor(
    offsets: ArrayLike, delta_v: ArrayLike, *, weights: ArrayLike | None = None
) -> FloatArray:
    """The g that minimises ⟨(xᵀ g x / ΔV² − 1)²⟩ over `offsets` x of shape (pairs, n) (Eq. 22).

    >>> fit_tensor([[2, 0], [0, 1], [2, 1]], [1, 1, 2**0.5]).diagonal().round(12)
    array([0.25, 1.  ])
    """
    x, v = finite(offsets, "offsets"), positive(delta_v, "delta_v")
    w = checked_weights(1 if weights is None else weights)
    if x.ndim != 2 or x.shape[1] not in (2, 3) or not len(x):
        raise InputError(f"offsets has shape {x.shape}, not (pairs, 2) or (pairs, 3)")
    for name, array in ("delta_v", v), ("weights", w):
        if array.shape not in ((), (len(x),)):
            raise InputError(f"{name} has shape {array.shape}, but offsets has {len(x)} rows")
    require(x.any(axis=1), "offsets", "is zero")
    root_w = np.sqrt(shares(np.broadcast_to(w, len(x))))
    x = x / v[..., None]
    n, units = x.shape[1], abs(x).max(axis=0)
    units[units == 0] = 1
    x = x / units  # so that the units of the axes do not decide what counts as degenerate
    i, j = np.triu_indices(n)
    design = x[:, i] * x[:, j] * np.where(i == j, 1, 2) * root_w[:, None]
    elements, _, rank, _ = np.linalg.lstsq(design, root_w, rcond=1 / _MAX_CONDITION)
    if rank < len(i):
        need = "three different lines" if n == 2 else "six lines not on one cone or two planes"
        raise NoFitError(
            f"offsets do not determine a tensor: their directions fix {rank} of its "
            f"{len(i)} elements, and it takes {need}",
            "the pairs have too few different directions to determine a tensor",
        )
    g = np.empty((n, n))
    g[i, j] = g[j, i] = elements
    if np.linalg.eigvalsh(g)[0] <= 1e-12 * np.trace(g):
        raise NoFitError(
            "offsets and delta_v fit no ellipse: the best g is not positive definite",
            "the best fit to the pairs is no ellipse or ellipsoid",
        )
    return np.asarray(g / np.outer(units, units))
