"""The jackknife, its units, and what is said of the F-test."""

import warnings

import numpy as np
import pytest
from hypothesis import given
from scipy import stats
from simulation import coverage, noisy_pairs
from support import assert_close, generators, tensor

from colormeasures.evaluation import evaluate
from colormeasures.evaluation.scores import centres, deletions, intervals

pytestmark = pytest.mark.filterwarnings("ignore:With only")


def stress(e, v, w=1):
    return np.sqrt(1 - np.sum(w * e * v) ** 2 / np.sum(w * e * e) / np.sum(w * v * v))


def jackknife(values):
    n = len(values)
    return stats.t.ppf(0.975, n - 1) * np.sqrt(
        (n - 1) / n * np.sum((values - np.mean(values)) ** 2)
    )


def pairs(rng, count, each):
    """At `count` colours that lie far apart."""
    first = np.repeat([[20 + 8 * k, 15 * k - 40, 5] for k in range(count)], each, axis=0)
    second = first + rng.normal(0, 0.5, first.shape)
    table = {f"{x}{k}": c for k, lab in enumerate((first, second), 1) for x, c in zip("Lab", lab.T)}
    return table | {
        "dV": np.linalg.norm(second - first, axis=1) * rng.lognormal(0, 0.2, len(first))
    }


def said(results, start):
    [note] = [x for x in results.notes if x.startswith(start)]
    return note


def test_an_interval_and_a_difference_against_their_formulas():
    rng = np.random.default_rng(0)
    v, w, centre = rng.uniform(0.5, 3, 40), rng.uniform(1, 3, 40), rng.integers(0, 7, 40)
    models = v * rng.lognormal(0, 0.3, (2, 40))
    table = {"dV": v, "dE1": models[0], "dE2": models[1], "weight": w, "centre": centre}
    results = evaluate(table, intervals=True)
    deleted = np.array([[stress(e, v, w * (centre != k)) for k in range(7)] for e in models])
    whole = [stress(e, v, w) for e in models]
    factor, half = np.exp(jackknife(np.log(deleted[0]))), jackknife(deleted[0] - deleted[1])
    assert_close([results[0]["low"], results[0]["high"]], whole[0] * factor ** np.array([-1, 1]))
    difference = results.differences[0]
    assert_close(
        [difference["low"], difference["high"]], whole[0] - whole[1] + np.array([-half, half])
    )
    assert "over 7 colour centres" in said(results, "The 95%")


@pytest.mark.parametrize("n", [0, 2, 3])
def test_every_measure_against_tables_that_lack_a_row(n, monkeypatch):
    monkeypatch.setattr(deletions, "BATCH", 24)  # four deletions, and then two
    rng = np.random.default_rng(0)
    table = pairs(rng, 6, 1)
    if n:
        g = np.array([tensor(rng, n, high=2) for _ in range(6)])
        table = {f"{x}*": table[f"{x}1"] for x in "Lab"}
        table |= {f"g{i + 1}{j + 1}": g[:, i, j] for i, j in zip(*np.triu_indices(n))}
    without = [
        evaluate({name: np.delete(x, k) for name, x in table.items()}, "cie94") for k in range(6)
    ]
    for k, row in enumerate(evaluate(table, "cie94", intervals=True)):
        if row["measure"] != "correlation":  # which is no score
            expected = jackknife(np.log([results[k]["value"] for results in without]))
            rtol = 0.05 if row["measure"] == "pant" else 1e-6  # its F is from a grid
            assert_close(np.log(row["value"] / row["low"]), expected, rtol, name=row["measure"])


@pytest.mark.parametrize(
    ("count", "labels", "units"),
    [
        (6, None, "6 colour centres"),
        (4, None, "12 distinct pairs"),
        (4, list("aabbccddeeff"), "6 colour centres"),
        (6, list("ab") * 9, "18 distinct pairs"),
    ],
)
def test_the_units(count, labels, units):
    table = pairs(np.random.default_rng(0), count, 3) | ({"centre": labels} if labels else {})
    with pytest.warns(UserWarning, match=f"With only {units}"):
        assert f"over {units}" in said(evaluate(table, intervals=True), "The 95%")


@given(generators)
def test_repeating_every_row_changes_no_interval(rng):
    """Also if the repeats have their colours exchanged, or stand in another subset."""
    table = pairs(rng, rng.integers(3, 8), 2)
    twin = {name: table[name.translate(str.maketrans("12", "21"))] for name in table}
    twice = {name: np.append(table[name], twin[name]) for name in table}
    twice["subset"] = np.repeat(["first observer", "second"], len(table["dV"]))
    once = evaluate(table, "cielab", intervals=True)[0]
    with pytest.warns(UserWarning, match=f"hold only {len(table['dV'])} distinct"):
        assert evaluate(twice, "cielab", intervals=True)[0] == pytest.approx(once)


