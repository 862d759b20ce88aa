"""What the audit says of whole data sets."""

import numpy as np
import pytest
from hypothesis import given
from support import assert_close, generators, tensor

from colormeasures.audit import macadam
from colormeasures.audit.claims import holds
from colormeasures.audit.sections import on_macadam


def test_pooled_stress_in_two_diagrams():
    by_quadrature = {
        "CIELAB": (0.418565, 0.427272),
        "CIE94": (0.353053, 0.447019),
        "CIEDE2000": (0.353649, 0.429890),
    }
    _, *rows = on_macadam.by_diagram()
    assert {row[0]: row[1:3] for row in rows} == {
        title: [f"{x:.4f}" for x in values] for title, values in by_quadrature.items()
    }
    assert all(row[3] == row[4] and row[5] == row[6] for row in rows)
    assert rows[0][5] == f"{0.447615:.4f}"


def test_a_reversal_that_needs_one_white_would_fail(monkeypatch):
    assert holds(on_macadam.the_diagram_decides())
    in_uv = macadam.tensors_in_uv

    def the_same_with_e(model, white):
        return macadam.tensors(model, white) if white == "E" else in_uv(model, white)

    monkeypatch.setattr(macadam, "tensors_in_uv", the_same_with_e)
    assert not holds(on_macadam.the_diagram_decides())


@pytest.mark.parametrize(("model", "by_quadrature"), [("cielab", 0.442629), ("cie94", 0.458369)])
def test_weighted_stress(model, by_quadrature):
    assert_close(on_macadam.weighted_stress(*macadam.tensors(model)), by_quadrature, 0, 5e-7)


@given(generators)
def test_weighted_stress_ignores_the_coordinates_and_the_exchange(rng):
    g, g_ref, a = (np.array([tensor(rng, high=3) for _ in range(4)]) for _ in range(3))
    changed = on_macadam.weighted_stress(a @ g_ref @ a, a @ g @ a)
    assert_close(changed, on_macadam.weighted_stress(g, g_ref), 1e-10)


def test_the_orders_on_data_sets_against_sums_over_directions():
    x = np.array([f(np.linspace(0, np.pi, 400, endpoint=False)) for f in (np.cos, np.sin)])
    _, *rows = on_macadam.orders_on_data_sets()
    shown = {(row[0][0], x): row[1:4] for row in rows for x in row[4].split(": ")[1].split(", ")}
    for initial, tensors in ("M", macadam.tensors), ("L", macadam.luo_rigg):
        for model in macadam.MODELS:
            e, v = ((x * (g @ x)).sum(axis=1).ravel() ** -0.5 for g in tensors(model))
            stress = np.sqrt(1 - (e @ v) ** 2 / (e @ e) / (v @ v))
            values = {
                "γ̄": np.expm1(np.log(e / v).std()),
                "V_AB": np.sqrt(2 * np.sqrt((e / v).mean() * (v / e).mean()) - 2),
                "CV": stress * np.sqrt((e**2).mean()) / e.mean(),
                "STRESS": stress,
            }
            assert values["γ̄"] > stress
            expected = [max(values, key=values.get), min(values, key=values.get), "yes"]
            assert shown[initial, macadam.title(model)] == expected
    assert [row[4][:7] for row in rows if row[1:3] == ["γ̄", "STRESS"]] == ["9 of 11", "5 of 11"]
