"""Colours that differ only by rounding count as colours that do not differ."""

import numpy as np
import pytest
from hypothesis import given
from scipy import stats
from support import assert_close, generators, value

from colormeasures.evaluation import MODELS, datasets, delta_e, evaluate, metric_tensor
from colormeasures.evaluation.conversions import lab_to_xyz, xyz_to_lab
from colormeasures.evaluation.models.predictions import stimuli_of
from colormeasures.evaluation.models.predictors import predictor_of
from colormeasures.evaluation.scores import intervals
from colormeasures.evaluation.scores.units import Units
from colormeasures.evaluation.whites import white_point

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def table_of(header, rows):
    return dict(zip(header.split(), np.transpose(rows)))


@pytest.mark.parametrize("power", ["", ":power=0.3"])
@given(generators)
def test_a_hue_of_360_is_one_of_0(power, rng):
    colour = np.c_[rng.uniform(30, 80, 20), rng.uniform(1, 60, 20), np.zeros(20)].round(2)
    turned = colour + np.array([0, 0, 360])
    for model in MODELS:
        assert not delta_e(model + power, colour, turned, space="cielch").any(), model


def test_such_a_pair_scores_as_an_exact_twin_does():
    def results(hue):
        rows = [[1.0, 60, 25, angle, 61, 26, angle + 2] for angle in (10, 90, 200)]
        rows += [[0.2, 60, 25, 0, 60, 25, hue]]
        return evaluate(table_of("dV L1 C1 h1 L2 C2 h2", rows), "cielab", intervals=True)

    assert results(360) == results(0)
    assert value(results(360), "v_ab") is None
    assert "ΔE is 0 in row 4" in " ".join(results(360).notes)


def test_greys_have_no_stress_in_xy():
    rows = [[1 + k / 3, 20 + 11 * k, 0, 0, 22 + 11.5 * k, 0, 0] for k in range(6)]
    results = evaluate(table_of("dV L1 a1 b1 L2 a2 b2", rows), ["xy", "cielab"])
    assert value(results, "stress", model="xy") is None
    assert "every ΔE is 0" in " ".join(results.notes)
    assert results.tests == []


def test_what_the_user_computes_stays_as_given():
    assert_close(value(evaluate({"dV": [1, 1], "dE": [1e-9, 4e-9]}), "cv"), 0.6)
    assert delta_e(lambda *_: 1e-9, [1, 1, 1], [1, 1, 1]) == 1e-9


def test_a_tensor_may_need_smaller_steps():
    g = metric_tensor("din99:ke=1e6", [50, 10, 10])
    assert_close(g * 1e12, metric_tensor("din99", [50, 10, 10]), 1e-6, 1e-7)


def test_the_limit_lies_in_a_gap_of_the_built_in_data():
    pairs = datasets.load("combvd")
    for model in MODELS:
        formula = predictor_of(model).formula
        e = formula.distance(stimuli_of(pairs), **formula.parameters)
        assert not ((e > 1e-7) & (e < 0.99e-4)).any(), model


@pytest.mark.parametrize("has_colours", [True, False])
def test_a_catch_trial_joins_no_centres(has_colours):
    rng = np.random.default_rng(0)
    first = np.repeat(rng.uniform([30, 10, 0], [70, 40, 360], (6, 3)), 4, axis=0)
    second = first + rng.normal(size=first.shape)
    first[::4], second[::4] = [50, 20, 0], [50, 20, 360]
    table = {"dE": delta_e("cielab", first, second, space="cielch")}
    if has_colours:
        table = table_of("L1 C1 h1 L2 C2 h2", np.c_[first, second])
    table |= {"dV": rng.uniform(1, 2, 24), "centre": np.arange(24) // 4}
    assert "over 6 colour centres" in " ".join(evaluate(table, intervals=True).notes)


def test_such_a_pair_has_no_direction():
    rows = [[1, 60, 25, 0, 60, 25 + np.cos(k), 2 * np.sin(k)] for k in range(6)]
    rows += [[0.3, 60, 25, 0, 60 + 1e-13, 25, 360]]
    results = evaluate(table_of("dV L1 C1 h1 L2 C2 h2", rows), "cielab", two_step=True)
    assert [(fit["pairs"], "x" in fit) for fit in results.fits] == [(6, True)]


@given(generators)
def test_twins_from_a_round_trip_through_xyz(rng):
    lab, white = rng.uniform([30, -30, -30], [80, 30, 30], (500, 3)).round(2), white_point("D65")
    back = xyz_to_lab(lab_to_xyz(lab, white), white)
    assert (back != lab).any()
    for model in MODELS:
        assert not delta_e(model, lab, back, space="cielab").any(), model


@pytest.mark.parametrize("labelled", [False, True])
@pytest.mark.parametrize(("count", "units"), [(4, "25 distinct pairs"), (6, "6 colour centres")])
def test_catch_trials_alone_are_no_centre(count, units, labelled):
    rng = np.random.default_rng(0)
    labels = np.append(np.repeat(np.arange(count), 6), count)
    first = np.c_[20 + 10 * labels, 5 * labels, -5 * labels]
    second = first + rng.normal(size=first.shape) * (labels < count)[:, None]
    v = np.append(rng.uniform(1, 2, 6 * count), 0.5)
    table = table_of("dV L1 a1 b1 L2 a2 b2", np.c_[v, first, second])
    results = evaluate(table | ({"centre": labels} if labelled else {}), "cielab", intervals=True)
    assert f"over {units}" in " ".join(results.notes)
    if count == 6:  # the catch trial stays in each deletion
        e = np.linalg.norm(second - first, axis=1)
        rests = [(e[labels != k], v[labels != k]) for k in range(6)]
        logs = [np.log(1 - (a @ b) ** 2 / (a @ a) / (b @ b)) / 2 for a, b in rests]
        factor = np.exp(stats.t.ppf(0.975, 5) * np.sqrt(5 * np.var(logs)))
        assert_close(results[0]["low"], results[0]["value"] / factor, 1e-10)


def test_nor_are_they_in_any_random_block(monkeypatch):
    monkeypatch.setattr(intervals, "MOST_BLOCKS", 3)
    pairs = datasets.load("witt")
    units = Units(np.arange(len(pairs.rows)) % 10 - 1, "colour centres", "")
    assert ((intervals._blocks(units, pairs) == -1) == (units.codes == -1)).all()
