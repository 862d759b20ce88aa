"""The kinds of check. Given formulas, a check is also typeset from them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from mpmath import mp

from colormeasures.audit.claims import Check, Comparison, decimal
from colormeasures.audit.formulas import Expr, Notation, meaning, tex, value
from colormeasures.audit.points import PAIRS, RAYS, Spec
from colormeasures.audit.symbols import remainder
from colormeasures.reference.quadrature import Number, digits, precision

# A formula, or a function of the test point. Either may give several numbers, by name or not.
Side = Expr | Callable[[Any], Any]


def _numbers(side: Side, point: Any) -> dict[str, Number]:
    found = side(point) if callable(side) else value(side)(point)
    if isinstance(found, Mapping):
        return dict(found)
    return {str(k): x for k, x in enumerate(np.array(found, dtype=object).ravel())}


def _paired(left: dict[str, Any], right: dict[str, Any]) -> list[tuple[str, Number, Number]]:
    """Name, left, right. A single number on one side stands against each on the other."""
    if len(left) == len(right):
        return list(zip(left, left.values(), right.values()))
    if len(left) == 1:
        [x] = left.values()
        return [(name, x, y) for name, y in right.items()]
    [y] = right.values()
    return [(name, x, y) for name, x in left.items()]


def _sentence(spec: Spec, clause: str, name: str) -> str:
    return f"With {spec}, {clause}.".replace("{name}", name)


def _tolerance(x: Number) -> Number:
    """All but five of the digits."""
    return mp.mpf(10) ** (5 - digits()) * max(1, abs(x))


def _chain(sides: Sequence[Side], sign: str) -> str | None:
    if any(map(callable, sides)):
        return None
    return f" {sign} ".join(map(tex, sides))


def defined(*sides: Expr) -> Check:
    """A single side is a `named` symbol, shown with its meaning."""
    if len(sides) == 1:
        sides = sides[0], meaning(sides[0])
    return Check(None, _chain(sides, "="))


def equal(*sides: Side, at: Iterable[Spec] = PAIRS, says: str | None = None) -> Check:
    """Each later side equals the first. In `says`, {computed} is the first side."""
    agree = says or "both sides are {computed}"
    differ = says or "the left side is {computed}, and the printed right side gives {printed}"

    def run() -> list[Comparison]:
        found = []
        for spec in at:
            first = _numbers(sides[0], spec())
            for side in sides[1:]:
                for name, left, right in _paired(first, _numbers(side, spec())):
                    good, bad = _sentence(spec, agree, name), _sentence(spec, differ, name)
                    found.append(Comparison(good, right, left, _tolerance(left), otherwise=bad))
        return found

    return Check(run, _chain(sides, "="))


def defined_as(symbol: Expr, definition: Expr, *sides: Expr) -> Check:
    """A chain whose first equality is a definition, which cannot fail and so is only shown."""
    return Check(equal(definition, *sides).run, _chain([symbol, definition, *sides], "="))


def descending(*sides: Side, at: Iterable[Spec] = PAIRS, says: str | None = None) -> Check:
    says = says or "the left side is {computed} and the right side {printed}"

    def run() -> list[Comparison]:
        return [
            Comparison(_sentence(spec, says, name), y, x, _tolerance(x), "≥")
            for spec in at
            for pair in pairwise(_numbers(side, spec()) for side in sides)
            for name, x, y in _paired(*pair)
        ]

    return Check(run, _chain(sides, r"\geq"))


def differs(first: Side, second: Side, at: Spec, says: str) -> Check:
    """A counterexample to their equality. `says` has a {} for each."""

    def run() -> list[Comparison]:
        [(_, x, y)] = _paired(_numbers(first, at()), _numbers(second, at()))
        return [
            Comparison(
                f"With {at}, {says.format(decimal(x), decimal(y))}.", 1e-3, abs(x - y), 0, "≥"
            )
        ]

    return Check(run)


@cache
def _vandermonde_inverse(size: int, bits: int) -> Any:
    return mp.matrix([[mp.mpf(k + 1) ** n for n in range(size)] for k in range(size)]) ** -1


def coefficients(side: Side, ray: Spec) -> list[dict[str, Number]]:
    """Taylor coefficients 0 to 3 along a ray, from a polynomial through 8 tiny steps."""
    return _coefficients(side, ray, mp.prec)


@cache
def _coefficients(side: Side, ray: Spec, bits: int) -> list[dict[str, Number]]:
    step = mp.mpf(10) ** -(digits() // 5 + 1)
    with precision(2 * digits() + 10):
        values = [_numbers(side, ray(step * k)) for k in range(1, 9)]
        rows = _vandermonde_inverse(8, mp.prec)[:4, :] * mp.matrix(
            [list(x.values()) for x in values]
        )
        return [{name: rows[n, k] / step**n for k, name in enumerate(values[0])} for n in range(4)]


class _Term(NamedTuple):
    """One coefficient of a series, on both sides."""

    power: int
    name: str
    left: Number
    right: Number

    def interest(self) -> tuple[int, int]:
        """A reader learns most from the first wrong term, or else the last that is not zero."""
        if abs(self.left - self.right) > _tolerance(self.left):
            return 0, self.power
        if abs(self.left) >= 1e-20:
            return 1, -self.power
        return 2, -self.power

    def compared(self, ray: Spec, of: str, against: str) -> Comparison:
        if self.power == 0:
            start = f"the limit of {of} as δ → 0 is {{computed}}"
        else:
            power = {1: "δ", 2: "δ²", 3: "δ³"}[self.power]
            start = f"the coefficient of {power} in {of} is {{computed}}"
        return Comparison(
            _sentence(ray, f"{start}, as the formula gives", self.name),
            self.right,
            self.left,
            _tolerance(self.left),
            otherwise=_sentence(ray, f"{start}; {against}", self.name),
            exact=True,
        )


def series(
    *sides: Side,
    order: int | Sequence[int] | None = None,
    rays: Iterable[Spec] = RAYS,
    of: str = "the left side",
    against: str = "the printed form gives {printed}",
) -> Check:
    """Each later side has the first one's coefficients, up to its `order` or its remainder."""
    if order is None:
        printed: Expr = sides[-1]
        [order] = [n - 1 for n in (1, 2, 3, 4) if printed.has(remainder(n))]
    orders = [order] * (len(sides) - 1) if isinstance(order, int) else order

    def run() -> list[Comparison]:
        found = []
        for ray in rays:
            for side, last in zip(sides[1:], orders, strict=True):
                left, right = coefficients(sides[0], ray), coefficients(side, ray)
                terms = [_Term(n, *x) for n in range(last + 1) for x in _paired(left[n], right[n])]
                found += [x.compared(ray, of, against) for x in sorted(terms, key=_Term.interest)]
        return found

    return Check(run, _chain(sides, r"\approx"))


def limit(small: Sequence[Expr], first: Expr, *sides: Expr, **keywords: Any) -> Check:
    """A series that the paper writes as a limit."""
    under = Notation(rf"\lim_{{{','.join(map(tex, small))}\to 0}} #1", "#1", first)
    return Check(series(first, *sides, **keywords).run, _chain([under, *sides], "="))


def quoted(says: str, text: str, compute: Callable[[], Number]) -> Check:
    """The printed number is the computed one, rounded."""
    half = mp.mpf(10) ** -len(text.partition(".")[2]) / 2
    return Check(lambda: [Comparison(says, mp.mpf(text), compute(), half)])


def both(*checks: Check) -> Check:
    formulas = r",\qquad ".join(check.tex for check in checks if check.tex) or None
    if not any(check.run for check in checks):
        return Check(None, formulas)
    return Check(lambda: [c for check in checks for c in check()], formulas)


def unshown(check: Check) -> Check:
    """A check that supports an equation, and is no part of it."""
    return Check(check.run)