@given(generators)
def test_a_reversed_pair_of_a_colour_and_offsets_stays_with_its_twin(rng):
    first, offsets = rng.uniform(20, 70, (6, 3)).round(2), rng.normal(size=(6, 3)).round(2)
    rows = np.r_[np.c_[first, offsets], np.c_[(first + offsets).round(2), -offsets]]
    table = dict(zip(("L", "a", "b", "dL", "da", "db"), rows.T))
    table |= {"dV": rng.uniform(1, 2, 12), "centre": np.arange(12)}
    with pytest.warns(UserWarning, match="With only|hold only"):
        assert "over 6 colour centres" in said(evaluate(table, intervals=True), "The 95%")


def test_repeats_in_a_table_without_colours():
    rng = np.random.default_rng(0)
    e = np.tile(rng.uniform(0.5, 3, 12).round(2), 10)
    with pytest.warns(UserWarning, match="120 rows hold only 12 distinct"):
        results = evaluate({"dV": e * rng.lognormal(0, 0.2, 120), "dE": e}, intervals=True)
    assert "over 12 distinct pairs" in said(results, "The 95%")
    e = rng.uniform(0.5, 3, 400).round(1)  # equal by chance
    with warnings.catch_warnings(action="error"):
        results = evaluate({"dV": e * rng.lognormal(0, 0.2, 400), "dE": e}, intervals=True)
    assert "over 400 distinct pairs" in said(results, "The 95%")


def test_a_large_table_loses_its_units_in_blocks(monkeypatch):
    rng = np.random.default_rng(0)
    v = np.sort(rng.uniform(0.5, 3, 400))
    table = {"dV": v, "dE": v**1.5 * rng.lognormal(0, 0.1, 400)}
    exact = evaluate(table, intervals=True)[0]
    monkeypatch.setattr(intervals, "MOST_BLOCKS", 50)
    results = evaluate(table, intervals=True)
    assert "in 50 random blocks" in said(results, "The 95%")
    # A standard error from 50 blocks has itself an error of 10%.
    assert_close(results[0]["high"] - results[0]["low"], exact["high"] - exact["low"], rtol=0.3)


def test_too_many_midpoints_are_rounded_before_they_are_grouped(monkeypatch):
    table = pairs(np.random.default_rng(0), 6, 30)
    monkeypatch.setattr(centres, "MAX_GROUPED", 100)
    assert "over 6 colour centres" in said(evaluate(table, intervals=True), "The 95%")
    monkeypatch.setattr(centres, "MAX_GROUPED", 5)
    assert "over 180 distinct pairs" in said(evaluate(table, intervals=True), "The 95%")
    with pytest.raises(ValueError, match="add a column centre"):
        evaluate(table, two_step=True)


def test_tables_too_small_for_an_interval():
    with pytest.warns(UserWarning, match="at least two"):
        assert evaluate({"dV": [1], "dE": [2]}, intervals=True)[0]["low"] is None
    results = evaluate({"dV": [1, 2], "dE": [2, 3]}, intervals=True)
    assert results[0]["low"] is None
    assert "stress" in said(results, "Some values of")


def test_an_interval_stays_in_its_measures_range():
    results = evaluate({"dV": [1, 9, 1, 2], "dE": [8, 1, 3, 1.5]}, intervals=True)
    assert 0 < results[0]["low"] < results[0]["value"] < results[0]["high"] == 1


def test_the_coverage_for_twenty_pairs():
    """`make benchmark` has the whole table. Here the standard error is 1.5%."""
    rng = np.random.default_rng(0)
    assert 0.86 < coverage(noisy_pairs(rng), 20, 400, rng)[0, 0] < 0.99


def test_the_f_test_says_what_it_assumes():
    results = evaluate(pairs(np.random.default_rng(0), 4, 3))
    assert "takes all 12 rows as independent" in said(results, "The F-test")
    assert results.tests[0]["dof"] == 11


@pytest.mark.parametrize(("name", "times"), [("rit-dupont", 1), ("witt", 2)])
def test_two_steps_speak_of_the_jackknife_again_only_if_it_differs(name, times):
    """Witt's sixth centre has no tensor."""
    with pytest.warns(UserWarning, match="With only") as caught:
        notes = evaluate(dataset=name, two_step=True, intervals=True).notes
    assert (sum("jackknife" in x for x in notes), len(caught)) == (times, times)
