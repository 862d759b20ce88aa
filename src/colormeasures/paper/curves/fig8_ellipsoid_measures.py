"""Figure 8 (ours): every measure of an ellipsoid against a ball."""

import numpy as np

from colormeasures import continuous, eigenvalue, geometric, transformed
from colormeasures.paper.curves import FOUR, Curves, delta_grid, ellipsoid_paths

ABSCISSA, EQUATIONS = "delta", [19, 25, 26, 27, 29, 79]


def curves(delta_max: float, delta_step: float) -> Curves:
    delta = delta_grid(delta_max, delta_step)
    for case, h in ellipsoid_paths(delta).items():
        values = {name: getattr(transformed, name)(h, np.eye(3)) for name in FOUR}
        values |= {"d_ev": eigenvalue.d_ev(h, np.eye(3)), "pant": geometric.pant(h, np.eye(3))}
        # Stretching by h^(1/4) shares the elongation equally between the two.
        values["stress_shared"] = continuous.stress(np.sqrt(h), np.linalg.inv(np.sqrt(h)))
        values["stress_change"] = values["stress_shared"] - values["stress"]
        for name, y in values.items():
            yield case, name, delta, y
