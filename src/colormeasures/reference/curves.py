"""One function a figure, named after it: (case, abscissa, parameters) to {measure: value}."""

from typing import Any

from mpmath import mp

from colormeasures.reference.measures import (
    Pairs,
    continuous,
    d_ev,
    ellipsoid,
    pant,
    radius,
    tensor,
    transformed,
)
from colormeasures.reference.quadrature import Matrix, Number, digits, on_circle, precision

Values = dict[str, Number]
Parameters = dict[str, Any]


def _four(pairs: Pairs) -> Values:
    values = {name: getattr(pairs, name)() for name in ("gamma_bar", "v_ab", "cv", "stress")}
    return values | {f"{name}_gap": abs(x - values["stress"]) for name, x in values.items()}


def _six(h: Matrix) -> Values:
    ball = mp.eye(h.rows)
    return _four(transformed(h, ball)) | {"d_ev": d_ev(h, ball), "pant": pant(h, ball)}


def _turned(delta: Number, degrees: Number) -> Matrix:
    return tensor(delta, mp.pi * (mp.mpf(degrees) / 180))


def _on_path(case: str, delta: Number) -> Matrix:
    return ellipsoid(0 if case == "delta_12=0" else delta, 0 if case == "delta_23=0" else delta)


def fig1_ellipse(case: str, theta: Number, p: Parameters) -> Values:
    r = radius(_turned(p["delta"], p["delta_theta_deg"]), theta)
    return {"x1": r * mp.cos(theta), "x2": r * mp.sin(theta)}


def fig2_continuous(case: str, delta: Number, p: Parameters) -> Values:
    return _four(continuous(_turned(delta if case == "perpendicular" else 0, 90), tensor(delta)))


def fig3_discrete(case: str, theta: Number, p: Parameters) -> Values:
    tensors = _turned(p["delta_gamma"], p["delta_theta_deg"]), tensor(p["delta_lambda"])
    e, v = ([radius(g, theta), radius(g, theta + mp.radians(p["apart_deg"]))] for g in tensors)
    pairs = Pairs(e, v)
    return _four(pairs) | {"pf3": pairs.pf3()}


def fig4_correlation(case: str, delta: Number, p: Parameters) -> Values:
    return {"r_bar": continuous(_turned(delta, float(case.split("=")[1])), tensor(delta)).r_bar()}


def fig4b_correlation_angle(case: str, angle: Number, p: Parameters) -> Values:
    if case == "limit":
        return {"r_bar": 2 * mp.sin(angle) ** 2}
    delta = float(case.split("=")[1])
    return {"r_bar": continuous(tensor(delta, angle), tensor(delta)).r_bar()}


def fig5_transformed(case: str, delta: Number, p: Parameters) -> Values:
    return _six(tensor(delta)) | {"asymptote": delta * mp.sqrt(2) / 4}


def fig6_coordinates(case: str, angle: Number, p: Parameters) -> Values:
    pair = tensor(p["delta_gamma"], angle), tensor(p["delta_lambda"])
    if case == "difference":
        general, whitened = _four(continuous(*pair)), _four(transformed(*pair))
        return {name: general[name] - whitened[name] for name in general}
    return _four((continuous if case == "general" else transformed)(*pair))


def fig7_ellipsoid(case: str, delta: Number, p: Parameters) -> Values:
    pair = _on_path(case, delta), mp.eye(3)
    return {"v_ab": transformed(*pair).v_ab(), "d_ev_scaled": d_ev(*pair) * mp.sqrt(10) / 5}


def fig8_ellipsoid_measures(case: str, delta: Number, p: Parameters) -> Values:
    h = _on_path(case, delta)
    values, root = _six(h), h.apply(mp.sqrt)
    shared = continuous(root, root**-1).stress()
    return values | {"stress_shared": shared, "stress_change": shared - values["stress"]}


def fig9_sensitivity(case: str, delta_mu: Number, p: Parameters) -> Values:
    g_ref = tensor(float(case.split("=")[1]))
    root = g_ref.apply(mp.sqrt)

    def ratio(delta: Number, degrees: int) -> Number:
        pairs = continuous(root * _turned(delta, degrees) * root, g_ref)
        return pairs.gamma_bar() / pairs.stress()

    if not delta_mu:  # from the averages too, at a distance below the last digit
        wanted = digits()
        with precision(3 * wanted):
            return {"limit": ratio(mp.mpf(10) ** -wanted, 0)}
    return {"along": ratio(delta_mu, 0), "across": ratio(delta_mu, 90)}


def fig10_sampling(case: str, count: Number, p: Parameters) -> Values:
    tensors, period = (_turned(p["delta"], p["delta_theta_deg"]), tensor(p["delta"])), mp.pi / count

    def measure(start: Number) -> Number:
        angles = [(start + k * period, 1) for k in range(int(count))]
        e, v = ([1 / mp.sqrt(form) for form in forms] for forms in on_circle(tensors, angles))
        return getattr(Pairs(e, v), case)()

    def slope(start: Number) -> Number:
        h = mp.mpf(10) ** -(digits() // 2 + 3)
        return (measure(start + h) ** 2 - measure(start - h) ** 2) / h

    def refined(start: Number) -> Number:
        """At an extremum, half the digits of the angle give all those of the value."""
        tol = mp.mpf(10) ** -(digits() // 2 + 1)
        if abs(slope(start)) > tol:
            start = mp.findroot(slope, (start - step, start + step), solver="anderson", tol=tol**2)
        return measure(start)

    # Steps finer than the ellipses' tips, from the direction about which the pair is symmetric.
    steps = 2 * int(3 * period / mp.sqrt(1 - p["delta"]) + 2)
    step, middle = period / steps, mp.radians(p["delta_theta_deg"]) / 2
    starts = sorted((middle + k * step for k in range(steps)), key=measure)
    whole = getattr(continuous(*tensors), case)()
    return {"lowest": refined(starts[0]), "highest": refined(starts[-1]), "continuous": whole}
