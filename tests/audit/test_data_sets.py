"""What the audit says of whole data sets."""

import numpy as np
import pytest
from hypothesis import given
from mpmath import mp
from support import assert_close, generators, tensor

from colormeasures import continuous, pooling
from colormeasures.audit import macadam, tables
from colormeasures.audit.claims import holds
from colormeasures.audit.sections import data_sets, on_macadam, table1
from colormeasures.evaluation import datasets, metric_tensor
from colormeasures.reference import measures
from colormeasures.reference.quadrature import precision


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


def test_the_map_to_uv_gives_the_models_own_tensors_there():
    x, y, luminance = datasets.macadam1942().colours.T
    centres = np.stack([4 * x / (12 * y - 2 * x + 3), 9 * y / (12 * y - 2 * x + 3), luminance], -1)
    direct = metric_tensor("cielab", centres, space="uv", white="C")
    _, mapped = macadam.tensors_in_uv("cielab")
    assert (abs(mapped - direct).max(axis=(1, 2)) < 2e-7 * abs(direct).max(axis=(1, 2))).all()


def test_the_table_for_data_sets():
    marks = {}
    for cell in tables.on_a_data_set():
        marks[cell["symbol"]] = marks.get(cell["symbol"], "") + cell["computed"]
    assert marks == {
        **dict.fromkeys(["V_AB", "γ̄", "STRESS", "r̄"], "✗✓"),
        "CV": "✗✗",
        **dict.fromkeys(["d_ev", "R̄"], "✓✓"),
        **dict.fromkeys(["V_AB,μ", "γ̄_μ", "STRESS_μ", "CV_μ"], "✓✗"),
    }


def all_directions(g, g_ref):
    """Of all the colours together, in mpmath."""
    e, v, weights = [], [], []
    for pair in zip(g.tolist(), g_ref.tolist()):
        pairs = measures.continuous(*map(mp.matrix, pair))
        e += pairs.e
        v += pairs.v
        weights += [w / pairs.total for w in pairs.weights]
    return measures.Pairs(e, v, weights)


def test_the_counterexample_for_stress_against_the_definition():
    g, g_ref, _ = (x[:2] for x in table1.trials(2))
    a = data_sets.own_maps(2)[:2]
    with precision(15):
        before = float(all_directions(g, g_ref).stress())
        after = float(all_directions(a.mT @ g @ a, a.mT @ g_ref @ a).stress())
    evidence = data_sets.pooled_trial("stress", "coordinates", 2).describe()
    assert f"takes STRESS from {before:.4f} to {after:.4f}" in evidence


def test_the_two_sets_for_v_ab_differ_only_in_their_pairing():
    g = np.array([np.diag([1, k]) for k in (2, 4, 9)])
    g_ref = np.array([np.diag([k, 1]) for k in (2, 4, 9)])
    sets = [g * np.reshape(factors, (3, 1, 1)) for factors in ([100, 1, 1], [1, 1, 100])]
    first, last = (pooling.pool(continuous.v_ab, x, g_ref) for x in sets)
    assert first.local == pytest.approx(last.local)
    assert first.local_scale == pytest.approx(last.local_scale[::-1])
    for x in sets:
        with precision(15):
            expected = float(all_directions(x, g_ref).v_ab())
        assert f" {expected:.3f} with " in table1.paired_differently(2).describe()


def test_d_ev_would_not_be_alone_if_another_measure_had_every_property(monkeypatch):
    assert holds(data_sets.only_d_ev())
    monkeypatch.setattr(data_sets, "trial", lambda row, column, n: table1.trial("d_ev", column, n))
    assert not holds(data_sets.only_d_ev())
