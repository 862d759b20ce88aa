"""Special functions in the forms that ellipses need. SciPy's are slower or cancel."""

from fractions import Fraction
from math import comb, factorial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from colormeasures._numerics.checks import FloatArray

ComplexArray = NDArray[np.complex128]

AGM_STEPS = 8  # converged for a ratio of 1e14; fixed, so that no pair waits for another


def agm_excess(d: FloatArray) -> FloatArray:
    """AGM(e^d, e^−d) − 1, to full relative precision as d → 0."""
    u, v = 2 * np.sinh(d / 2) ** 2, np.zeros_like(d)  # the two means less one, after a step
    for _ in range(AGM_STEPS - 1):
        total = u + v
        product = total + u * v
        u, v = total / 2, product / (1 + np.sqrt(1 + product))
    return np.asarray(u)


def third_kind(k: FloatArray, p: ComplexArray, b: FloatArray) -> FloatArray:
    """Real part of the mean over ψ of p (c + b s) / ((c + p² s) √(c + k² s)), for Re p > 0.

    Here c = cos²ψ and s = sin²ψ. Gauss's transformation maps the integral to one of the same
    form with the AGM advanced a step, and it is elementary once the two means agree.
    """
    first, m, n = p, np.ones_like(k), k
    a, c = np.ones_like(p), b / p
    for _ in range(AGM_STEPS):
        product, inverse = m * n, 0.5 / p
        mirror = product * inverse
        a, c, p = 0.5 * a + c * inverse, a * mirror + 0.5 * c, 0.5 * p + mirror
        m, n = (m + n) / 2, np.sqrt(product)
    return np.asarray((first * (a * m + c) / (m + p)).real / m)


def _bernoulli_series(terms: int) -> list[float]:
    """B(2n) / (2n + 1)!, highest first."""
    b = [Fraction(1)]
    for n in range(1, 2 * terms):
        b.append(-sum((comb(n + 1, k) * b[k] for k in range(n)), Fraction()) / (n + 1))
    return [float(b[n] / factorial(n + 1)) for n in range(2 * terms - 2, -1, -2)]


_DILOG_SERIES = _bernoulli_series(11)


def _log(z: ComplexArray) -> ComplexArray:
    """Several times faster than NumPy's complex logarithm."""
    return np.log(abs(z)) + 1j * np.angle(z) if np.iscomplexobj(z) else np.log(z)


def dilog(z: NDArray[Any]) -> FloatArray:
    """Re Li₂(z) for |z| < 1, to an absolute 1e-15. SciPy's `spence` is wrong at some points."""
    reflect = z.real > 0.5
    u = -_log(np.where(reflect, z, 1 - z))
    square = u * u
    series = u * np.polyval(_DILOG_SERIES, square) - square / 4
    return np.where(reflect, np.pi**2 / 6 + (u * _log(1 - z) - series).real, series.real)
