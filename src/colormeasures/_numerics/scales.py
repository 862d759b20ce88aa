"""How each measure depends on its scale factor F, at one point and over a data set."""

from abc import ABC, abstractmethod
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from colormeasures._numerics.averages import Logs, Moments, Products, Ratios
from colormeasures._numerics.checks import FloatArray, common_shape, positive, require
from colormeasures._numerics.sample import CONSTANT


def _mean(weights: FloatArray, x: FloatArray) -> FloatArray:
    """Over the colour points. Their axis stays, so that the mean broadcasts against them."""
    return np.asarray(np.vecdot(weights, x))[..., None]


class Scalable(ABC):
    """A measure at each colour point, as a function of F."""

    value: FloatArray  # at each point's optimal F
    log_scale: FloatArray  # ln of that F

    @abstractmethod
    def at_log(self, log_f: FloatArray | float) -> FloatArray:
        """Each point's value at F."""

    @abstractmethod
    def pool(self, weights: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The value of all points together, and ln of their one optimal F.

        The weights sum to one along their last axis, which has length one in the results.
        """

    def at(self, scale: ArrayLike | None) -> FloatArray:
        """At a user's F, or else at the optimal one."""
        if scale is None:
            return self.value[()]
        scale = positive(scale, "scale")
        common_shape(scale=scale.shape, result=self.value.shape)
        with np.errstate(over="ignore"):  # an absurd scale is infinitely wrong
            return self.at_log(np.log(scale))[()]


class VAB(Scalable):
    def __init__(self, ratios: Ratios) -> None:
        self.value, self.log_scale = np.asarray(ratios.v_ab), ratios.log_scale

    def at_log(self, log_f: FloatArray | float) -> FloatArray:
        mismatch = np.sqrt(4 + 2 * self.value**2) * np.sinh((log_f - self.log_scale) / 2)
        return np.asarray(np.hypot(self.value, mismatch))

    def pool(self, weights: FloatArray) -> tuple[FloatArray, FloatArray]:
        middle, mass = _mean(weights, self.log_scale), weights * (2 + self.value**2)
        scales = np.exp(self.log_scale - middle)
        log_f = middle + np.log(_mean(mass, scales) / _mean(mass, 1 / scales)) / 2
        return np.sqrt(_mean(weights, self.at_log(log_f) ** 2)), log_f


class LogSpread(Scalable):
    """A standard deviation of logarithms, whose squares add (Eqs. 87 to 91)."""

    power: ClassVar[float]  # of F in a length

    def __init__(self, logs: Logs) -> None:
        self.spread, self.log_scale = logs.spread, logs.log_scale
        self.value = self.measure(logs.spread)

    @staticmethod
    def measure(spread: ArrayLike) -> FloatArray:
        return np.asarray(spread)

    def at_log(self, log_f: FloatArray | float) -> FloatArray:
        return self.measure(np.hypot(self.spread, self.power * (log_f - self.log_scale)))

    def split(self, weights: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The rms of the local spreads, and the spread of the local scales."""
        variance = _mean(weights, (self.log_scale - _mean(weights, self.log_scale)) ** 2)
        return np.sqrt(_mean(weights, self.spread**2)), self.power * np.sqrt(variance)

    def pool(self, weights: FloatArray) -> tuple[FloatArray, FloatArray]:
        return self.measure(np.hypot(*self.split(weights))), _mean(weights, self.log_scale)


class DEv(LogSpread):
    power = 0.5


class Gamma(LogSpread):
    power = 1.0

    @staticmethod
    def measure(spread: ArrayLike) -> FloatArray:
        return np.asarray(np.expm1(spread))


class Stress(Scalable):
    """The distance of F x from y, over a norm of y. For STRESS, x is ΔE and y is ΔV."""

    def __init__(self, products: Products) -> None:
        self.sine, self.cosine = products.sine, products.cosine
        self.log_xy, self.log_y = products.log_ratio, products.log_v
        self.value = np.asarray(self.sine)

    @property
    def log_scale(self) -> FloatArray:  # type: ignore[override]
        require(self.cosine > 0, "the optimal scale", "is not positive")
        return np.log(self.cosine) - self.log_xy

    def distance(self, log_f: FloatArray | float) -> FloatArray:
        return np.asarray(np.hypot(self.sine, np.exp(log_f + self.log_xy) - self.cosine))

    def at_log(self, log_f: FloatArray | float) -> FloatArray:
        return self.distance(log_f)

    def norm(self, y: FloatArray, weights: FloatArray) -> FloatArray:
        return np.sqrt(_mean(weights, y**2))

    def pool(self, weights: FloatArray) -> tuple[FloatArray, FloatArray]:
        middle = _mean(weights, self.log_xy)
        y = np.exp(self.log_y - self.log_y.max())
        x = y * np.exp(self.log_xy - middle)
        log_f = np.log(_mean(weights, x * y * self.cosine) / _mean(weights, x**2)) - middle
        error = np.sqrt(_mean(weights, (y * self.distance(log_f)) ** 2))
        return error / self.norm(y, weights), log_f


class CV(Stress):
    """For CV, x is ΔV and y is ΔE, whose norm is its mean."""

    def __init__(self, products: Products) -> None:
        require(products.flatness > 0, "delta_e", "has a mean that is not positive")
        super().__init__(products)
        self.log_xy, self.log_y = -products.log_ratio, products.log_v + products.log_ratio
        self.flatness = products.flatness
        self.value = np.asarray(self.sine / self.flatness)

    def at_log(self, log_f: FloatArray | float) -> FloatArray:
        return np.asarray(self.distance(log_f) / self.flatness)

    def norm(self, y: FloatArray, weights: FloatArray) -> FloatArray:
        return _mean(weights, y * self.flatness)


class Correlation(Scalable):
    def __init__(self, moments: Moments) -> None:
        self.value = np.asarray(moments.r_bar)
        self.sides = (moments.mean_e, moments.spread_e), (moments.mean_v, moments.spread_v)
        self.log_scale = np.zeros_like(self.value)  # r̄ has no scale factor

    def at_log(self, log_f: FloatArray | float) -> FloatArray:
        return np.asarray(self.value + np.zeros_like(log_f))

    def pool(self, weights: FloatArray) -> tuple[FloatArray, FloatArray]:
        (offset_e, spread_e), (offset_v, spread_v) = (
            _standardised(mean, spread, weights) for mean, spread in self.sides
        )
        between = ((offset_e - offset_v) ** 2 + (spread_e - spread_v) ** 2) / 2
        r_bar = _mean(weights, between + spread_e * spread_v * np.nan_to_num(self.value))
        return r_bar, np.zeros_like(r_bar)


def _standardised(
    mean: FloatArray, spread: FloatArray, weights: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """Each point's offset from the common mean, and its spread, over the spread of all points."""
    size = np.hypot(mean, spread).max()
    offset = mean / size - _mean(weights, mean) / size
    offset, spread = offset - _mean(weights, offset), spread / size
    total = np.sqrt(_mean(weights, offset**2 + spread**2))
    total = np.where(total > CONSTANT, total, np.nan)
    return offset / total, spread / total
