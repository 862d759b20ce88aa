"""Section 6, Eqs. 87 to 91, and the abstract's conclusions."""

from collections.abc import Callable

import numpy as np
from mpmath import mp

from colormeasures import pooling
from colormeasures._numerics.checks import FloatArray
from colormeasures._outputs.markup import lower_bound, upper_bound
from colormeasures.audit import sweeps
from colormeasures.audit.checks import both, descending, differs, equal, limit, series, unshown
from colormeasures.audit.claims import Check, Claim, Comparison, eq, erratum, only_if, percent
from colormeasures.audit.formulas import (
    Expr,
    argmin,
    as_written,
    best,
    function,
    least,
    named,
    value,
)
from colormeasures.audit.points import (
    ASKEW_ELLIPSOIDS,
    GENERIC,
    SAMPLES,
    DataSet,
    Ellipses,
    Ellipsoid,
    listed,
    points,
)
from colormeasures.audit.sections.introduction import F_opt, four, γ_at_F
from colormeasures.audit.sections.on_macadam import (
    by_diagram,
    discord_on_matches,
    orders_on_data_sets,
    reverses_on_macadam,
    stress_ignores_the_diagram,
    the_diagram_decides,
    what_ignores_the_diagram,
)
from colormeasures.audit.symbols import *
from colormeasures.reference import measures
from colormeasures.reference.measures import Pairs
from colormeasures.reference.quadrature import Number

ELONGATED = 2.25, 14  # the axis ratios that a headline names
EVEN = points(DataSet, "ΔE₁=1,2,4 ΔV₁=2,3,3 ΔE₂=3,1,5 ΔV₂=1,1,2", "ΔE₁=1,3 ΔV₁=2,1 ΔE₂=2,7 ΔV₂=3,4")
UNEVEN, WEIGHTED = points(
    DataSet,
    "ΔE₁=1,2 ΔV₁=2,3 ΔE₂=3,1,5 ΔV₂=1,1,2",
    "ΔE₁=1,2 ΔV₁=2,3 ΔE₂=3,1,5 ΔV₂=1,1,2 weights=2,3",
)


def over_points(number: int, text: str, *sides: Expr) -> Claim:
    condition = (
        "The plain mean over colour points needs equally many directions at each. Otherwise each "
        "point is weighted by its number of directions."
    )
    remedy = only_if(condition, unshown(equal(*sides, at=[WEIGHTED, *EVEN])))
    return eq(number, text, equal(*sides, at=[UNEVEN, *EVEN]), remedy, finding="eq89")


def pooled_stress(s: DataSet) -> Number:
    """From each point's STRESS, with its ⟨ΔE²⟩ and ⟨ΔV²⟩ as weights."""
    sum_ee = sum_vv = sum_ev = 0
    for colour in s.colours:
        ee, vv = colour.pairs.moments[:2]
        sum_ee += colour.n * ee
        sum_vv += colour.n * vv
        sum_ev += colour.n * mp.sqrt(ee * vv * (1 - colour.pairs.stress() ** 2))
    return mp.sqrt(1 - sum_ev**2 / (sum_ee * sum_vv))


def at_global_scale(s: DataSet) -> dict[str, Number]:
    """The four measures of the first point."""

    def of_first_point(measure: Callable[[Pairs, Number], Number]) -> Number:
        global_F = argmin(lambda F: measure(s.pairs, F) ** 2)
        return measure(s.colours[0].pairs, global_F)

    methods = {"γ̄": Pairs.gamma_bar, "V_AB": Pairs.v_ab, "CV": Pairs.cv, "STRESS": Pairs.stress}
    return {name: of_first_point(measure) for name, measure in methods.items()}


def measured(s: Ellipses, stretch: Number) -> dict[str, Number]:
    """From ΔE and ΔV of four offsets, with the first coordinate multiplied by `stretch`."""
    back = mp.diag([1 / mp.mpf(stretch), 1])
    offsets = [mp.matrix([stretch * x, y]) for x, y in ((1, 0), (1, 1), (0, 1), (-1, 1))]
    e, v = ([mp.sqrt((x.T * back * g * back * x)[0]) for x in offsets] for g in (s.g_ref, s.g))
    pairs = Pairs(e, v)
    return {
        "STRESS": pairs.stress(),
        "CV": pairs.cv(),
        "V_AB": pairs.v_ab(),
        "γ̄": pairs.gamma_bar(),
    }


