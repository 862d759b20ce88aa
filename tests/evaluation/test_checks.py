"""Numbers that cannot be right get a warning, and clean ones get none."""

import numpy as np
import pytest
from support import read, warned

from colormeasures.evaluation import datasets, delta_e
from colormeasures.evaluation.reading.checks import doubts


def experiment(rng, count=16, size=1.0, noise=0.2):
    """CIEDE2000 with log-normal noise, at random surface colours."""
    first = rng.uniform([25, -50, -50], [80, 50, 50], (count, 3))
    direction = rng.normal(size=(count, 3))
    direction /= np.linalg.norm(direction, axis=1, keepdims=True)
    second = first + direction * size * rng.uniform(0.4, 4, (count, 1))
    second[:, 0] = second[:, 0].clip(0, 100)
    table = {f"{x}{k}": c for k, lab in enumerate((first, second), 1) for x, c in zip("Lab", lab.T)}
    seen = delta_e("ciede2000", first, second, space="cielab")
    return table | {"dV": seen * rng.lognormal(0, noise, count)}


@pytest.fixture
def table():
    return experiment(np.random.default_rng(0))


@pytest.mark.parametrize("name", datasets.DATASETS)
def test_none_fires_on_a_built_in_set(name):
    assert doubts(datasets.load(name)) == []


@pytest.mark.parametrize("size", [0.1, 1, 15])
@pytest.mark.parametrize("count", [6, 12, 40, 300])
def test_none_fires_on_clean_tables(size, count):
    rng = np.random.default_rng(0)
    assert [x for _ in range(25) if (x := warned(read(experiment(rng, count, size))))] == []


@pytest.mark.parametrize(
    "sizes",
    [[1, 2, 4, 8, 16, 32], [1, 0.5, 1.5, 0.7, 1.2, 9], [1, 1.2, 0.8, 1.1, 0.9, 1, 9, 12, 10]],
)
def test_small_and_large_differences_in_one_table(sizes):
    assert not warned(read({"dV": sizes, "dE": np.add(sizes, 0.1)}))


@pytest.mark.parametrize(
    ("column", "rows", "code", "named"),
    [
        ("dV", [6], 999, "row 7,"),
        ("dV", [0], 99, "row 1,"),
        ("dV", [2, 9], 999, "rows 3, 10,"),
        ("a2", [6], -999, "row 7,"),
        ("L1", [6], 0, "row 7,"),
    ],
)
def test_a_code_for_a_missing_value(table, column, rows, code, named):
    table[column][rows] = code
    assert f"dominated by {named}" in warned(read(table))


def test_a_lost_minus_sign(table):
    row = table["b2"].argmin()
    table["b2"][row] *= -1
    assert f"dominated by row {row + 1}, where ΔE*ab" in warned(read(table))


def test_two_lost_signs_do_not_hide_each_other():
    table = experiment(np.random.default_rng(0), 100)
    rows = np.sort(table["b2"].argsort()[:2])
    table["b2"][rows] *= -1
    assert f"dominated by rows {rows[0] + 1}, {rows[1] + 1}," in warned(read(table))


def test_a_semi_axis_that_is_a_code():
    table = {x: [0.3] * 6 for x in "xy"} | {"b": [1] * 6, "angle": [40] * 6}
    assert "dominated by row 3," in warned(read(table | {"a": [2, 3, 999, 2, 4, 3]}))
    table["a"] = [2] * 6
    assert "row 2, column 4 (angle)" in warned(read(table | {"angle": [40, 999, 40, 40, 40, 40]}))
    assert "white's in row 2." in warned(read(table | {"Y": [40, 999, 40, 40, 40, 40]}))


@pytest.mark.parametrize(
    ("last", "name"), [([6, 12], "total"), ([2, 4], "mean"), ([3, 3], "count")]
)
def test_a_summary_without_a_label(last, name):
    v, e = np.transpose([[1, 2], [2, 3], [3, 7], last])
    assert f"row 4 equals the {name}" in warned(read({"dV": v, "dE": e}))


def test_a_last_row_that_is_no_summary():
    assert not warned(read({"dV": [1, 2, 3, 6], "dE": [2, 3, 7, 4]}))


def test_grades_fall_as_differences_grow(table):
    grades = np.round(2 * (5 - 1.2 * np.log1p(table["dV"]))) / 2
    assert "ΔV falls as ΔE grows" in warned(read(table | {"dV": grades}))
    assert not warned(read(table | {"dV": np.ones(16)}))


@pytest.mark.parametrize(
    ("lightness", "chroma", "warning"),
    [
        (lambda x: 2.55 * x, lambda x: x + 128, "outside the usual 0 to 120"),
        (lambda x: x, lambda x: x + 128, "as if stored in 8 bits"),
        (lambda x: x / 100, lambda x: x / 100, "divided by 100"),
    ],
)
def test_cielab_on_another_scale(table, lightness, chroma, warning):
    scaled = {name: (lightness if name[0] == "L" else chroma)(x) for name, x in table.items()}
    assert warning in warned(read(scaled | {"dV": table["dV"]}))


@pytest.mark.parametrize(
    ("shape", "warning"),
    [
        ({"major": [2], "ratio": [0.5]}, "'ratio' is below 1 in row 1"),
        ({"major": [1], "minor": [2]}, "minor axis is the longer"),
        ({"a": [2], "a/b": [0.5]}, ""),
        ({"major": [2], "b/a": [0.5]}, ""),
    ],
)
def test_semi_axes_against_their_names(shape, warning):
    found = warned(read({"x": [0.3], "y": [0.3], "angle": [40]} | shape))
    assert warning in found
    assert bool(found) == bool(warning)
