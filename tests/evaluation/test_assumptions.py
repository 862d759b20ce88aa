"""The viewing conditions that we assume are stated, and can be set."""

from functools import partial, wraps

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ROOT, assert_close, manual_formulas, prose, value

from colormeasures import InputError
from colormeasures.evaluation import datasets, delta_e, evaluate
from colormeasures.evaluation.whites import white_point

EXAMPLE = ROOT / "docs/example.csv"
SOURCE, MANUAL = manual_formulas()
BOTH = "la = 4.07 cd/m² and yb = 20"
WRAPPED = """
from functools import wraps
fixed = wraps(cam16_ucs)(lambda *xyz: cam16_ucs(*xyz, 10, 5))
lenient = wraps(cam16_ucs)(lambda *xyz, la=10, yb=5: cam16_ucs(*xyz, la, yb))
def with_defaults(a, b, white, la=10, yb=5): return cam16_ucs(a, b, white, la, yb)
def one(a, b, white, la): return cam16_ucs(a, b, white, la, 20)
"""


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    path = tmp_path_factory.mktemp("own") / "my.py"
    path.write_text(SOURCE + WRAPPED)
    return path


def assumed(results):
    notes = [x for x in results.notes if x.startswith("The data have no viewing conditions")]
    return [note.partition("we assume ")[2].partition(". A table")[0] for note in notes]


@pytest.mark.parametrize(
    ("source", "models", "expected"),
    [
        ({"dataset": "luo-rigg"}, ["cam16-ucs", "ciede2000"], f"{BOTH} for cam16-ucs"),
        (
            {"table": EXAMPLE, "two_step": True},
            {"ours": "cam02-ucs", "mine": MANUAL["cam16_ucs"], "plain": MANUAL["ciede2000"]},
            f"{BOTH} for ours, mine",
        ),
        (
            {"table": EXAMPLE},
            ["cam16-ucs:la=100", "cam02-ucs", "cam16-ucs:la=9,yb=9"],
            f"yb = 20 for cam16-ucs:la=100; {BOTH} for cam02-ucs",
        ),
        ({"dataset": "witt"}, ["cam16-ucs", MANUAL["cam16_ucs"]], None),
        ({"table": EXAMPLE}, ["ciede2000:kl=2", MANUAL["ciede2000"]], None),
        ({"table": EXAMPLE}, ["cam16-ucs:la=100,yb=20"], None),
        ({"table": EXAMPLE}, partial(MANUAL["cam16_ucs"], la=100, yb=20), None),
        (
            {"table": EXAMPLE},
            wraps(MANUAL["cam16_ucs"])(lambda *xyz: MANUAL["cam16_ucs"](*xyz, 10, 5)),
            None,
        ),
        ({"table": {"dV": [1, 2], "CAM16-UCS": [1, 3]}}, "cam16-ucs", None),
    ],
)
def test_a_note_names_the_defaults_and_who_got_them(source, models, expected):
    assert assumed(evaluate(models=models, **source)) == ([expected] if expected else [])


def test_the_note_has_the_values_that_a_function_gets_and_advice_for_it():
    got = set()

    def recording(a, b, white, la, yb):
        got.add(f"la = {la:.2f} cd/m² and yb = {yb:g} for recording")
        return np.linalg.norm(a - b, axis=-1)

    results = evaluate(EXAMPLE, recording)
    assert assumed(results) == list(got)
    assert "partial(function, la=100, yb=20)" in " ".join(results.notes)
    assert "partial" not in " ".join(evaluate(EXAMPLE, "cam16-ucs").notes)


def test_they_decide_a_comparison_as_the_manual_says():
    found = []
    for model in "cam16-ucs", "cam16-ucs:la=100":
        results = evaluate(dataset="luo-rigg", models=[model, "ciede2000"])
        assert value(results, model="ciede2000") < value(results, model=model)
        found += value(results, model=model), results.tests[0]["p_value"]
    sentence = "a d_ev of {:.4f} and loses to CIEDE2000 at p = {:.1g}, but with `la=100` it has "
    assert (sentence + "{:.4f} and p = {:.1g}").format(*found) in prose("docs/comparing.md")


@settings(max_examples=5)
@given(st.integers(1, 2000), st.integers(1, 100), st.sampled_from(["witt", "macadam1942"]))
def test_a_file_takes_them_as_our_model_does(file, la, yb, dataset):
    for text in f"la={la}", f"yb={yb},la={la}":
        results = evaluate(
            dataset=dataset, models=[f"{file}:cam16_ucs:{text}", f"cam16-ucs:{text}"]
        )
        theirs, ours = np.reshape([x["value"] for x in results], (2, -1))
        assert_close(theirs, ours, 1e-6)


@pytest.mark.parametrize("name", ["cam16_ucs", "lenient", "one"])
def test_a_setting_reaches_the_function(file, name):
    pair, white = np.array([[[30, 20, 10]], [[31, 20.5, 10.9]]]), np.array([95, 100, 109])
    found = delta_e(f"{file}:{name}:la=100,power=2", *pair, white=white)
    assert_close(found, MANUAL["cam16_ucs"](*pair, white, 100, 20) ** 2)


@pytest.mark.parametrize(
    ("model", "message"),
    [
        ("ciede2000:la=100", "cannot be given la: that needs a parameter la"),
        ("with_defaults:la=100", "without a default"),
        ("one:la=100,yb=20", "cannot be given yb"),
        ("fixed:la=100", "unexpected keyword argument 'la'"),
        ("cam16_ucs:kl=2", "has 'kl', but takes la, yb, power"),
    ],
)
def test_a_setting_that_would_be_lost_is_refused(file, model, message):
    with pytest.raises(InputError, match=message):
        evaluate(dataset="witt", models=f"{file}:{model}")


def test_our_own_results_state_them():
    assert f"we assume {BOTH} for cam16-ucs." in prose("results/macadam.md")
    answer = prose("results/ranking.md").partition("**What do we assume?**")[2].partition("**")[0]
    assert "CAM16-UCS and CAM02-UCS get an adapting luminance of la = 4.07 cd/m²" in answer
    listed = answer.partition(": ")[2].partition(". ")[0].split(", ")
    for name, source in datasets.DATASETS.items():
        assert (source.title in listed) == (not datasets.load(name).conditions.viewing)
    assert "white C and Y = 48 for MacAdam's data, and white D65 for the Luo–Rigg" in answer
    ellipses, matches = datasets.load("macadam1942"), datasets.load("macadam1942-raw")
    assert {*ellipses.colours[:, 2], *matches.first[:, 2]} == {48}
    for data, white in (ellipses, "C"), (matches, "C"), (datasets.load("luo-rigg"), "D65"):
        assert (data.conditions.white == white_point(white)).all()