def best_d_sigma(s: Ellipses) -> Number:
    """The dσ at which the experiment's ellipse matches the model's best."""
    return argmin(lambda dσ: mp.log1p(measures.continuous(s.g / dσ**2, s.g_ref).gamma_bar(1)) ** 2)


def rejected(correlation: float = 0, size_error: float = 1) -> float:
    """How often the F-test at 5% rejects two equally good models, in 4000 trials of 25 ellipses."""
    first, other = np.random.default_rng(0).normal(size=(2, 4000, 25, 3)) * [size_error, 1, 1]
    second = correlation * first + np.sqrt(1 - correlation**2) * other

    def d_ev_squared(errors: FloatArray) -> FloatArray:
        """Up to a factor. ln μ = s ± √(u² + v²), with s the error of size and u, v of shape."""
        size, u, v = np.moveaxis(errors, -1, 0)
        return np.asarray(size.var(axis=1) + (u**2 + v**2).mean(axis=1))

    ratio = d_ev_squared(first) / d_ev_squared(second)
    critical = pooling.f_test_d_ev(1, 1, 25).critical
    return float(np.mean(np.minimum(ratio, 1 / ratio) < critical))


def f_test() -> list[Comparison]:
    size = rejected()
    says = (
        "The paper gives no degrees of freedom, so this checks our own, 3K − 1 for K ellipses, "
        "under the test's own assumptions: independent, normal errors of one variance. With "
        f"K = 25, the test at 5% rejects {percent(size)} of 4000 simulated pairs of equally good "
        "models."
    )
    return [Comparison(says, 0.05, size, 0.01)]


def on_an_edge() -> str:
    pairs = Ellipsoid(mp.mpf("0.95"), 0).transformed
    return (
        "It also fails for an ellipsoid with δ₁₂ = 0.95 and δ₂₃ = 0 against a ball, where γ̄ is "
        f"{float(pairs.gamma_bar()):.3f} and STRESS {float(pairs.stress()):.3f}."
    )


def nearly_equal(δλ: Number, δμ: Number, angle: Number = 0) -> Ellipses:
    """An experiment that is δμ from the model, at `angle` in the frame where that is a circle."""
    s = Ellipses(δλ, δλ, 0)
    root = s.g_ref.apply(mp.sqrt)
    s.g = root * measures.tensor(δμ, angle) * root
    return s


def limiting_ratios() -> str:
    def over_stress(measure: Expr, δλ: str) -> str:
        s = nearly_equal(mp.mpf(δλ), mp.mpf("1e-12"))
        return f"{float(value(measure / STRESS)(s)):.4f}"

    ratios = listed([over_stress(γ_bar, δλ) for δλ in ("0.5", "0.8", "0.9")])
    return (
        f"At δλ = 0.5, 0.8 and 0.9, γ̄ / STRESS and V_AB / STRESS tend to {ratios}. "
        f"At δλ = 0.9, CV / STRESS tends to {over_stress(CV, '0.9')}."
    )


def reverses_when_aligned() -> list[Comparison]:
    """For a poor model: at one point in mpmath, and then over a range."""
    s = nearly_equal(mp.mpf("0.9"), mp.mpf("0.9"))
    stress, gamma_bar = s.pairs.stress(), s.pairs.gamma_bar()
    at_a_point = (
        "With δλ = 0.9 and δμ = 0.9, stretched along the long axis, STRESS is "
        f"{float(stress):.3f} and γ̄ is {float(gamma_bar):.3f}. The experiment then has δγ = "
        f"{float((s.g[1, 1] - s.g[0, 0]) / (s.g[1, 1] + s.g[0, 0])):.3f}, beyond the 0.9 that the "
        "paper names."
    )
    models, gaps = np.arange(1, 100) / 100, np.arange(1, 91) / 100
    curves = sweeps.stretched_along(models[:, None], gaps)
    is_reversed = curves["STRESS"] > curves["γ̄"]
    least = 0.01 + models[~is_reversed.all(axis=1)].max(initial=0)
    reach = gaps[is_reversed[models == 0.5][0]].max(initial=0)
    in_a_range = (
        "In steps of 0.01, with the experiment stretched along the model's long axis, STRESS is "
        f"the larger at every δμ up to {gaps[-1]:g} if δλ is from {least:.2f} to {models[-1]:g}. "
        f"At δλ = 0.5 it is the larger only up to δμ = {reach:g}."
    )
    return [
        Comparison(at_a_point, gamma_bar, stress, 0, "≥"),
        Comparison(in_a_range, sweeps.JUDGED, least, 0, "≤"),
        both_elongated(),
    ]


