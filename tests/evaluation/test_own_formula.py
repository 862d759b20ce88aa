"""How a user's own formula is called, and what is said when it fails."""

import json
import sys
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ROOT, assert_close, generators, value

from colormeasures import InputError, cli
from colormeasures.evaluation import datasets, delta_e, evaluate, metric_tensor
from colormeasures.evaluation.conversions import colour_science
from colormeasures.evaluation.whites import OBSERVERS, white_point

PAIR = np.array([[30, 20, 10], [31, 20.5, 10.9]])
OWN = """\
import numpy as np

def logs(first, second, white):
    print("at work")
    first /= white[1]
    return np.linalg.norm(np.log(first * white[1] / second), axis=1)

def broken(first, second, white):
    return first[:, 3]

def scalar(first, second, white):
    return 1.0
"""


@pytest.mark.parametrize(
    "source",
    [{"table": ROOT / "docs/example.csv"}, {"dataset": "macadam1942"}, {"dataset": "bfd-p"}],
)
def test_a_formula_in_a_file_on_pairs_and_ellipses(source, tmp_path):
    (tmp_path / "my.py").write_text(OWN)
    from_file = evaluate(models=f"{tmp_path}/my.py:logs", **source)
    direct = evaluate(models=lambda a, b, white: np.linalg.norm(np.log(a / b), axis=-1), **source)
    assert [x["value"] for x in from_file] == pytest.approx([x["value"] for x in direct], rel=1e-6)
    assert [path.name for path in tmp_path.iterdir()] == ["my.py"]


def test_what_it_prints_stays_out_of_the_json(tmp_path, capsys):
    (tmp_path / "my.py").write_text(OWN)
    cli.main(
        ["evaluate", "--dataset=witt", "--format=json", f"--model={tmp_path}/my.py:logs:power=0.5"]
    )
    assert json.loads(capsys.readouterr().out)["results"][0]["value"] > 0


@pytest.mark.parametrize(
    ("source", "name", "message"),
    [
        (OWN, "broken", "your model .*my.py:broken failed at line 9: IndexError"),
        (OWN, "scalar", "must return a real ΔE of at least 0 for each pair"),
        (OWN, "absent", "defines no function 'absent'"),
        ("\ndef f(:\n", "f", "failed at line 2: SyntaxError"),
        ("import nowhere\nf = 1\n", "f", "failed at line 1: ModuleNotFoundError"),
    ],
)
def test_an_error_in_it_is_the_users(source, name, message, tmp_path):
    (tmp_path / "my.py").write_text(source)
    with pytest.raises(SystemExit, match=message):
        cli.main(["evaluate", "--dataset=macadam1942", f"--model={tmp_path}/my.py:{name}"])


WHITES = {  # ways to take Y from the white, of which the last two need one for each row
    "white[1]": "white[1]",
    "unpacked": "(lambda x, y, z: y)(*white)",
    "white[..., 1:2]": "white[..., 1:2]",
    "white[:, 1]": "white[:, 1][:, None]",
    "einsum": "np.einsum('ij,j->i', white, [0, 1, 0])[:, None]",
}


@pytest.mark.parametrize("way", WHITES)
def test_a_function_is_called_alike_by_either_route(way, tmp_path):
    source = (
        f"import numpy as np\ndef f(a, b, white):\n    y = {WHITES[way]}\n"
        "    return np.linalg.norm(np.cbrt(a / y) - np.cbrt(b / y), axis=1)\n"
    )
    (tmp_path / "my.py").write_text(source)
    exec(source, namespace := {})

    def plain(a, b, _):  # every white here has Y = 100
        return np.linalg.norm(np.cbrt(a / 100) - np.cbrt(b / 100), axis=-1)

    def numbers(model):
        scores = [evaluate(dataset=x, models=model)[0]["value"] for x in ("bfd-p", "macadam1942")]
        tensor = metric_tensor(model, [[50, 5, 5]] * 3)[0, 0, 0]
        return [*scores, tensor, delta_e(model, *PAIR), *delta_e(model, PAIR[0], [PAIR[1]] * 3)]

    for model in namespace["f"], f"{tmp_path}/my.py:f":
        assert_close(numbers(model), numbers(plain), 1e-7)


def test_each_white_has_its_own_call():
    whites = [[95, 100, 109], [98, 90, 118], [95, 100, 109]]
    found = delta_e(lambda a, b, white: (b - a)[:, 0] * white[1], *PAIR, white=whites)
    assert found.tolist() == [100, 90, 100]


