"""Figure 7: V_AB and the rescaled d_ev of an ellipsoid against a ball."""

import numpy as np

from colormeasures import eigenvalue, transformed
from colormeasures.paper.curves import Curves, delta_grid, ellipsoid_paths

ABSCISSA, EQUATIONS = "delta", [25, 79, 80, 81]


def curves(delta_max: float, delta_step: float) -> Curves:
    delta = delta_grid(delta_max, delta_step)
    for case, h in ellipsoid_paths(delta).items():
        yield case, "v_ab", delta, transformed.v_ab(h, np.eye(3))
        yield case, "d_ev_scaled", delta, np.sqrt(2 / 5) * eigenvalue.d_ev(h, np.eye(3))
