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
    if len(items) == 1:
        return items[0]
    return f"{', '.join(items[:-1])} and {items[-1]}"


def times(factor: Fraction, symbol: str) -> str:
    """Such as −3π/7."""
    if factor == 0:
        return "0"
    text = symbol
    if abs(factor.numerator) != 1:
        text = f"{abs(factor.numerator)}{symbol}"
    if factor.denominator != 1:
        text += f"/{factor.denominator}"
    return f"−{text}" if factor < 0 else text


@dataclass(frozen=True)
class Spec:
    """A point given exactly, as name=value. Calling it gives the point at this precision.

    A value is a fraction or a list with commas. Δθ is written in units of π. A value that ends in
    δ is a multiple of the small quantity of a series.
    """

    kind: Callable[..., Any]
    text: str

    def _items(self) -> list[list[str]]:
        return [item.split("=") for item in self.text.split()]

    def __call__(self, delta: Number = 1) -> Any:
        def number(name: str, text: str) -> Any:
            if "," in text:
                return tuple(number(name, x) for x in text.strip(",").split(","))
            fraction = Fraction(text.removesuffix("δ"))
            x = mp.mpf(fraction.numerator) / fraction.denominator
            if name == "Δθ":
                return x * mp.pi
            return x * delta if text.endswith("δ") else x

        values = tuple(number(name, text) for name, text in self._items())
        return _build(self.kind, values, mp.prec)

    def __str__(self) -> str:
        def shown(name: str, text: str) -> str:
            if name == "Δθ":
                return times(Fraction(text), "π")
            if text.endswith("δ"):
                return times(Fraction(text.removesuffix("δ")), "δ")
            if "," in text:
                return f"({text.strip(',').replace(',', ', ')})"
            return text.replace("-", "−")

        return listed([f"{name} = {shown(name, text)}" for name, text in self._items()])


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
    """The model λ along the axes, and the experiment γ at Δθ (in radians) to it."""

    def __init__(
        self, δλ: Number, δγ: Number, Δθ: Number, λ1λ2: Number = 1, γ1γ2: Number = 1
    ) -> None:
        self.δλ, self.δγ, self.Δθ = δλ, δγ, Δθ
        self.g_ref = measures.tensor(δλ, 0, mp.sqrt(λ1λ2))
        self.g = measures.tensor(δγ, Δθ, mp.sqrt(γ1γ2))

    @cached_property
    def λ(self) -> list[Number]:
        return list(mp.eigsy(self.g_ref, eigvals_only=True))

    @cached_property
    def γ(self) -> list[Number]:
        return list(mp.eigsy(self.g, eigvals_only=True))

    @cached_property
    def μ(self) -> list[Number]:
        return measures.eigenvalues(self.g, self.g_ref)

    @cached_property
    def ν(self) -> list[Number]:
        """ν makes the model's quadratic in t less ν times the experiment's a perfect square."""
        return measures.eigenvalues(self.g_ref / self.g_ref[1, 1], self.g / self.g[1, 1])[::-1]

    @cached_property
    def pairs(self) -> Pairs:
        """All directions. Its e is ‖x‖_V and its v is ‖x‖_E, as the paper substitutes."""
        return measures.continuous(self.g, self.g_ref)

    @cached_property
    def transformed(self) -> Pairs:
        return measures.transformed(self.g, self.g_ref)

    @cached_property
    def pant(self) -> Number:
        return measures.pant(self.g, self.g_ref)


class Ellipsoid(Ellipses):
    """Against the unit ball."""

    def __init__(self, δ12: Number, δ23: Number, μ1: Number = 1) -> None:
        self.δ12, self.δ23 = δ12, δ23
        self.g, self.g_ref = measures.ellipsoid(δ12, δ23) * μ1, mp.eye(3)


class Diagonal(Ellipses):
    """Two tensors along the axes, by their eigenvalues."""

    def __init__(self, γ: Sequence[Number], λ: Sequence[Number] = (1, 1, 1)) -> None:
        self.g, self.g_ref = mp.diag(γ), mp.diag(λ)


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