def test_a_function_of_single_colours_or_of_images_still_works():
    assert delta_e(lambda a, b, white: float(b[0] - a[0]), *PAIR) == 1
    images = np.broadcast_to(PAIR[:, None, None], (2, 4, 5, 3))
    assert (delta_e(lambda a, b, white: (b - a)[:, :, 0], *images) == np.ones((4, 5))).all()


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda a, b, white: a[..., 3], r"your model <lambda> failed at line \d+: IndexError"),
        (lambda a, b, white: (a - b).sum(axis=-1) * 1j, "a real ΔE"),
    ],
)
def test_a_function_that_is_passed_gets_the_same_checks(function, message):
    with pytest.raises(InputError, match=message):
        evaluate(dataset="witt", models=function)
    with pytest.raises(InputError, match=message):
        delta_e(function, *PAIR)


def apart(a, b, white):
    return np.linalg.norm(np.cbrt(a / white) - np.cbrt(b / white), axis=-1)


def in_a_loop(start, distance=apart):
    def function(first, second, whites):
        e = start(len(first))
        for k, (a, b, white) in enumerate(zip(first, second, whites)):
            e[k] = distance(a, b, white)
        return e

    return function


def single(*arrays):
    return [np.asarray(x, np.float32) for x in arrays]


def without_white(a, b, _):
    return apart(a, b, 100)


# Each function, and the same in a form that takes one white and a white for each row alike.
FORMS = {
    "first row": (lambda a, b, whites: apart(a, b, whites[0]), apart),
    "last row": (lambda a, b, whites: apart(a, b, whites[-1]), apart),
    "mean row": (lambda a, b, whites: apart(a, b, whites.mean(axis=0)), apart),
    "single mean row": (lambda a, b, w: apart(*single(a, b), single(w)[0].mean(axis=0)), apart),
    "loop": (in_a_loop(np.zeros), apart),
    "loop over np.empty": (in_a_loop(np.empty), apart),
    "loop that ignores the white": (in_a_loop(np.empty, without_white), without_white),
    "list": (lambda *arrays: [apart(*row) for row in zip(*arrays)], apart),
    "Y": (lambda a, b, w: apart(a, b, w[1]), lambda a, b, w: apart(a, b, w[..., 1:2])),
    "single Y": (
        lambda a, b, w: apart(*single(a, b, w[1])),
        lambda a, b, w: apart(a, b, w[..., 1:2]),
    ),
    "sum": (
        lambda a, b, w: apart(a, b, w.sum()),
        lambda a, b, w: apart(a, b, w.sum(axis=-1, keepdims=True)),
    ),
    "reversed": (lambda a, b, w: apart(a[:, ::-1], b[:, ::-1], w[::-1]), apart),
    "along the first axis": (
        lambda a, b, w: apart(a, b, w / w.max(axis=0)),
        lambda a, b, w: apart(a, b, w / w.max(axis=-1, keepdims=True)),
    ),
    "X and Z": (
        lambda a, b, w: apart(a, b, np.array([w[0], 100, w[2]])),
        lambda a, b, w: apart(a, b, w * [1, 0, 1] + [0, 100, 0]),
    ),
}


@pytest.mark.parametrize("form", FORMS)
@settings(max_examples=12)
@given(generators, st.integers(1, 8))
def test_a_function_gets_the_white_that_it_was_written_for(form, rng, count):
    function, meant = FORMS[form]
    (first, second), white = rng.uniform(5, 80, (2, count, 3)), rng.uniform(40, 120, 3)
    for _ in range(2):  # the second time, `np.empty` may hold the values of the first
        found = delta_e(function, first, second, white=white)
        assert_close(found, meant(first, second, white), 1e-4 if "single" in form else 1e-12)


@pytest.mark.parametrize("form", ["first row", "mean row", "loop"])
@pytest.mark.parametrize(
    "source", [{"table": ROOT / "docs/example.csv"}, {"dataset": "luo-rigg"}, {"dataset": "bfd-p"}]
)
def test_and_so_it_does_in_a_score_with_a_warning_of_the_guess(form, source):
    function, meant = FORMS[form]
    with pytest.warns(
        UserWarning, match="mine seems to expect a white in each row.* for one white"
    ):
        found = evaluate(models={"mine": function}, **source)
    expected = evaluate(models=meant, **source)
    assert_close(found[0]["value"], expected[0]["value"], 1e-6)
    assert not any("each row" in note for note in expected.notes)


