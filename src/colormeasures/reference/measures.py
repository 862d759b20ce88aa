"""Each measure from its definition. Call these within `quadrature.precision`."""

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import pairwise
from operator import mul, truediv

from mpmath import mp

from colormeasures.reference.quadrature import (
    Matrix,
    Number,
    digits,
    forms,
    line,
    on_circle,
    precision,
    zeros,
)


def tensor(delta: Number, angle: Number = 0, size: Number = 1) -> Matrix:
    """The ellipse of eccentricity `delta` with its long axis at `angle`, and √det = `size`."""
    delta, turn = mp.mpf(delta), 2 * angle / mp.pi
    cos, sin = delta * mp.cospi(turn), delta * mp.sinpi(turn)
    return mp.matrix([[1 - cos, -sin], [-sin, 1 + cos]]) * size / mp.sqrt(1 - delta**2)


def ellipsoid(delta_12: Number, delta_23: Number) -> Matrix:
    """The diagonal tensor with the two eccentricities of Eq. 79."""
    first, second = ((1 + mp.mpf(d)) / (1 - mp.mpf(d)) for d in (delta_12, delta_23))
    return mp.diag([1, first, first * second])


def radius(g: Matrix, angle: Number) -> Number:
    """Eq. 21."""
    cos, sin = mp.cos_sin(angle)
    return 1 / mp.sqrt(g[0, 0] * cos**2 + 2 * g[0, 1] * cos * sin + g[1, 1] * sin**2)


class Pairs:
    """Weighted pairs (ΔE, ΔV). Each measure takes the scale factor F, optimal by default."""

    def __init__(
        self, e: Sequence[Number], v: Sequence[Number], weights: Sequence[Number] | None = None
    ) -> None:
        self.e, self.v = list(map(mp.convert, e)), list(map(mp.convert, v))
        self.weights = [mp.one] * len(self.e) if weights is None else weights
        self.total = mp.fsum(self.weights)

    def mean(self, f: Callable[[Number, Number], Number]) -> Number:
        return mp.fdot(self.weights, map(f, self.e, self.v)) / self.total

    def _two_moments(self, x: Sequence[Number]) -> tuple[Number, Number, list[Number]]:
        weighted = list(map(mul, self.weights, x))
        return mp.fsum(weighted) / self.total, mp.fdot(weighted, x) / self.total, weighted

    @cached_property
    def moments(self) -> tuple[Number, ...]:
        """⟨ΔE²⟩, ⟨ΔV²⟩, ⟨ΔE ΔV⟩, ⟨ΔE⟩ and ⟨ΔV⟩."""
        (e, ee, weighted), (v, vv, _) = self._two_moments(self.e), self._two_moments(self.v)
        return ee, vv, mp.fdot(weighted, self.v) / self.total, e, v

    @cached_property
    def ratios(self) -> tuple[Number, Number]:
        return self.mean(truediv), self.mean(lambda e, v: v / e)

    @cached_property
    def logs(self) -> tuple[Number, Number]:
        return self._two_moments([mp.ln(e / v) for e, v in zip(self.e, self.v)])[:2]

    def v_ab(self, f: Number = None) -> Number:
        """Eq. 3, multiplied out."""
        ratio, inverse = self.ratios
        f = mp.sqrt(ratio / inverse) if f is None else f
        return _root(ratio / f - 2 + f * inverse)

    def gamma_bar(self, f: Number = None) -> Number:
        """Eq. 6, multiplied out."""
        first, second = self.logs
        log_f = -first if f is None else mp.ln(f)
        return mp.expm1(_root(second + 2 * log_f * first + log_f**2))

    def cv(self, f: Number = None) -> Number:
        """Eq. 9, multiplied out."""
        ee, vv, ev, e, _ = self.moments
        f = ev / vv if f is None else f
        return _root((ee - 2 * f * ev + f * f * vv) / e**2)

    def stress(self, f: Number = None) -> Number:
        """Eq. 14, multiplied out."""
        ee, vv, ev, _, _ = self.moments
        f = ev / ee if f is None else f
        return _root((f * f * ee - 2 * f * ev + vv) / vv)

    def pf3(self) -> Number:
        return (self.v_ab() + self.gamma_bar() + self.cv()) / 3

    def r_bar(self) -> Number:
        """Eq. 12."""
        ee, vv, ev, e, v = self.moments
        spread = _root(1 - e * e / ee) * _root(1 - v * v / vv) * mp.sqrt(ee * vv)
        return 1 - (ev - e * v) / spread if spread else mp.nan


def _root(square: Number) -> Number:
    """The square root, and exactly zero for what is only rounding."""
    return mp.sqrt(square) if square > 1000 * mp.eps else mp.zero


def continuous(g: Matrix, g_ref: Matrix) -> Pairs:
    """All directions, with the radius of `g` as ΔE and that of `g_ref` as ΔV."""
    values, weights = forms(g, g_ref)
    e, v = (
        form if x == mp.eye(x.rows) else [1 / mp.sqrt(q) for q in form]
        for x, form in zip((g, g_ref), values)
    )
    return Pairs(e, v, weights)


