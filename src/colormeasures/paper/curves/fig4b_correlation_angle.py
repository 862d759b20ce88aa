"""Figure 4b (ours): the correlation of two equal ellipses against their angle."""

import numpy as np

from colormeasures import continuous
from colormeasures.paper.curves import Curves
from colormeasures.tensors import tensor_from_eccentricity

ABSCISSA, EQUATIONS = "delta_theta", [30, 58]


def curves(deltas: list[float], points: int) -> Curves:
    angle = np.linspace(0, np.pi / 2, points)
    for delta in deltas:
        g, g_ref = tensor_from_eccentricity(delta, angle), tensor_from_eccentricity(delta, 0)
        yield f"delta={delta}", "r_bar", angle, continuous.r_bar(g, g_ref)
    yield "limit", "r_bar", angle, 1 - np.cos(2 * angle)
