"""The built-in formulas, their parameters and their flags."""

import numpy as np
import pytest
from hypothesis import given, settings
from independent_models import PAIR, WHITE, differences
from support import assert_close, generators

from colormeasures.evaluation import delta_e, evaluate, metric_tensor
from colormeasures.evaluation.conversions import lab_to_xyz
from colormeasures.evaluation.models.formulas import FORMULAS


def test_against_independent_values():
    for model, expected in differences().items():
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


@pytest.mark.parametrize("name", FORMULAS)
@settings(max_examples=5)
@given(generators)
def test_the_flags_say_what_a_formula_depends_on(name, rng):
    """They decide whether a guess about the white or the standard gets its warning."""
    first = rng.uniform([30, -40, -40], [80, 40, 40], (20, 3))
    lab = np.array([first, first + rng.normal(0, 2, first.shape)])
    xyz, other_white = lab_to_xyz(lab, WHITE), [99, 90, 32]

    def is_the_same(colours, other, white, space):
        e = delta_e(name, *colours, white=WHITE, space=space)
        return np.allclose(e, delta_e(name, *other, white=white, space=space), rtol=1e-9, atol=0)

    formula = FORMULAS[name]
    assert formula.has_a_standard != is_the_same(lab, lab[::-1], WHITE, "cielab")
    assert formula.on_cielab == is_the_same(lab, lab, other_white, "cielab")
    assert formula.on_xyz == is_the_same(xyz, xyz, other_white, "XYZ")
