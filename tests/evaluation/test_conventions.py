"""Tables whose meaning depends on a convention, against tensors derived by hand or by mpmath."""

import re
import warnings

import numpy as np
import pandas as pd
import pytest
from mpmath import mp
from scipy import stats
from support import assert_close, prose, read, tensor, value, warned

from colormeasures import discrete, pooling
from colormeasures.evaluation import MODELS, datasets, delta_e, evaluate, metric_tensor
from colormeasures.evaluation.models import colour_science, white_point
from colormeasures.evaluation.scores.two_step import first_step

RNG = np.random.default_rng(0)
D65 = [95.047, 100, 108.883]
XYY = np.array([[0.31, 0.33, 30], [0.46, 0.34, 8], [0.25, 0.36, 60]])


def elements(g, axes="123"):
    return {f"g{axes[i]}{axes[j]}": g[:, i, j] for i, j in zip(*np.triu_indices(len(axes)))}


def cielab_tensors(points, to_xyz):
    def lab(*point):
        fx, fy, fz = (mp.cbrt(x / w) for x, w in zip(to_xyz(*point), D65))
        return 116 * fy - 16, 500 * (fx - fy), 200 * (fy - fz)

    with mp.workdps(30):
        jacobians = np.array([mp.jacobian(lab, x).tolist() for x in points.tolist()], float)
    return jacobians.mT @ jacobians


@pytest.mark.parametrize(
    ("axes", "third", "luminance"),
    [
        ("x,y,Y/100", lambda y: y / 100, lambda t: 100 * t),
        ("x,y,0.2log10Y", lambda y: 0.2 * np.log10(y), lambda t: 10 ** (5 * t)),
    ],
)
@pytest.mark.parametrize("names", ["123", "xyY"])
def test_the_third_axis(axes, third, luminance, names):
    points = np.column_stack([XYY[:, :2], third(XYY[:, 2])])
    g = cielab_tensors(points, lambda x, y, t: [k / y * luminance(t) for k in (x, y, 1 - x - y)])
    table = (
        dict(zip("xyY", XYY.T)) | elements(g, names) | {"l": [1] * 3, "a": [2] * 3, "b": [1] * 3}
    )
    results = evaluate(table, "cielab", axes=axes, white=D65)
    assert value(results) < 1e-7
    assert f"Axes of the tensors' elements: {axes.replace(',', ', ')}." in results.notes
    with pytest.warns(UserWarning, match="--axes x,y,"):
        assert value(evaluate(table, "cielab", white=D65, columns="x=x,y=y")) > 1


def test_the_order_of_the_axes():
    lab = np.array([[50, 40, 10], [70, -5, 60], [40, -30, -20]])
    g = metric_tensor("ciede2000", lab)
    turned, centre = g[:, [1, 2, 0]][:, :, [1, 2, 0]], dict(zip("Lab", lab.T))
    in_order = {name: centre[name] for name in "abL"}
    with warnings.catch_warnings(action="error"):
        for table, axes in (
            (centre | elements(g), None),
            (in_order | elements(turned), "a,b,L"),
            (in_order | elements(turned, "abL"), None),
        ):
            assert value(evaluate(table, "ciede2000", axes=axes)) == 0
    for table, warning in (
        (in_order | elements(g), "another order"),
        (centre | elements(turned), "but with"),
    ):
        with pytest.warns(UserWarning, match=f"{warning}.* --axes a,b,L"):
            evaluate(table)
    for axes, message in ("x,y,Y", "has ellipsoids in cielab"), ("L,a", "none of"):
        with pytest.raises(ValueError, match=message):
            evaluate(centre | elements(g), axes=axes)


