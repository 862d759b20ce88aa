"""Nothing leaves the page, and no words collide, at any width and with other parameters."""

from functools import cache
from importlib import import_module
from itertools import pairwise

import numpy as np
import pytest
from matplotlib.text import Text
from support import CONFIG, read

from colormeasures._outputs import style
from colormeasures.audit.report import _in_words
from colormeasures.evaluation import datasets
from colormeasures.evaluation.models.predictions import predict
from colormeasures.evaluation.output import overlay_plot
from colormeasures.evaluation.output.overlay import overlay_table
from colormeasures.paper import curves
from rulekit import figures

FIGURES = CONFIG["figures"]
WITH_LOWER_PANEL = "fig2_continuous", "fig5_transformed", "fig6_coordinates"


def rendered(draw, table, look=style.DEFAULT):
    """The figure, and each text that was drawn with its box."""
    texts, original = [], Text.draw

    def noted(text, renderer):
        original(text, renderer)
        if text.get_visible() and text.get_text():
            texts.append((text, text.get_window_extent(renderer)))

    with style.style(look), pytest.MonkeyPatch.context() as patch:
        figure = style.laid_out(draw(table))
        patch.setattr(Text, "draw", noted)
        figure.draw_without_rendering()
        boxes = [box for _, box in texts] + [x.get_window_extent() for x in figure.legends]
    assert len(texts) > 5
    for box in boxes:
        assert all(figure.bbox.contains(x, y) for x, y in box.corners()), box
    return figure, texts


def drawn(name, look, **parameters):
    draw = import_module(f"colormeasures.paper.plots.{name}").draw
    return rendered(draw, curves.table(name, FIGURES[name] | parameters), look)


def collisions(texts):
    return [
        (a.get_text(), b.get_text())
        for k, (a, first) in enumerate(texts)
        for b, second in texts[:k]
        if first.padded(-4).overlaps(second.padded(-4))  # the boxes are larger than the ink
    ]


@pytest.mark.parametrize("name", FIGURES)
@pytest.mark.parametrize("additions", [True, False])
def test_each_figure_at_each_width(name, additions):
    sizes = []
    for width in 8, 10, 18:
        figure, texts = drawn(name, style.Look(width, additions))
        assert figure.get_figwidth() * 2.54 == pytest.approx(width)
        assert not collisions(texts)
        sizes.append({text.get_fontsize() for text, _ in texts})
        if not additions:
            assert not [text for text, _ in texts if "addition" in text.get_text()]
        if name in WITH_LOWER_PANEL:
            assert len(figure.axes) == 1 + additions
            assert figure.axes[-1].get_xlabel()
        if len(figure.axes) == 1:
            assert 1.1 < figure.axes[0].bbox.width / figure.axes[0].bbox.height < 2.1
    assert sizes[0] == sizes[1] == sizes[2]


@pytest.mark.parametrize("name", WITH_LOWER_PANEL)
def test_the_papers_panel_is_the_same_without_ours(name):
    [alone], (upper, _) = (drawn(name, style.Look(10, x))[0].axes for x in (False, True))
    for a, b in zip(alone.lines, upper.lines, strict=True):
        assert np.array_equal(a.get_xydata(), b.get_xydata())
    assert "lower panel" in figures.caption(name, additions=True)
    caption = figures.caption(name, additions=False)
    assert "panel" not in caption and caption.endswith(".")


@pytest.mark.parametrize("delta_max", [0.01, 0.3, 0.6, 0.94, 0.95, 0.999])
@pytest.mark.parametrize("width", [8, 18])
def test_no_curve_runs_through_the_remark_of_figure_2(delta_max, width):
    figure, texts = drawn("fig2_continuous", style.Look(width), delta_max=delta_max)
    [box] = [box for text, box in texts if "CV = STRESS" in text.get_text()]
    for line in figure.axes[1].lines:
        assert not line.get_transform().transform_path(line.get_path()).intersects_bbox(box, False)
    assert not collisions(texts)


@pytest.mark.parametrize(
    ("name", "parameters"),
    [
        ("fig4_correlation", {"delta_theta_deg": list(range(7, 90, 7)), "delta_max": 0.46}),
        ("fig6_coordinates", {"from_deg": 45, "to_deg": 45.5}),
        ("fig6_coordinates", {"from_deg": -360, "to_deg": 360}),
        ("fig8_ellipsoid_measures", {"delta_max": 0.56}),
        ("fig9_sensitivity", {"deltas": [0.125, 0.25, 0.375, 0.625, 0.75, 0.875, 0.999]}),
    ],
)
def test_other_parameters_in_one_column(name, parameters):
    figure, texts = drawn(name, style.Look(8), **parameters)
    assert not collisions(texts)
    low, high = figure.axes[-1].get_xlim()
    assert sum(low <= x <= high for x in figure.axes[-1].get_xticks()) >= 2


def test_the_report_gives_parameters_in_the_order_of_a_sentence():
    stored = dict(sorted(FIGURES["fig6_coordinates"].items()))
    assert _in_words(stored) == (
        "the model's δ = 0.5; the experiment's δ = 0.25; Δθ from 67.5° to 90°; "
        "points on a curve: 49"
    )
    assert _in_words({"white": "C", "models": ["xy", "cmc"]}) == "white: C; models: xy, cmc"


@cache
def experiment(kind):
    if kind != "ellipsoids":
        return datasets.load(kind)
    rng = np.random.default_rng(0)
    columns = {"L*": rng.uniform(30, 70, 6), "a*": rng.normal(0, 30, 6), "b*": rng.normal(0, 30, 6)}
    columns |= {name: rng.uniform(0.5, 1, 6) for name in ("g11", "g22", "g33")}
    return read(columns | {name: rng.uniform(0, 0.1, 6) for name in ("g12", "g13", "g23")})


@pytest.mark.parametrize("kind", ["witt", "macadam1942", "ellipsoids"])
@pytest.mark.parametrize("count", range(1, 9))
def test_the_plot_of_an_experiment(kind, count):
    models = "cielab", "ciede2000:kl=1.25,kc=1.125,kh=1.0625", "cie94", "cmc", "din99", "oklab"
    models = [*models, "cieluv", "cam16-ucs:la=1000.5,yb=18.25"][:count]
    table = overlay_table(experiment(kind), predict(experiment(kind), models))
    figure, texts = rendered(overlay_plot.draw, table)
    assert not collisions(texts)
    assert not any(a.bbox.overlaps(b.bbox) for a, b in pairwise(figure.axes))
