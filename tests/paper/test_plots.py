"""What is drawn, read back from each figure and held against its table and the paper's caption."""

from functools import cache
from importlib import import_module

import numpy as np
import pytest
from matplotlib.colors import to_rgb
from support import CONFIG

from colormeasures._outputs import style
from colormeasures.evaluation.conversions import colour_science
from colormeasures.paper import curves

pytestmark = pytest.mark.xdist_group("plots")  # on one worker, which draws each figure once
HUES = {
    "blue": lambda r, g, b: b > 1.3 * g > r,
    "red": lambda r, g, b: r > 0.7 and max(g, b) < 0.15,  # not orange
    "green": lambda r, g, b: g > 1.3 * b > r,
    "purple": lambda r, g, b: r > b > g > 0.3,
    "orange": lambda r, g, b: r > g > 0.5 > b,
    "black": lambda r, g, b: r == g == b == 0,
    "grey": lambda r, g, b: 0 < r == g == b,
}
FOUR = {
    "gamma_bar": ("-", r"$\bar\gamma$"),
    "v_ab": ("--", "$V_{AB}$"),
    "stress": (":", "STRESS"),
    "cv": ("-.", "CV"),
}
SIX = {
    "gamma_bar": ("blue", "-", r"$\bar\gamma_\mu$"),
    "v_ab": ("blue", "--", r"$V_{AB,\mu}$"),
    "stress": ("black", ":", r"$\mathrm{STRESS}_\mu$"),
    "cv": ("blue", "-.", r"$\mathrm{CV}_\mu$"),
    "pant": ("green", "--", r"$\bar R$"),
    "d_ev": ("red", "-", "$d_{ev}$"),
}
PATHS = {
    "diagonal": ("-", r"$\delta_{12}=\delta_{23}=\delta$"),
    "delta_12=0": ("--", r"$\delta_{12}=0,\ \delta_{23}=\delta$"),
    "delta_23=0": (":", r"$\delta_{12}=\delta,\ \delta_{23}=0$"),
}
PERPENDICULAR, CIRCLE = (
    r"perpendicular, $\delta_\gamma=\delta_\lambda$",
    r"circle, $\delta_\gamma=0$",
)
# Panel, case, measure, colour, style, and the legend entries that lead a reader to the curve.
LINES = {
    "fig2_continuous": [
        (panel, case, name + suffix, hue, *FOUR[name], entry)
        for case, hue, entry in (
            ("perpendicular", "blue", PERPENDICULAR),
            ("circle", "red", CIRCLE),
        )
        for panel, suffix in enumerate(["", "_gap"])
        for name in FOUR
        if not (suffix and (name == "stress" or (case, name) == ("circle", "cv")))
    ],
    "fig3_discrete": [
        *((0, "two_directions", name, "blue", *FOUR[name]) for name in FOUR),
        (0, "two_directions", "pf3", "red", "-", "PF/3"),
    ],
    "fig4_correlation": [
        (0, f"delta_theta_deg={degrees}", "r_bar", hue, line, rf"$\Delta\theta={angle}$")
        for degrees, hue, line, angle in (
            (90, "blue", "-", r"\pi/2"),
            (67.5, "red", "--", r"3\pi/8"),
            (45, "green", "-.", r"\pi/4"),
            (22.5, "purple", ":", r"\pi/8"),
            (11.25, "orange", "--", r"\pi/16"),
        )
    ],
    "fig4b_correlation_angle": [
        (0, "limit", "r_bar", "grey", "-", r"limit $1-\cos\,2\Delta\theta$"),
        *(
            (0, f"delta={delta}", "r_bar", hue, line, rf"$\delta={delta}$")
            for delta, hue, line in (
                (0.1, "blue", "-"),
                (0.5, "red", "--"),
                (0.9, "green", "-."),
                (0.99, "purple", ":"),
            )
        ),
    ],
    "fig5_transformed": [
        *((0, "transformed", name, *SIX[name]) for name in SIX),
        (0, "transformed", "asymptote", "grey", "-", r"$\delta_\mu/\sqrt{8}$"),
        *((1, "transformed", f"{name}_gap", *SIX[name]) for name in ("gamma_bar", "v_ab", "cv")),
    ],
    "fig6_coordinates": [
        *(
            (0, case, name, hue, *FOUR[name], case)
            for case, hue in (("general", "blue"), ("transformed", "red"))
            for name in ("gamma_bar", "v_ab", "cv")
        ),
        (0, "general", "stress", "black", *FOUR["stress"]),
        *((1, "difference", name, "black", *FOUR[name]) for name in FOUR),
    ],
    "fig7_ellipsoid": [
        (0, case, name, hue, *PATHS[case], entry)
        for name, hue, entry in (
            ("v_ab", "red", r"$V_{AB,\mu}$"),
            ("d_ev_scaled", "blue", r"$\sqrt{2/5}\ d_{ev}$"),
        )
        for case in PATHS
    ],
    "fig8_ellipsoid_measures": [
        *((k, case, name, *SIX[name]) for k, case in enumerate(PATHS) for name in SIX),
        *(
            (3, case, "stress_change", "black", PATHS[case][0], f"({x})")
            for x, case in zip("abc", PATHS)
        ),
    ],
    "fig9_sensitivity": [
        (0, f"delta_lambda={delta}", name, hue, line, entry, rf"$\delta_\lambda={delta}$")
        for delta, hue in ((0, "blue"), (0.5, "red"), (0.8, "green"), (0.9, "purple"))
        for name, line, entry in (
            ("along", "-", "stretched along"),
            ("across", "--", "stretched across"),
            ("limit", "None", "limit"),
        )
    ],
    "fig10_sampling": [
        (0, case, name, hue, line, entry, FOUR[case][1])
        for case, hue in (("gamma_bar", "blue"), ("stress", "red"))
        for name, line, entry in (
            ("lowest", "-", "lowest and highest"),
            ("highest", "-", "lowest and highest"),
            ("continuous", "--", "continuous"),
        )
    ],
}


