"""A user's formula is scored as ours are: on a known scale, with la and yb, under its own label."""

import json
import re
import subprocess
import sys
import warnings
from functools import partial, update_wrapper, wraps

import numpy as np
import pytest
from hypothesis import given, settings
from support import ROOT, assert_close, generators, manual_formulas, value

from colormeasures import InputError
from colormeasures.evaluation import datasets, delta_e, evaluate, metric_tensor
from colormeasures.evaluation.conversions import colour_science

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
colour = colour_science()
_, MANUAL = manual_formulas()
ciede2000, cam16_ucs = MANUAL["ciede2000"], MANUAL["cam16_ucs"]


def table(rng, scale=1, **more):
    """Two centres under two whites, as recorded to three decimals, with a catch trial."""
    centres = np.repeat(rng.uniform(20, 40, (2, 3)), 12, axis=0)
    first, second = (centres + rng.normal(0, 0.2, (2, 24, 3))).round(3)
    second[0] = first[0]
    whites = np.repeat([[95.047, 100, 108.883], [109.85, 100, 35.585]], 12, axis=0)
    columns = np.c_[first, second, whites].T * scale
    named = dict(zip([axis + k for k in "120" for axis in "XYZ"], columns))
    return named | {"dV": np.linalg.norm(second - first, axis=1).round(1)} | more


def on(results, words):
    return [note for note in results.notes if words in note]


@pytest.mark.parametrize(("copy", "ours"), [(ciede2000, "ciede2000"), (cam16_ucs, "cam16-ucs")])
@pytest.mark.parametrize(
    "source",
    [
        {"dataset": "combvd"},
        {"dataset": "macadam1942"},
        {"dataset": "witt", "two_step": True},
        {"table": table(np.random.default_rng(0), 0.01), "two_step": True},
    ],
)
def test_the_manuals_examples_equal_ours(copy, ours, source):
    results = evaluate(models={"copy": copy, "ours": ours}, **source)
    found, expected = ([x["value"] for x in results if x["model"] == m] for m in ("copy", "ours"))
    assert_close(np.array(found, float), expected, 1e-6)
    assert not on(results, "scale of XYZ")


def for_y_1(a, b, white):
    return colour.delta_E(*(colour.XYZ_to_Lab(x, colour.XYZ_to_xy(white)) for x in (a, b)))


def for_y_100(a, b, white):
    return for_y_1(a / 100, b / 100, white)


def clipped(a, b, white):
    return np.linalg.norm(a.clip(0, 1) - b.clip(0, 1), axis=-1)


@pytest.mark.parametrize(("function", "expects"), [(for_y_1, 1), (for_y_100, 100)])
@pytest.mark.parametrize("y", [1, 100, 87.5])
@settings(max_examples=4)
@given(generators)
def test_a_dependence_on_the_scale_is_warned_of_and_the_advice_mends_it(function, expects, y, rng):
    def advised(*xyz):
        return function(*(x / xyz[2][1] * expects for x in xyz))

    results = evaluate(table(rng, y / 100), [function, advised, "ciede2000"])
    [warning] = on(results, "scale of XYZ")
    assert re.match(
        rf"Warning: {function.__name__} .* Y = {y}\. .* by xyz_white\[1\] first", warning
    )
    assert_close(*(value(results, "stress", model=x) for x in ("advised", "ciede2000")), 1e-9)


def test_so_it_is_on_ellipses_in_rows_and_where_one_scale_gives_only_zeros():
    assert on(evaluate(dataset="macadam1942", models=for_y_1), "Y = 100")
    in_rows = evaluate(dataset="witt", models=lambda a, b, w: for_y_1(a, b, w[:, :]))
    assert "Write it for one white" in on(in_rows, "scale of XYZ")[0]
    assert on(evaluate(table(np.random.default_rng(0), 0.01), clipped), "Y = 1.")


def test_cielab_on_the_wrong_scale_is_warned_of_where_its_score_is_wrong():
    def cielab(a, b, white):
        lab = [colour.XYZ_to_Lab(x, colour.XYZ_to_xy(white)) for x in (a, b)]
        return np.linalg.norm(lab[0] - lab[1], axis=-1)

    light = table(np.random.default_rng(0))
    dark = {key: x.copy() for key, x in light.items()}
    dark["Z1"][7], dark["Z2"][7] = 0.2, 0.3
    for columns, is_wrong in (light, False), (dark, True):
        results = evaluate(columns, [cielab, "cielab"])
        theirs, ours = (value(results, "stress", model=x) for x in ("cielab′", "cielab"))
        assert (abs(theirs - ours) > 1e-9) == is_wrong == bool(on(results, "scale of XYZ"))


def in_single_precision(a, b, white):
    lab = [116 * np.cbrt(np.float32(x / white[1])) - 16 for x in (a, b)]
    return np.linalg.norm(lab[0] - lab[1], axis=-1)


