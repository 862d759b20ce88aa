"""Averages over all directions of two ellipses, in closed form. docs/numerics.md derives them."""

from functools import cached_property

import numpy as np

from colormeasures._numerics.averages import Logs, Moments, Products, Ratios
from colormeasures._numerics.checks import FloatArray
from colormeasures._numerics.pairs import TensorBlock, cross
from colormeasures._numerics.sample import CONSTANT, WeightedValues
from colormeasures._numerics.special import ComplexArray, agm_excess, dilog, third_kind

NEAR = 0.25  # below this d_ev the closed forms of V_AB and γ cancel
ROUND = 0.05  # as does that of r̄, when one ellipse is this near a circle
_ORDERS = np.arange(1, 28)  # tanh(NEAR)^26 is below rounding
_NODES = np.pi * (np.arange(28) + 0.5) / 28
_COSINES = np.cos(_ORDERS[:, None] * _NODES)


class EllipseBlock:
    """A block of pairs in the user's coordinates. The methods are those of `WeightedValues`."""

    def __init__(self, pairs: TensorBlock) -> None:
        self.pairs, g, ref = pairs, pairs.g, pairs.ref
        self.root_g, self.root_ref = np.sqrt(pairs.det_g), np.sqrt(pairs.det_ref)
        # An ellipse is the root τ = (−g12 + i √det) / g11 of its form. These are times g11 ref11.
        self.height_g, self.height_ref = self.root_g * ref[0, 0], self.root_ref * g[0, 0]
        self.shear = cross(ref[0, 1], g[0, 0], g[0, 1], ref[0, 0])
        gap = self.shear**2 + (self.height_g - self.height_ref) ** 2
        self.d: FloatArray = np.arcsinh(np.sqrt(gap / (4 * self.height_g * self.height_ref)))
        self.log_mu: FloatArray = np.log(self.root_g / self.root_ref) + pairs.log_ratio  # ⟨ln μ⟩

    @cached_property
    def shapes(self) -> list[tuple[FloatArray, ComplexArray]]:
        """For g, then ref: d_ev against a circle, and z = ρ exp(2i × angle of the short axis)."""
        shapes = []
        for m, root in (self.pairs.g, self.root_g), (self.pairs.ref, self.root_ref):
            skew = (m[0, 0] - m[1, 1]) + 2j * m[0, 1]
            d = np.arcsinh(abs(skew) / (2 * root)) / 2
            shapes.append((d, skew * (1 / (m[0, 0] + m[1, 1] + 2 * root))))
        return shapes

    @property
    def log_rms_ref(self) -> FloatArray:
        return -(np.log(self.root_ref) + self.pairs.log_size) / 2  # Eq. 35

    @cached_property
    def pole(self) -> ComplexArray:
        """Pole of the Poisson kernel that spreads directions where ref is round and g aligned."""
        ref = self.pairs.ref
        circle = (ref[0, 1] + 1j * (ref[0, 0] - self.root_ref)) / (
            ref[0, 1] + 1j * (ref[0, 0] + self.root_ref)
        )
        axis = (self.shear + 1j * (self.height_g - self.height_ref)) * (
            self.shear - 1j * (self.height_g + self.height_ref)
        )
        axis[axis == 0] = 1  # equal shapes have no axis, and need none
        return np.asarray(circle * axis.conj() / abs(axis))

    def _near_ones(self) -> WeightedValues:
        """The nearly equal pairs as a sample, whose centred sums replace the closed forms."""
        near = self.d < NEAR
        powers = np.cumprod(np.repeat(self.pole[near, None], len(_ORDERS), axis=1), axis=1)
        weights = (1 + 2 * powers.real @ _COSINES) / len(_NODES)
        rho = np.tanh(self.d[near, None])
        ratio = np.sqrt(1 + rho * (rho - 2 * _COSINES[0]))
        return WeightedValues(np.ones(1), ratio, weights)

    def ratios(self) -> Ratios:
        """Eqs. 25 and 40 to 47, in the frame where b = 0 for every pair."""
        k, p = np.exp(2 * self.d), (1 + self.pole) / (1 - self.pole)
        inverse, ratio = third_kind(k, p, np.stack([k**2, np.ones_like(k)]))
        value = np.sqrt(2 * abs(np.sqrt(ratio * inverse) - 1))
        log_scale = self.d + (np.log(ratio / inverse) - self.log_mu) / 2
        value[self.d < NEAR] = self._near_ones().ratios().v_ab
        return Ratios(np.where(self.d > 0, value, 0), log_scale)

    def logs(self) -> Logs:
        (d_g, z_g), (d_ref, z_ref) = self.shapes
        own = dilog((z_g * z_g.conj()).real) + dilog((z_ref * z_ref.conj()).real)
        value = np.sqrt(abs(own / 2 - dilog(z_g * z_ref.conj())))
        log_scale = np.log(np.cosh(d_g) / np.cosh(d_ref)) + self.log_mu / 2
        value[self.d < NEAR] = self._near_ones().logs().spread
        return Logs(np.where(self.d > 0, value, 0), log_scale)

    def products(self) -> Products:
        """Eqs. 34, 35 and 39, with R_F as an arithmetic-geometric mean."""
        flatness = _sine_cosine(self.shapes[0][0])[1]
        sine, cosine = _sine_cosine(self.d)
        return Products(sine, cosine, flatness, log_ratio=-self.log_mu / 2, log_v=self.log_rms_ref)

    def moments(self) -> Moments:
        """Eq. 30 as the cosine rule of a spherical triangle whose sides are arcsin STRESS."""
        (d_g, z_g), (d_ref, z_ref) = self.shapes
        (sin_g, cos_g), (sin_ref, cos_ref) = _sine_cosine(d_g), _sine_cosine(d_ref)
        sin_g, sin_ref = (np.where(sine > CONSTANT, sine, 0) for sine in (sin_g, sin_ref))
        spread = np.where(sin_g * sin_ref > 0, sin_g * sin_ref, np.nan)
        side = np.arctan2(*_sine_cosine(self.d))
        gap = np.arctan2(sin_g, cos_g) - np.arctan2(sin_ref, cos_ref)
        r_bar = 2 * np.sin((side + gap) / 2) * np.sin((side - gap) / 2) / spread
        near = (np.minimum(d_g, d_ref) < ROUND) & (self.d > 0)
        if near.any():
            terms = _harmonics(d_g[near], z_g[near]) * _harmonics(d_ref[near], z_ref[near]).conj()
            r_bar[near] = 1 - 2 * terms.real.sum(axis=0) / spread[near]
        rms_g, rms_ref = np.exp(self.log_rms_ref - self.log_mu / 2), np.exp(self.log_rms_ref)
        return Moments(
            np.clip(r_bar, 0, 2),
            mean_e=rms_g * cos_g,
            spread_e=rms_g * sin_g,
            mean_v=rms_ref * cos_ref,
            spread_v=rms_ref * sin_ref,
        )