def test_ellipses_in_uv_with_a_doubled_cross_term_and_other_names_for_the_centre():
    points = np.array([[0.2, 0.47, 30], [0.3, 0.5, 12]])
    g = cielab_tensors(
        points, lambda u, v, y: [9 * u / (4 * v) * y, y, (12 - 3 * u - 20 * v) / (4 * v) * y]
    )
    table = dict(zip(["u′_c", "v′_c", "Y"], points.T)) | {
        "g11": g[:, 0, 0],
        "2g12": 2 * g[:, 0, 1],
        "g22": g[:, 1, 1],
    }
    assert value(evaluate(table, "cielab", white=D65)) < 1e-7


@pytest.mark.parametrize("centre", [("x_c", "y_c", "Y"), ("x_0", "y_0", "Y_0"), ("x", "y", "Y")])
def test_each_row_under_its_illuminant(centre):
    names, g = ["A", "d65/10", "F11"], np.array([tensor(RNG) for _ in range(3)])
    published = [[109.85, 100, 35.585], [94.811, 100, 107.304], [100.966, 100, 64.370]]
    assert_close(list(map(white_point, names)), published, rtol=1e-3)
    table = dict(zip(centre, XYY.T)) | elements(g, "12")
    whites = dict(zip(["X0", "Yn", "Z0"], np.transpose(list(map(white_point, names)))))
    expected = value(evaluate(dict(zip("xyY", XYY.T)) | elements(g, "12") | whites, "cielab"))
    assert value(evaluate(table | {"Illuminant": names}, "cielab")) == expected
    assert abs(value(evaluate(table, "cielab")) - expected) > 1e-3
    with pytest.raises(ValueError, match="leave out --white"):
        evaluate(table | {"illuminant": names}, white="C")


def test_a_column_that_bears_a_models_name():
    table = {"dV": [1, 1], "L1": [50, 60], "L2": [51, 61], "CIELAB": [1, 4]} | {
        x: [0, 0] for x in ("a1", "b1", "a2", "b2")
    }
    for models in (), "CIELAB":
        results = evaluate(table, models)
        assert_close(
            [value(results, "cv", model=x) for x in ("cielab", "CIELAB (column)")], [0, 0.6]
        )


def test_pandas_goes_in_and_out():
    frame = pd.DataFrame(
        {
            "centre": pd.Categorical(list("aabb")),
            "dV": pd.array([1] * 4, "Int64"),
            "dE": [1, 4, 1, 4],
        }
    )
    for table in frame, frame.set_index("centre"), frame.to_dict("list"):
        results = pd.DataFrame(evaluate(table))
        assert list(results) == ["model", "measure", "value"]
        assert_close(
            results.set_index("measure").value[["cv", "gamma_bar.shape_error"]], [0.6, np.log(2)]
        )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"dE": np.ma.array([1, 2], mask=[0, 1])}, r"row 2, column 2 \(dE\) is empty"),
        ({"dE": [1, np.ma.masked]}, "row 2, column 2"),
        ({"dE": pd.array([1, None], "Float64")}, "row 2, column 2"),
        ({"dE": [True, False]}, "row 1, column 2"),
        ({"dE": [1, 2, 3]}, "different lengths"),
        ({"dE": np.ones((2, 1))}, "must be flat"),
        *(
            ({"centre": x}, "row 2, column 3")
            for x in (["a", np.nan], [1, np.nan], ["a", None], pd.array(["a", None]))
        ),
    ],
)
def test_bad_tables_in_memory(change, message):
    with pytest.raises(ValueError, match=f"the table: .*{message}"):
        evaluate({"dV": [1, 2], "dE": [1, 2]} | change)


def test_the_weighted_f_test_counts_effective_pairs():
    table = {"dV": [1, 2, 3, 4], "dE1": [1, 2, 3, 5], "dE2": [2, 1, 5, 3], "w": [1, 3, 3, 0]}
    [test], count = (results := evaluate(table)).tests, 49 / 19
    assert_close(
        [test["dof"], test["p_value"]],
        [count - 1, 2 * stats.f.cdf(test["f"], count - 1, count - 1)],
        1e-6,
    )
    assert any("2.6 effective pairs" in note for note in results.notes)


