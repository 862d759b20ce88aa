"""Figure 2: the continuous measures against eccentricity."""

import numpy as np

from colormeasures import continuous
from colormeasures.paper.curves import FOUR, Curves, delta_grid, with_gaps
from colormeasures.tensors import tensor_from_eccentricity

ABSCISSA, EQUATIONS = "delta", [25, 26, 27, 29]


def curves(delta_max: float, delta_step: float) -> Curves:
    delta = delta_grid(delta_max, delta_step)
    g_ref = tensor_from_eccentricity(delta, 0)
    for case, g, close in (
        ("perpendicular", tensor_from_eccentricity(delta, np.pi / 2), FOUR[:3]),
        ("circle", np.eye(2), FOUR[:2]),  # here CV is STRESS
    ):
        values = {name: getattr(continuous, name)(g, g_ref) for name in FOUR}
        yield from with_gaps(case, delta, values, *close)
