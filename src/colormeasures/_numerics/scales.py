"""How each measure depends on its scale factor F, at one point and over a data set."""

from abc import ABC, abstractmethod
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from colormeasures._numerics.averages import Logs, Moments, Products, Ratios
from colormeasures._numerics.checks import FloatArray, common_shape, positive, require
from colormeasures._numerics.sample import CONSTANT


class Scalable(ABC):
    """A measure at each colour point, as a function of F."""

    value: FloatArray  # at each point's optimal F
    log_scale: FloatArray  # ln of that F

    @abstractmethod
    def at_log(self, log_f: FloatArray | float) -> FloatArray:
        """Each point's value at F."""

    @abstractmethod
    def pool(self, weights: FloatArray) -> tuple[float, float]:
        """The value of all points together, and ln of their one optimal F."""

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

    def pool(self, weights: FloatArray) -> tuple[float, float]:
        middle, mass = weights @ self.log_scale, weights * (2 + self.value**2)
        scales = np.exp(self.log_scale - middle)
        log_f = middle + np.log((mass @ scales) / (mass @ (1 / scales))) / 2
        return float(np.sqrt(weights @ self.at_log(log_f) ** 2)), float(log_f)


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

    def split(self, weights: FloatArray) -> tuple[float, float]:
        """The rms of the local spreads, and the spread of the local scales."""
        variance = weights @ (self.log_scale - weights @ self.log_scale) ** 2
        return float(np.sqrt(weights @ self.spread**2)), float(self.power * np.sqrt(variance))

    def pool(self, weights: FloatArray) -> tuple[float, float]:
        return float(self.measure(np.hypot(*self.split(weights)))), float(weights @ self.log_scale)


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

    def norm(self, y: FloatArray, weights: FloatArray) -> float:
        return float(np.sqrt(weights @ y**2))

    def pool(self, weights: FloatArray) -> tuple[float, float]:
        middle = weights @ self.log_xy
        y = np.exp(self.log_y - self.log_y.max())
        x = y * np.exp(self.log_xy - middle)
        log_f = np.log((weights @ (x * y * self.cosine)) / (weights @ x**2)) - middle
        return np.sqrt(weights @ (y * self.distance(log_f)) ** 2) / self.norm(y, weights), log_f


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

    def norm(self, y: FloatArray, weights: FloatArray) -> float:
        return float(weights @ (y * self.flatness))


class Correlation(Scalable):
    def __init__(self, moments: Moments) -> None:
        self.value = np.asarray(moments.r_bar)
        self.sides = (moments.mean_e, moments.spread_e), (moments.mean_v, moments.spread_v)
        self.log_scale = np.zeros_like(self.value)  # r̄ has no scale factor

    def at_log(self, log_f: FloatArray | float) -> FloatArray:
        return np.asarray(self.value + np.zeros_like(log_f))

    def pool(self, weights: FloatArray) -> tuple[float, float]:
        scores = []
        for mean, spread in self.sides:
            size = np.hypot(mean, spread).max()
            offset = mean / size - weights @ mean / size
            offset, spread = offset - weights @ offset, spread / size
            total = np.sqrt(weights @ (offset**2 + spread**2))
            scores.append(np.stack([offset, spread]) / (total if total > CONSTANT else np.nan))
        between = ((scores[0] - scores[1]) ** 2).sum(axis=0) / 2
        return weights @ (between + scores[0][1] * scores[1][1] * np.nan_to_num(self.value)), 0.0
