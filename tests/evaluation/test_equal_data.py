"""Equal data give equal scores, however they are arranged and stored."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from hypothesis import given, settings
from support import assert_close, generators, tensor, value

from colormeasures.evaluation import evaluate
from colormeasures.evaluation.scores import intervals

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
KINDS = "differences", "pairs", "unlabelled pairs", "ellipses", "ellipsoids"
LABELS = "centre", "subset"


def experiment(rng, kind):
    count = 7 if kind.startswith("ellips") else 60
    centre = np.arange(count) % 6
    lab = np.column_stack([30 + 8 * centre, 10 * centre - 25, 20 - 7 * centre]) + 0.0
    table = {"subset": rng.integers(1, 3, count), "weight": rng.uniform(0.5, 2, count)}
    if kind.startswith("ellips"):
        n = 2 if kind == "ellipses" else 3
        g = np.array([tensor(rng, n, high=3) for _ in range(count)])
        table |= dict(zip(("L*", "a*", "b*"), (lab + rng.normal(0, 0.5, lab.shape)).T))
        table |= {f"g{i + 1}{j + 1}": g[:, i, j] for i, j in zip(*np.triu_indices(n))}
        return pd.DataFrame(table)
    offsets = rng.normal(size=(count, 3))
    table["dV"] = np.linalg.norm(offsets, axis=1) * rng.lognormal(0, 0.05, count)
    if kind == "unlabelled pairs":
        table["subset"] = centre % 2
    else:
        table["centre"] = centre
    if kind == "differences":
        return pd.DataFrame(table | {"dE1": abs(offsets).sum(1), "dE2": abs(offsets).max(1)})
    for k, colours in enumerate((lab, lab + offsets), 1):
        table |= {f"{x}{k}": column for x, column in zip("Lab", colours.T)}
    return pd.DataFrame(table)


def scores(table, kind, names=None):
    """Every number, by a key in which `names` takes the labels back to the first ones."""
    models = ["dE1", "dE2"] if kind == "differences" else ["cielab", "cie94"]
    results = evaluate(table, models, two_step="pairs" in kind, intervals=True, parts=True)
    found = {}
    for x in results:
        key = x["model"], x["measure"], (names or {}).get(x["part"], x["part"])
        assert key not in found
        found[key] = [x["value"], x["low"], x["high"]]
    found |= {x["measure"]: [x["f"], x["dof"], x["p_value"]] for x in results.tests}
    found |= {(x["measure"],): [x["value"], x["low"], x["high"]] for x in results.differences}
    return found | {"floor": list((results.noise_floor or {}).values())}


def assert_same(found, expected):
    assert found.keys() == expected.keys()
    for key, numbers in expected.items():
        # A model's tensor is good to 1e-7, and moves by that with the last bit of its centre.
        assert_close(np.array(found[key], float), numbers, 1e-6, 1e-7, name=str(key))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("blocks", [500, 4])
@settings(max_examples=2)
@given(generators)
def test_order_labels_and_rows_without_weight(kind, blocks, rng):
    table = experiment(rng, kind)
    for key in table.columns.intersection(LABELS):
        table[key] = key[0] + table[key].astype(str)
    weightless = table[:3].assign(weight=0.0)
    weightless.iloc[0, 2] = 0  # ΔV or L*
    weightless.iloc[1, 2] = np.nan
    weightless[table.columns.intersection(LABELS)] = "of no other row"
    labels = sorted({*table.get("centre", ()), *table["subset"]})
    names = dict(zip(rng.permutation(list("zyxwvuts")).tolist(), labels))
    other = pd.concat([table, weightless]).replace({old: new for new, old in names.items()})
    other = other.sample(frac=1, random_state=rng).sample(frac=1, axis=1, random_state=rng)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(intervals, "MOST_BLOCKS", blocks)
        assert_same(scores(other, kind, names), scores(table, kind))


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=1)
@given(generators)
def test_the_container(tmp_path_factory, kind, rng):
    table, path = experiment(rng, kind), tmp_path_factory.mktemp("tables")
    table.to_csv(path / "a.csv", sep=";", decimal=",")
    table.to_parquet(path / "a.parquet")
    table.to_excel(path / "a.xlsx", index=False)
    table.to_excel(path / "a.ods", index=False, engine="odf")
    expected = scores(table, kind)
    for other in *path.iterdir(), table.to_dict("list"), pa.table(table):
        assert_same(scores(other, kind), expected)


def test_a_subset_and_a_centre_with_one_label():
    table = {"dV": [1] * 4, "dE": [1, 4, 5, 5], "centre": [1, 1, 3, 3], "subset": [1, 2, 1, 2]}
    results = evaluate(table, parts=True)
    found = [value(results, "cv", part=x) for x in ("1", "3", "subset 1", "2")]
    assert_close(found, [0.6, 0, 2 / 3, 1 / 9])


@pytest.mark.parametrize(
    "labels", [["a", None], [1, None], pa.array(["a", None]).dictionary_encode()]
)
def test_a_null_is_no_label(labels):
    table = {"dV": [1, 2], "dE": [1, 2], "centre": pa.array(labels)}
    for container in table, pa.table(table):
        with pytest.raises(ValueError, match=r"row 2, column 3 \(centre\) is empty"):
            evaluate(container)


def test_masked_and_very_long_labels():
    table = {"dV": [1, 2], "dE": [1, 2]}
    assert "Colour centres: 2." in evaluate(table | {"centre": [2**60, 2**60 + 1]}).notes
    with pytest.raises(ValueError, match=r"row 2, column 3 \(centre\) is empty"):
        evaluate(table | {"centre": np.ma.array(["a", "b"], mask=[0, 1])})


def test_what_is_assumed_or_left_out_is_said():
    table = experiment(np.random.default_rng(0), "pairs")[:3]
    table = table.assign(subset=list("bBc"), weight=[1, 1, 0])
    notes = evaluate(table, lambda first, second, white: abs(first - second).sum(axis=-1)).notes
    assert "Subset 'B' is taken as 'b'." in notes
    assert "Assuming white D65; --white sets another." in notes
    assert "Left out for a weight of 0: row 3." in notes
