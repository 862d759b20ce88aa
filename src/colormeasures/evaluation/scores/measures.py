"""The measures by which predictions are scored, in the order in which they are shown."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from math import inf

from colormeasures import continuous, discrete, eigenvalue, geometric, transformed
from colormeasures._numerics.checks import FloatArray

PAIRS, TENSORS = ("differences", "pairs"), ("ellipses", "ellipsoids")


class Pooling(Enum):
    """How a measure gets one value for a whole experiment."""

    WHOLE = "its function takes all rows, and their `weights`"
    STACKED = "the same, and for a stack of weights it gives a value for each"
    BY_POINT = "`pooling.pool` takes it, and gives a value for each colour centre too"
    RMS = "the same, where the value is the rms of those of the centres"


@dataclass(frozen=True)
class Measure:
    name: str  # it carries its module where two modules have it
    symbol: str
    function: Callable[..., FloatArray]  # of ΔE and ΔV, or of g and g_ref
    kinds: tuple[str, ...]  # of the experiments to which it applies
    pooling: Pooling = Pooling.WHOLE
    largest: float = inf  # of its values
    divides: bool = False  # then a difference of zero leaves it undefined
    spread: str | None = None  # the symbol of what splits into shape error and scale spread
    mean_of: tuple[str, ...] = ()  # earlier measures, whose jackknife then serves this one too

    @property
    def has_points(self) -> bool:
        return self.pooling in (Pooling.BY_POINT, Pooling.RMS)


BY_POINT, RMS = Pooling.BY_POINT, Pooling.RMS
MEASURES = [
    Measure("stress", "STRESS", discrete.stress, PAIRS, BY_POINT, largest=1),
    Measure("v_ab", "V_AB", discrete.v_ab, PAIRS, BY_POINT, divides=True),
    Measure("gamma_bar", "γ̄", discrete.gamma_bar, PAIRS, BY_POINT, divides=True, spread="ln γ"),
    Measure("cv", "CV", discrete.cv, PAIRS, BY_POINT),
    Measure("pf3", "PF/3", discrete.pf3, PAIRS, divides=True, mean_of=("v_ab", "gamma_bar", "cv")),
    Measure("r_bar", "r̄", discrete.r_bar, PAIRS, BY_POINT, largest=2),
    Measure("v_m", "V_M", discrete.v_m, PAIRS, Pooling.STACKED),
    Measure("d_ev", "d_ev", eigenvalue.d_ev, TENSORS, BY_POINT, spread="d_ev"),
    Measure("pant", "R̄", geometric.pant, TENSORS, RMS, largest=1),
    Measure("continuous.cv", "CV", continuous.cv, TENSORS, BY_POINT),
    Measure("continuous.gamma_bar", "γ̄", continuous.gamma_bar, TENSORS, BY_POINT, spread="ln γ"),
    Measure("continuous.r_bar", "r̄", continuous.r_bar, TENSORS, BY_POINT, largest=2),
    Measure("continuous.stress", "STRESS", continuous.stress, TENSORS, BY_POINT, largest=1),
    Measure("continuous.v_ab", "V_AB", continuous.v_ab, TENSORS, BY_POINT),
    Measure("transformed.cv", "transformed CV", transformed.cv, TENSORS, BY_POINT),
    Measure(
        "transformed.gamma_bar",
        "transformed γ̄",
        transformed.gamma_bar,
        TENSORS,
        BY_POINT,
        spread="transformed ln γ",
    ),
    Measure(
        "transformed.sampled",
        "sampled measure",
        transformed.sampled,
        ("ellipses",),
        BY_POINT,
        largest=1,
    ),
    Measure(
        "transformed.stress", "transformed STRESS", transformed.stress, TENSORS, BY_POINT, largest=1
    ),
    Measure("transformed.v_ab", "transformed V_AB", transformed.v_ab, TENSORS, BY_POINT),
]
LEADING = "stress", "d_ev"  # of pairs and of tensors: they have F-tests, and lead a summary
SPLIT = "shape_error", "scale_spread"  # these follow a measure's name, after a point
CORRELATION = "correlation"  # the paper's ρ, which is shown with the scores but is none


def measures_of(kind: str) -> list[Measure]:
    return [measure for measure in MEASURES if kind in measure.kinds]


def leading_of(kind: str) -> str:
    return "stress" if kind in PAIRS else "d_ev"


def symbol_of(name: str, coordinates: str | None = None) -> str:
    """As a measure, or a part of its split, is written in print."""
    where = f" in {coordinates}" if coordinates and name.startswith("continuous.") else ""
    for measure in MEASURES:
        if name == measure.name:
            return measure.symbol + where
        for part in SPLIT:
            if name == f"{measure.name}.{part}":
                return f"{measure.spread}{where}, {part.replace('_', ' ')}"
    return name