def eigenvalues(g: Matrix, g_ref: Matrix) -> list[Number]:
    """The μ of g relative to g_ref, from small to large."""
    whiten = mp.cholesky(g_ref, tol=0) ** -1
    return list(mp.eigsy(whiten * g * whiten.T, eigvals_only=True))


def transformed(g: Matrix, g_ref: Matrix) -> Pairs:
    return continuous(mp.diag(eigenvalues(g, g_ref)), mp.eye(g.rows))


def d_ev(g: Matrix, g_ref: Matrix, f: Number = None) -> Number:
    """Eq. 74, with μ scaled by F."""
    logs = [mp.ln(mu) for mu in eigenvalues(g, g_ref)]
    log_f = -mp.fsum(logs) / len(logs) if f is None else mp.ln(f)
    return _root(mp.fsum((x + log_f) ** 2 for x in logs) / (4 * len(logs)))


def areas(g: Matrix, g_ref: Matrix) -> tuple[Number, Number]:
    """Of the intersection and the union of two ellipses: ∫ r² dθ / 2 of the inner and the outer."""
    gap = g - g_ref
    mean, cos, sin = (gap[0, 0] + gap[1, 1]) / 2, (gap[0, 0] - gap[1, 1]) / 2, gap[0, 1]
    cuts = [mp.zero, +mp.pi]
    if abs(mean) < mp.hypot(cos, sin):  # the outlines cross, at a kink of the integrand
        centre, half = mp.atan2(sin, cos) / 2, mp.acos(-mean / mp.hypot(cos, sin)) / 2
        cuts = [centre - half, centre + half, centre - half + mp.pi]
    rule = [node for a, b in pairwise(cuts) for node in line(a, b, zeros(g) + zeros(g_ref))]
    squares = [sorted(1 / q for q in pair) for pair in zip(*on_circle([g, g_ref], rule))]
    inner, outer = (mp.fdot((w for _, w in rule), side) for side in zip(*squares))
    return inner, outer


def pant(g: Matrix, g_ref: Matrix, f: Number = None) -> Number:
    """One minus Eq. 19, with g_ref scaled by F."""
    if g.rows == 2:
        f = mp.sqrt(_det(g) / _det(g_ref)) if f is None else f  # the audit minimises to check it
        intersection, union = areas(g, f * g_ref)
        return 1 - intersection / union
    mu = eigenvalues(g, g_ref)
    own = 1 / mp.sqrt(mp.fprod(mu))
    if f is None:
        if not _root((mu[2] / mu[0] - 1) ** 2):
            return mp.zero

        def scale(share: Number) -> Number:
            return mu[0] * (mu[2] / mu[0]) ** share

        half = digits() // 2 + 1  # at a minimum, half the digits of F give all those of R̄

        def slope(share: Number) -> Number:
            """d(shared) / d(ball) is the share of the sphere inside, so this vanishes with R̄'."""
            with precision(half):
                shared, inside = _shared_volume(mu, scale(share))
                return inside - shared / (own + scale(share) ** -1.5)

        share, tol = (1 + mp.ln(mu[1] / mu[0]) / mp.ln(mu[2] / mu[0])) / 3, mp.mpf(10) ** -half
        if abs(slope(share)) > tol:  # equal volumes, which are optimal when μ₂² = μ₁μ₃
            share = mp.findroot(slope, (share, share + 0.02), tol=tol)
        f = scale(share)
    shared = _shared_volume(mu, f)[0]
    return 1 - shared / (own + f**-1.5 - shared)


def _det(g: Matrix) -> Number:
    return g[0, 0] * g[1, 1] - g[0, 1] ** 2


def _shared_volume(mu: Sequence[Number], f: Number) -> tuple[Number, Number]:
    """⟨min(r, F^(−1/2))³⟩ over the sphere, and the share of directions in which r is larger."""
    ball = f**-1.5
    if not mu[0] < f < mu[2]:
        return min(ball, 1 / mp.sqrt(mp.fprod(mu))), mp.one if f > mu[0] else mp.zero
    x, y, z = mu if f > mu[1] else reversed(mu)  # then the surfaces cross on every meridian
    rule = [(mp.zero, mp.pi / 2)]
    if x != y:
        poles = [mp.acos(mp.sqrt((level - y) / (x - y))) for level in (0, f, z)]
        # At F = μ₂ two branch points merge at the end of the range, and the integrand is smooth.
        poles = [p for p in poles if abs(p.imag) > mp.mpf(10) ** -(digits() // 2 + 3)]
        rule = line(mp.zero, mp.pi / 2, [*poles, mp.mpc(mp.pi / 4, 1.5)])
    equators = [y + (x - y) * mp.cos(azimuth) ** 2 for azimuth, _ in rule]
    heights, weights = [mp.sqrt((f - m) / (z - m)) for m in equators], [w for _, w in rule]
    # ∫ (m + (z − m) t²)^(−3/2) dt is t / (m √(m + (z − m) t²)).
    over_m = list(map(truediv, weights, equators))
    t, belt, whole = (
        integral * 2 / mp.pi
        for integral in (
            mp.fdot(weights, heights),
            mp.fdot(over_m, heights) / mp.sqrt(f),
            mp.fsum(over_m) / mp.sqrt(z),
        )
    )
    return (t * ball + whole - belt, t) if z > f else (belt + (1 - t) * ball, 1 - t)
