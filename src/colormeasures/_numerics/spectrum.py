"""Whitening: the eigenvalues μ of g where g_ref is the unit ball."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from colormeasures._numerics.averages import Logs
from colormeasures._numerics.checks import FloatArray
from colormeasures._numerics.ellipses import EllipseBlock
from colormeasures._numerics.pairs import TensorBlock, blockwise, cholesky


class PlaneSpectrum(NamedTuple):
    mean: FloatArray  # ⟨ln μ⟩
    low: FloatArray  # each ln μ less that mean
    high: FloatArray


class SpaceSpectrum(NamedTuple):
    mean: FloatArray
    low: FloatArray
    middle: FloatArray
    high: FloatArray

    def mean_radius(self) -> FloatArray:
        """⟨r⟩ of the ellipsoid of this shape and determinant 1."""
        from scipy.special import elliprf  # slow to import

        return np.asarray(elliprf(*np.exp([self.low, self.middle, self.high])))

    def mean_inverse_radius(self) -> FloatArray:
        from scipy.special import elliprg

        return np.asarray(elliprg(*np.exp([self.low, self.middle, self.high])), float)

    def rms_radius(self) -> FloatArray:
        from scipy.special import elliprf

        return np.asarray(np.sqrt(elliprf(*np.exp([-self.low, -self.middle, -self.high]))))


Spectrum = PlaneSpectrum | SpaceSpectrum


def spectrum(g: ArrayLike, g_ref: ArrayLike) -> Spectrum:
    found: Spectrum = blockwise(g, g_ref, _of_pairs, _of_pairs)
    return found


def eigenvalue_logs(g: ArrayLike, g_ref: ArrayLike) -> Logs:
    """The standard deviation of ln √μ (Eq. 76), and the F of Eq. 75."""

    def logs(pairs: TensorBlock) -> Logs:
        mean, *deviations = _of_pairs(pairs)
        return Logs(np.sqrt(sum(x * x for x in deviations) / (4 * len(deviations))), -mean)

    return blockwise(g, g_ref, logs, logs)


def _of_pairs(pairs: TensorBlock) -> Spectrum:
    if len(pairs.g) == 3:
        return of_ellipsoids(pairs)
    ellipses = EllipseBlock(pairs)
    return PlaneSpectrum(ellipses.log_mu, -2 * ellipses.d, 2 * ellipses.d)


def of_ellipsoids(pairs: TensorBlock) -> SpaceSpectrum:
    g, ref = cholesky(pairs.g), cholesky(pairs.ref)
    mean = np.log(pairs.det_g / pairs.det_ref) / 3
    # The smallest is the largest of the inverse, so that both keep their relative precision.
    low, high = -np.log(_largest(ref, g)) - mean, np.log(_largest(g, ref)) - mean
    return SpaceSpectrum(mean + pairs.log_ratio, low, -(low + high), high)


def shapes(pairs: TensorBlock) -> list[SpaceSpectrum]:
    """The eigenvalues of the ellipsoids g and ref as they are stored, against the unit ball."""
    zero, one = np.zeros_like(pairs.det_g), np.ones_like(pairs.det_g)
    ball = np.eye(3)[..., None] * one
    sides = (pairs.g, pairs.det_g), (pairs.ref, pairs.det_ref)
    return [of_ellipsoids(TensorBlock(m, ball, det, one, zero, zero)) for m, det in sides]


def _largest(g: list[FloatArray], ref: list[FloatArray]) -> FloatArray:
    """Largest eigenvalue of h = M Mᵀ with M = ref⁻¹ g, from Cholesky factors.

    Near a double eigenvalue the cubic splits the two by 1e-8, but keeps their product.
    The measures are symmetric in μ, so they feel only the square of that.
    """
    m11, m22, m33 = g[0] / ref[0], g[2] / ref[2], g[5] / ref[5]
    m21 = (g[1] - ref[1] * m11) / ref[2]
    m31 = (g[3] - ref[3] * m11 - ref[4] * m21) / ref[5]
    m32 = (g[4] - ref[4] * m22) / ref[5]
    h11, h22, h33 = m11**2, m21**2 + m22**2, m31**2 + m32**2 + m33**2
    h12, h13, h23 = m11 * m21, m11 * m31, m21 * m31 + m22 * m32
    mean = (h11 + h22 + h33) / 3
    a, b, c = h11 - mean, h22 - mean, h33 - mean
    square = (a * a + b * b + c * c) / 6 + (h12**2 + h13**2 + h23**2) / 3
    det = a * (b * c - h23**2) - b * h13**2 - c * h12**2 + 2 * h12 * h13 * h23
    radius = np.sqrt(square)
    cosine = np.clip(det / np.maximum(2 * radius * square, 1e-300), -1, 1)
    return np.asarray(mean + 2 * radius * np.cos(np.arccos(cosine) / 3))
