"""Section 6, Eqs. 87 to 91, and the abstract's conclusions."""

from collections.abc import Callable

import numpy as np
from mpmath import mp

from colormeasures import pooling
from colormeasures._numerics.checks import FloatArray
from colormeasures.audit.checks import (
    Formula,
    argmin,
    at_most,
    both,
    deltas,
    identity,
    least,
    series,
)
from colormeasures.audit.claims import Check, Claim, Comparison, eq, erratum, only_if
from colormeasures.audit.sections.introduction import eq6, four, log_moment, moment
from colormeasures.audit.sweeps import G, S, circle, perpendicular
from colormeasures.audit.symbols import GENERIC, RAYS, SAMPLES, Ellipses, Sample, Spec, numbers, points
from colormeasures.reference.measures import Pairs, continuous, radius, transformed
from colormeasures.reference.quadrature import Number


class DataSet:
    """Three colour points with the given numbers of directions."""

    def __init__(self, *counts: Number) -> None:
        self.points = [Sample(n, mp.mpf(seed + 1)) for seed, n in enumerate(counts)]
        self.all = Pairs(*([x for p in self.points for x in getattr(p, side)] for side in "ev"))
        self.log_f = mp.ln(argmin(lambda f: eq6(self.all, f)))
        self.least = eq6(self.all, mp.exp(self.log_f))


Bar = Callable[[Callable[[Sample], Number]], Number]  # the paper's overline
EVEN = points(DataSet, "n₁=4 n₂=4 n₃=4", "n₁=7 n₂=7 n₃=7")
UNEVEN = points(DataSet, "n₁=5 n₂=9 n₃=6", "n₁=2 n₂=3 n₃=8")


def over_points(number: int, text: str, printed: Callable[[DataSet, Bar], Number], computed: Formula) -> Claim:
    def plain(s: DataSet) -> Number:
        return printed(s, lambda f: mp.fsum(map(f, s.points)) / len(s.points))

    def weighted(s: DataSet) -> Number:
        return printed(s, lambda f: mp.fsum(p.n * f(p) for p in s.points) / len(s.all.e))

    condition = "If every point has as many directions; otherwise weight each point by its number."
    remedy = only_if(condition, both(identity(plain, computed, EVEN), identity(weighted, computed, UNEVEN)))
    return eq(number, text, identity(plain, computed, UNEVEN + EVEN), remedy)


def log_f(p: Sample) -> Number:
    return -log_moment(p, 1)


def pooled_stress(s: DataSet) -> Number:
    """From each point's STRESS and F, and its ⟨ΔE²⟩ and ⟨ΔV²⟩ as weights."""
    ee, vv = ([p.n * moment(p, *powers) for p in s.points] for powers in ((2, 0), (0, 2)))
    ev = [mp.sqrt(a * b * (1 - p.stress() ** 2)) for a, b, p in zip(ee, vv, s.points)]
    return mp.sqrt(1 - sum(ev) ** 2 / (sum(ee) * sum(vv)))


def local_is_less() -> list[Comparison]:
    s = UNEVEN[0]()
    return [
        Comparison(f"{measure.__name__} of point {k + 1} at its own F", measure(p, f), measure(p), 0, "≤")
        for measure in (Pairs.v_ab, Pairs.gamma_bar, Pairs.cv, Pairs.stress)
        for f in [argmin(lambda f: measure(s.all, f) ** 2)]  # noqa: B023
        for k, p in enumerate(s.points)
    ]


def four_directions(s: Ellipses, stretch: Number) -> Pairs:
    """The radii towards the same four colours, with the first coordinate divided by `stretch`."""
    a = mp.diag([stretch, 1])
    angles = [mp.atan2(y, mp.mpf(x) / stretch) for x, y in ((1, 0), (1, 1), (0, 1), (-1, 1))]
    return Pairs(*([radius(a * g * a, x) for x in angles] for g in (s.g, s.ref)))


def best_d_sigma(s: Ellipses) -> Number:
    """The dσ at which the experiment's ellipse matches the model's best."""
    return argmin(lambda d_sigma: eq6(continuous(s.g / d_sigma**2, s.ref), 1))


def out_of_rank(delta: FloatArray) -> list[FloatArray]:
    """By how much a curve of Figure 2 rises above γ̄ or falls below STRESS."""
    return [np.maximum(y.max(axis=0) - y[G], y[S] - y.min(axis=0)) for y in (perpendicular(delta), circle(delta))]


def ranked(at: Spec) -> Check:
    return lambda: [Comparison(f"STRESS against γ̄ at {at}", at().all.gamma_bar(), at().all.stress(), 0, "≤")]


def rejected(correlation: float = 0, size_error: float = 1) -> Check:
    """How often the F-test at 5% rejects two equally good models."""

    def check() -> list[Comparison]:
        trials, count = 4000, 25
        first, other = np.random.default_rng(0).normal(size=(2, trials, count, 3)) * [size_error, 1, 1]
        second = correlation * first + np.sqrt(1 - correlation**2) * other
        # ln μ = s ± √(u² + v²), with s the error of size and u, v those of shape.
        a, b = (x[..., 0].var(axis=1) + (x[..., 1:] ** 2).sum(axis=2).mean(axis=1) for x in (first, second))
        size = np.mean(np.minimum(a / b, b / a) < pooling.f_test_d_ev(1, 1, count).critical)
        at = f"{size:.1%} rejected (correlation {correlation}, size errors {size_error}× shape errors); gap to 5%"
        return [Comparison(at, 0.01, abs(size - 0.05), 0, "≤")]

    return check


