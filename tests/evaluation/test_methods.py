"""The two-step method and the parts, on simulated experiments."""

import re

import numpy as np
import pytest
from simulation import fit_by_search
from support import assert_close, tensor, value

from colormeasures import cli
from colormeasures.evaluation import evaluate

CENTRES = np.array([[50, 10, 10], [60, -30, 20], [40, 5, -40]])


def experiment(rng, tensors, directions=10):
    """Pairs that straddle the centres, with exact ΔV."""
    offsets = rng.normal(size=(len(tensors), directions, 3))
    colours = [(CENTRES[:, None] + sign * offsets / 2).reshape(-1, 3) for sign in (-1, 1)]
    table = {f"{axis}{k}": x for k, lab in enumerate(colours, 1) for axis, x in zip("Lab", lab.T)}
    return table | {"dV": np.sqrt(np.vecdot(offsets @ tensors, offsets)).ravel()}


def test_two_steps_recover_the_tensors_and_name_a_centre_that_has_none():
    rng = np.random.default_rng(0)
    g = np.array([tensor(rng, 3, high=3) for _ in range(3)])
    table = experiment(rng, g)
    results = evaluate(table, ["cielab", "xy", "cielab:power=0.7"], two_step=True)
    assert_close(value(results, "d_ev"), np.log(np.linalg.eigvalsh(g)).std() / 2, 1e-9)
    assert_close(
        [[x["L*"], x["gab"], x["residual"]] for x in results.fits],
        np.c_[CENTRES[:, 0], g[:, 1, 2], [0] * 3],
        1e-9,
    )
    notes = " ".join(results.notes)
    assert all(x in notes for x in ("into 3 centres", "xy is left out", "a power of ΔE"))

    named = evaluate(
        table | {"centre": np.repeat(list("abcd"), [10, 10, 7, 3])}, "cielab", two_step=True
    )
    assert [x["centre"] for x in named.fits] == list("abc")
    assert any(x.startswith("Centre d (rows 28, 29, 30) is left out") for x in named.notes)
    assert any("3 of 4 centres, with 27 of 30 pairs (90%)" in x for x in named.notes)
    assert value(named, "stress") == value(results, "stress", model="cielab")


def test_weights_count_in_the_fits_and_their_mean_in_the_score():
    rng = np.random.default_rng(0)
    table = experiment(rng, np.array([tensor(rng, 3, high=2) for _ in range(3)]), 30)
    table["dV"] *= rng.lognormal(0, 0.1, 90)
    table["weight"] = rng.uniform(0.1, 1, 90) * np.repeat([1, 9, 3], 30)
    table = {name: x[:-15] for name, x in table.items()}  # so that a sum is no multiple of a mean
    offsets = np.column_stack([table[f"{x}2"] - table[f"{x}1"] for x in "Lab"])
    logs, means, residuals = [], [], []
    for rows in np.split(np.arange(75), [30, 60]):
        x, v, w = offsets[rows], table["dV"][rows], table["weight"][rows]
        g = fit_by_search(x, v, w)
        logs.append(np.log(np.linalg.eigvalsh(g)))
        means.append(w.mean())
        residuals.append(np.sqrt(w @ (np.sqrt(np.vecdot(x @ g, x)) - v) ** 2 / (w @ v**2)))
    expected = np.sqrt(np.cov(np.ravel(logs), aweights=np.repeat(means, 3), ddof=0)) / 2
    results = evaluate(table, "cielab", two_step=True)
    assert_close(value(results), expected, 1e-6)
    assert_close([fit["residual"] for fit in results.fits], residuals, 1e-6)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_ratings_of_zero_stay_in_the_fit():
    rng = np.random.default_rng(0)
    table = experiment(rng, np.array([np.diag([1 / 9, 1 / 4, 1])] * 3), 2000)
    table["dV"] = np.floor(table["dV"] + rng.random(6000))  # whole grades with the right mean
    assert (table["dV"] == 0).mean() > 1 / 6
    table["centre"] = np.repeat(list("abc"), 2000)
    table["dV"][4000:] = 0
    results = evaluate(table, "cielab", two_step=True)
    axes = [[fit[key] ** -0.5 for key in ("gLL", "gaa", "gbb")] for fit in results.fits]
    assert_close(axes, [[3, 2, 1]] * 2, 0.07)
    assert [fit["pairs"] for fit in results.fits] == [2000, 2000]
    assert "the pairs with ΔV above 0 have too few" in " ".join(results.notes)


def test_a_subset_without_a_fit_is_a_part_of_the_direct_scores_alone():
    table = experiment(np.random.default_rng(0), np.array([np.eye(3)] * 3))
    table = {name: x[:-7] for name, x in table.items()}
    table["subset"] = np.repeat(["full", "thin"], [20, 3])
    results = evaluate(table, "cie94", two_step=True, parts=True)
    parts = {x: {row["part"] for row in results if row["measure"] == x} for x in ("stress", "d_ev")}
    assert {"full", "thin"} <= parts["stress"]
    assert parts["d_ev"] == {None, "full"}


@pytest.mark.parametrize(
    "differing", [{"illuminant": ["D65", "A"]}, {"la": [4, 40], "yb": [20] * 2}]
)
def test_a_centre_that_is_seen_in_two_ways_gets_no_tensor(differing):
    table = experiment(np.random.default_rng(0), np.array([np.eye(3)] * 3))
    table["centre"] = np.repeat(list("abc"), 10)
    table |= {name: np.repeat(x, [25, 5]) for name, x in differing.items()}
    results = evaluate(table, "cielab", two_step=True)
    assert [fit["centre"] for fit in results.fits] == ["a", "b"]
    assert "different whites or viewing conditions" in " ".join(results.notes)


@pytest.mark.parametrize("models", [["cielab", "cie94"], ["cie94", "cielab"]])
def test_the_f_tests_name_the_model_that_made_the_data(models):
    rng = np.random.default_rng(0)
    table = experiment(rng, np.array([np.eye(3)] * 3), 40)
    table["dV"] *= rng.lognormal(0, 0.02, 120)
    tests = evaluate(table, models, two_step=True).tests
    assert {x["measure"]: x["better"] for x in tests} == {"stress": "cielab", "d_ev": "cielab"}


def test_saving_tensors_spares_other_files(tmp_path):
    (path := tmp_path / "mine.csv").write_text("dV,dE\n1,2\n")
    for source, message in (
        (str(path), "the table itself"),
        ("--dataset=witt", "no table of fitted"),
    ):
        with pytest.raises(SystemExit, match=message):
            cli.main(["evaluate", source, "--two-step", "--save-tensors", str(path)])
    assert path.read_text() == "dV,dE\n1,2\n"


def test_parts_have_their_own_scale():
    table = {"dV": [1, 1, 1, 1], "dE": [1, 4, 5, 5], "centre": list("aabb"), "subset": list("xyxy")}
    results = evaluate(table, parts=True)
    assert_close([value(results, "cv", part=x) for x in "abxy"], [0.6, 0, 2 / 3, 1 / 9])
    with pytest.raises(ValueError, match="needs a column subset or centre"):
        evaluate({"dV": [1], "dE": [1]}, parts=True)


def test_at_most_ten_centres_are_named():
    notes = [x for x in evaluate(dataset="bfd-p", two_step=True).notes if "left out" in x]
    named = re.findall(r"\d+ \([^)]*rows? ", " ".join(notes))
    more = re.findall(r"\) and (\d+) more", " ".join(notes))
    assert len(named) == 5 + 4  # of the ten, each of the two reasons may have five
    assert len(named) + sum(map(int, more)) == 153 - 49
