"""Dense curves for claims about the figures, from the cross-checked fast code.

The parameters are those of the paper's captions, whatever the workflow's config says.
"""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from colormeasures import continuous, discrete, eigenvalue, geometric, transformed
from colormeasures._numerics.checks import FloatArray
from colormeasures.audit.claims import Check, Comparison, decimal
from colormeasures.audit.points import listed
from colormeasures.tensors import tensor_from_eccentricity as ellipse

Curves = dict[str, FloatArray]  # by the measure's symbol
Sweep = Callable[[FloatArray], Curves]
Values = FloatArray | float
FOUR = {"γ̄": "gamma_bar", "V_AB": "v_ab", "CV": "cv", "STRESS": "stress"}
ANGLES = np.linspace(0, np.pi, 1801)
DELTAS = np.arange(1, 1000) / 1000
JUDGED = 0.9  # an ordering is judged up to the largest δ that the paper names


def general(δλ: Values, δγ: Values, angle: Values) -> Curves:
    pair = ellipse(δγ, angle), ellipse(δλ, 0)
    return {symbol: getattr(continuous, name)(*pair) for symbol, name in FOUR.items()}


def whitened(δλ: Values, δγ: Values, angle: Values) -> Curves:
    pair = ellipse(δγ, angle), ellipse(δλ, 0)
    curves = {symbol: getattr(transformed, name)(*pair) for symbol, name in FOUR.items()}
    return curves | {"d_ev": eigenvalue.d_ev(*pair), "R̄": geometric.pant(*pair)}


def perpendicular(delta: FloatArray) -> Curves:
    return general(delta, delta, np.pi / 2)


def circle(delta: FloatArray) -> Curves:
    return general(delta, 0, 0)


def stretched_along(δλ: Values, δμ: Values) -> Curves:
    """Aligned ellipses that are δμ apart, of which the experiment is the more elongated."""
    return general(δλ, (δλ + δμ) / (1 + δλ * δμ), 0)


def figure5(delta: FloatArray) -> Curves:
    return whitened(0, delta, 0)


def two_directions(theta: FloatArray, delta: float = 0.9) -> Curves:
    angles = theta[:, None] + [0, np.pi / 3]
    e, v = (1 / np.sqrt(1 - delta * np.cos(2 * (angles - Δθ))) for Δθ in (np.pi / 4, 0))
    return {symbol: getattr(discrete, name)(e, v) for symbol, name in FOUR.items()}


def r_bar(delta: Values, angle: Values) -> FloatArray:
    return continuous.r_bar(ellipse(delta, angle), ellipse(delta, 0))


def excess(sweep: Sweep, above: str, below: str) -> Callable[[FloatArray], FloatArray]:
    def gap(delta: FloatArray) -> FloatArray:
        curves = sweep(delta)
        return curves[above] / curves[below] - 1

    return gap


def _disorder(curves: Curves, names: tuple[str, ...]) -> FloatArray:
    return np.asarray(np.max([curves[b] - curves[a] for a, b in pairwise(names)], axis=0).round(12))


def ranked(setting: str, sweep: Sweep, *names: str) -> Check:
    """The named curves descend, at every δ up to JUDGED."""

    def run() -> list[Comparison]:
        curves = sweep(DELTAS[DELTAS <= JUDGED])
        values = listed([f"{name} is {decimal(curves[name][-1])}" for name in names])
        start = f"{setting} at δ = {JUDGED}, {values}."
        says = f"{start} The order is the same at every smaller δ."
        otherwise = f"{start} The order fails there or below."
        worst = max(float(_disorder(curves, names).max()), 0.0)
        return [Comparison(says, 0, worst, 0, "≤", otherwise)]

    return Check(run)


def end_of_order(setting: str, sweep: Sweep, *names: str) -> str:
    curves = sweep(DELTAS)
    disordered = np.flatnonzero(_disorder(curves, names) > 0)
    if not disordered.size:
        return f"{setting}, the order still holds at δ = {DELTAS[-1]:g}."
    k = disordered[0]
    a, b = next((a, b) for a, b in pairwise(names) if curves[b][k] > curves[a][k])
    return f"{setting}, {b} overtakes {a} at δ = {DELTAS[k]:g}."