def refusing(a, b, white):
    assert white[1] == 100
    return for_y_100(a, b, white)


@pytest.mark.parametrize(
    "function",
    [
        in_single_precision,
        refusing,
        lambda a, b, white: np.linalg.norm(np.float32(a) - np.float32(b), axis=-1),
        lambda a, b, white: np.linalg.norm(np.log(a / b), axis=-1),
    ],
)
@settings(max_examples=6)
@given(generators)
def test_a_factor_rounding_or_a_failure_in_the_trial_gets_no_warning(function, rng):
    assert not on(evaluate(table(rng), function), "scale of XYZ")


def test_the_workflow_warns_too(tmp_path):
    (tmp_path / "my.py").write_text("def f(a, b, w):\n    return abs(a - b).sum(1) / (9 + a[:, 1])")
    given = {"path": str(ROOT / "docs/example.csv"), "models": [f"{tmp_path}/my.py:f"]}
    script = [sys.executable, ROOT / "workflow/scripts/score.py", "tables/a", json.dumps(given)]
    subprocess.run([*script, *(tmp_path / x for x in ("a", "b", "a.md"))], check=True)
    assert "depends on the scale of XYZ" in (tmp_path / "a.md").read_text("utf-8")


@pytest.mark.parametrize(
    ("call", "warns"),
    [
        (partial(delta_e, "ciede2000", [0.3, 0.2, 0.1], [0.3, 1, 1.1]), True),
        (partial(delta_e, "cielab", [0.3, 0.3, 0.2], [0.3, 0.31, 0.2], space="xyY"), True),
        (partial(metric_tensor, "cielab", [0.2, 0.4, 0.48], space="uv", white="C"), True),
        (partial(delta_e, "ciede2000", [0.3, 0.2, 0.1], [0.3, 1.1, 0.1]), False),
        (partial(delta_e, "cielab", [0.3, 0.2, 0.1], [0.3, 0.3, 0.1], white=[95, 100, 109]), False),
        (partial(delta_e, "cielab", [1, 0, 0], [0.5, 0, 0], space="cielab"), False),
        (partial(delta_e, "cielab", np.ones((0, 3)), np.ones((0, 3))), False),
        (partial(metric_tensor, "cielab", [0.3, 0.3, 48], space="xy"), False),
        (partial(metric_tensor, "cielab", [50, 0.5, 0.5]), False),
    ],
)
def test_colours_from_0_to_1_under_a_named_white(call, warns):
    with warnings.catch_warnings(record=True, action="always") as caught:
        call()
    found = [(x.filename, str(x.message).partition(",")[0]) for x in caught]
    assert found == ([(__file__, "no Y exceeds 1")] if warns else [])


@settings(max_examples=5)
@given(generators)
def test_each_row_is_seen_under_its_own_conditions(rng):
    def seen(a, b, white, *, yb, la):
        assert type(la) is type(yb) is float
        return np.linalg.norm(a - b, axis=-1) * la / yb / white[2]

    la, yb = rng.choice([4, 64, 318], 24), rng.choice([10, 20], 24)
    columns = table(rng, la=la, yb=yb)
    offsets = np.transpose([columns[f"{x}1"] - columns[f"{x}2"] for x in "XYZ"])
    by_hand = np.linalg.norm(offsets, axis=-1) * la / yb / columns["Z0"]
    results = evaluate(columns | {"dE": by_hand}, [seen, "dE"])
    assert_close(*(value(results, "stress", model=x) for x in ("seen", "dE")))
    assert not on(results, "does not get")


def test_a_file_and_a_white_in_each_row_get_them_too(tmp_path):
    (tmp_path / "my.py").write_text("def f(a, b, w, la, yb):\n    return w[:, 1] * la + yb")
    found = delta_e(f"{tmp_path}/my.py:f", [9, 9, 9], [9, 9, 8])
    assert_close(found, 100 * 64 / np.pi * 0.2 + 20)


def passing_on(function):
    return wraps(function)(lambda *xyz, **more: function(*xyz, **more))


FIXED = partial(cam16_ucs, la=10, yb=5)
DEFAULTS = {
    "defaults": lambda a, b, white, la=10, yb=5: cam16_ucs(a, b, white, la, yb),
    "partial": FIXED,
    "named partial": update_wrapper(partial(cam16_ucs, la=10, yb=5), cam16_ucs),
    "decorator": wraps(cam16_ucs)(lambda *xyz: FIXED(*xyz)),
    "any keywords": lambda a, b, white, **more: FIXED(a, b, white, **more),
}