def test_the_weighted_f_test_has_its_nominal_size():
    """4000 experiments with the weights of COMBVD: the size is 5%, give or take 0.35%."""
    rng, weights = np.random.default_rng(0), np.repeat([1, 9, 9, 7], [2776, 307, 312, 418])
    values = np.hstack(
        [
            discrete.stress(1, 1 + 0.1 * rng.normal(size=(2, 500, 3813)), weights=weights)
            for _ in range(8)
        ]
    )
    sizes = [
        np.mean([pooling.f_test_stress(a, b, n).significant for a, b in values.T])
        for n in (pooling.effective_count(weights), 3813)
    ]
    assert f"rejected {sizes[0]:.1%} of" in prose("docs/measures.md")
    assert f"every pair rejected {sizes[1]:.0%}" in prose("docs/measures.md")
    assert 0.04 < sizes[0] < 0.06 < 0.15 < sizes[1]


@pytest.mark.parametrize("scale", ["1", "100"])
@pytest.mark.parametrize("space", ["XYZ", "cielab"])
def test_colour_sciences_scale_is_neither_changed_nor_felt(scale, space, monkeypatch):
    colour, pair = colour_science(), ([30, 20, 10], [31, 20.5, 10.2])
    expected = [delta_e(model, *pair, space=space) for model in MODELS]
    seen = set()

    def watch(*colours):
        seen.add(colour.get_domain_range_scale())
        return 1.0

    with colour.domain_range_scale(scale), monkeypatch.context() as patch:
        # Every change goes through this, in any thread.
        patch.setattr(colour.utilities.array, "set_domain_range_scale", seen.add)
        found = [delta_e(model, *pair, space=space) for model in MODELS]
        assert isinstance(delta_e(watch, *pair, space=space), float)
    assert seen == {scale}
    assert_close(found, expected, 1e-10)
    assert all(isinstance(x, float) for x in found)


def elements_of(name, inverted):
    """The published ellipses of a data set, as a table of elements to four digits."""
    ellipses = datasets.load(name)
    g = np.linalg.inv(ellipses.observed) if inverted else ellipses.observed
    elements = {f"g{i + 1}{j + 1}": g[:, i, j] for i, j in [(0, 0), (0, 1), (1, 1)]}
    rounded = {key: [float(f"{x:.4g}") for x in column] for key, column in elements.items()}
    return dict(zip("xyY", ellipses.colours.T)) | rounded


@pytest.mark.parametrize("name", ["macadam1942", "luo-rigg"])
@pytest.mark.parametrize("axes", [None, "x,y"])
def test_covariances_of_ellipses_are_named(name, axes):
    assert "look like covariances" in warned(read(elements_of(name, True), axes=axes))
    assert not warned(read(elements_of(name, False), axes=axes))


@pytest.mark.parametrize(
    ("order", "also"), [([0, 1, 2], ""), ([1, 2, 0], " and with --axes a,b,L")]
)
def test_covariances_of_ellipsoids_are_named(order, also):
    fitted = first_step(datasets.load("rit-dupont")).tensors
    covariances = np.linalg.inv(fitted.observed)[:, order][:, :, order]
    table = dict(zip("Lab", fitted.colours.T))
    table |= {f"g{i + 1}{j + 1}": covariances[:, i, j] for i, j in zip(*np.triu_indices(3))}
    assert f"0.30 with each matrix inverted{also}. " in warned(read(table))


@pytest.mark.parametrize("model", ["cielab", "cieluv", "cmc"])
def test_where_other_axes_and_an_inverse_both_fit_the_axes_are_offered_first(model):
    centres = np.array([[0.25, 0.36, 24], [0.31, 0.33, 30], [0.27, 0.38, 26]])
    g = metric_tensor(model, centres, space="xyY") * np.outer([1, 1, 100], [1, 1, 100])
    table = dict(zip("xyY", centres.T)) | elements(g)
    assert re.search("but with --axes x,y,Y/100 .* also look like covariances", warned(read(table)))
