"""Figure 5: the measures where the model is the unit circle."""

import numpy as np

from colormeasures import eigenvalue, geometric, transformed
from colormeasures.paper.curves import FOUR, Curves, delta_grid, with_gaps
from colormeasures.tensors import tensor_from_eccentricity

ABSCISSA, EQUATIONS = "delta", [64, 65, 66, 70, 72, 77, 132]


def curves(delta_max: float, delta_step: float) -> Curves:
    delta = delta_grid(delta_max, delta_step)
    pair = tensor_from_eccentricity(delta, 0), np.eye(2)
    values = {name: getattr(transformed, name)(*pair) for name in FOUR}
    values |= {"d_ev": eigenvalue.d_ev(*pair), "pant": geometric.pant(*pair)}
    yield from with_gaps("transformed", delta, values, *FOUR[:3])
    yield "transformed", "asymptote", delta, delta / np.sqrt(8)
