"""Parameters, the newer models, and the user's own formula."""

import json

import numpy as np
import pytest
from support import ROOT, assert_close

from colormeasures import InputError, cli
from colormeasures.evaluation import delta_e, evaluate, metric_tensor
from colormeasures.evaluation.models import colour_science

PAIR, WHITE = np.array([[30, 20, 10], [31, 20.5, 10.9]]), np.array([98.07, 100, 118.23])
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


def test_against_colour_science():
    colour = colour_science()
    xy, xyz = colour.XYZ_to_xy(WHITE), PAIR / 100
    lab, d65 = colour.XYZ_to_Lab(xyz, xy), colour.xy_to_XYZ([0.3127, 0.329])
    seen = {"XYZ_w": WHITE / 100, "L_A": 100, "Y_b": 18}
    for model, expected in {
        "ciede2000": colour.delta_E(*lab),
        "CIEDE2000:kL=2": colour.delta_E(*lab, textiles=True),
        "ciede2000:kl=2,kc=2,kh=2,power=0.7": (colour.delta_E(*lab) / 2) ** 0.7,
        "cmc:l=1,c=1": colour.delta_E(*lab, method="CMC", l=1, c=1),
        "din99": colour.delta_E(*lab, method="DIN99"),
        "cieluv": np.linalg.norm(np.subtract(*colour.XYZ_to_Luv(xyz, xy))),
        "cam16-ucs:la=100,yb=18": colour.delta_E(
            *colour.XYZ_to_CAM16UCS(xyz, **seen), method="CAM16-UCS"
        ),
        "cam02-ucs:la=100,yb=18": colour.delta_E(
            *colour.XYZ_to_CAM02UCS(xyz, **seen), method="CAM02-UCS"
        ),
        "oklab": np.linalg.norm(
            np.subtract(
                *colour.XYZ_to_Oklab(
                    colour.chromatic_adaptation(xyz, WHITE / 100, d65, transform="Bradford")
                )
            )
        ),
    }.items():
        assert_close(delta_e(model, *PAIR, white=WHITE), expected, 1e-10, name=model)


@pytest.mark.parametrize(("ke", "kch"), [(1, 1), (2, 0.5), (1.5, 2)])
def test_din99_against_its_formula(ke, kch):
    lab = np.array([[50, 20, -30], [53, 24, -28]])
    lightness, a, b = lab.T
    turn = np.radians(16)
    e, f = a * np.cos(turn) + b * np.sin(turn), 0.7 * (b * np.cos(turn) - a * np.sin(turn))
    chroma, hue = np.log1p(0.045 * np.hypot(e, f)) / (0.045 * kch * ke), np.arctan2(f, e)
    din99 = [
        105.509 * np.log1p(0.0158 * lightness) / ke,
        chroma * np.cos(hue),
        chroma * np.sin(hue),
    ]
    found = delta_e(f"din99:ke={ke},kch={kch}", *lab, space="cielab")
    assert_close(found, np.linalg.norm(np.diff(din99)))


def test_a_parameter_overrides_a_data_sets_viewing_conditions():
    models = "cam16-ucs", "cam16-ucs:la=127.3,yb=10.9", "cam16-ucs:la=4"
    own, same, other = (
        x["value"]
        for x in evaluate(dataset="rit-dupont", models=models)
        if x["measure"] == "stress"
    )
    assert own == pytest.approx(same) != other


@pytest.mark.parametrize(
    ("model", "message"),
    [
        ("cielab:power=0.7", "no tensor, as a power"),
        ("cmc:kl=2", "takes l, c, power"),
        *((f"ciede2000:kl={x}", "not a positive number") for x in ("0", "-1", "nan", "two", "")),
        ("gone.py:f", "gone.py, which is missing"),
    ],
)
def test_bad_models(model, message):
    with pytest.raises(ValueError, match=message):
        metric_tensor(model, [50, 5, 5])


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
        (lambda a, b, white: -abs(a - b).sum(axis=-1), "at least 0"),
        (lambda a, b, white: (a - b).sum(axis=-1) * 1j, "a real ΔE"),
    ],
)
def test_a_function_that_is_passed_gets_the_same_checks(function, message):
    with pytest.raises(InputError, match=message):
        evaluate(dataset="witt", models=function)
    with pytest.raises(InputError, match=message):
        delta_e(function, *PAIR)