@cache
def drawn(name):
    table = curves.table(name, CONFIG["figures"][name])
    with style.style():
        figure = style.laid_out(import_module(f"colormeasures.paper.plots.{name}").draw(table))
        figure.draw_without_rendering()
    return table, figure


def legends(figure):
    return list(filter(None, [*figure.legends, *(axes.get_legend() for axes in figure.axes)]))


def look(line):
    [hue] = [name for name, is_it in HUES.items() if is_it(*to_rgb(line.get_color()))]
    return hue, line.get_linestyle()


@pytest.mark.parametrize("name", sorted(CONFIG["figures"].keys() - {"fig1_ellipse"}))
def test_each_line_is_a_curve_of_the_table_as_the_caption_has_it(name):
    table, figure = drawn(name)
    found = [
        (k, np.array(line.get_data()).tolist(), *look(line))
        for k, axes in enumerate(figure.axes)
        for line in axes.lines
    ]
    expected = [
        (k, np.array(table.curve(case, measure)).tolist(), hue, line)
        for k, case, measure, hue, line, *_ in LINES[name]
    ]
    assert all(curve[0] for _, curve, *_ in expected)
    assert sorted(found) == sorted(expected)

    keys = {
        text.get_text(): handle
        for legend in legends(figure)
        for text, handle in zip(legend.get_texts(), legend.legend_handles)
    }
    assert set(keys) == {entry for line in LINES[name] for entry in line[5:]}
    for _, _, _, hue, line, by_style, *by_colour in LINES[name]:
        assert look(keys[by_style])[1] == line
        assert look(keys[by_colour[0] if by_colour else by_style])[0] == hue


@pytest.mark.parametrize("name", LINES)
def test_the_axes_show_each_curve_and_end_with_them(name):
    for axes in drawn(name)[1].axes:
        x, y = np.vstack([line.get_xydata() for line in axes.lines]).T
        assert axes.get_xlim()[1] == pytest.approx(x.max())
        assert axes.get_xlim()[0] == pytest.approx(x.min(), abs=0.0051)  # r̄ starts after δ = 0
        assert y.max() <= axes.get_ylim()[1]
        assert axes.get_yscale() == "log" or y.min() >= axes.get_ylim()[0]
        assert all(
            line.get_visible() and line.get_transform() == axes.transData for line in axes.lines
        )


def test_figure_1_shows_its_table():
    table, figure = drawn("fig1_ellipse")
    [axes] = figure.axes

    def points(case):
        return np.transpose([table.curve(case, name)[1] for name in ("x1", "x2")]).tolist()

    assert axes.patches[0].get_xy()[:361].tolist() == points("ellipse")
    assert [(line.get_xydata().tolist(), *look(line)) for line in axes.lines] == [
        ([[0, 0], *points("long_axis")], "black", "--"),
        ([[0, 0], *points("short_axis")], "black", "--"),
        ([[0, 0], *points("P")], "red", "-"),
    ]


@pytest.mark.parametrize("name", CONFIG["figures"])
def test_what_the_paper_does_not_have_is_marked(name):
    figure = drawn(name)[1]
    ours = "addition" in import_module(f"colormeasures.paper.plots.{name}").__doc__
    assert ("addition to the paper" in figure.get_supxlabel()) == (ours or len(figure.axes) > 1)


@pytest.mark.parametrize("name", CONFIG["figures"])
def test_ready_for_a_journal(name):
    figure = drawn(name)[1]
    assert figure.get_figwidth() * 2.54 == pytest.approx(10)
    with style.style():
        extent = figure.get_tightbbox()
        assert 0 <= extent.x0 < extent.x1 <= figure.get_figwidth()
        for legend in legends(figure):
            for line in (line for axes in figure.axes for line in axes.lines):
                points = line.get_transform().transform(line.get_xydata())
                assert not legend.get_window_extent().count_contains(points)


@pytest.mark.filterwarnings("ignore:.*tritanomaly")  # that its model is approximate
@pytest.mark.parametrize("deficiency", ["Protanomaly", "Deuteranomaly", "Tritanomaly"])
def test_red_stays_apart_from_blue_and_green_for_a_dichromat(deficiency):
    colour = colour_science()
    linear = colour.cctf_decoding([to_rgb(x) for x in (style.RED, style.BLUE, style.GREEN)])
    seen = (linear @ colour.matrix_cvd_Machado2009(deficiency, 1).T).clip(0, 1)
    red, *others = colour.XYZ_to_Lab(colour.sRGB_to_XYZ(seen, apply_cctf_decoding=False))
    assert min(colour.delta_E(red, others)) > 20
