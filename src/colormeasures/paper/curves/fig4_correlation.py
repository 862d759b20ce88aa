"""Figure 4: the correlation of two equal ellipses against their eccentricity."""

import numpy as np

from colormeasures import continuous
from colormeasures.paper.curves import Curves, delta_grid
from colormeasures.tensors import tensor_from_eccentricity

ABSCISSA, EQUATIONS = "delta", [30]


def curves(delta_max: float, delta_step: float, delta_theta_deg: list[float]) -> Curves:
    delta = delta_grid(delta_max, delta_step)[1:]  # circles have no correlation
    for degrees in delta_theta_deg:
        g, g_ref = (tensor_from_eccentricity(delta, np.radians(x)) for x in (degrees, 0))
        yield f"delta_theta_deg={degrees}", "r_bar", delta, continuous.r_bar(g, g_ref)
