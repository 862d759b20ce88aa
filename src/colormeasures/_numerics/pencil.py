"""Averages over all directions of two ellipsoids, as integrals along their pencil.

For a unit vector x let a and b be the forms of g and ref, and m = (1 − u) a + u b. Each average
is an integral over 0 < u < 1 of a mean of (b − a) / m or of its square. So flat ellipsoids need
no fine rule on the sphere, and nothing cancels for nearly equal ones. docs/numerics.md derives
the integrals.
"""

from collections import defaultdict
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from colormeasures._numerics.averages import Logs, Moments, Products, Ratios
from colormeasures._numerics.checks import FloatArray
from colormeasures._numerics.pairs import TensorBlock, cholesky, cross
from colormeasures._numerics.spectrum import shapes

# The rules are in ln t, with t = u / (1 − u), and in ln s. All singularities are π off the axis.
STEP = 0.45  # the largest that leaves only rounding, found by trial
GROWTH = 1.5  # outer steps grow e-fold over this length; a shorter one costs digits
TAIL = 70  # the slowest integrand has fallen by exp(−TAIL / 2) this far out
SPAN_STEP = 2  # spans are rounded up to multiples of this, so that pairs share their rules
# How many go at a time, so that temporaries stay in the cache.
PAIRS = 64
ROWS = 400  # a row is a pair at one node u
NEXT, LAST = [1, 2, 0], [2, 0, 1]  # for each axis, the two others


class Rule(NamedTuple):
    """Nodes for the integrals over u and over s."""

    u: FloatArray
    rest: FloatArray  # 1 − u, with its own digits
    du: FloatArray
    s: FloatArray
    ds: FloatArray


def _trapezoid(low: float, high: float) -> tuple[FloatArray, FloatArray]:
    """A rule for the whole line: equal steps from `low` to `high`, and growing ones outside."""
    middle, half = (low + high) / 2, (high - low) / 2
    count = int((half + TAIL) / STEP)
    x = STEP * np.arange(-count, count + 1)
    stretch = np.exp(-half / GROWTH) / 2
    nodes = x + stretch * np.sinh(x / GROWTH)
    weights = STEP * (1 + stretch * np.cosh(x / GROWTH) / GROWTH)
    needed = abs(nodes) < half + TAIL
    return middle + nodes[needed], weights[needed]


@cache
def _rule(contrast: float, flatness: float) -> Rule:
    """For |ln(a / b)| up to `contrast`, and eigenvalues between exp(−`flatness`) and one."""
    log_t, d_log_t = _trapezoid(-contrast, contrast)
    log_s, d_log_s = _trapezoid(0, flatness)
    u, rest, s = 1 / (1 + np.exp(-log_t)), 1 / (1 + np.exp(log_t)), np.exp(log_s)
    return Rule(u, rest, u * rest * d_log_t, s, s * d_log_s)


class Pencil(NamedTuple):
    """Pairs at trace one, along the three axes that make both diagonal and their sum the unit."""

    a: FloatArray  # the diagonal of g, of shape (3, N)
    b: FloatArray  # that of ref
    squares: FloatArray  # the squared lengths of the axes
    det: FloatArray  # of the sum

    def select(self, chosen: list[int]) -> "Pencil":
        return Pencil(*(x[..., chosen] for x in self))


def _whitening(m: FloatArray) -> FloatArray:
    """The inverse of the Cholesky factor of `m` (3, 3, N), of shape (N, 3, 3)."""
    l11, l21, l22, l31, l32, l33 = cholesky(m)
    inverse = np.zeros((len(l11), 3, 3))
    inverse[:, 0, 0], inverse[:, 1, 1], inverse[:, 2, 2] = 1 / l11, 1 / l22, 1 / l33
    inverse[:, 1, 0], inverse[:, 2, 1] = -l21 / (l11 * l22), -l32 / (l22 * l33)
    inverse[:, 2, 0] = (l21 * l32 - l22 * l31) / (l11 * l22 * l33)
    return inverse


def _diagonalised(pairs: TensorBlock) -> Pencil:
    trace_g, trace_ref = np.trace(pairs.g), np.trace(pairs.ref)
    g, ref = pairs.g / trace_g, pairs.ref / trace_ref
    # ref − g with extra bits, as flat tensors would magnify the rounding of those divisions.
    difference = cross(pairs.ref, trace_g, pairs.g, trace_ref) / (trace_g * trace_ref)
    whiten = _whitening(g + ref)
    gaps, turn = np.linalg.eigh(whiten @ difference.transpose(2, 0, 1) @ whiten.mT)
    axes = turn.mT @ whiten
    a, b = (np.vecdot(axes @ m.transpose(2, 0, 1), axes) for m in (g, ref))
    least = np.minimum(a, b)  # adding the gap to it keeps the digits of both, and of b − a
    return Pencil(
        a=(least + np.maximum(-gaps, 0)).T,
        b=(least + np.maximum(gaps, 0)).T,
        squares=np.vecdot(axes, axes).T,
        det=whiten.diagonal(axis1=1, axis2=2).prod(axis=1) ** -2,
    )


