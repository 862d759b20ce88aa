"""The averages of two tensors' radii over all directions, for ellipses and for ellipsoids."""

import numpy as np
from numpy.typing import ArrayLike

from colormeasures._errors import InputError
from colormeasures._numerics import ellipsoids, whitened
from colormeasures._numerics.averages import Logs, Moments, Products, Ratios
from colormeasures._numerics.ellipses import EllipseBlock, WhitenedEllipseBlock
from colormeasures._numerics.pairs import TensorBlock, blockwise
from colormeasures._numerics.sample import WeightedValues

DIRECTIONS = 48


def ratios(g: ArrayLike, g_ref: ArrayLike) -> Ratios:
    return blockwise(g, g_ref, lambda x: EllipseBlock(x).ratios(), ellipsoids.ratios)


def logs(g: ArrayLike, g_ref: ArrayLike) -> Logs:
    return blockwise(g, g_ref, lambda x: EllipseBlock(x).logs(), ellipsoids.logs)


def products(g: ArrayLike, g_ref: ArrayLike) -> Products:
    return blockwise(g, g_ref, lambda x: EllipseBlock(x).products(), ellipsoids.products)


def moments(g: ArrayLike, g_ref: ArrayLike) -> Moments:
    return blockwise(g, g_ref, lambda x: EllipseBlock(x).moments(), ellipsoids.moments)


def whitened_ratios(g: ArrayLike, g_ref: ArrayLike) -> Ratios:
    return blockwise(g, g_ref, lambda x: WhitenedEllipseBlock(x).ratios(), whitened.ratios)


def whitened_logs(g: ArrayLike, g_ref: ArrayLike) -> Logs:
    return blockwise(g, g_ref, lambda x: WhitenedEllipseBlock(x).logs(), whitened.logs)


def whitened_products(g: ArrayLike, g_ref: ArrayLike) -> Products:
    return blockwise(g, g_ref, lambda x: WhitenedEllipseBlock(x).products(), whitened.products)


def sampled_products(g: ArrayLike, g_ref: ArrayLike, directions: int = DIRECTIONS) -> Products:
    if not isinstance(directions, int | np.integer) or not 3 <= directions <= 720:
        raise InputError(f"directions is {directions!r}, not a whole number from 3 to 720")

    def refuse(pairs: TensorBlock) -> Products:
        raise InputError("g and g_ref are ellipsoids; the sampled variant is for ellipses")

    return blockwise(g, g_ref, lambda x: _sample(x, directions).products(), refuse)


def _sample(pairs: TensorBlock, directions: int) -> WeightedValues:
    e, ref = EllipseBlock(pairs), pairs.ref
    # The long axis where the Cholesky factor whitens ref, turned to where its square root does.
    axis = np.arctan2(e.height_g - e.height_ref, e.shear)
    axis -= np.arctan2(e.height_g + e.height_ref, e.shear)
    axis = np.arctan2(ref[0, 1], ref[0, 0] + e.root_ref) - axis / 2
    angle = 2 * np.pi * np.arange(directions) / directions - axis[:, None]
    radius = 1 / np.sqrt(1 + np.expm1(4 * e.d[:, None]) * np.sin(angle) ** 2)
    return WeightedValues(radius, np.ones_like(radius), None, e.d - e.log_mu / 2)
