"""Averages over a finite sample: measured pairs, or the nodes of a quadrature rule.

The sums are centred, because the paper's forms √(1 − X) lose half their digits near a match.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from colormeasures._numerics.averages import Logs, Moments, Products, Ratios
from colormeasures._numerics.checks import EPS, FloatArray

CONSTANT = 4 * EPS  # a spread below this share of the mean is rounding
ROW = 4096


def _dot(a: FloatArray, b: FloatArray) -> FloatArray:
    """In rows: one long BLAS sum gathers more rounding, and depends on the number of threads."""
    whole = a.shape[-1] // ROW * ROW
    tail = np.vecdot(a[..., whole:], b[..., whole:])
    if whole:
        rows = (x[..., :whole].reshape(*x.shape[:-1], whole // ROW, ROW) for x in (a, b))
        tail = tail + np.vecdot(*rows).sum(axis=-1)
    return np.asarray(tail)


@dataclass
class WeightedValues:
    """Values `e` and `v` along the last axis, in units of e^`log_e` and e^`log_v`."""

    e: FloatArray
    v: FloatArray
    weights: FloatArray | None  # summing to one
    log_e: FloatArray | float = 0.0
    log_v: FloatArray | float = 0.0
    offset: float = 0.0  # for `moments` alone: what was taken off e and v to keep their digits

    def mean(self, a: FloatArray, b: FloatArray | None = None) -> FloatArray:
        """⟨a⟩ or ⟨a b⟩."""
        if self.weights is None:
            return np.asarray((a.sum(axis=-1) if b is None else _dot(a, b)) / a.shape[-1])
        return np.asarray(_dot(self.weights, a if b is None else a * b))

    def centred(self, a: FloatArray) -> tuple[FloatArray, FloatArray]:
        mean = self.mean(a)
        a = a - mean[..., None]
        return a - self.mean(a)[..., None], mean  # the second pass removes the mean's rounding

    def norm(self, a: FloatArray) -> FloatArray:
        return np.asarray(np.sqrt(abs(self.mean(a, a))))  # a rule's weights can be negative

    @cached_property
    def rms(self) -> tuple[FloatArray, FloatArray]:
        return self.norm(self.e), self.norm(self.v)

    def ratios(self) -> Ratios:
        ratio = self.e / self.v
        scale = np.sqrt(self.mean(ratio) / self.mean(1 / ratio))
        ratio /= scale[..., None]
        v_ab = self.norm((ratio - 1) / np.sqrt(ratio))
        return Ratios(v_ab, log_scale=np.log(scale) + (self.log_e - self.log_v))

    def logs(self) -> Logs:
        deviation, mean = self.centred(np.log(self.e / self.v))
        return Logs(spread=self.norm(deviation), log_scale=(self.log_v - self.log_e) - mean)

    def products(self) -> Products:
        rms_e, rms_v = self.rms
        cosine = self.mean(self.e, self.v) / (rms_e * rms_v)
        sine = np.sqrt(abs(1 - cosine**2))
        cancels = sine < 0.1
        if cancels.any():
            residual = self.e * (cosine * rms_v / rms_e)[..., None]
            residual -= self.v
            sine = np.where(cancels, self.norm(residual) / rms_v, sine)
        return Products(
            sine,
            cosine,
            flatness=self.mean(self.e) / rms_e,
            log_ratio=np.log(rms_e / rms_v) + (self.log_e - self.log_v),
            log_v=np.log(rms_v) + self.log_v,
        )

    def moments(self) -> Moments:
        scores, moments = [], []
        for values, log_unit in (self.e, self.log_e), (self.v, self.log_v):
            deviation, mean = self.centred(values)
            mean, spread = mean + self.offset, self.norm(deviation)
            varies = spread > CONSTANT * abs(mean)
            scores.append(deviation / np.where(varies, spread, np.nan)[..., None])
            moments += [mean * np.exp(log_unit), np.where(varies, spread, 0) * np.exp(log_unit)]
        return Moments(np.minimum(self.norm(scores[0] - scores[1]) ** 2 / 2, 2), *moments)
