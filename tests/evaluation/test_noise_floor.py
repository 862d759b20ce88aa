"""The noise floor, against experiments in which CIELAB is exactly right."""

import json

import numpy as np
import pandas as pd
import pytest
from support import assert_close, prose, value

from colormeasures import cli, eigenvalue, fit_tensor, pooling
from colormeasures.evaluation import evaluate
from colormeasures.evaluation.scores import noise_floor


def measured(rng, offsets, noise):
    """ΔV for offsets of shape (centres, directions, 3)."""
    variance = np.log1p(noise**2)
    errors = rng.lognormal(-variance / 2, np.sqrt(variance), offsets.shape[:2])
    return np.linalg.norm(offsets, axis=-1) * errors


def table_of(offsets, v):
    centres = np.repeat(np.arange(len(offsets)), offsets.shape[1])
    table = {"centre": centres, "L": 30 + centres, "a": 2 * centres, "b": -centres, "dV": v.ravel()}
    return table | dict(zip(("dL", "da", "db"), offsets.reshape(-1, 3).T))


def floor_of(table):
    floor = evaluate(table, "cielab", two_step=True).noise_floor
    return [floor[key] for key in ("value", "low", "high")]


def true_score(offsets, v, weights):
    fits = {}
    for k in range(len(v)):
        try:
            fits[k] = fit_tensor(offsets[k], v[k], weights=weights[k], loss="stress")
        except ValueError:
            continue
    means = weights.mean(axis=1)[list(fits)]
    return pooling.pool(eigenvalue.d_ev, list(fits.values()), np.eye(3), weights=means).value


@pytest.mark.parametrize(("directions", "noise"), [(9, 0.05), (12, 0.15), (80, 0.2)])
@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.usefixtures("no_dry_runs")
def test_against_repeated_experiments(directions, noise, weighted):
    rng = np.random.default_rng(0)
    offsets = rng.normal(size=(12, directions, 3))
    weights = np.ones((12, directions))
    if weighted:
        weights *= rng.uniform(0.3, 1, weights.shape) * np.tile([1, 1, 1, 30], 3)[:, None]
    experiments = [measured(rng, offsets, noise) for _ in range(300)]
    truth = np.quantile([true_score(offsets, v, weights) for v in experiments], [0.5, 0.05, 0.95])
    floors = [floor_of(table_of(offsets, v) | {"w": weights.ravel()}) for v in experiments[:25]]
    # With few directions a single estimate is off by some 25%, so this takes the median of many.
    assert_close(np.median(floors, axis=0)[0], truth[0], 0.15)
    assert_close(np.median(floors, axis=0)[1:], truth[1:], 0.3)


def test_a_centre_counts_by_its_weight():
    rng = np.random.default_rng(0)
    few, many = rng.normal(size=(1, 12, 3)), rng.normal(size=(1, 600, 3))
    tables = [table_of(x, measured(rng, x, 0.1)) for x in (few, many)]
    tables[1]["centre"] = tables[1]["centre"] + 1
    both = {name: np.append(tables[0][name], tables[1][name]) for name in tables[0]}
    for table, weights in zip(tables, ([1e6, 1], [1, 1e6])):
        weighted = floor_of(both | {"weight": np.repeat(weights, [12, 600])})
        assert_close(weighted[0], floor_of(table)[0], 0.35)


def test_mirrored_rows_count_once():
    rng = np.random.default_rng(0)
    offsets = rng.normal(size=(5, 10, 3))
    v = measured(rng, offsets, 0.1)
    twice = table_of(np.hstack([offsets, -offsets]), np.hstack([v, v]))
    assert_close(floor_of(twice), floor_of(table_of(offsets, v)), 1e-9)


def ratings(rng, low, high, noise, shared=0, grade=1):
    """A row for each of 20 observers, at 20 pairs of each of 8 centres."""
    offsets = rng.normal(size=(8, 20, 3))
    offsets *= rng.uniform(low, high, (8, 20, 1)) / np.linalg.norm(offsets, axis=-1, keepdims=True)
    pairs = pd.DataFrame(table_of(offsets, measured(rng, offsets, shared)))
    rows = pairs.loc[pairs.index.repeat(20)].reset_index(drop=True)
    v = rows["dV"] * rng.lognormal(-(noise**2) / 2, noise, len(rows))
    return rows.assign(dV=np.round(v / grade) * grade)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "design",
    [(2, 5, 0.25), (0.3, 2, 0.5), (2, 5, 0.2, 0.1, 0.5)],
    ids=["whole grades", "a fifth are 0", "observers share an error"],
)
@pytest.mark.usefixtures("no_dry_runs")
def test_on_ratings_the_floor_is_what_a_perfect_model_scores(design):
    rng = np.random.default_rng(0)
    found = [evaluate(ratings(rng, *design), "cielab", two_step=True) for _ in range(30)]
    floors = [x.noise_floor["value"] for x in found]
    assert_close(np.median(floors), np.median([value(x) for x in found]), 0.15)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("seed", range(5))
