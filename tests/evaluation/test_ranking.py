import csv
from functools import cache

import pytest
from support import ROOT, assert_close

from colormeasures._outputs import style
from colormeasures._outputs.tables import Table
from colormeasures.evaluation.output import ranking_text
from colormeasures.evaluation.output.ranking_plot import draw
from colormeasures.evaluation.scores.measures import LEADING
from colormeasures.evaluation.scores.ranking import ranking

pytestmark = pytest.mark.xdist_group("ranking")
table = cache(ranking)


def test_the_numbers_have_not_moved():
    with (ROOT / "tests/baseline/ranking.csv").open() as file:
        pinned = [(row[:3], list(map(float, row[3:]))) for row in list(csv.reader(file))[1:]]
    rows = [x for x in table().rows if x["measure"] in LEADING]
    assert [[x["dataset"], x["method"], x["case"]] for x in rows] == [key for key, _ in pinned]
    assert_close([[x["value"], x["low"], x["high"]] for x in rows], [x for _, x in pinned], 0, 1e-6)


def test_each_dot_and_interval_is_beside_its_models_name():
    with style.style():
        figure = draw(table())
    names = [label.get_text() for label in figure.axes[0].get_yticklabels()]
    for axes, panel in zip(figure.axes, table().metadata["panels"], strict=True):
        rows = table().select(**{key: panel[key] for key in ("dataset", "method", "measure")})
        for row, bar, dot in zip(rows, axes.lines[::2], axes.lines[1::2], strict=True):
            y = names.index(table().metadata["titles"][row["case"]])
            expected = [[row[key], y] for key in ("low", "high", "value")]
            assert_close([*bar.get_xydata(), *dot.get_xydata()], expected, 0, 5e-5)
            assert (dot.get_markerfacecolor() == "white") == row["fitted"]


def test_the_answers_follow_the_intervals():
    turned = [
        x | {"value": -x["value"], "low": -x["high"], "high": -x["low"]}
        if x["measure"] in ("cv", "d_ev")
        else x
        for x in table().metadata["differences"]
    ]
    other = Table(table().rows, table().metadata | {"differences": turned})
    assert [x.split(".")[0] for x in ranking_text.answers(other).values()] == [
        "In some cases",
        "Yes",
    ]
    assert [x.split(".")[0] for x in ranking_text.answers(table()).values()] == [
        "No",
        "Only within the intervals",
    ]
