"""`results.pairs` holds what was scored, and can be scored again."""

import csv
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from support import ROOT, assert_close, generators

from colormeasures.evaluation import evaluate
from colormeasures.evaluation.conversions import colour_science

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
colour = colour_science()
WHITE = ["X0", "Y0", "Z0"]
MODELS = ["cmc", "cam16-ucs", "ciede2000:power=0.7"]
SPACES = {  # our names, the user's, and the coordinates of XYZ under a white
    "XYZ": ("X Y Z", "X Y Z", lambda xyz, white: xyz),
    "xyY": ("x y Y", "x y Y", lambda xyz, white: colour.XYZ_to_xyY(xyz)),
    "uvY": (
        "u' v' Y",
        "u′ v′ Y",
        lambda xyz, white: np.c_[colour.xy_to_Luv_uv(colour.XYZ_to_xy(xyz)), xyz[:, 1]],
    ),
    "Lab": ("L a b", "L* a* b*", lambda xyz, white: lab(xyz, white)),
    "LCh": ("L C h", "L* C* h", lambda xyz, white: colour.Lab_to_LCHab(lab(xyz, white))),
}


def lab(xyz, white):
    return colour.XYZ_to_Lab(xyz / 100, colour.XYZ_to_xy(white))


def saved(pairs, path):
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([pairs, *zip(*(x.tolist() for x in pairs.values()))])
    return path


def assert_read_back(results, models, path, **options):
    for table in results.pairs, saved(results.pairs, path):
        again = evaluate(table, models, intervals=True, **options)
        assert again == results
        assert (again.differences, again.tests) == (results.differences, results.tests)
        assert list(again.pairs) == list(results.pairs)


@pytest.mark.parametrize(
    ("dataset", "more"),
    [
        ("bfd-p", "la yb subset"),
        ("leeds", "la yb"),
        ("rit-dupont", "la yb"),
        ("witt", "la yb"),
        ("combvd", "la yb weight subset"),
        ("macadam1942-raw", "centre"),
    ],
)
def test_a_built_in_set(dataset, more, tmp_path):
    results = evaluate(dataset=dataset, models=MODELS, intervals=True)
    assert list(results.pairs)[7:] == [*WHITE, *more.split(), *(f"dE {x}" for x in MODELS)]
    assert_read_back(results, MODELS, tmp_path / "a.csv")