@pytest.mark.parametrize("form", DEFAULTS)
def test_its_own_values_are_kept_with_a_note(form):
    models = {"mine": DEFAULTS[form], "fixed": "cam16-ucs:la=10,yb=5"}
    results = evaluate(dataset="witt", models=models)
    assert_close(*(value(results, "stress", model=x) for x in models), 1e-9)
    [note] = on(results, "does not get")
    assert re.match("The data .* mine does not get la or yb.* without defaults", note)
    assert not on(evaluate(ROOT / "docs/example.csv", models), "does not get")


def test_a_decorator_may_pass_them_on_and_a_function_may_take_one():
    witt = datasets.load("witt").conditions.viewing
    models = {
        "decorated": passing_on(cam16_ucs),
        "one": lambda a, b, white, la: cam16_ucs(a, b, white, la, witt["yb"][0]),
        "ours": "cam16-ucs",
    }
    results = evaluate(dataset="witt", models=models)
    for label in models:
        assert_close(value(results, "stress", model=label), value(results, "stress", model="ours"))
    [note] = on(results, "does not get")
    assert "one does not get yb." in note


def power(a, b, white, k=1):
    return np.linalg.norm(a - b, axis=-1) ** k


def named(name):
    return wraps(type(name, (), {}), updated=())(lambda *xyz: power(*xyz))


COLUMNS = table(np.random.default_rng(1), dE=np.arange(24.0))


@pytest.mark.parametrize(
    ("models", "meant"),
    [
        ([named("cielab"), "cielab"], {"cielab′": power, "cielab": "cielab"}),
        (["cielab", named("cielab")], {"cielab": "cielab", "cielab′": power}),
        ([named("dE"), named("dE"), "dE"], {"dE′": power, "dE′′": power, "dE": "dE"}),
        ({"cielab": power}, {"cielab": power}),
        ({"cielab": power, "a": "cielab", 2: "dE"}, {"cielab": power, "a": "cielab", "2": "dE"}),
        ({"root": partial(power, k=0.5)}, {"root": lambda *xyz: np.sqrt(power(*xyz))}),
        ({"cmc": "red", "cie94": None}, {"cmc": "cmc", "cie94": "cie94"}),
    ],
)
def test_no_model_takes_the_place_of_another(models, meant):
    found = {x["model"]: x["value"] for x in evaluate(COLUMNS, models) if x["measure"] == "stress"}
    assert list(found) == list(meant)
    for label, model in meant.items():
        assert_close(found[label], value(evaluate(COLUMNS, model), "stress"))


def test_a_value_that_is_no_model_is_refused():
    with pytest.raises(InputError, match="None is neither a name nor a function"):
        evaluate(COLUMNS, {"mine": power, "cielab": None})


MODEL = "{}\ndef f(a, b, white):\n    {}\n    return (abs(a - b) ** K).sum(axis=1)\n"
IMPORTS = {  # the file that holds K, and the import at the top and in the function
    "module": ("params.py", "from params import K", "pass"),
    "again when called": ("params.py", "import params", "from params import K"),
    "package": ("params/__init__.py", "from params import K", "pass"),
    "folder": ("params/fitted.py", "from params.fitted import K", "pass"),
}


@pytest.fixture
def write(tmp_path):
    def write(name, text):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
        return f"{tmp_path / name}:f"

    yield write
    for name in "params", "params.fitted", "installed":
        sys.modules.pop(name, None)


@pytest.mark.parametrize("way", IMPORTS)
def test_each_file_gets_the_modules_beside_it(way, write):
    name, *imports = IMPORTS[way]
    models = []
    for k in 1, 2, 3:
        write(f"v{k}/{name}", f"K = {k}")
        models.append(write(f"v{k}/model.py", MODEL.format(*imports)))
    results = evaluate(COLUMNS, models)
    for k, model in enumerate(models, 1):
        expected = evaluate(COLUMNS, lambda a, b, _, k=k: (abs(a - b) ** k).sum(axis=1))
        assert_close(value(results, "stress", model=model), value(expected, "stress"))
    with pytest.raises(InputError, match="No module named 'params'"):
        evaluate(COLUMNS, write("v4/model.py", MODEL.format(*imports)))


def test_the_callers_modules_and_those_of_a_venv_stay(write, tmp_path, monkeypatch):
    source = MODEL.format("import installed, json\nfrom params import K\njson.dumps", "pass")
    write("v1/.venv/lib/installed.py", "")
    write("v2/json/__init__.py", "")
    for k in 1, 2:
        write(f"v{k}/params.py", f"K = {k}")
    models = [write(f"v{k}/model.py", source) for k in (1, 2)]
    for folder in "v1", "v1/.venv/lib":
        monkeypatch.syspath_prepend(tmp_path / folder)
    params = __import__("params")
    params.K = 3
    assert delta_e(models[0], [9, 9, 9], [9, 9, 7]) == 8
    sys.modules["installed"].seen = True
    assert delta_e(models[1], [9, 9, 9], [9, 9, 7]) == 4
    assert sys.modules["params"] is params
    assert sys.modules["installed"].seen