@pytest.mark.parametrize("form", ["first row", "last row", "mean row"])
def test_under_every_illuminant_and_beside_an_equal_energy_white(form):
    for observer, title in OBSERVERS.items():
        for name in colour_science().CCS_ILLUMINANTS[title]:
            whites = np.array([[100, 100, 100], white_point(f"{name}/{observer}")])
            assert_close(
                delta_e(FORMS[form][0], *PAIR, white=whites), apart(*PAIR[:, None], whites)
            )


def test_one_that_fails_on_one_white_is_also_called_for_each_and_is_no_guess():
    found = evaluate(dataset="bfd-p", models=[lambda a, b, w: apart(a, b, w[0, :]), apart])
    assert_close(value(found, "stress", model="<lambda>"), value(found, "stress", model="apart"))
    assert not any("each row" in note for note in found.notes)


def test_one_that_squeezes_its_result_is_recognised():
    found = delta_e(lambda a, b, w: apart(a, b, w[0]).squeeze(), PAIR, PAIR[::-1], white=[9, 8, 7])
    assert_close(found, apart(PAIR, PAIR[::-1], [9, 8, 7]))


def test_the_first_call_is_the_documented_one_and_the_trials_come_last():
    calls = []

    def recording(a, b, white):
        calls.append((a, white))
        return apart(a, b, white)

    evaluate(dataset="witt", models=recording, two_step=True)
    witt = datasets.load("witt")
    assert np.array_equal(calls[0][0], witt.first)
    assert np.array_equal(calls[0][1], witt.conditions.white[0])
    assert all((white == calls[0][1]).all() for _, white in calls[:-2])
    assert [white[1] for _, white in calls[-2:]] == [100, 1]


def test_one_that_divides_by_y_and_then_drops_it_equals_our_xy():
    def chromaticity(a, b, white):
        xy = [x[:, :2] / x.sum(axis=1, keepdims=True) for x in (a / white[1], b / white[1])]
        return np.linalg.norm(xy[0] - xy[1], axis=1)

    found = evaluate(dataset="macadam1942", models=[chromaticity, "xy"])
    assert_close(value(found, model="chromaticity"), value(found, model="xy"), 1e-6)


def test_one_that_keeps_its_first_white_keeps_that_of_the_data():
    kept = []

    def adapted_once(a, b, white):
        kept.append(white)
        return apart(a, b, kept[0])

    found = evaluate(dataset="witt", models=[adapted_once, apart])
    assert value(found, "stress", model="adapted_once") == value(found, "stress", model="apart")


def test_both_errors_are_reported_with_their_lines(tmp_path):
    (tmp_path / "my.py").write_text(
        "import math\ndef f(a, b, white):\n    e = []\n    for p, q in zip(a, b):\n"
        "        y = float(p[1] / white[1])\n"
        "        e.append(math.sqrt(y - 0.5))\n    return e\n"
    )
    message = "line 6: ValueError: .* a white in each row, it failed at line 5: TypeError"
    with pytest.raises(InputError, match=message):
        evaluate(dataset="witt", models=f"{tmp_path}/my.py:f")


