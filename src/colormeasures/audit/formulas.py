"""Formulas as SymPy expressions. One expression gives both the typeset form and the value."""

import re
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
import sympy
from mpmath import mp
from sympy.core.symbol import Str
from sympy.printing.latex import LatexPrinter
from sympy.printing.pycode import MpmathPrinter

from colormeasures.reference.quadrature import Number, digits, precision

Expr = Any  # SymPy has no type annotations
_FUNCTIONS: dict[str, Callable[..., Any]] = {}  # what the generated code may call


def as_written() -> Any:
    """Within this context SymPy neither simplifies nor reorders, so a formula keeps its look."""
    return sympy.evaluate(False)


class Notation(sympy.Expr):  # type: ignore[misc]
    """A sign that SymPy lacks. In its TeX and its code, #1 stands for the first operand.

    In the code, `s` is the test point.
    """

    is_commutative = True

    def __new__(cls, tex: str, code: str, *operands: Expr) -> Expr:
        return super().__new__(cls, Str(tex), Str(code), *map(sympy.sympify, operands))

    def _filled(self, template: Expr, printer: Any) -> str:
        return re.sub(r"#(\d)", lambda m: printer._print(self.args[int(m[1]) + 1]), template.name)

    def _latex(self, printer: Any) -> str:
        return self._filled(self.args[0], printer)

    def _mpmathcode(self, printer: Any) -> str:
        return f"({self._filled(self.args[1], printer)})"


class Operator(Notation):
    """One that reaches to the right, as ln and ∫ do, and so needs brackets under a power."""


def _called(function: Callable[..., Any]) -> str:
    name = f"function_{len(_FUNCTIONS)}"
    _FUNCTIONS[name] = function
    return name


def variable(tex: str, name: str = "undefined") -> Expr:
    """A symbol that a mean, an integral or a search runs over, or that has no value."""
    return Notation(tex, name)


def known(tex: str, at_point: Callable[[Any], Any]) -> Expr:
    """A symbol whose value comes from the geometry or the defining average, not from a formula."""
    return Notation(tex, f"{_called(at_point)}(s)")


def named(tex: str, meaning: Expr) -> Expr:
    """A symbol that the paper defines by a formula."""
    return Notation(tex, "#1", meaning)


def meaning(symbol: Expr) -> Expr:
    return symbol.args[2]


def function(tex: str, implementation: Callable[..., Any]) -> Callable[..., Expr]:
    name = _called(implementation)

    def applied(*operands: Expr) -> Expr:
        places = ", ".join(f"#{k + 1}" for k in range(len(operands)))
        return Notation(tex, f"{name}({places})", *operands)

    return applied


def _once(s: Any, key: Expr, compute: Callable[[], Number]) -> Number:
    """Integrals and searches are slow, and several equations share one."""
    done = vars(s).setdefault("done", {})
    if key not in done:
        done[key] = compute()
    return done[key]


def _whole_line(f: Callable[[Number], Number]) -> Number:
    """With t = tan θ the paper's integrands are smooth and periodic, so equal steps suit them."""

    def of_angle(turns: Number) -> Number:
        t = mp.tan(mp.pi * turns + 0.1)  # the offset keeps every node away from infinity
        return f(t) * (1 + t * t)

    steps = 8
    estimate = mp.fsum(of_angle(mp.mpf(k) / steps) for k in range(steps)) / steps
    while steps < 2**16:
        between = mp.fsum(of_angle((k + mp.mpf(0.5)) / steps) for k in range(steps)) / steps
        gap = abs(between / estimate - 1)
        estimate, steps = (estimate + between) / 2, 2 * steps
        if gap**2 < mp.eps / 1000:  # halving the step squares the error
            return mp.pi * estimate
    return mp.nan


def _quadrature(f: Callable[[Number], Number], low: Number, high: Number) -> Number:
    """By rules that share no code with the reference's. Infinite ranges are mapped first."""
    with mp.workdps(digits()):
        if low == -mp.inf:
            return _whole_line(f)
        if high == mp.inf:  # t = u² removes a root singularity at either end
            return mp.quad(lambda u: 2 * u * f(u * u), [0, mp.inf])
        return mp.quad(f, [low, 0, high] if low < 0 else [low, high])


