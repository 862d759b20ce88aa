"""The figures' numbers: against published values, the pinned baseline and the cross-check."""

import dataclasses
from functools import cache

import numpy as np
import pytest
from baseline import regression
from hypothesis import given, settings
from support import CONFIG, generators

from colormeasures.paper import crosscheck, curves

FIGURES = CONFIG["figures"]


@cache
def table(figure):
    return curves.table(figure, FIGURES[figure])


@pytest.mark.parametrize("figure", FIGURES)
def test_baseline(figure):
    moved = regression.moved_curves(table(figure))
    assert not moved, "\n".join(moved)


def copy_of(figure):
    """A copy of the table, which a test may change."""
    return dataclasses.replace(table(figure), rows=[dict(row) for row in table(figure).rows])


@pytest.mark.parametrize(("change", "printed"), [(3e-10, "3e-10"), (np.nan, "nan")])
def test_a_perturbed_curve_gets_one_line_from_the_baseline_and_the_cross_check(change, printed):
    perturbed = copy_of("fig5_transformed")
    for row in perturbed.select(measure="pant"):
        row["value"] += change if row["delta"] == 0.99 else 1e-10
    start = (
        f"fig5_transformed, curve transformed / pant, delta = 0.99: off by {printed}, the most of"
    )
    assert regression.moved_curves(perturbed) == [f"{start} 12 in 12 values"]
    checked = [x for _, new in crosscheck.compare(perturbed, 2, 30) for x in new]
    assert crosscheck.failures(checked) == [f"{start} 2 in 2 values"]


def test_a_shorter_grid_is_told_as_such():
    shorter = curves.table("fig7_ellipsoid", FIGURES["fig7_ellipsoid"] | {"delta_max": 0.9})
    assert {line.partition(": ")[2] for line in regression.moved_curves(shorter)} == {
        "its grid has become shorter: 91 points from 0 to 0.9, where 96 from 0 to 0.95 are pinned"
    }


def test_a_curve_that_is_new_or_gone_has_moved():
    renamed = copy_of("fig5_transformed")
    for row in renamed.select(measure="pant"):
        row["measure"] = "overlap"
    gone, new = regression.moved_curves(renamed)
    assert "/ pant: is not both" in gone and "/ overlap: is not both" in new


@pytest.mark.parametrize("figure", FIGURES)
@pytest.mark.parametrize(
    ("column", "change"), [("value", 1e-8), ("value", np.nan), ("abscissa", 1e-8), (None, None)]
)
@settings(max_examples=3)
@given(generators)
def test_any_point_that_moves_or_goes_gives_its_curve_one_line(figure, column, change, rng):
    changed = copy_of(figure)
    row = changed.rows[rng.integers(len(changed.rows))]
    if column is None:
        changed.rows.remove(row)
    else:
        row[changed.metadata.get(column, column)] += change
    [line] = regression.moved_curves(changed)
    assert line.startswith(f"{figure}, curve {row['case']} / {row['measure']}")


@pytest.mark.parametrize(
    ("figure", "case", "x", "values"),
    [
        (
            "fig2_continuous",
            "perpendicular",
            0.9,
            "gamma_bar=1.4460 v_ab=0.95062 cv=0.88057 stress=0.77428",
        ),
        (
            "fig2_continuous",
            "circle",
            0.9,
            "gamma_bar=0.59863 v_ab=0.47876 cv=0.47628 stress=0.47628",
        ),
        ("fig4_correlation", "delta_theta_deg=90", 0.9, "r_bar=1.61856"),
        ("fig4b_correlation_angle", "delta=0.9", np.pi / 2, "r_bar=1.61856"),
        ("fig5_transformed", "transformed", 0.9, "cv=0.54166 d_ev=0.73611 pant=0.60263"),
        ("fig6_coordinates", "general", np.pi / 2, "gamma_bar=0.323159 stress=0.276661"),
        ("fig6_coordinates", "transformed", np.pi / 2, "gamma_bar=0.316945 stress=0.276661"),
        ("fig7_ellipsoid", "diagonal", 0.9, "v_ab=0.62484"),
        ("fig7_ellipsoid", "delta_12=0", 0.9, "v_ab=0.47095"),
        ("fig7_ellipsoid", "delta_23=0", 0.9, "v_ab=0.31931"),
        ("fig9_sensitivity", "delta_lambda=0.5", 0, "limit=0.9634"),
        ("fig9_sensitivity", "delta_lambda=0.9", 0, "limit=0.7792"),
        ("fig10_sampling", "stress", 4, "lowest=0.464 highest=0.784 continuous=0.67622"),
    ],
)
def test_independently_computed_values(figure, case, x, values):
    for measure, text in (item.split("=") for item in values.split()):
        assert f"{dict(zip(*table(figure).curve(case, measure)))[x]:.{len(text) - 2}f}" == text


def test_the_zeros_of_figure_3():
    theta, y = np.array(table("fig3_discrete").curve("two_directions", "pf3"))
    dips = (y[1:-1] < y[:-2]) & (y[1:-1] < y[2:]) & (y[1:-1] < 0.01)
    assert theta[1:-1][dips] == pytest.approx([0.492, 2.387], abs=0.003)


def test_any_step_keeps_the_round_values():
    assert {0, 0.1, 0.5, 0.9, 0.93} <= set(curves.delta_grid(0.93, 0.07))


def test_shards_cover_every_point_once():
    figure = table("fig1_ellipse")
    shards = (crosscheck.compare(figure, "all", 30, k, 8) for k in range(8))
    checked = [(x["case"], x["measure"], x["x"]) for s in shards for _, new in s for x in new]
    assert sorted(checked) == sorted((x["case"], x["measure"], x["theta"]) for x in figure.rows)