def test_the_same_error_is_reported_once_and_a_partial_has_its_line():
    with pytest.raises(InputError, match=r"^[^.]* at line \d+: ZeroDivisionError: [a-z ]*$"):
        delta_e(partial(lambda a, b, white, k: 1 // k, k=0), *PAIR)


@pytest.mark.parametrize("of_the_white", [np.max, np.mean, np.sum])
def test_a_function_of_one_white_may_treat_y_and_z_alike(of_the_white):
    whites = np.array([[95, 100, 109], [110, 100, 36], [80, 70, 60], [95, 100, 109]])
    found = delta_e(lambda a, b, white: apart(a, b, of_the_white(white)), *PAIR, white=whites)
    assert_close(found, [apart(*PAIR, of_the_white(white)) for white in whites])


def test_rounding_that_differs_between_rows_is_no_sign():
    def jittering(a, b, white):
        return apart(a, b, white[1]) * (1 + 1e-6 * (np.arange(len(a)) == 6))

    assert_close(delta_e(jittering, *PAIR), apart(*PAIR, 100))


@pytest.mark.parametrize("way", WHITES)
@pytest.mark.parametrize(
    ("end", "message"),
    [
        ("\n    return np.linalg.nrom(a / y, axis=1)", "at line 4: AttributeError"),
        ("; return np.linalg.nrom(a / y, axis=1)", "at line 3: AttributeError"),
        ("\n    return (a / y)[:, 3]", "at line 4: IndexError"),
        ("\n    return np.linalg.norm(a / y)", r"must return .* of shape \(\)"),
    ],
)
def test_a_valid_use_of_the_white_is_not_blamed(way, end, message, tmp_path):
    source = f"import numpy as np\ndef f(a, b, white):\n    y = {WHITES[way]}{end}\n"
    (tmp_path / "my.py").write_text(source)
    with pytest.raises(InputError, match=message):
        evaluate(dataset="witt", models=f"{tmp_path}/my.py:f")


def test_only_a_score_refuses_negative_values():
    def signed(a, b, white):
        return np.sign(a - b)[:, 1] * apart(a, b, white) + (a == b)[:, 1] * apart(a, b, white)

    assert_close(delta_e(signed, *PAIR, white=[95, 100, 109]), -apart(*PAIR, [95, 100, 109]))
    assert_close(metric_tensor(signed, [50, 5, 5]), metric_tensor(apart, [50, 5, 5]))
    for dataset in "witt", "macadam1942":
        with pytest.raises(InputError, match="at least 0"):
            evaluate(dataset=dataset, models=lambda *arrays: -apart(*arrays))


def test_a_masked_value_is_undefined():
    def masked(a, b, white):
        return np.ma.masked_where(a[:, 0] > 30.5, np.ones(len(a), int))

    assert_close(delta_e(masked, PAIR, PAIR[::-1]), [1, np.nan])
    table = dict(zip(["X1", "Y1", "Z1", "X2", "Y2", "Z2"], np.c_[PAIR, PAIR[::-1]].T))
    with pytest.raises(InputError, match="row 2: masked is undefined"):
        evaluate(table | {"dV": [1, 2]}, masked, white="D65")


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(("index", "warns"), [(0, True), (..., False), ([0, 1, 2], False)])
def test_one_that_fails_on_a_single_pair_gets_the_white_that_it_expects(index, warns):
    def squeezing(a, b, w):
        first, second = ((np.eye(3) @ x[..., None]).squeeze()[:, :] for x in (a, b))
        return apart(first, second, w[index])

    results = evaluate(dataset="bfd-p", models=[squeezing, apart])
    assert_close(*(value(results, "stress", model=x) for x in ("squeezing", "apart")))
    assert any("expect a white in each row" in note for note in results.notes) == warns


@pytest.mark.parametrize("annotation", ["NDArray", "np.NDArray[float]"])
def test_annotations_are_not_evaluated(annotation, tmp_path):
    """Python 3.14 puts them off without being asked to."""
    future = "" if sys.version_info >= (3, 14) else "from __future__ import annotations"
    source = (
        f"{future}\nimport typing, numpy as np\nif typing.TYPE_CHECKING:\n"
        "    from numpy.typing import NDArray\n"
        f"def f(a: {annotation}, b, white, la: float, yb) -> NDArray:\n"
        "    return (b - a)[:, 0] * yb"
    )
    (tmp_path / "my.py").write_text(source)
    exec(source, namespace := {})
    for model in f"{tmp_path}/my.py:f", namespace["f"], partial(namespace["f"], la=1):
        assert delta_e(model, *PAIR) == 20


@pytest.mark.parametrize(
    ("function", "is_told"),
    [
        (lambda a, b, white, L_A, Y_b: 0, True),
        (lambda a, b, white, la, *, Y_b: 0, True),
        (lambda a, b, white, la, yb, *more, **named: np.dot(a), False),
        (lambda a, b: 0, False),
    ],
)
def test_one_that_lacks_parameters_is_told_of_la_and_yb(function, is_told):
    with pytest.raises(InputError, match="TypeError") as caught:
        evaluate(dataset="witt", models=function)
    assert str(caught.value).count("adapting luminance la and the background yb") == is_told


def test_single_precision_is_named_where_a_users_formula_has_no_tensor():
    def rounding(a, b, white):
        return apart(*single(a, b, white))

    with pytest.raises(InputError, match=r"rounding has no tensor, .* Single precision"):
        evaluate(dataset="macadam1942", models=rounding)
    with pytest.raises(InputError, match=r"in one direction\. Single precision"):
        metric_tensor(lambda a, b, white: abs(a - b)[:, 1], [50, 5, 5])
    with pytest.raises(InputError, match=r"in one direction$"):
        metric_tensor("xy", [50, 5, 5])