class Cubics(NamedTuple):
    """D = det(1 + s M) = 1 + s + c₂ s² + c₃ s³ for tensors M of the pencil, of shape (2, N, K)."""

    value: FloatArray  # c₂ and c₃
    slope: FloatArray  # their derivatives by u
    bend: FloatArray  # and their second derivatives


def _cubics(pencil: Pencil, u: FloatArray, rest: FloatArray) -> Cubics:
    """Sums of products, so that D has no cancellation and its derivatives vanish with b − a."""
    a, b, squares = pencil.a[..., None], pencil.b[..., None], pencil.squares[..., None]
    diagonal = a * rest + b * u
    rates = (b - a) / diagonal
    c3 = pencil.det[:, None] * diagonal.prod(axis=0)
    minors = c3 * squares / diagonal
    sums, products = rates[NEXT] + rates[LAST], rates[NEXT] * rates[LAST]
    return Cubics(
        value=np.stack([minors.sum(axis=0), c3]),
        slope=np.stack([(minors * sums).sum(axis=0), c3 * rates.sum(axis=0)]),
        bend=2 * np.stack([(minors * products).sum(axis=0), c3 * products.sum(axis=0)]),
    )


def _derivatives(
    cubics: Cubics, s: FloatArray, weights: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """The first and the second derivative by u of the sum of `weights` / √D over the nodes `s`."""
    # D is divided by (1 + s)³, so that its powers do not overflow. The weights make up for that.
    damped = 1 + s
    terms = np.stack([damped, s**2, s**3]) / damped**3
    weights_3 = (terms[1:] * weights / damped**1.5).T
    weights_5 = (np.stack([s**4, s**5, s**6]) / damped**6 * weights / damped**1.5).T
    shape = cubics.value.shape[1:]
    coefficients = np.stack([np.ones(shape), *cubics.value], axis=-1).reshape(-1, 3)
    over_3, over_5 = np.empty((len(coefficients), 2)), np.empty((len(coefficients), 3))
    for start in range(0, len(coefficients), ROWS):
        rows = slice(start, start + ROWS)
        inverse = coefficients[rows] @ terms
        np.reciprocal(inverse, out=inverse)
        power = np.sqrt(inverse)
        power *= inverse
        over_3[rows] = power @ weights_3
        power *= inverse
        over_5[rows] = power @ weights_5
    s2, s3 = over_3.T.reshape(2, *shape)  # sums of s² and s³ over D^(3/2)
    s4, s5, s6 = over_5.T.reshape(3, *shape)  # of s⁴, s⁵ and s⁶ over D^(5/2)
    (slope_2, slope_3), (bend_2, bend_3) = cubics.slope, cubics.bend
    squared_slope = slope_2**2 * s4 + 2 * slope_2 * slope_3 * s5 + slope_3**2 * s6
    first = -(slope_2 * s2 + slope_3 * s3) / 2
    second = 3 / 4 * squared_slope - (bend_2 * s2 + bend_3 * s3) / 2
    return first, second


def _contrasts(pencil: Pencil, rule: Rule) -> tuple[FloatArray, FloatArray]:
    """⟨(b − a) / m⟩ and ⟨(b − a)² / m²⟩ at each node u."""
    first, second = _derivatives(_cubics(pencil, rule.u, rule.rest), rule.s, rule.ds / rule.s)
    return -first, second


def _integrated(
    pairs: TensorBlock, count: int, integrals: Callable[[Pencil, Rule], tuple[FloatArray, ...]]
) -> FloatArray:
    """`count` integrals of each pair, on the rule that its own flatness needs."""
    pencil = _diagonalised(pairs)
    contrast = abs(np.log(pencil.a / pencil.b)).max(axis=0)
    # tr M⁻¹ exceeds the inverse of the least eigenvalue, and is largest at an end of the pencil.
    flatness = np.log([(pencil.squares / end).sum(axis=0) for end in (pencil.a, pencil.b)]).max(0)
    spans = SPAN_STEP * np.ceil(np.stack([contrast, flatness], axis=1) / SPAN_STEP)
    groups = defaultdict(list)
    for index, span in enumerate(spans.tolist()):
        groups[tuple(span)].append(index)
    found = np.empty((count, len(spans)))
    for span, group in groups.items():
        for start in range(0, len(group), PAIRS):
            part = group[start : start + PAIRS]
            found[:, part] = integrals(pencil.select(part), _rule(*span))
    return found


def _log_sizes(pairs: TensorBlock) -> FloatArray:
    """ln(tr g / tr ref) of the tensors as they were given."""
    return np.asarray(pairs.log_ratio + np.log(np.trace(pairs.g) / np.trace(pairs.ref)))


def ratios(pairs: TensorBlock) -> Ratios:
    def integrals(pencil: Pencil, rule: Rule) -> tuple[FloatArray, ...]:
        """The sum of ⟨√(b/a)⟩ and ⟨√(a/b)⟩ less two, and their difference."""
        mean, square = _contrasts(pencil, rule)
        root = np.sqrt(rule.u * rule.rest)
        return 2 / np.pi * (square @ (root * rule.du)), mean @ (rule.du / root) / np.pi

    excess, difference = _integrated(pairs, 2, integrals)
    product = excess + (excess**2 - difference**2) / 4  # that of the two means, less one
    v_ab = np.sqrt(2 * abs(product) / (1 + np.sqrt(1 + product)))  # Eq. 25
    return Ratios(v_ab, log_scale=np.arctanh(difference / (2 + excess)) - _log_sizes(pairs) / 2)


def logs(pairs: TensorBlock) -> Logs:
    def integrals(pencil: Pencil, rule: Rule) -> tuple[FloatArray, ...]:
        """⟨ln(b/a)⟩ and ⟨ln²(b/a)⟩."""
        mean, square = _contrasts(pencil, rule)
        entropy = rule.u * np.log1p(rule.rest / rule.u) + rule.rest * np.log1p(rule.u / rule.rest)
        return mean @ rule.du, 2 * (square @ (entropy * rule.du))

    mean, square = _integrated(pairs, 2, integrals)
    return Logs(np.sqrt(abs(square - mean**2)) / 2, log_scale=(_log_sizes(pairs) - mean) / 2)


def products(pairs: TensorBlock) -> Products:
    def integrals(pencil: Pencil, rule: Rule) -> tuple[FloatArray, ...]:
        """⟨1/a⟩, ⟨1/b⟩ and ⟨(1/√a − 1/√b)²⟩, from ⟨1/m⟩ = ½ ∫ ds / √D."""
        s, weights = rule.s, rule.ds / 2
        c2, c3 = _cubics(pencil, u=np.array([0.0, 1.0]), rest=np.array([1.0, 0.0])).value[..., None]
        ends = (1 / np.sqrt(1 + s + c2 * s**2 + c3 * s**3)) @ weights
        _, bend = _derivatives(_cubics(pencil, rule.u, rule.rest), s, weights)
        nearer = np.minimum(rule.u, rule.rest)  # the kernel is symmetric, and cancels near 1
        angle = 2 * np.arcsin(np.sqrt(nearer))
        kernel = nearer + (angle * np.cos(angle) - np.sin(angle)) / np.pi
        return ends[:, 0], ends[:, 1], bend @ (kernel * rule.du)

    ee, vv, distance = _integrated(pairs, 3, integrals)
    rms_e, rms_v = np.sqrt(ee), np.sqrt(vv)
    versine = (distance - (rms_e - rms_v) ** 2) / (2 * rms_e * rms_v)  # 1 − cosine
    shape = shapes(pairs)[0]
    return Products(
        sine=np.sqrt(abs(versine * (2 - versine))),
        cosine=1 - versine,
        flatness=shape.mean_radius() / shape.rms_radius(),
        log_ratio=np.log(rms_e / rms_v) - _log_sizes(pairs) / 2,
        log_v=np.log(rms_v) - (pairs.log_size + np.log(np.trace(pairs.ref))) / 2,
    )


def moments(pairs: TensorBlock) -> Moments:
    """Eq. 30 by the cosine rule, as for ellipses. It cancels if either is nearly a ball."""
    found, shape_ref = products(pairs), shapes(pairs)[1]
    side = np.arctan2(found.sine, found.cosine)
    # The angles between each radius and a constant.
    angle_e = np.arccos(found.flatness)
    angle_v = np.arccos(shape_ref.mean_radius() / shape_ref.rms_radius())
    gap, spread = angle_e - angle_v, np.sin(angle_e) * np.sin(angle_v)
    r_bar = 2 * np.sin((side + gap) / 2) * np.sin((side - gap) / 2) / spread
    rms_e, rms_v = np.exp(found.log_v + found.log_ratio), np.exp(found.log_v)
    return Moments(
        np.clip(r_bar, 0, 2),
        mean_e=rms_e * np.cos(angle_e),
        spread_e=rms_e * np.sin(angle_e),
        mean_v=rms_v * np.cos(angle_v),
        spread_v=rms_v * np.sin(angle_v),
    )
