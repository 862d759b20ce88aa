"""Figure 3: the discrete measures of the radii in only two directions."""

import numpy as np

from colormeasures import discrete
from colormeasures.paper.curves import FOUR, Curves, radii
from colormeasures.tensors import tensor_from_eccentricity

ABSCISSA, EQUATIONS = "theta", [5, 8, 11, 13, 16]


def curves(
    delta_lambda: float, delta_gamma: float, delta_theta_deg: float, apart_deg: float, points: int
) -> Curves:
    theta = np.linspace(0, np.pi, points)
    angles = theta[:, None] + np.radians([0, apart_deg])
    tensors = tensor_from_eccentricity(
        [delta_gamma, delta_lambda], np.radians([delta_theta_deg, 0])
    )
    sampled = radii(tensors, angles)
    for name in (*FOUR, "pf3"):
        yield "two_directions", name, theta, getattr(discrete, name)(*sampled)
