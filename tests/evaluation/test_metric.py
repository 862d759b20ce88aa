"""Models and their tensors, against tensors derived by differentiating the formulas."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mpmath import mp
from support import assert_close

from colormeasures.evaluation import MODELS, delta_e, metric_tensor
from colormeasures.evaluation.models import colour_science

D65 = np.array([95.047, 100, 108.883])


def assert_tensor(found, expected):
    assert_close(found, expected, rtol=0, atol=1e-7 * np.max(np.array(expected, float)))


def polar(weights, hue, twist=0):
    """The tensor of (dL / S_L)² + (dC / S_C)² + (dH / S_H)² + twist dC dH / (S_C S_H)."""
    cos, sin = np.cos(hue), np.sin(hue)
    parts = np.array([[1, 0, 0], [0, cos, sin], [0, -sin, cos]]) / np.array(weights)[:, None]
    return parts.T @ [[1, 0, 0], [0, 1, twist / 2], [0, twist / 2, 1]] @ parts


@given(st.floats(17, 99), st.sampled_from([0, 0.01, 1, 8, 40, 100]), st.floats(0.01, 6.27))
def test_weighted_cielab_formulas_on_and_off_the_neutral_axis(light, chroma, hue):
    centre = [light, chroma * np.cos(hue), chroma * np.sin(hue)]
    assert_tensor(
        metric_tensor("cie94", centre), polar([1, 1 + 0.045 * chroma, 1 + 0.015 * chroma], hue)
    )

    h, share = np.degrees(hue), np.sqrt(chroma**4 / (chroma**4 + 1900))
    t = (
        0.56 + abs(0.2 * np.cos(np.radians(h + 168)))
        if 164 <= h <= 345
        else 0.36 + abs(0.4 * np.cos(np.radians(h + 35)))
    )
    s_l, s_c = (
        0.040975 * light / (1 + 0.01765 * light),
        0.0638 * chroma / (1 + 0.0131 * chroma) + 0.638,
    )
    assert_tensor(
        metric_tensor("cmc", centre), polar([2 * s_l, s_c, s_c * (share * t + 1 - share)], hue)
    )

    stretch = np.diag([1, 1.5 - np.sqrt(chroma**7 / (chroma**7 + 25**7)) / 2, 1])
    _, a, b = stretch @ centre
    c, h = np.hypot(a, b), np.degrees(np.arctan2(b, a)) % 360
    t = 1 + np.array([-0.17, 0.24, 0.32, -0.2]) @ np.cos(
        np.radians([h - 30, 2 * h, 3 * h + 6, 4 * h - 63])
    )
    s_l = 1 + 0.015 * (light - 50) ** 2 / np.sqrt(20 + (light - 50) ** 2)
    twist = (
        -2
        * np.sqrt(c**7 / (c**7 + 25**7))
        * np.sin(np.radians(60 * np.exp(-(((h - 275) / 25) ** 2))))
    )
    expected = (
        stretch @ polar([s_l, 1 + 0.045 * c, 1 + 0.015 * c * t], np.radians(h), twist) @ stretch
    )
    assert_tensor(metric_tensor("ciede2000", centre), expected)


def lab(x, y, big_y):
    fx, fy, fz = (mp.cbrt(big_y * k / w) for k, w in zip((x / y, 1, (1 - x - y) / y), D65.tolist()))
    return 116 * fy - 16, 500 * (fx - fy), 200 * (fy - fz)


def luv(x, y, big_y):
    light, d, white = lab(x, y, big_y)[0], 12 * y - 2 * x + 3, float(D65 @ [1, 15, 3])
    return (
        light,
        13 * light * (4 * x / d - 4 * 95.047 / white),
        13 * light * (9 * y / d - 900 / white),
    )


@pytest.mark.parametrize(("model", "coordinates"), [("cielab", lab), ("cieluv", luv)])
@pytest.mark.parametrize("centre", [(0.3, 0.33, 48), (0.16, 0.057, 5), (0.15, 0.68, 90)])
def test_euclidean_spaces_pull_back_to_xyy(model, coordinates, centre):
    with mp.workdps(40):
        jacobian = np.array(mp.jacobian(coordinates, centre).tolist(), float)
    expected = jacobian.T @ jacobian
    assert_close(metric_tensor(model, centre, space="xyY", white=D65), expected, rtol=1e-7)
    assert_tensor(metric_tensor(model, centre, space="xy", white=D65), expected[:2, :2])


def test_cam16_ucs_is_that_of_colour_science():
    colour, pair = colour_science(), np.array([[19.01, 20, 21.78], [25, 22, 12]])
    ucs = colour.XYZ_to_CAM16UCS(pair / 100, XYZ_w=D65 / 100)
    assert_close(
        delta_e("cam16-ucs", *pair, white=D65), colour.delta_E(*ucs, method="CAM16-UCS"), 1e-9
    )


@pytest.mark.parametrize("model", MODELS)
def test_the_scale_of_xyz_and_the_space_do_not_matter(model):
    colour, pair = colour_science(), np.array([[30, 20, 10], [31, 20.5, 10.2]])
    expected = delta_e(model, *pair, white=D65)
    with colour.domain_range_scale("1"):  # a setting of the user's
        assert_close(delta_e(model, *pair / 100, white=D65 / 100), expected, 1e-11)
    in_lab = colour.XYZ_to_Lab(pair / 100, colour.XYZ_to_xy(D65))
    assert_close(delta_e(model, *in_lab, space="cielab", white=D65), expected, 1e-11)


def test_a_users_function():
    def log_distance(first, second, white):
        return np.linalg.norm(np.log(first / second), axis=-1)

    jacobian = np.array([[1 / 0.3, -1 / 0.4], [0, 0], [-1 / 0.3, -1 / 0.3 - 1 / 0.4]])
    found = metric_tensor(log_distance, [[0.3, 0.4, 20]] * 2, space="xy")
    assert_tensor(found, [jacobian.T @ jacobian] * 2)


@pytest.mark.parametrize(
    ("model", "centre", "message"),
    [
        ("xy", [50, 10, 10], "does not see differences in one direction"),
        ("cmc", [[50, 5, 5], [16, 5, 5]], r"centre\[1\].*quadratic form"),  # S_L jumps there
        *(
            ("cmc", [50, 30 * np.cos(h), 30 * np.sin(h)], "quadratic")
            for h in np.radians([164, 345])
        ),
        ("fmc1", [0, 0, 0], "quadratic form"),
        (lambda a, b, white: abs(a - b).sum(axis=-1), [50, 5, 5], "quadratic form"),
        (lambda a, b, white: np.linalg.norm(a - b, axis=-1) ** 0.63, [50, 5, 5], "quadratic form"),
        (lambda a, b, white: 1.0, [50, 5, 5], "a real ΔE of at least 0 for each pair"),
        ("cie2000", [50, 5, 5], "not one of xy, cielab"),
        ("cielab", [0.3, 0.3], "add the Y"),
    ],
)
def test_no_tensor_is_said_so(model, centre, message):
    with pytest.raises(ValueError, match=message):
        metric_tensor(model, centre)
