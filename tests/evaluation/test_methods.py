"""The two-step method, the bootstrap and the parts, on simulated experiments."""

import re

import numpy as np
import pytest
import scipy.stats
from support import ROOT, assert_close, tensor, value

from colormeasures import cli, discrete
from colormeasures.evaluation import evaluate, published, scoring
from colormeasures.evaluation.experiment import Differences, Tensors
from colormeasures.evaluation.scores import intervals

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
    assert any(x.startswith("Centre d (row 28) is left out") for x in named.notes)
    assert any("3 of 4 centres, with 27 of 30 pairs" in x for x in named.notes)
    assert value(named, "stress") == value(results, "stress", model="cielab")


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


def dataset(observed, **more):
    more |= {"rows": np.arange(len(observed)), "observed": observed}
    if observed.ndim == 1:
        return Differences(ready={}, **more)
    return Tensors(colours=None, frame="xy", conditions=None, **more)


@pytest.mark.parametrize("n", [0, 2, 3])
def test_a_resample_scores_as_the_measures_do_with_its_weights(n, monkeypatch):
    rng = np.random.default_rng(0)
    observed, model = np.array(
        [[tensor(rng, n, high=3) if n else rng.uniform(1, 3) for _ in range(9)] for _ in "om"]
    )
    weights = rng.uniform(1, 2, 9)
    monkeypatch.setattr(intervals, "_resamples", lambda data: [weights[None] / weights.sum()])
    found = intervals.resampled(dataset(observed), {"m": model})
    rows = scoring.score(dataset(observed, weights=weights), {"m": model}).select(point=None)
    assert len(found) >= len(rows) - 1
    for row in (x for x in rows if x["measure"] != "correlation"):  # Pant's F is from a grid
        assert_close(
            found["m", row["measure"]], [row["value"]], 1e-2 if row["measure"] == "pant" else 1e-10
        )


def test_pairs_are_resampled_within_subsets_and_models_share_the_resamples():
    table = {"dV": [1] * 6, "dE1": [1, 1, 1, 4, 4, 4], "dE2": [2, 2, 2, 8, 8, 8]}
    results = evaluate(table | {"subset": list("aaabbb")}, intervals=True)
    assert_close([[x["low"], x["high"]] for x in results if x["measure"] == "cv"], 0.6)
    free = evaluate(table, intervals=True)
    assert free == evaluate(table, intervals=True)
    assert free[0]["high"] - free[0]["low"] > 0.1
    assert_close([free.differences[0][x] for x in ("value", "low", "high")], 0, atol=1e-7)


def test_an_interval_is_scipys_percentile_interval():
    rng = np.random.default_rng(0)
    e = (v := rng.uniform(0.5, 3, 200)) * rng.lognormal(0, 0.3, 200)
    peer = scipy.stats.bootstrap(
        (e, v),
        lambda e, v, axis: np.sqrt(1 - np.vecdot(e, v) ** 2 / np.vecdot(e, e) / np.vecdot(v, v)),
        paired=True,
        method="percentile",
        rng=rng,
    )
    found = intervals.bounds(intervals.resampled(dataset(v), {"m": e})["m", "stress"])
    # Three standard errors of a 2.5% quantile from 2000 and from 9999 resamples.
    assert_close(found, peer.confidence_interval, atol=0.2 * peer.standard_error)


DOCUMENTED = re.findall(
    r"\| (\d+) (pairs|ellipses|pairs of COMBVD) \| (\d+)% \|",
    (ROOT / "docs/comparing.md").read_text("utf-8"),
)


@pytest.mark.parametrize(("count", "kind", "percent"), DOCUMENTED or [None])
def test_the_documented_coverage(count, kind, percent, monkeypatch):
    """Of 500 experiments drawn from a population, whose own value is the truth."""
    monkeypatch.setattr(intervals, "RESAMPLES", 500)
    rng = np.random.default_rng(0)
    if kind == "pairs":
        observed = rng.uniform(0.5, 3, 10**5)
        model, measure = observed * rng.lognormal(0, 0.3, 10**5), "stress"
        truth = discrete.stress(model, observed)
    elif kind == "pairs of COMBVD":
        data = published.load("combvd")
        observed, measure = data.observed, "stress"
        model = scoring.predictions(data, ["ciede2000"])["ciede2000"]
        truth = discrete.stress(model, observed)
    else:
        logs, axes = np.linalg.eigh((noise := rng.normal(0, 0.3, (10**5, 2, 2))) + noise.mT)
        model, observed, measure = (
            axes * np.exp(logs)[:, None] @ axes.mT,
            np.tile(np.eye(2), (10**5, 1, 1)),
            "d_ev",
        )
        truth = logs.std() / 2
    hits = []
    for rows in rng.integers(len(observed), size=(500, int(count))):
        found = intervals.bounds(
            intervals.resampled(dataset(observed[rows]), {"m": model[rows]})["m", measure]
        )
        hits.append(found[0] <= truth <= found[1])
    assert abs(100 * np.mean(hits) - int(percent)) < 0.7
