"""Gauss rules of any precision for integrands whose complex singularities are known."""

import cmath
import math
from collections.abc import Sequence
from contextlib import AbstractContextManager
from functools import cache
from typing import Any

from mpmath import mp

Number = Any  # mpmath has no type annotations
Matrix = Any
Rule = list[tuple[Any, Number]]  # nodes and weights

GUARD = 25  # digits that √(1 − X) may cancel


def precision(digits: int) -> AbstractContextManager[None]:
    """Within this context, averages are correct to `digits` digits."""
    context: AbstractContextManager[None] = mp.workdps(digits + GUARD)
    return context


def digits() -> int:
    return max(int(mp.dps) - GUARD, 15)


@cache
def _gauss(n: int, bits: int) -> Rule:
    """Gauss-Legendre for even n. mpmath's own comes only in sizes 3 × 2^k.

    Newton's method runs on integers, in units of 2^−shift, which is many times quicker.
    """
    shift = bits + 32
    rule, one = [], 1 << shift
    for k in range(n // 2):
        x, step = int(math.cos(math.pi * (k + 0.75) / (n + 0.5)) * 2**53) << (shift - 53), one
        while abs(step) >> 24:
            before, value = one, x  # Legendre's polynomials, by their recurrence
            for m in range(2, n + 1):
                before, value = value, (((2 * m - 1) * x * value >> shift) - (m - 1) * before) // m
            slope = n * (before * one - x * value) // (one - (x * x >> shift))
            step = value * one // slope
            x -= step
        node, weight = (
            mp.ldexp(mp.mpf(x), -shift),
            mp.mpf(2 * one**4) / ((one**2 - x * x) * slope**2),
        )
        rule += [(node, weight), (-node, weight)]
    return rule


def _count(rate: float) -> int:
    """Nodes for an error of exp(−2 n rate), and two more because variances are small."""
    return 2 + math.ceil((digits() + 2) * math.log(10) / (2 * rate))


def line(a: Number, b: Number, poles: Sequence[Number]) -> Rule:
    """A rule for the integral over [a, b], halved until each panel is clear of `poles`."""
    middle, half = (a + b) / 2, (b - a) / 2
    # The rate is that of the largest Bernstein ellipse without a pole.
    rate = min([9, *(cmath.acosh(complex((p - middle) / half)).real for p in poles)])
    if rate < 0.6:
        return line(a, middle, poles) + line(middle, b, poles)
    n = 4 * math.ceil(_count(rate) / 4)  # few sizes, so that their nodes are reused
    return [(middle + half * x, half * w) for x, w in _gauss(n, mp.prec)]


def _height(g: Matrix) -> Number:
    """How far from the real axis the angles lie at which a 2 × 2 form vanishes."""
    delta = mp.hypot(g[0, 0] - g[1, 1], 2 * g[0, 1]) / (g[0, 0] + g[1, 1])
    return mp.acosh(1 / max(delta, mp.eps)) / 2


def zeros(g: Matrix) -> list[Number]:
    """Those angles near [−π, 2π], brought nearer for a round form, as cos 2θ grows out there."""
    long_axis = mp.atan2(-2 * g[0, 1], g[1, 1] - g[0, 0]) / 2
    return [mp.mpc(long_axis + k * mp.pi, min(_height(g), 2)) for k in (-1, 0, 1, 2)]


def circle(*tensors: Matrix) -> Rule:
    """Angles and weights for the mean over directions of functions of 2 × 2 `tensors`."""
    aligned = not any(g[0, 1] for g in tensors)
    if aligned and all(g[0, 0] == g[1, 1] for g in tensors):
        return [(mp.zero, mp.one)]
    end, height = mp.pi / 2 if aligned else +mp.pi, float(min(map(_height, tensors)))
    if height < 0.15:
        return [(x, w / end) for x, w in line(mp.zero, end, [p for g in tensors for p in zeros(g)])]
    # The midpoint rule suits a mild periodic function.
    n = math.ceil(_count(height) / (2 if aligned else 1))
    step, weight = end / n, mp.one / n
    return [((k + 0.5) * step, weight) for k in range(n)]


def _heights(poles: Sequence[Number]) -> Rule:
    """A rule on [0, 1] for an even function. t = width sinh u moves imaginary poles away."""
    if not poles or any(p.real for p in poles):
        return line(mp.zero, mp.one, poles)
    width = min(map(abs, poles))
    end = mp.asinh(1 / width)
    rule = line(-end, end, [mp.mpc(0, mp.pi / 2)])
    return [(width * mp.sinh(u), width * mp.cosh(u) * w) for u, w in rule if u > 0]


def forms(*tensors: Matrix) -> tuple[list[list[Number]], list[Number]]:
    """xᵀ g x for each tensor at the nodes x of a rule for all directions, and the weights."""
    if tensors[0].rows == 2:
        rule = circle(*tensors)
        return on_circle(tensors, rule), [w for _, w in rule]
    if any(g[i, j] for g in tensors for i, j in ((0, 1), (0, 2), (1, 2))):
        return _askew(tensors)
    # Diagonal tensors: the pole goes on the axis of a spheroid, which then needs one azimuth.
    i, j, k = min(
        [(0, 1, 2), (1, 2, 0), (0, 2, 1)],
        key=lambda axes: any(g[axes[0], axes[0]] != g[axes[1], axes[1]] for g in tensors),
    )
    sections = [mp.diag([g[i, i], g[j, j]]) for g in tensors]
    azimuths = circle(*sections)
    pairs = [(g[m, m], g[k, k]) for g in tensors for m in (i, j)]
    heights = _heights([mp.sqrt(m / (m - z)) for m, z in pairs if m != z])
    squares = [t * t for t, _ in heights]
    values = []
    for g, equator in zip(tensors, on_circle(sections, azimuths)):
        rises = [g[k, k] - m for m in equator]
        values.append([m + rise * t2 for m, rise in zip(equator, rises) for t2 in squares])
    return values, [u * w for _, u in azimuths for _, w in heights]


def on_circle(tensors: Sequence[Matrix], rule: Rule) -> list[list[Number]]:
    """xᵀ g x for each 2 × 2 tensor, at each angle of the rule."""
    waves = [mp.cos_sin(2 * angle) for angle, _ in rule]
    terms = [((g[0, 0] + g[1, 1]) / 2, (g[0, 0] - g[1, 1]) / 2, g[0, 1]) for g in tensors]
    return [[mean + a * cos + b * sin for cos, sin in waves] for mean, a, b in terms]


def _askew(tensors: Sequence[Matrix]) -> tuple[list[list[Number]], list[Number]]:
    """Meridians of a hemisphere. Slow, but only tests need it."""
    spectra = [mp.eigsy(g, eigvals_only=True) for g in tensors]
    height = mp.atanh(min(0.9, *(mp.sqrt(mu[0] / mu[2]) for mu in spectra)))
    count = int((digits() + 2) * mp.log(10) / height) + 1  # the trapezoid rule, in azimuth
    values: list[list[Number]] = [[] for _ in tensors]
    weights = []
    for k in range(count):
        cos, sin = mp.cos_sin(2 * mp.pi * k / count)
        plane = mp.matrix([[0, cos], [0, sin], [1, 0]])
        sections = [plane.T * g * plane for g in tensors]
        rule = line(mp.zero, mp.pi / 2, [p for g in sections for p in zeros(g)])
        for collected, new in zip(values, on_circle(sections, rule)):
            collected += new
        weights += [w * mp.sin(angle) / count for angle, w in rule]
    return values, weights