def test_ratings_give_the_tensors_and_the_floor_of_their_means(weighted, seed):
    rng, offset = np.random.default_rng(seed), ["dL", "da", "db"]
    rows = ratings(rng, 0.4, 2, 0.3).sample(frac=0.6, random_state=rng)  # some ratings are missing
    assert (rows["dV"] == 0).any()
    rows["weight"] = rng.uniform(0.2, 3, len(rows)) if weighted else 1.0
    sums = rows.assign(dV=rows["dV"] * rows["weight"]).groupby(["centre", *"Lab", *offset]).sum()
    means = sums.assign(dV=sums["dV"] / sums["weight"]).reset_index()
    of_rows, of_means = (x.groupby("centre")["weight"].mean() for x in (rows, means))
    means["weight"] *= means["centre"].map(of_rows / of_means)  # so that the centres weigh the same
    turned = rng.random(len(rows)) < 0.5  # the sample is shown as the standard
    rows = rows.astype(dict.fromkeys("Lab", float))
    rows.loc[turned, [*"Lab"]] += rows.loc[turned, offset].to_numpy()
    rows.loc[turned, offset] *= -1
    if not weighted:
        del rows["weight"]
    found, expected = (evaluate(x, "cielab", two_step=True) for x in (rows, means))
    tensors = [
        pd.DataFrame(x.fits).set_index("centre").sort_index().filter(regex=r"^g|\*$")
        for x in (found, expected)
    ]
    assert tensors[0].shape == (8, 9)
    assert list(tensors[0].index) == list(tensors[1].index)
    assert_close(*(x.to_numpy() for x in tensors), 1e-9, 1e-9)
    assert_close(list(found.noise_floor.values()), list(expected.noise_floor.values()), 1e-6)
    assert sum(fit["pairs"] for fit in found.fits) == sum(
        rows["centre"].astype(str).isin(tensors[0].index)
    )


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_more_observers_give_no_degree_of_freedom():
    rng = np.random.default_rng(0)
    offsets = np.tile([*np.eye(3), *(1 - np.eye(3))], (2, 10, 1))
    results = evaluate(table_of(offsets, measured(rng, offsets, 0.1)), "cielab", two_step=True)
    assert len(results.fits) == 2
    assert results.noise_floor is None


@pytest.mark.parametrize(
    ("noises", "low", "high"), [((0.2, 0.05), 0.6, 0.9), ((0.05, 0.2), 1.5, 2.2)]
)
@pytest.mark.usefixtures("no_dry_runs")
def test_centres_with_few_pairs_borrow_the_noise_of_the_others(noises, low, high):
    rng, ratios = np.random.default_rng(0), []
    for _ in range(15):
        few, many = rng.normal(size=(6, 12, 3)), rng.normal(size=(6, 100, 3))
        thin, thick = (
            pd.DataFrame(table_of(x, measured(rng, x, y))) for x, y in zip((few, many), noises)
        )
        table = pd.concat([thin, thick.assign(centre=thick["centre"] + 6)])
        results = evaluate(table, "cielab", two_step=True)
        ratios.append(results.noise_floor["value"] / value(results))
    assert low < np.median(ratios) < high


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("observers", "sizes"), [((30, 3), (1, 1)), ((1, 1), (10, 1))], ids=["observers", "size of ΔV"]
)
@pytest.mark.usefixtures("no_dry_runs")
def test_a_centre_counts_in_the_floor_as_in_the_score(observers, sizes):
    """The first four centres are the quiet ones, and would outweigh the others."""
    rng, found = np.random.default_rng(0), []
    for _ in range(100):
        halves = []
        for count, size in zip(observers, sizes):
            offsets = np.repeat(size * rng.normal(size=(4, 20, 3)), count, axis=1)
            halves.append(pd.DataFrame(table_of(offsets, measured(rng, offsets, 0.15 / size))))
        halves[1]["centre"] += 4
        results = evaluate(pd.concat(halves), "cielab", two_step=True)
        found.append([value(results), results.noise_floor["value"], results.noise_floor["high"]])
    scores, floors, highs = np.transpose(found)
    assert_close(np.median(floors), np.median(scores), 0.15)
    assert np.mean(scores > highs) < 0.15  # a tenth, and the error of 100 runs


