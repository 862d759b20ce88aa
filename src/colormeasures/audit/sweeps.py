"""Dense curves for claims about the figures, from the cross-checked fast code.

The parameters are those of the paper's captions, whatever the workflow's config says.
"""

import numpy as np

from colormeasures import continuous, discrete, eigenvalue, geometric, transformed
from colormeasures._numerics.checks import FloatArray
from colormeasures.paper.curves import FOUR
from colormeasures.tensors import tensor_from_eccentricity as ellipse

G, V, CV, S, D_EV, PANT = range(6)  # rows of the arrays below, starting with FOUR
ANGLES = np.linspace(0, np.pi, 1801)


def general(
    dl: FloatArray | float, dg: FloatArray | float, angle: FloatArray | float
) -> FloatArray:
    pair = ellipse(dg, angle), ellipse(dl, 0)
    return np.array([getattr(continuous, name)(*pair) for name in FOUR])


def perpendicular(delta: FloatArray) -> FloatArray:
    return general(delta, delta, np.pi / 2)


def circle(delta: FloatArray) -> FloatArray:
    return general(delta, 0, 0)


def two_directions(theta: FloatArray) -> FloatArray:
    angles = theta[:, None] + [0, np.pi / 3]
    e, v = (1 / np.sqrt(1 - 0.9 * np.cos(2 * (angles - turn))) for turn in (np.pi / 4, 0))
    return np.array([getattr(discrete, name)(e, v) for name in FOUR])


def whitened(g: FloatArray, g_ref: FloatArray) -> FloatArray:
    measures = [*(getattr(transformed, name) for name in FOUR), eigenvalue.d_ev, geometric.pant]
    return np.array([measure(g, g_ref) for measure in measures])


def figure5(delta: FloatArray) -> FloatArray:
    return whitened(ellipse(delta, 0), np.eye(2))


def r_bar(delta: FloatArray | float, angle: FloatArray | float) -> FloatArray:
    return continuous.r_bar(ellipse(delta, angle), ellipse(delta, 0))