def both_elongated() -> Comparison:
    """The range of aligned ellipses in which STRESS is the larger must hold the headline's."""
    δ = np.arange(1, 100) / 100
    δλ, δγ = np.meshgrid(δ, δ)
    curves = sweeps.general(δλ, δγ, 0)
    is_as_claimed = (curves["STRESS"] <= curves["γ̄"]) & (δλ != δγ)
    least = 0.01 + np.minimum(δλ, δγ)[is_as_claimed].max(initial=0)
    low, high = (np.sqrt((1 + x) / (1 - x)) for x in (least, δ[-1]))
    says = (
        "On a grid of 0.01, STRESS is the larger for any two different, aligned ellipses if both "
        f"δλ and δγ are from {least:.2f} to {δ[-1]:g}, which are axis ratios from "
        f"{upper_bound(low, 2)} to {lower_bound(high, 0)}."
    )
    overreach = max(low - ELONGATED[0], ELONGATED[1] - high)
    return Comparison(says, 0, overreach, 0, "≤")


NEARLY_EQUAL = points(
    lambda δλ, δμ: nearly_equal(δλ, δμ, angle=0.3 * mp.pi), "δλ=0.9 δμ=1δ", "δλ=0.5 δμ=1δ"
)

with as_written():
    F_k, EV_l = named("F_k", best(γ_at_F)), named(r"\left(\mathrm{E/V}\right)_l", ΔE / ΔV)
    local = named(r"(\ln\gamma_{\mathrm{opt},k})^2", least(γ_at_F))
    whole = named(r"(\ln\gamma_\mathrm{opt})^2", least(γ_at_F))
    δμ_from_q = named(r"\delta_\mu", sqrt(1 - 1 / qμ**2))
    # The semi-axes of the model, as 1/√λ.
    long, short = named("a", 1 / sqrt(λ1)), named("b", 1 / sqrt(λ2))
    AGM = function(r"\mathrm{AGM}\left(#1,#2\right)", mp.agm)
    means_ratio = 2 * sqrt(long * short) / (long + short)
    near_equal = limit(
        [δμ],
        stack(γ_bar / STRESS, V_AB / STRESS, CV / STRESS),
        stack(means_ratio, means_ratio, AGM(long, short) / sqrt(long * short)),
        order=0,
        rays=NEARLY_EQUAL,
        of="a ratio",
    )

    CLAIMS = [
        Claim(
            "delta_mu_ratio",
            "Section 6",
            "The single parameter of the transformed measures.",
            equal(δμ_from_q, μ1 / μ2, at=GENERIC),
            erratum(
                "δμ is the eccentricity, as in Section 3.",
                equal(δμ_from_q, (μ2 - μ1) / (μ2 + μ1), at=GENERIC),
                misleads=True,
            ),
        ),
        eq(
            87,
            "The optimal F of one colour point.",
            equal(ln(F_k), -mean(ln(EV_l), "k"), at=SAMPLES),
        ),
        eq(
            88,
            "The least γ of that point.",
            equal(local, mean(ln(EV_l) ** 2, "k") - ln(F_k) ** 2, at=SAMPLES),
        ),
        over_points(
            89,
            "The global scale factor from the local ones.",
            ln(F_opt(γ_at_F)),
            -overline(mean(ln(EV_l), "k")),
            overline(ln(F_k)),
        ),
        over_points(
            90,
            "The global γ from the local second moments.",
            whole,
            overline(mean(ln(EV_l) ** 2, "k")) - ln(F_opt(γ_at_F)) ** 2,
        ),
        over_points(
            91,
            "The global γ from the local ones and the variance of ln F.",
            whole,
            overline(local) + overline(ln(F_k) ** 2) - overline(ln(F_k)) ** 2,
        ),
    ]