def recorded(rng, space):
    """Six centres under two whites, rounded, with a repeat, a catch trial and a weight of 0."""
    centre = np.repeat(np.arange(6), 5)
    white = np.array([[95.047, 100, 108.883], [109.85, 100, 35.585]])[centre % 2]
    xyz = rng.uniform(20, 30, (6, 3))[centre] + rng.normal(0, 0.3, (2, 30, 3))
    xyz[:, 1], xyz[1, 2] = xyz[:, 0], xyz[0, 2]
    _, headers, convert = SPACES[space]
    table = {"visual": rng.uniform(0.5, 3, 30).round(1), "w": np.arange(30) % 7}
    for role, colours in zip(("Std", "Sample"), xyz):
        columns = convert(colours, white).round(4).T
        table |= {f"{role} {name}": x for name, x in zip(headers.split(), columns)}
    seen = {"la": 20 + 80 * (centre % 2), "yb": np.full(30, 18)}
    labels = {"group": [f"#{k}, dark" for k in centre], "subset": centre // 3}
    return table | dict(zip(WHITE, white.T)) | seen | labels


@pytest.mark.parametrize("space", SPACES)
@settings(max_examples=3)
@given(generators)
def test_a_table_in_each_space(tmp_path_factory, space, rng):
    table = recorded(rng, space)
    results = evaluate(table, MODELS, intervals=True, parts=True)
    ours, theirs = (names.split() for names in SPACES[space][:2])
    headers = {"dV": "visual"}
    for number, role in ("1", "Std"), ("2", "Sample"):
        headers |= {x + number: f"{role} {y}" for x, y in zip(ours, theirs)}
    headers |= {x: x for x in (*WHITE, "la", "yb")} | {"weight": "w", "centre": "group"}
    pairs, scored = results.pairs, table["w"] > 0
    assert list(pairs) == [*headers, "subset", *(f"dE {x}" for x in MODELS)]
    for name, header in headers.items():
        assert pairs[name].tolist() == np.array(table[header])[scored].tolist(), name
    assert_read_back(results, MODELS, tmp_path_factory.mktemp("a") / "a.csv", parts=True)


@pytest.mark.parametrize(("role", "sign"), [("", 1), ("Sample ", -1)])
def test_offsets_become_a_second_colour(role, sign, tmp_path):
    rng = np.random.default_rng(0)
    colours = np.repeat(rng.uniform(20, 70, (6, 3)), 5, axis=0).round(2)
    offsets = rng.normal(size=(30, 3)).round(2)
    names = [f"{role}L", f"{role}a", f"{role}b", "dL", "da", "db"]
    table = dict(zip(names, np.c_[colours, offsets].T)) | {"dV": rng.uniform(1, 2, 30)}
    results = evaluate(table, ["cielab", *MODELS], white="D50", intervals=True)
    first, second = (np.transpose([results.pairs[x + k] for x in "Lab"]) for k in "12")
    assert_close(second - first, offsets)
    assert_close([first, second][sign < 0], colours)
    assert_close(results.pairs["dE cielab"], np.linalg.norm(offsets, axis=1))
    assert_close(results.pairs["Z0"], [82.5] * 30, 1e-3)
    assert_read_back(results, ["cielab", *MODELS], tmp_path / "a.csv")


def test_differences_alone(tmp_path):
    v, e, other = np.random.default_rng(0).uniform(1, 3, (3, 40))
    table = {"dE00": e, "dV": v, "CMC": other, "centre": np.arange(40) // 5}
    models = ["dE00", "CMC", "dE00:power=0.5"]
    results = evaluate(table, models, intervals=True)
    assert list(results.pairs) == ["dV", "centre", *(f"dE {x}" for x in models)]
    assert_close(results.pairs["dE dE00:power=0.5"], np.sqrt(e))
    assert_read_back(results, models, tmp_path / "a.csv")


def test_each_column_of_differences_is_scored_as_its_model_was(tmp_path):
    (tmp_path / "my.py").write_text("def f(a, b, white):\n    return abs(a - b).sum(axis=1)")
    models = [f"{tmp_path}/my.py:f", "cielab:power=0.7", lambda a, b, white: abs(a - b).max(axis=1)]
    results = evaluate(ROOT / "docs/example.csv", models)
    again = evaluate(saved(results.pairs, tmp_path / "a.csv"))
    assert again[-len(results) :] == [x | {"model": f"dE {x['model']}"} for x in results]


def test_labels_that_are_columns_too_keep_a_dict_read_by_its_values():
    pairs = evaluate(dataset="witt", models={"Old": "cmc"}).pairs
    assert evaluate(pairs, {"Old": "cie94"}) == evaluate(dataset="witt", models={"Old": "cie94"})


def test_tensors_have_none_and_two_steps_keep_theirs():
    assert evaluate(dataset="macadam1942").pairs is None
    two_steps = evaluate(ROOT / "docs/example.csv", two_step=True)
    assert len(two_steps.pairs["dV"]) == 100
    assert (
        evaluate({x: [fit[x] for fit in two_steps.fits] for x in two_steps.fits[0]}).pairs is None
    )


@pytest.mark.parametrize("dataset", ["combvd", "macadam1942-raw", None])
def test_no_array_is_shared(dataset):
    table = None if dataset else recorded(np.random.default_rng(0), "XYZ") | {"w": np.ones(30)}
    results = evaluate(table, dataset=dataset)
    before = {name: x.tolist() for name, x in results.pairs.items()}
    for column in results.pairs.values():
        column[:] = 7
    assert evaluate(table, dataset=dataset) == results
    for column in (table or {}).values():
        column[:] = [7] * 30
    assert {name: x.tolist() for name, x in results.pairs.items()} == before


def test_a_result_of_a_lambda_can_be_pickled():
    results = evaluate(dataset="combvd", models=lambda a, b, white: abs(a - b).sum(axis=1))
    loaded = pickle.loads(pickle.dumps(results))
    assert (loaded, loaded.to_latex()) == (results, results.to_latex())
    np.testing.assert_equal(loaded.pairs, results.pairs)
