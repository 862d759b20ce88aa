"""Figure 6: the same ellipses before and after the transformation."""

import numpy as np

from colormeasures import continuous, transformed
from colormeasures.paper.curves import FOUR, Curves, with_gaps
from colormeasures.tensors import tensor_from_eccentricity

ABSCISSA, EQUATIONS = "delta_theta", [25, 26, 27, 29, 59, 64, 65, 66, 70]


def curves(
    delta_lambda: float, delta_gamma: float, from_deg: float, to_deg: float, points: int
) -> Curves:
    angle = np.radians(np.linspace(from_deg, to_deg, points))
    pair = tensor_from_eccentricity(delta_gamma, angle), tensor_from_eccentricity(delta_lambda, 0)
    general = {name: getattr(continuous, name)(*pair) for name in FOUR}
    whitened = {name: getattr(transformed, name)(*pair) for name in FOUR}
    yield from with_gaps("general", angle, general, *FOUR[:3])
    yield from with_gaps("transformed", angle, whitened, *FOUR[:3])
    for name in FOUR:
        yield "difference", name, angle, general[name] - whitened[name]