ELLIPSOID_PAIR = Spec(numbers, "g₁₁=1 g₂₂=4 g₃₃=9 ref₁₁=9 ref₂₂=1 ref₃₃=4")

CLAIMS = [
    Claim(
        "delta_mu_ratio",
        "Section 6",
        "The single parameter is δμ = μ₁/μ₂.",
        identity(lambda s: s.m, lambda s: mp.sqrt(1 - 1 / s.p**2), GENERIC),
        erratum(
            "δμ is the Michelson eccentricity, as in Section 3.",
            identity(lambda s: (s.m2 - s.m1) / (s.m2 + s.m1), lambda s: mp.sqrt(1 - 1 / s.p**2), GENERIC),
            (r"\delta_\mu=\frac{\mu_1}{\mu_2}", r"\delta_\mu=\frac{\mu_2-\mu_1}{\mu_2+\mu_1}"),
        ),
    ),
    eq(
        87, "The optimal F of one colour point.", identity(log_f, lambda s: mp.ln(argmin(lambda f: eq6(s, f))), SAMPLES)
    ),
    eq(
        88,
        "The least γ of that point.",
        identity(lambda s: log_moment(s, 2) - log_f(s) ** 2, lambda s: least(lambda f: eq6(s, f)), SAMPLES),
    ),
    over_points(89, "The global ln F is the mean of the local ones.", lambda s, bar: bar(log_f), lambda s: s.log_f),
    over_points(
        90,
        "The global γ from the local second moments.",
        lambda s, bar: bar(lambda p: log_moment(p, 2)) - s.log_f**2,
        lambda s: s.least,
    ),
    over_points(
        91,
        "The global ln² γ is the mean local one plus the variance of ln F.",
        lambda s, bar: bar(lambda p: mp.log1p(p.gamma_bar()) ** 2) + bar(lambda p: log_f(p) ** 2) - bar(log_f) ** 2,
        lambda s: s.least,
    ),
    Claim(
        "stress_pooling",
        "After Eq. 91",
        "Global STRESS follows from the local ones with ⟨ΔE²⟩ and ⟨ΔV²⟩ as weights.",
        identity(pooled_stress, lambda s: s.all.stress(), UNEVEN + EVEN),
    ),
    Claim("local_below_global", "Section 1", "A point scores less at its own F than at the global one.", local_is_less),
    Claim(
        "f_is_d_sigma",
        "After Eq. 91",
        "The optimal F of γ is the dσ of the experimental ellipse that fits best.",
        identity(
            lambda s: mp.exp(-log_moment(s.all, 1)), best_d_sigma, points(Ellipses, "δλ=0.3 δγ=0.2 Δθ/π=1/2 size=0.7")
        ),
    ),
    Claim(
        "small_equivalent",
        "Abstract; Section 6",
        "For near-circles the four measures are equivalent.",
        series(lambda s: s.mu.stress(), lambda s: four(s.all), 1, RAYS),
    ),
    Claim(
        "sensitivity",
        "Abstract; Sections 1 and 6",
        "For large deviations γ̄ is the most sensitive measure and STRESS the least.",
        ranked(Spec(Ellipses, "δλ=0.9 δγ=0.8 Δθ/π=0")),
        only_if(
            "For the curves of Figure 2, up to δ = 0.99.",
            at_most(
                0, "largest excess over γ̄ or shortfall below STRESS, in Figure 2 at δ = {}", out_of_rank, deltas(0.99)
            ),
            "The ranking can reverse for elongated, aligned ellipses. No figure changes.",
        ),
    ),
    Claim(
        "stress_ellipsoids",
        "Abstract; Section 6",
        "STRESS is coordinate independent.",
        identity(
            lambda s: continuous(mp.diag(s[:3]), mp.diag(s[3:])).stress(),
            lambda s: transformed(mp.diag(s[:3]), mp.diag(s[3:])).stress(),
            [ELLIPSOID_PAIR],
        ),
        only_if(
            "For ellipses. For ellipsoids the transformation changes STRESS too.",
            identity(lambda s: s.all.stress(), lambda s: s.mu.stress()),
            "In 3-D only d_ev, R̄ and the transformed measures are. No figure changes.",
        ),
    ),
    Claim(
        "discrete_stress_invariant",
        "End of Section 6",
        "With few directions, discrete STRESS is the coordinate independent choice.",
        identity(lambda s: four_directions(s, 1).stress(), lambda s: four_directions(s, 2).stress(), GENERIC),
        only_if(
            "Only for the radii in all directions. For radii in a few given directions it is γ̄ that keeps its value; "
            "and on given pairs ΔE, ΔV no measure involves coordinates.",
            both(
                identity(
                    lambda s: four_directions(s, 1).gamma_bar(), lambda s: four_directions(s, 2).gamma_bar(), GENERIC
                ),
                identity(lambda s: s.all.stress(), lambda s: s.mu.stress(), GENERIC),
            ),
            "For sparse data, coordinates are no reason to prefer STRESS to γ̄. No figure changes.",
        ),
    ),
    Claim(
        "d_ev_f_test",
        "End of Section 6",
        "d_ev² is a variance, so it allows F-tests.",
        both(rejected(), rejected(correlation=0.8), rejected(size_error=3)),
        only_if(
            "With 3K − 1 degrees of freedom for K ellipses, if ln h is normal, errs as much in size as in shape, "
            "and is independent between the models.",
            rejected(),
        ),
    ),
]