def test_exact_data_have_a_floor_of_zero():
    offsets = np.random.default_rng(0).normal(size=(3, 10, 3))
    assert floor_of(table_of(offsets, np.linalg.norm(offsets, axis=-1))) == [0, 0, 0]


def test_without_a_degree_of_freedom_there_is_none(tmp_path, capsys):
    offsets = np.tile([*np.eye(3), *(1 - np.eye(3))], (2, 1, 1))
    table = table_of(offsets, np.linalg.norm(offsets, axis=-1))
    rows = np.column_stack(list(table.values()))
    np.savetxt(tmp_path / "a.csv", rows, delimiter=",", header=",".join(table), comments="")
    cli.main(["evaluate", str(tmp_path / "a.csv"), "--two-step", "--format=json"])
    printed = capsys.readouterr()
    assert json.loads(printed.out)["noise_floor"] is None
    assert "no degree of freedom is left" in printed.err
    assert evaluate(table).noise_floor is None


def test_a_large_table_gets_fewer_trials(monkeypatch):
    rng = np.random.default_rng(0)
    offsets = rng.normal(size=(10, 100, 3))
    table = table_of(offsets, measured(rng, offsets, 0.1))
    with_all = floor_of(table)
    monkeypatch.setattr(noise_floor, "PAIRS_FITTED", 1000)
    assert "of 10 trials" in " ".join(evaluate(table, two_step=True).notes)
    assert_close(floor_of(table), with_all, 0.15)


IN_AN_INDEPENDENT_TRIAL = {
    "rit-dupont": [0.20, 0.15, 0.32],
    "bfd-p": [0.31, 0.26, 0.39],
    "witt": [0.09, 0.07, 0.12],
    "macadam1942-raw": [0.09, 0.08, 0.11],
}


def noise_of_that_trial(centres, weights):
    """It shared the degrees of freedom evenly among the rows, where we go by their leverage."""
    n, rows = centres[0].offsets.shape[1], sum(len(x.delta_v) for x in centres)
    errors = sum(x.weights @ (x.lengths - x.delta_v) ** 2 for x in centres)
    sizes = sum(x.weights @ x.delta_v**2 for x in centres)
    noise = np.sqrt(errors / sizes * rows / (rows - len(centres) * n * (n + 1) // 2))
    return noise, np.full(len(centres), noise)


@pytest.mark.parametrize("name", IN_AN_INDEPENDENT_TRIAL)
@pytest.mark.usefixtures("no_dry_runs")
def test_the_simulation_against_an_independent_one_with_its_noise(name, monkeypatch):
    monkeypatch.setattr(noise_floor, "_noise", noise_of_that_trial)
    monkeypatch.setattr("colormeasures.evaluation.scores.offsets.LEAST_SPREAD", 0)  # it took all
    # With 200 trials, RIT-DuPont's 95% point varies by some 5% from the draws alone.
    monkeypatch.setattr(noise_floor, "FEWEST_TRIALS", 2000)
    monkeypatch.setattr(noise_floor, "MOST_TRIALS", 2000)
    floor = evaluate(dataset=name, models="cielab", two_step=True).noise_floor
    assert_close(list(floor.values()), IN_AN_INDEPENDENT_TRIAL[name], 0.06, 0.005)


@pytest.mark.parametrize("name", IN_AN_INDEPENDENT_TRIAL)
def test_the_table_of_the_built_in_sets_in_the_docs(name):
    results = evaluate(dataset=name, models="ciede2000", two_step=True)
    floor = results.noise_floor.values()
    [note] = [x for x in results.notes if x.startswith("Noise floor")]
    cells = f"`{name}`", note.split()[4], "{:.2f} ({:.2f} to {:.2f})".format(*floor)
    assert f"| {' | '.join(cells)} | {value(results):.3f} |" in prose("docs/comparing.md")
    is_half = 0.4 < (results.noise_floor["value"] / value(results)) ** 2 < 0.6
    assert is_half == (name in ("rit-dupont", "bfd-p"))
