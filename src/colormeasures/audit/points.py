"""Test points: exact numbers, and the geometry and defining averages that follow from them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from types import SimpleNamespace
from typing import Any

from mpmath import mp

from colormeasures.reference import measures
from colormeasures.reference.measures import Pairs
from colormeasures.reference.quadrature import Matrix, Number


@cache
def _build(kind: Callable[..., Any], values: tuple[Any, ...], bits: int) -> Any:
    return kind(*values)


def listed(items: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))


def times(factor: Fraction, symbol: str) -> str:
    """Such as −3π/7."""
    top = {0: "0", 1: symbol, -1: f"-{symbol}"}.get(factor.numerator, f"{factor.numerator}{symbol}")
    return (top + f"/{factor.denominator}" * (factor.denominator > 1)).replace("-", "−")


@dataclass(frozen=True)
class Spec:
    """A point given exactly, as name=value. Calling it gives the point at this precision.

    A value is a fraction or a list with commas. Δθ is in units of π. A value that ends in δ is a
    multiple of the small quantity of a series.
    """

    kind: Callable[..., Any]
    text: str

    def __call__(self, delta: Number = 1) -> Any:
        def number(text: str) -> Any:
            if "," in text:
                return tuple(map(number, text.strip(",").split(",")))
            x = Fraction(text.removesuffix("δ"))
            return mp.mpf(x.numerator) / x.denominator * (delta if text.endswith("δ") else 1)

        values = tuple(number(item.split("=")[1]) for item in self.text.split())
        return _build(self.kind, values, mp.prec)

    def __str__(self) -> str:
        def shown(name: str, text: str) -> str:
            if name == "Δθ" or text.endswith("δ"):
                return times(Fraction(text.removesuffix("δ")), "π" if name == "Δθ" else "δ")
            return (
                f"({text.strip(',').replace(',', ', ')})" if "," in text else text.replace("-", "−")
            )

        items = (item.split("=") for item in self.text.split())
        return listed([f"{name} = {shown(name, text)}" for name, text in items])


def points(kind: Callable[..., Any], *texts: str) -> list[Spec]:
    return [Spec(kind, text) for text in texts]


class Sample:
    """Measured pairs at one colour."""

    def __init__(self, e: Sequence[Number], v: Sequence[Number]) -> None:
        self.pairs, self.n = Pairs(e, v), len(e)


class DataSet(Sample):
    """Two colours."""

    def __init__(self, e1: Any, v1: Any, e2: Any, v2: Any, weights: Any = (1, 1)) -> None:
        super().__init__(e1 + e2, v1 + v2)
        self.colours, self.weights = [Sample(e1, v1), Sample(e2, v2)], weights

    def overline(self, f: Callable[[Sample], Number]) -> Number:
        return mp.fdot(self.weights, map(f, self.colours)) / sum(self.weights)


class Ellipses:
    """The model λ along the axes, and the experiment γ at Δθ to it."""

    def __init__(
        self, dl: Number, dg: Number, turn: Number, det_l: Number = 1, det_g: Number = 1
    ) -> None:
        self.dl, self.dg, self.turn = dl, dg, turn
        self.ref = measures.tensor(dl, 0, mp.sqrt(det_l))
        self.g = measures.tensor(dg, turn * mp.pi, mp.sqrt(det_g))

    @cached_property
    def lambdas(self) -> list[Number]:
        return list(mp.eigsy(self.ref, eigvals_only=True))

    @cached_property
    def gammas(self) -> list[Number]:
        return list(mp.eigsy(self.g, eigvals_only=True))

    @cached_property
    def mus(self) -> list[Number]:
        return measures.eigenvalues(self.g, self.ref)

    @cached_property
    def nus(self) -> list[Number]:
        """ν makes the model's quadratic in t less ν times the experiment's a perfect square."""
        return measures.eigenvalues(self.ref / self.ref[1, 1], self.g / self.g[1, 1])[::-1]

    @cached_property
    def pairs(self) -> Pairs:
        """All directions. Its e is ‖x‖_V and its v is ‖x‖_E, as the paper substitutes."""
        return measures.continuous(self.g, self.ref)

    @cached_property
    def transformed(self) -> Pairs:
        return measures.transformed(self.g, self.ref)

    @cached_property
    def pant(self) -> Number:
        return measures.pant(self.g, self.ref)


class Ellipsoid(Ellipses):
    """Against the unit ball."""

    def __init__(self, d12: Number, d23: Number, smallest: Number = 1) -> None:
        self.d12, self.d23 = d12, d23
        self.g, self.ref = measures.ellipsoid(d12, d23) * smallest, mp.eye(3)


class Diagonal(Ellipses):
    """Two tensors along the axes, by their eigenvalues."""

    def __init__(self, g: Sequence[Number], ref: Sequence[Number] = (1, 1, 1)) -> None:
        self.g, self.ref = mp.diag(g), mp.diag(ref)


def arguments(*texts: str) -> list[Spec]:
    """Points that are only the arguments of a special function, by name."""
    names = [item.split("=")[0] for item in texts[0].split()]
    return points(lambda *values: SimpleNamespace(**dict(zip(names, values))), *texts)


def trace(g: Matrix) -> Number:
    return mp.fsum(g[k, k] for k in range(g.rows))


SAMPLES = points(
    Sample,
    "ΔE=1,2,4 ΔV=2,3,3",
    "ΔE=0.7,1.9,1.1,2.3,0.4,3 ΔV=1,1.3,2,2.9,0.8,1.7",
    "ΔE=3,1 ΔV=1,1.5",
)
GENERIC = points(
    Ellipses,
    "δλ=0.5 δγ=0.7 Δθ=1/5",
    "δλ=0.8 δγ=0.3 Δθ=-3/7 λ₁λ₂=2 γ₁γ₂=0.7",
    "δλ=0.6 δγ=0.6 Δθ=2/3 λ₁λ₂=3 γ₁γ₂=5",
)
# With b = 0: aligned with a > c, with a < c, perpendicular, and a circular experiment.
WIDER, NARROWER, PERPENDICULAR, CIRCLE = ALIGNED = points(
    Ellipses,
    "δλ=0.7 δγ=0.4 Δθ=0",
    "δλ=0.2 δγ=0.6 Δθ=0",
    "δλ=0.6 δγ=0.6 Δθ=1/2",
    "δλ=0.5 δγ=0 Δθ=1/7",
)
ROUND_MODEL, EQUAL = points(Ellipses, "δλ=0 δγ=0.6 Δθ=1/6", "δλ=0.4 δγ=0.4 Δθ=0 λ₁λ₂=1 γ₁γ₂=9")
ASKEW = [*GENERIC, ROUND_MODEL]
SOME = [*GENERIC[:2], PERPENDICULAR]  # for the slow integrals and searches
UNEQUAL = [*GENERIC, *ALIGNED, ROUND_MODEL]
PAIRS = [*UNEQUAL, EQUAL]
# As many rays as an expansion has terms of one order, so that each coefficient is pinned down.
# Their cos 2Δθ is rational, so that the coefficients are exact fractions.
RAYS = points(
    Ellipses,
    "δλ=2δ δγ=1δ Δθ=0",
    "δλ=1δ δγ=1δ Δθ=1/6",
    "δλ=3δ δγ=1δ Δθ=1/2",
    "δλ=1δ δγ=3δ Δθ=1/3",
)
SIZED_RAYS = [Spec(Ellipses, f"{ray.text} λ₁λ₂=16 γ₁γ₂=1") for ray in RAYS]
ELLIPSOIDS = points(
    Ellipsoid, "δ₁₂=0.3 δ₂₃=0.6 μ₁=0.75", "δ₁₂=0 δ₂₃=0.5 μ₁=2", "δ₁₂=0.7 δ₂₃=0", "δ₁₂=0.4 δ₂₃=0.4"
)
ELLIPSOID_RAYS = points(Ellipsoid, "δ₁₂=0 δ₂₃=1δ", "δ₁₂=1δ δ₂₃=0", "δ₁₂=1δ δ₂₃=2δ")
[ASKEW_ELLIPSOIDS] = points(Diagonal, "γ=1,4,9 λ=9,1,4")
