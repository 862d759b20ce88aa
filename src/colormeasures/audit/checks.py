"""The kinds of check. Given formulas, a check is also typeset from them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from itertools import pairwise
from typing import Any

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
    found = (side if callable(side) else value(side))(point)
    if isinstance(found, Mapping):
        return dict(found)
    return dict(enumerate(np.array(found, dtype=object).ravel()))  # type: ignore[arg-type]


def _paired(left: dict[str, Any], right: dict[str, Any]) -> list[tuple[Any, ...]]:
    """Name, left, right. A single number on one side stands against each on the other."""
    columns = [list(x.values()) * (max(len(left), len(right)) // len(x)) for x in (left, right)]
    return list(zip(right if len(right) > len(left) else left, *columns, strict=True))


def _tolerance(x: Number) -> Number:
    """All but five of the digits."""
    return mp.mpf(10) ** (5 - digits()) * max(1, abs(x))


def _chain(sides: Sequence[Side], sign: str) -> str | None:
    return None if any(map(callable, sides)) else f" {sign} ".join(map(tex, sides))


def defined(*sides: Expr) -> Check:
    """A single side is a `named` symbol, shown with its meaning."""
    return Check(None, _chain(sides if sides[1:] else (sides[0], meaning(sides[0])), "="))


def equal(*sides: Side, at: Iterable[Spec] = PAIRS, says: str | None = None) -> Check:
    """Each later side equals the first. In `says`, {computed} is the first side."""
    agree = says or "both sides are {computed}"
    differ = says or "the left side is {computed}, and the printed right side gives {printed}"

    def run() -> list[Comparison]:
        return [
            Comparison(
                f"With {spec}, {agree}.".replace("{name}", str(name)),
                right,
                left,
                _tolerance(left),
                otherwise=f"With {spec}, {differ}.".replace("{name}", str(name)),
            )
            for spec in at
            for first in [_numbers(sides[0], spec())]
            for side in sides[1:]
            for name, left, right in _paired(first, _numbers(side, spec()))
        ]

    return Check(run, _chain(sides, "="))


def descending(*sides: Side, at: Iterable[Spec] = PAIRS, says: str | None = None) -> Check:
    says = says or "the left side is {computed} and the right side {printed}"

    def run() -> list[Comparison]:
        return [
            Comparison(
                f"With {spec}, {says}.".replace("{name}", str(name)), y, x, _tolerance(x), "≥"
            )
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
                terms = [
                    (n, *term)
                    for n in range(last + 1)
                    for term in _paired(coefficients(sides[0], ray)[n], coefficients(side, ray)[n])
                ]
                # The first coefficient that is wrong tells a reader most, or the last but zeros.
                wrong = [x for x in terms if abs(x[2] - x[3]) > _tolerance(x[2])]
                right_ones = sorted(
                    (x for x in terms if x not in wrong), key=lambda x: (abs(x[2]) < 1e-20, -x[0])
                )
                for n, name, left, right in wrong + right_ones:
                    term = (
                        f"the coefficient of {['', 'δ', 'δ²', 'δ³'][n]} in {of}"
                        if n
                        else f"the limit of {of} as δ → 0"
                    )
                    start = f"With {ray}, {term} is {{computed}}".replace("{name}", str(name))
                    otherwise = f"{start}; {against}."
                    found.append(
                        Comparison(
                            f"{start}, as the formula gives.",
                            right,
                            left,
                            _tolerance(left),
                            "=",
                            otherwise,
                            True,
                        )
                    )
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
    formulas = [check.tex for check in checks if check.tex]
    run = any(check.run for check in checks)
    return Check(
        (lambda: [c for check in checks for c in check()]) if run else None,
        r",\qquad ".join(formulas) or None,
    )


def unshown(check: Check) -> Check:
    """A check that supports an equation, and is no part of it."""
    return Check(check.run)
