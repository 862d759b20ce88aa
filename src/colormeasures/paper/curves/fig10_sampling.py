"""Figure 10 (ours): the error of sampling only a few equally spaced directions."""

from collections.abc import Callable

import numpy as np

from colormeasures import continuous, discrete
from colormeasures._numerics.checks import FloatArray
from colormeasures.paper.curves import Curves, radii
from colormeasures.tensors import tensor_from_eccentricity

ABSCISSA, EQUATIONS = "directions", [8, 16, 26, 27]


def _least(f: Callable[[FloatArray], FloatArray], period: float) -> float:
    """By ever finer grids, which also find the corner at which a measure vanishes."""
    x = np.linspace(0, period, 513)
    for _ in range(12):
        y, step = f(x), x[1] - x[0]
        x = x[y.argmin()] + np.linspace(-step, step, 65)
    return float(y.min())


def curves(delta: float, delta_theta_deg: float, directions: int) -> Curves:
    tensors = tensor_from_eccentricity(delta, np.radians([delta_theta_deg, 0]))
    counts = range(2, directions + 1)

    def extreme(measure: Callable[..., FloatArray], n: int, sign: int) -> float:
        steps = np.pi * np.arange(n) / n
        return sign * _least(
            lambda x: sign * measure(*radii(tensors, x[:, None] + steps)), np.pi / n
        )

    for case, measure, whole in (
        ("stress", discrete.stress, continuous.stress),
        ("gamma_bar", discrete.gamma_bar, continuous.gamma_bar),
    ):
        yield case, "lowest", counts, [extreme(measure, n, 1) for n in counts]
        yield case, "highest", counts, [extreme(measure, n, -1) for n in counts]
        yield case, "continuous", counts, np.full(len(counts), whole(*tensors))