class WhitenedEllipseBlock(EllipseBlock):
    """The same pairs in coordinates where ref is the unit circle."""

    @cached_property
    def shapes(self) -> list[tuple[FloatArray, ComplexArray]]:
        return [(self.d, np.tanh(self.d) + 0j), (np.zeros_like(self.d), self.pole)]

    @property
    def log_rms_ref(self) -> FloatArray:
        return np.zeros_like(self.d)

    @cached_property
    def pole(self) -> ComplexArray:
        return np.zeros_like(self.d, dtype=np.complex128)


def _sine_cosine(d: FloatArray) -> tuple[FloatArray, FloatArray]:
    """STRESS and √(1 − STRESS²) of ellipses whose d_ev is `d` (Eq. 65)."""
    excess = agm_excess(d)
    cosine = 1 / (1 + excess)
    return np.sqrt(excess * (2 + excess)) * cosine, cosine


def _harmonics(d: FloatArray, z: ComplexArray) -> ComplexArray:
    """Fourier coefficients 1, 2, … of the radius over its rms, up to sign."""
    from scipy.special import hyp2f1  # slow to import, and seldom needed

    n = np.arange(1, 14)[:, None]  # tanh(ROUND)^12 is below rounding
    series = hyp2f1(0.5, n + 0.5, n + 1.0, np.tanh(d) ** 2)
    return np.asarray(np.cumprod(z * (n - 0.5) / n, axis=0) * series / np.cosh(d))
