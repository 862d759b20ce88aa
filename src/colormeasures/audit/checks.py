"""The kinds of check. Each returns a function, so that nothing runs until a claim is judged."""

from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

import numpy as np
from mpmath import mp

from colormeasures._numerics.checks import FloatArray
from colormeasures.audit.claims import Check, Comparison
from colormeasures.audit.symbols import PAIRS, Spec
from colormeasures.reference.quadrature import Number, digits, precision

Formula = Callable[[Any], Any]  # symbols to a number, or to a tuple of them

# What we take the paper's words to mean, as the largest relative gap.
COINCIDENT, SIMILAR = 0.02, 0.10
ALL = 0.999  # the largest δ of a claim about all eccentricities: axes 45 to 1


def _compared(at: str, printed: Any, computed: Any) -> list[Comparison]:
    """A single number on one side stands against each member of a tuple on the other."""
    sides = (np.array(side, dtype=object).ravel() for side in (printed, computed))
    tolerance = mp.mpf(10) ** (5 - digits())
    return [
        Comparison(at, p, c, tolerance * max(1, abs(c)))
        for p, c in zip(*np.broadcast_arrays(*sides))
    ]


def identity(printed: Formula, computed: Formula, at: Iterable[Spec] = PAIRS) -> Check:
    """The two agree to all but five of the digits."""
    return lambda: [c for p in at for c in _compared(str(p), printed(p()), computed(p()))]


def argmin(loss: Callable[[Number], Number], low: Number = 0.05, high: Number = 23) -> Number:
    """Where `loss` has its minimum between two scale factors, found without any formula."""
    low, high, step = mp.mpf(low), mp.mpf(high), mp.mpf(10) ** -(digits() // 2 + 1)

    @cache
    def slope(log_f: Number) -> Number:
        return (loss(mp.exp(log_f + step)) - loss(mp.exp(log_f - step))) / step

    with precision(digits() * 3 // 2):
        bracket = mp.ln(low), mp.ln(high)
        best = mp.exp(mp.findroot(slope, bracket, solver="anderson", tol=step**2, maxsteps=200))
        return best if low < best < high and loss(best) < min(loss(low), loss(high)) else mp.nan


def least(loss: Callable[[Number], Number]) -> Number:
    return loss(argmin(loss))


@cache
def _vandermonde_inverse(size: int, bits: int) -> Any:
    return mp.matrix([[mp.mpf(k + 1) ** n for n in range(size)] for k in range(size)]) ** -1


def coefficients(formula: Formula, ray: Spec, order: int) -> list[tuple[Number, ...]]:
    """Taylor coefficients 0 to `order` ≤ 3 along a ray, from a polynomial through 8 tiny steps."""
    step = mp.mpf(10) ** -(digits() // 5 + 1)
    with precision(2 * digits() + 10):
        values = [np.array(formula(ray(step * k)), dtype=object).ravel() for k in range(1, 9)]
        fit = _vandermonde_inverse(8, mp.prec) * mp.matrix([list(row) for row in values])
        return [tuple(x / step**n for x in fit[n, :]) for n in range(order + 1)]


def series(printed: Formula, computed: Formula, order: int, rays: Iterable[Spec]) -> Check:
    """Each coefficient up to `order` agrees, where every δ is t times that of the ray."""

    def check() -> list[Comparison]:
        found = []
        for ray in rays:
            sides = (coefficients(f, ray, order) for f in (printed, computed))
            pairs = list(enumerate(zip(*sides)))
            # The last coefficient that is not zero tells a reader most.
            for n, pair in sorted(pairs, key=lambda x: (abs(x[1][0][0]) < 1e-20, -x[0])):
                found += _compared(f"coefficient of t{'⁰¹²³'[n]} at {ray.describe('t')}", *pair)
        return found

    return check


def quoted(at: str, *numbers: tuple[str, Callable[[], Number]]) -> Check:
    """Each printed number is the computed one, rounded."""
    return lambda: [
        Comparison(at, mp.mpf(text), f(), mp.mpf(10) ** -len(text.partition(".")[2]) / 2)
        for text, f in numbers
    ]


def differs(first: Formula, second: Formula, at: Spec) -> Check:
    """A counterexample to their equality."""
    return lambda: [Comparison(f"gap at {at}", 1e-3, abs(first(at()) - second(at())), 0, "≥")]


def both(*checks: Check) -> Check:
    return lambda: [comparison for check in checks for comparison in check()]


def at_most(limit: float, what: str, f: Callable[[FloatArray], Any], x: FloatArray) -> Check:
    """The largest of `f` on the grid `x`, and where. `what` has a {} for the place."""

    def check() -> list[Comparison]:
        values = np.reshape(f(x), (-1, len(x))).max(axis=0).round(12)
        k = int(values.argmax())
        return [Comparison(what.format(f"{x[k]:.4g}"), limit, float(values[k]), 1e-12, "≤")]

    return check


def deltas(high: float = ALL, low: float = 0.001) -> FloatArray:
    return np.arange(round(low * 1000), round(high * 1000) + 1) / 1000


def gap(*curves: FloatArray) -> FloatArray:
    """How far the highest curve lies above the lowest, relative to it."""
    return np.asarray(np.max(curves, axis=0) / np.min(curves, axis=0) - 1)


def disorder(curves: FloatArray) -> FloatArray:
    """By how much a curve exceeds the one listed before it: not positive if they descend."""
    return np.diff(curves, axis=0)


def integral(f: Callable[[Number], Number], *points: Number) -> Number:
    """A printed integral, by mpmath's general-purpose rule and not by the reference's."""
    with mp.workdps(digits()):
        return mp.quad(f, points)
