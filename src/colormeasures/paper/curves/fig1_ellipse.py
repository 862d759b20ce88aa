"""Figure 1: the outline of an ellipse, and the points marked on it."""

import numpy as np

from colormeasures.paper.curves import Curves
from colormeasures.tensors import tensor_from_eccentricity

ABSCISSA, EQUATIONS = "theta", [20, 21]


def curves(delta: float, delta_theta_deg: float, theta_deg: float, points: int) -> Curves:
    g = tensor_from_eccentricity(delta, np.radians(delta_theta_deg))
    angles = {
        "ellipse": np.linspace(0, 360, points),
        "P": np.array([theta_deg]),
        "long_axis": np.array([delta_theta_deg]),
        "short_axis": np.array([delta_theta_deg + 90]),
    }
    for case, degrees in angles.items():
        theta = np.radians(degrees)
        direction = np.stack([np.cos(theta), np.sin(theta)])
        x1, x2 = direction / np.sqrt((direction * (g @ direction)).sum(axis=0))
        yield case, "x1", theta, x1
        yield case, "x2", theta, x2
