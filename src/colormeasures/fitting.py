"""The paper's first step: a metric tensor from measurements around one colour."""

from typing import Literal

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
_FLAT = 1e-12  # a smaller share of the trace is no positive eigenvalue


class NoFitError(InputError):
    """Its `reason` is for a user who has given a table, and has not seen these arguments."""

    def __init__(self, message: str = "", reason: str = "") -> None:
        super().__init__(message or reason)
        self.reason = reason


def fit_tensor(
    offsets: ArrayLike,
    delta_v: ArrayLike,
    *,
    weights: ArrayLike | None = None,
    loss: Literal["linear", "stress"] = "linear",
) -> FloatArray:
    """The tensor g with ΔV² ≈ xᵀ g x for the offsets x of pairs around one colour (Eq. 22).

    Parameters
    ----------
    offsets : array_like, shape (pairs, 2) or (pairs, 3)
        From the first colour of each pair to its second, in any coordinates.
    delta_v : array_like, shape (pairs,) or scalar
        The visual differences, all positive.
    weights : array_like, shape (pairs,), optional
        The weight w of each pair.
    loss : {"linear", "stress"}
        "linear" minimises Σ w (xᵀ g x / ΔV² − 1)², which takes no search, but whose axes come out
        too long when ΔV is noisy. "stress" minimises Σ w (√(xᵀ g x) − ΔV)², and so the STRESS of
        the pairs against g.

    Returns
    -------
    ndarray, shape (2, 2) or (3, 3)
        Positive definite. Directions that do not determine g raise `InputError`, and so does a
        best fit that is no ellipse or ellipsoid.

    Examples
    --------
    >>> fit_tensor([[2, 0], [0, 1], [2, 1]], [1, 1, 2**0.5]).diagonal().round(12)
    array([0.25, 1.  ])
    """
    if loss not in ("linear", "stress"):
        raise InputError(f"loss is {loss!r}, not 'linear' or 'stress'")
    x, v, w = _checked(offsets, delta_v, weights)
    x = x / v[:, None]  # each pair then says that xᵀ g x = 1
    units = abs(x).max(axis=0)
    units[units == 0] = 1
    x = x / units  # so that the units of the axes do not decide what counts as degenerate
    n = x.shape[1]
    i, j = np.triu_indices(n)
    design = x[:, i] * x[:, j] * np.where(i == j, 1, 2)  # times the elements of g, this is xᵀ g x
    elements = _linear(design, w)  # which also finds out whether the directions suffice
    if loss == "stress":
        elements = _least_stress(design, shares(w * (v / v.max()) ** 2), ball=np.eye(n)[i, j])
    g = np.empty((n, n))
    g[i, j] = g[j, i] = elements
    if np.linalg.eigvalsh(g)[0] <= _FLAT * np.trace(g):
        raise NoFitError(
            "offsets and delta_v fit no ellipse: the best g is not positive definite",
            "the best fit to the pairs is no ellipse or ellipsoid",
        )
    return np.asarray(g / np.outer(units, units))


def _checked(
    offsets: ArrayLike, delta_v: ArrayLike, weights: ArrayLike | None
) -> tuple[FloatArray, FloatArray, FloatArray]:
    x, v = finite(offsets, "offsets"), positive(delta_v, "delta_v")
    w = checked_weights(1 if weights is None else weights)
    if x.ndim != 2 or x.shape[1] not in (2, 3) or not len(x):
        raise InputError(f"offsets has shape {x.shape}, not (pairs, 2) or (pairs, 3)")
    for name, array in ("delta_v", v), ("weights", w):
        if array.shape not in ((), (len(x),)):
            raise InputError(f"{name} has shape {array.shape}, but offsets has {len(x)} rows")
    require(x.any(axis=1), "offsets", "is zero")
    v, w = np.broadcast_to(v, len(x)), shares(np.broadcast_to(w, len(x)))
    return x[w > 0], v[w > 0], w[w > 0]


def _linear(design: FloatArray, weights: FloatArray) -> FloatArray:
    root, unknowns = np.sqrt(weights), design.shape[1]
    elements, _, rank, _ = np.linalg.lstsq(design * root[:, None], root, rcond=1 / _MAX_CONDITION)
    if rank < unknowns:
        need = (
            "three different lines" if unknowns == 3 else "six lines not on one cone or two planes"
        )
        raise NoFitError(
            f"offsets do not determine a tensor: their directions fix {rank} of its "
            f"{unknowns} elements, and it takes {need}",
            "the pairs have too few different directions to determine a tensor",
        )
    return np.asarray(elements)


def _least_stress(design: FloatArray, weights: FloatArray, ball: FloatArray) -> FloatArray:
    """The elements that minimise Σ w (√(xᵀ g x) − 1)².

    That is convex in g, so it has one minimum. If this is not positive definite, then the best
    positive definite g lies at the border, and is flat. So the search needs no constraint.
    """
    from scipy.optimize import least_squares  # slow to import

    root = np.sqrt(weights)

    def lengths(elements: FloatArray) -> FloatArray:
        with np.errstate(invalid="ignore"):  # SciPy answers NaN with a shorter step
            return np.sqrt(design @ elements)

    def residuals(elements: FloatArray) -> FloatArray:
        return root * (lengths(elements) - 1)

    def slopes(elements: FloatArray) -> FloatArray:
        return design * (root / (2 * lengths(elements)))[:, None]

    found = least_squares(
        residuals,
        ball / (weights @ design @ ball),
        jac=slopes,
        xtol=1e-14,
        ftol=None,
        gtol=1e-14,
        max_nfev=1000,
    )
    if not found.success:
        raise NoFitError(reason="the search for the best fit to the pairs does not settle")
    return np.asarray(found.x)