CLAIMS += [
    Claim(
        "stress_pooling",
        "After Eq. 91",
        "Global STRESS follows from the local values with ⟨ΔE²⟩ and ⟨ΔV²⟩ as weights.",
        equal(
            STRESS,
            pooled_stress,
            at=[UNEVEN, *EVEN],
            says="STRESS of all pairs is {computed}, and the weighted local values give {printed}",
        ),
    ),
    Claim(
        "local_below_global",
        "Section 1",
        "A point scores less at its own F than at the global one.",
        descending(
            at_global_scale,
            lambda s: four(s.colours[0].pairs),
            at=[UNEVEN],
            says="{name} of the first point is {computed} at the global F and {printed} at its own",
        ),
    ),
    Claim(
        "f_is_d_sigma",
        "After Eq. 91",
        "The optimal F of γ is the dσ of the experimental ellipse.",
        equal(
            best_d_sigma,
            lambda s: mp.exp(-s.pairs.logs[0]),
            at=points(Ellipses, "δλ=0.3 δγ=0.2 Δθ=1/2 λ₁λ₂=1 γ₁γ₂=4"),
            says="the best dσ is {computed}, and Eq. 7 gives F = {printed}",
        ),
    ),
    Claim(
        "small_equivalent",
        "Abstract; Section 6",
        "For small deviations from circularity the four measures are equivalent.",
        series(lambda s: four(s.pairs), STRESSμ, order=1, of="each of the four"),
    ),
    Claim(
        "stress_pooled",
        "Abstract; Sections 1, 3 and 6",
        "Continuous STRESS is coordinate independent, which Section 3 shows at one colour. "
        "Section 1 scores a data set by averaging over all its colours, with one scale factor F.",
        Check(stress_ignores_the_diagram),
        only_if(
            "This holds at one colour. On a data set, continuous STRESS weights each colour by the "
            "area of its ellipse, and a change of chromaticity diagram changes those areas "
            "unequally. STRESS of measured pairs is not affected.",
            both(Check(the_diagram_decides), Check(what_ignores_the_diagram)),
            "The choice of diagram can decide which of two formulas is the better. For "
            "ellipses, the paper's own STRESS_μ equals STRESS at each colour. It stays coordinate "
            "independent when pooled, but is then not symmetric. d_ev keeps both properties, and "
            "so does STRESS of ellipses with the weights of our new results.",
            headline=(
                "Continuous STRESS is coordinate independent at one colour, but not on a data set"
            ),
        ),
        grid=by_diagram,
    ),
    Claim(
        "stress_ellipsoids",
        "Abstract; Sections 1 and 6",
        "Continuous STRESS is coordinate independent. The paper mostly limits itself to ellipses, "
        "and says that extensions to three dimensions seem straightforward.",
        equal(
            STRESS,
            STRESSμ,
            at=[ASKEW_ELLIPSOIDS],
            says=(
                "as the eigenvalues of two ellipsoids along the axes, STRESS is {computed}, and "
                "{printed} after the transformation"
            ),
        ),
        only_if(
            "At one colour this holds for ellipses. For ellipsoids the transformation changes "
            "STRESS of the radii too. STRESS of measured pairs is not affected.",
            unshown(
                equal(
                    STRESS,
                    STRESSμ,
                    says="STRESS is {computed} before the transformation and {printed} after it",
                )
            ),
            "There is a cure: STRESS of the radii to the power 3/2 is coordinate independent for "
            "ellipsoids at one colour. So are d_ev, R̄ and the transformed measures.",
            headline=(
                "For ellipsoids, continuous STRESS depends on the coordinates even at one colour"
            ),
            figure="fig8_ellipsoid_measures",
        ),
    ),
    Claim(
        "near_equal",
        "Abstract; Sections 2.4 and 3",
        "For greater deviations from circularity γ̄ is the most sensitive measure, and STRESS the "
        "least. Section 2.4 announces the case of almost equal ellipses of any shape, which "
        "Section 3 treats for the transformed measures.",
        descending(
            γ_bar / STRESS,
            lambda s: 1,
            at=points(nearly_equal, "δλ=0.9 δμ=0.001"),
            says="γ̄ / STRESS is {computed}",
        ),
        only_if(
            "For almost equal ellipses the transformed measures coincide, but the continuous ones "
            "of Section 2 do not. Their ratios depend on the semi-axes a and b; AGM is the "
            "arithmetic-geometric mean.",
            both(
                Check(reverses_on_macadam),
                Check(reverses_when_aligned),
                near_equal,
                series(
                    lambda s: four(s.transformed),
                    STRESSμ,
                    order=1,
                    rays=NEARLY_EQUAL,
                    of="each transformed measure",
                ),
            ),
            "So at one colour, for a good model of an elongated ellipse, γ̄ and STRESS change "
            "places. They do so for a poor model too, and thus at the abstract's greater "
            "deviations, if both ellipses are elongated enough and their long axes are aligned. "
            "The conclusion that γ̄ penalises large errors more was drawn from "
            "perpendicular ellipses, and holds there. The paper claims no order on a whole data "
            "set; the table shows what we find on two.",
            headline=(
                "At one colour, continuous STRESS exceeds γ̄ for a good model of an elongated "
                "ellipse, and for a poor one if the two are aligned and both have axis ratios "
                f"from {ELONGATED[0]} to {ELONGATED[1]}"
            ),
            figure="fig9_sensitivity",
        ),
        note=lambda: " ".join([limiting_ratios(), *(x.says for x in reverses_when_aligned())]),
        grid=orders_on_data_sets,
    ),
    Claim(
        "sensitivity",
        "Abstract; Sections 1 and 6",
        "For greater deviations from circularity, γ̄ is the most sensitive measure and STRESS the "
        "least.",
        descending(
            γ_bar,
            STRESS,
            at=points(Ellipses, "δλ=0.9 δγ=0.8 Δθ=0"),
            says="γ̄ is {computed} and STRESS is {printed}",
        ),
        only_if(
            "This holds in the cases of the paper's figures, up to the δ = 0.9 that it names. It "
            "can fail for elongated ellipses that are aligned or nearly equal.",
            both(
                sweeps.ranked(
                    "For perpendicular ellipses", sweeps.perpendicular, "γ̄", "V_AB", "CV", "STRESS"
                ),
                sweeps.ranked("For a circular model", sweeps.figure5, "γ̄", "CV", "V_AB", "STRESS"),
            ),
            "The ranking depends on the shapes of the two ellipses. The recomputed curves do not "
            "change.",
        ),
        finding="near_equal",
        note=on_an_edge,
    ),
    Claim(
        "sampling_discrepancies",
        "Sections 2.3 and 6",
        "Poor sampling of the directions is very likely the cause of possible discrepancies "
        "between measures, and the average PF/3 is rather moot.",
        measurement=discord_on_matches,
    ),
    Claim(
        "discrete_stress_invariant",
        "End of Section 6",
        "If the data allow only a discrete measure, the choice is between γ̄, which is coordinate "
        "dependent, and STRESS, which is not.",
        differs(
            lambda s: measured(s, 1)["γ̄"],
            lambda s: measured(s, 2)["γ̄"],
            GENERIC[0],
            "γ̄ of ΔE and ΔV at the offsets (1, 0), (1, 1), (0, 1) and (−1, 1) is {}, and {} when "
            "one coordinate is doubled",
        ),
        only_if(
            "Discrete STRESS is indeed coordinate independent, but so is discrete γ̄. On given ΔE "
            "and ΔV all four measures are. The dependence enters with the average over all "
            "directions, which weights them by angle.",
            equal(
                lambda s: measured(s, 1),
                lambda s: measured(s, 2),
                at=GENERIC,
                says=(
                    "{name} of the same offsets is {computed}, and {printed} when one coordinate "
                    "is doubled"
                ),
            ),
            "For measured pairs, coordinates are therefore no reason to prefer STRESS to γ̄.",
            headline="On measured pairs, γ̄ is as coordinate independent as STRESS",
        ),
    ),
    Claim(
        "d_ev_f_test",
        "End of Section 6",
        "d_ev² is a variance, so it allows F-tests comparable to those with STRESS.",
        Check(f_test),
        note=lambda: (
            "That does not show that real data meet those assumptions. The test rejects "
            f"{percent(rejected(correlation=0.8))} if the two models' errors correlate by 0.8, and "
            f"{percent(rejected(size_error=3))} if errors of size are three times those of shape."
        ),
    ),
]
