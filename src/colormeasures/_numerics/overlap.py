"""The overlap of an ellipse or ellipsoid with a ball, for Pant's measure."""

from functools import cached_property

import numpy as np

from colormeasures._numerics.checks import FloatArray
from colormeasures._numerics.scales import Scalable
from colormeasures._numerics.spectrum import Spectrum

# The trapezoid rule in ln tan φ resolves features of any width at both ends of a quadrant.
_LOG_TAN = np.linspace(-48, 48, 385)
_COS2, _SIN2 = 1 / (1 + np.exp(2 * _LOG_TAN)), 1 / (1 + np.exp(-2 * _LOG_TAN))
_WEIGHTS = np.sqrt(_COS2 * _SIN2) / np.sqrt(_COS2 * _SIN2).sum()


class Overlap(Scalable):
    def __init__(self, spectrum: Spectrum) -> None:
        self.log_mu, self.deviations = spectrum.mean, spectrum[1:]

    @cached_property
    def shift(self) -> FloatArray:
        """ln of the optimal F over that of equal volumes."""
        if len(self.deviations) == 2:
            return np.zeros_like(self.log_mu)
        from scipy.optimize.elementwise import find_root  # slow to import

        low, _, high = self.deviations
        # R̄ is stationary there, so half the digits will do.
        bracket = low - 1e-9, high + 1e-9
        root = find_root(
            _slope, bracket, args=self.deviations, tolerances={"xatol": 1e-15, "xrtol": 1e-9}
        )
        return np.asarray(root.x)

    @property
    def log_scale(self) -> FloatArray:  # type: ignore[override]
        return self.log_mu + self.shift

    @cached_property
    def value(self) -> FloatArray:  # type: ignore[override]
        if len(self.deviations) == 3:
            return self._shifted(self.shift)
        angle = np.arctan(np.sinh(self.deviations[1] / 2))  # π/2 − φ of Eq. 131
        return np.asarray(4 * angle / (np.pi + 2 * angle))

    def at_log(self, log_f: FloatArray | float) -> FloatArray:
        return self._shifted(np.clip(log_f - self.log_mu, -200, 200))  # R̄ is 1 long before

    def _shifted(self, x: FloatArray) -> FloatArray:
        n = len(self.deviations)
        common = _area(x, self.deviations[1]) if n == 2 else _volume(x, *self.deviations)[0]
        return np.asarray(np.clip(1 - common / (1 + np.exp(-n * x / 2) - common), 0, 1))

    def pool(self, weights: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The rms of the points' values, at the F that minimises it. The weights must be flat."""
        from scipy.optimize import minimize_scalar

        def loss(log_f: float) -> float:
            return float(weights @ self.at_log(log_f) ** 2)

        # The loss saturates, so it can have a minimum at each cluster of scales.
        grid = np.unique(np.quantile(self.log_scale, np.linspace(0, 1, 33)))
        k = int(np.argmin([loss(log_f) for log_f in grid]))
        bounds = grid[max(k - 1, 0)] - grid[k], grid[min(k + 1, len(grid) - 1)] - grid[k]
        step = minimize_scalar(lambda x: loss(grid[k] + x), bounds=bounds, options={"xatol": 1e-12})
        log_f = min(grid[k], grid[k] + step.x, key=loss)
        return np.sqrt([loss(log_f)]), np.array([log_f])


def _area(x: FloatArray, high: FloatArray) -> FloatArray:
    """Area shared by a circle of eigenvalue e^x and an ellipse of e^∓high, over the ellipse's."""
    inside = np.sqrt(np.maximum(np.expm1(x + high), 0))
    outside = np.sqrt(np.maximum(np.expm1(high - x), 0) * np.exp(x + high))
    stretched = np.arctan2(outside, inside * np.exp(high))
    shared = (np.arctan2(inside, outside) * np.exp(-x) + stretched) * 2 / np.pi
    return np.where(abs(x) < high, shared, np.exp(-np.maximum(x, 0)))


def _volume(x: FloatArray, *deviations: FloatArray) -> FloatArray:
    """The same for a ball and an ellipsoid, and the share of the sphere inside the ellipsoid."""
    arrays = np.broadcast_arrays(x, *deviations)
    flat = np.exp(np.reshape(arrays, (4, -1, 1)))
    out = np.empty((2, flat.shape[1]))
    for start in range(0, flat.shape[1], 64):
        f, low, middle, high = flat[:, start : start + 64]
        # The surfaces cross on a loop around the short axis or the long one: make that the pole.
        small = f >= middle
        pole, other = np.where(small, high, low), np.where(small, low, high)
        equator = other * _COS2 + middle * _SIN2
        rise = (pole - other) * _COS2 + (pole - middle) * _SIN2
        climb = (f - other) * _COS2 + (f - middle) * _SIN2
        crossing = np.divide(climb, rise, out=np.ones_like(rise), where=abs(climb) < abs(rise))
        t = np.sqrt(abs(crossing))  # height of the loop; 1 when nested
        ball, edge = f**-1.5, np.clip(f, low, high)
        belt = t / (equator * np.sqrt(edge))  # ∫ r³ of the ellipsoid, up to the loop
        cap = np.maximum(1 - t**2, 0) / (np.sqrt(pole) * edge * (1 + t * np.sqrt(pole / edge)))
        out[0, start : start + 64] = (
            np.where(small, t * ball + cap, belt + (1 - t) * ball) @ _WEIGHTS
        )
        out[1, start : start + 64] = np.where(small, t, 1 - t) @ _WEIGHTS
    return out.reshape(2, *arrays[0].shape)


def _slope(x: FloatArray, *deviations: FloatArray) -> FloatArray:
    """Has the sign of dR̄/dx, and rises with x."""
    common, inside = _volume(x, *deviations)
    return np.asarray(inside - common / (1 + np.exp(-1.5 * x)))
