"""Figure 9 (ours): γ̄ over STRESS as an experiment departs from an elongated model."""

import numpy as np

from colormeasures import continuous
from colormeasures.paper.curves import Curves, delta_grid
from colormeasures.tensors import tensor_from_eccentricity

ABSCISSA, EQUATIONS = "delta_mu", [26, 27, 60]


def curves(deltas: list[float], delta_max: float, delta_step: float) -> Curves:
    delta_mu = delta_grid(delta_max, delta_step)[1:]  # equal ellipses have no ratio
    for delta in [0, *deltas]:
        case, g_ref = f"delta_lambda={delta}", tensor_from_eccentricity(delta, 0)
        # Where the model is a circle, the experiment lies along its long axis or across it.
        for name, angle in ("along", 0), ("across", np.pi / 2):
            g = np.sqrt(g_ref) @ tensor_from_eccentricity(delta_mu, angle) @ np.sqrt(g_ref)
            yield case, name, delta_mu, continuous.gamma_bar(g, g_ref) / continuous.stress(g, g_ref)
        a, b = g_ref.diagonal() ** -0.5
        yield case, "limit", 0, 2 * np.sqrt(a * b) / (a + b)