def argmin(loss: Callable[[Number], Number], low: Number = 0.05, high: Number = 23) -> Number:
    """Where `loss` has its minimum between two scale factors, found without any formula."""
    low, high, step = mp.mpf(low), mp.mpf(high), mp.mpf(10) ** -(digits() // 2 + 1)

    @cache
    def slope(log_f: Number) -> Number:
        return (loss(mp.exp(log_f + step)) - loss(mp.exp(log_f - step))) / step

    with precision(digits() * 3 // 2):
        bracket = mp.ln(low), mp.ln(high)
        best = mp.exp(mp.findroot(slope, bracket, solver="anderson", tol=step**2, maxsteps=200))
        return best if low < best < high and loss(best) < min(loss(low), loss(high)) else mp.nan


def integral(integrand: Expr, over: Expr, low: Expr, high: Expr) -> Expr:
    operands = integrand, over, low, high
    code = f"once(s, {hash(operands)}, lambda: quadrature(lambda {over.args[1]}: #1, #3, #4))"
    return Operator(r"\int_{#3}^{#4} #1\,d{#2}", code, *operands)


def integral_by(rule: Callable[..., Number], integrand: Expr, over: Expr) -> Expr:
    """From 0 to ∞, where `rule(s, f)` is far quicker than the general one."""
    code = f"{_called(rule)}(s, lambda {over.args[1]}: #1)"
    return Operator(r"\int_0^\infty #1\,d{#2}", code, integrand, over)


def best(loss: Expr) -> Expr:
    """The scale factor F that minimises `loss`, by search."""
    return Notation("", f"once(s, {hash(loss)}, lambda: argmin(lambda f: #1))", loss)


def least(loss: Expr) -> Expr:
    return Notation("", "(lambda f: #1)(#2)", loss, best(loss))


class _Page(LatexPrinter):  # type: ignore[misc]
    """Terms and factors in the order in which they were written."""

    def _print_Add(self, expr: Expr) -> str:
        return " + ".join(map(self._print, expr.args)).replace("+ -", "- ")

    def _print_Mul(self, expr: Expr) -> str:
        return self._product(list(expr.args))

    def _product(self, factors: list[Expr]) -> str:
        first, last = factors[0], factors[-1]
        if first.is_Number and first < 0:
            rest = factors[1:] if first == -1 else [abs(first), *factors[1:]]
            return "-" + self._product(rest)
        if last.is_Pow and last.exp == -1:
            above = (
                self._print(first)
                if len(factors) == 2
                else self._product(factors[:-1] or [sympy.S.One])
            )
            return rf"\frac{{{above}}}{{{self._print(last.base)}}}"
        return r"\,".join(
            self._bracketed(x, x.is_Add or (k > 0 and self._print(x).startswith("-")))
            for k, x in enumerate(factors)
        )

    def _print_Pow(self, expr: Expr) -> str:
        base, power = expr.args
        if power == -1:
            return self._product([expr])
        if power == sympy.S.Half:
            return rf"\sqrt{{{self._print(base)}}}"
        if base.func in (sympy.sin, sympy.cos):
            return str(self._print(base, exp=str(power)))
        compound = base.is_Add or base.is_Mul or base.is_Pow or isinstance(base, Operator)
        return f"{self._bracketed(base, compound)}^{{{power}}}"

    def _bracketed(self, expr: Expr, needed: bool) -> str:
        return rf"\left({self._print(expr)}\right)" if needed else str(self._print(expr))


class _Code(MpmathPrinter):  # type: ignore[misc]
    """Fully bracketed, as SymPy's rules of precedence expect simplified expressions."""

    def _print_Add(self, expr: Expr) -> str:
        return f"({' + '.join(map(self._print, expr.args))})"

    def _print_Mul(self, expr: Expr) -> str:
        return f"({' * '.join(map(self._print, expr.args))})"

    def _print_Pow(self, expr: Expr) -> str:
        base, power = map(self._print, expr.args)
        if expr.exp == sympy.S.Half:
            return f"sqrt({base})"
        return f"(mp.one / ({base}))" if expr.exp == -1 else f"(({base}) ** ({power}))"

    def _print_Float(self, expr: Expr) -> str:
        raise TypeError(f"{expr} is a rounded number: write it with frac")


def tex(expr: Expr) -> str:
    return str(_Page().doprint(sympy.sympify(expr)))


@cache
def _compiled(expr: Expr, variables: tuple[str, ...]) -> Callable[..., Any]:
    helpers = {"once": _once, "quadrature": _quadrature, "argmin": argmin, "mp": mp, "np": np}
    compiled: Callable[..., Any] = sympy.lambdify(
        [sympy.Symbol(name) for name in ("s", *variables)],
        expr,
        modules=[_FUNCTIONS | helpers, "mpmath"],
        printer=_Code({"fully_qualified_modules": False}),
        use_imps=False,
        docstring_limit=0,
    )
    return compiled


def value(expr: Expr, *variables: str) -> Callable[..., Any]:
    """`expr` in mpmath, as a function of a test point and of any `variables` that it has."""
    return lambda *arguments: _compiled(sympy.sympify(expr), variables)(*arguments)
