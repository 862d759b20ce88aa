"""Section 4: the eigenvalue measure, Eqs. 74 to 81."""

import numpy as np

from colormeasures import transformed
from colormeasures._numerics.checks import FloatArray
from colormeasures.audit import sweeps
from colormeasures.audit.checks import both, defined, equal, limit, series, unshown
from colormeasures.audit.claims import Claim, eq, erratum
from colormeasures.audit.formulas import Expr, as_written, known, least, named, value
from colormeasures.audit.points import ELLIPSOID_RAYS, ELLIPSOIDS, Diagonal, Ellipsoid, points
from colormeasures.audit.sections.introduction import LN_GAMMA, F_opt, four
from colormeasures.audit.sweeps import end_of_order, figure5, ranked
from colormeasures.audit.symbols import *
from colormeasures.paper.curves import ellipsoid_paths
from colormeasures.reference.measures import Pairs

NO_RIELE = (
    "It needs the RieLE line element of Candry et al., Optics Express 30, 36307 (2022), which we "
    "do not have."
)
NEAR_BALL = points(lambda *ε: Diagonal([1 + x for x in ε]), "ε₁=1δ ε₂=-1δ ε₃=2δ", "ε₁=0 ε₂=0 ε₃=1δ")
DISTANCES = "the distance to γ̄_μ", "the distance to CV_μ"


def distances(delta: FloatArray) -> sweeps.Curves:
    y = figure5(delta)
    scaled = y["d_ev"] / np.sqrt(2)
    to_gamma, to_cv = DISTANCES
    return {to_gamma: abs(scaled - y["γ̄"]), to_cv: abs(scaled - y["CV"])}


def edges(delta: FloatArray) -> FloatArray:
    paths = ellipsoid_paths(delta)
    flat = transformed.v_ab(paths["delta_12=0"], np.eye(3))
    long = transformed.v_ab(paths["delta_23=0"], np.eye(3))
    return flat / long - 1


def d_squared(μ: Expr) -> Expr:
    return mean(ln(sqrt(μ)) ** 2)


with as_written():
    spread = sqrt(δ12**2 + δ23**2 + δ12 * δ23)
    γ_of_axes = known(
        r"\gamma_{ev}", lambda s: 1 + Pairs([μ**-0.5 for μ in s.μ], [1, 1, 1]).gamma_bar()
    )
    CLAIMS = [
        eq(
            74,
            "d_ev. Near the unit ball its square, like the mean square of √μ − 1, is ⟨ε²⟩/4.",
            both(
                defined(d_ev**2, d_squared(μi)),
                unshown(
                    series(
                        d_squared(μi),
                        mean((μi - 1) ** 2) / 4,
                        mean((sqrt(μi) - 1) ** 2),
                        order=2,
                        rays=NEAR_BALL,
                        of="d_ev²",
                    )
                ),
            ),
        ),
        eq(
            75,
            "The F that minimises d_ev.",
            equal(ln(F_opt(d_squared(F * μi))), -mean(ln(μi)), at=ELLIPSOIDS),
        ),
        eq(
            76,
            "The least d_ev.",
            equal(
                named(r"d^2_\mathrm{opt}", least(d_squared(F * μi))),
                d_ev**2,
                frac(1, 4) * (mean(ln(μi) ** 2) - mean(ln(μi)) ** 2),
                at=ELLIPSOIDS,
            ),
        ),
        Claim(
            "d_ev_is_gamma",
            "Abstract; Section 4",
            "d_ev is the eigenvalue version of γ̄. As in Section 4, ln γ stands for γ̄.",
            equal(
                d_ev,
                ln(γ_of_axes),
                at=ELLIPSOIDS,
                says="d_ev is {computed}, and ln γ of the three semi-axes is {printed}",
            ),
            note=LN_GAMMA,
        ),
        Claim(
            "d_ev_near_cv",
            "After Eq. 76",
            "d_ev/√2 is nearer to CV_μ than to γ̄_μ.",
            ranked("In Figure 5", distances, *DISTANCES),
            note=lambda: end_of_order("In Figure 5", distances, *DISTANCES),
        ),
        eq(
            77,
            "d_ev of an ellipse.",
            equal(
                d_ev,
                frac(1, 4) * absolute(ln(μ1 / μ2)),
                frac(1, 4) * absolute(ln((1 - δμ) / (1 + δμ))),
            ),
        ),
        eq(78, "Its limit.", limit([δμ], d_ev, δμ / 2 + remainder(3))),
        eq(
            79,
            "d_ev of an ellipsoid.",
            equal(
                d_ev**2,
                frac(1, 18) * (ln(μ1 / μ2) ** 2 + ln(μ2 / μ3) ** 2 + ln(μ1 / μ2) * ln(μ2 / μ3)),
                at=ELLIPSOIDS,
            ),
        ),
        eq(
            80,
            "Its limit near a ball.",
            limit([δ12, δ23], d_ev, sqrt(2) / 3 * spread + remainder(3), rays=ELLIPSOID_RAYS),
        ),
        eq(
            81,
            "The limit of V_AB,μ near a ball.",
            limit(
                [δ12, δ23], V_ABμ, 2 / (3 * sqrt(5)) * spread + remainder(3), rays=ELLIPSOID_RAYS
            ),
            erratum(
                "The leading term is right, but the remainder is O(δ²), not O(δ³).",
                limit(
                    [δ12, δ23],
                    V_ABμ,
                    2 / (3 * sqrt(5)) * spread + remainder(2),
                    rays=ELLIPSOID_RAYS,
                ),
            ),
        ),
        Claim(
            "ball_limits",
            "Around Eq. 81; Figure 7",
            "All four measures share that limit, and d_ev is √(5/2) times it.",
            series(
                lambda s: four(s.transformed),
                d_ev / sqrt(frac(5, 2)),
                order=1,
                rays=ELLIPSOID_RAYS,
                of="{name}",
            ),
        ),
        Claim(
            "fig7_d_ev_edges",
            "Figure 7",
            "d_ev is the same on both edges.",
            equal(
                d_ev,
                lambda s: value(d_ev)(Ellipsoid(s.δ23, s.δ12)),
                at=ELLIPSOIDS[1:3],
                says="d_ev is {computed}, and {printed} on the other edge",
            ),
        ),
        Claim(
            "fig7_v_ab_edges",
            "Figure 7",
            "V_AB,μ is slightly different on the two edges.",
            gaps={"V_AB,μ on the edge δ₁₂ = 0 exceeds that on the other by": edges},
        ),
        Claim(
            "riele_d_ev",
            "Section 4",
            "RieLE against MacAdam's ellipses gives d_ev = 0.261, from 0.082 to 0.696.",
            obstacle=NO_RIELE,
        ),
        Claim(
            "riele_sampled",
            "Section 4",
            "MacAdam's sampled measure gives 0.234, from 0.071 to 0.512.",
            obstacle=NO_RIELE,
        ),
        Claim(
            "riele_correlation", "Section 4", "The two correlate with ρ = 0.91.", obstacle=NO_RIELE
        ),
    ]
