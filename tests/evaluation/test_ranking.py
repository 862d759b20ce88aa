import copy
import re
from dataclasses import replace
from functools import cache
from itertools import product

import pytest
from baseline import regression
from scipy import stats
from support import assert_close

from colormeasures._outputs import style
from colormeasures._outputs.tables import Table
from colormeasures.audit import macadam
from colormeasures.evaluation.output import ranking_text
from colormeasures.evaluation.output.ranking_plot import draw
from colormeasures.evaluation.scores import ranking as ranking_module
from colormeasures.evaluation.scores import rivalries
from colormeasures.evaluation.scores.agreement import Discord, Move, agreement, discord
from colormeasures.evaluation.scores.measures import LEADING
from colormeasures.evaluation.scores.ranking import ranking

pytestmark = pytest.mark.xdist_group("ranking")
table = cache(ranking)


def known_rows():
    """Of the models for which the expected values were computed, whatever others are added."""
    return [x for x in table().rows if x["case"] in (*macadam.MODELS, "cmc:l=1,c=1")]


def moved(ranked):
    return regression.moved_panels(regression.ranking_scores(ranked) + regression.macadam_scores())


def test_the_numbers_have_not_moved():
    lines = moved(table())
    assert not lines, "\n".join(lines)


def test_a_panel_that_has_moved_gets_one_line():
    other = copy.deepcopy(table())
    for row in other.select(dataset="witt", method="direct", measure="cv"):
        row["low"] += 3e-3 if row["case"] == "cie94" else 1e-5
    other.select(dataset="rit-dupont", case="cielab", measure="r_bar")[0]["value"] = 0.5
    other.select(dataset="luo-rigg", case="cielab", measure="pant")[0]["high"] = float("nan")
    next(x for x in other.metadata["differences"] if x["dataset"] == "leeds")["low"] += 0.0066
    other.rows.remove(other.select(dataset="bfd-p", case="xy", measure="r_bar")[0])
    expected = [
        r"ranking, bfd-p, direct: .*; xy / r_bar / value 0.354158 → none, the most of 4 in",
        r"ranking, leeds, direct: .*; mean of 66 differences from xy − cielab / stress / low ",
        r"ranking, luo-rigg, direct: no model's d_ev or .*; cielab / pant / high \S+ → nan, the",
        r"ranking, rit-dupont, direct: .*; cielab / r_bar / value none → 0.5, the most of 1 in",
        r"ranking, witt, direct: no model's STRESS or rank has moved; cie94 / cv / low .* 12 in",
    ]
    lines = sorted(moved(other))
    for line, pattern in zip(lines, expected, strict=True):
        assert re.match(pattern, line), line
    for line, change in (lines[1], "0.0001"), (lines[4], "0.003"):
        old, new = map(float, re.search(r"(\S+) → (\S+),", line).groups())
        assert f"{new - old:.2g}" == change


def test_the_main_measure_and_the_ranks_lead():
    other = copy.deepcopy(table())
    for row in other.select(dataset="bfd-p", case="cielab"):
        row["value"] += 0.01 if row["measure"] == "stress" else 0.5
    other.select(dataset="bfd-p", case="cielab", measure="stress")[0]["rank"] = 9
    other.select(dataset="bfd-p", case="cieluv", measure="stress")[0]["rank"] = 8
    other.select(dataset="bfd-p", case="xy", measure="cv")[0]["high"] += 0.1
    other.select(dataset="luo-rigg", case="xy", measure="d_ev")[0]["value"] += 1e-5
    first, second = moved(other)
    assert first == (
        "ranking, bfd-p, direct: STRESS of cielab 0.424626 → 0.434626; "
        "rank of cielab 8 → 9, cieluv 9 → 8; other values of xy have moved too"
    )
    assert re.fullmatch(r".*luo-rigg, direct: d_ev of xy \S+ → \S+; its ranks are the same", second)


def test_swapped_differences_fail_the_regression():
    other = copy.deepcopy(table())
    for row in other.metadata["differences"]:
        row["first"], row["second"] = row["second"], row["first"]
    assert len(moved(other)) == len(other.metadata["panels"])


def test_other_rank_correlations_fail_the_regression(monkeypatch):
    def lower(*values):
        found = agreement(*values)
        return replace(found, correlation=found.correlation - 0.001)

    monkeypatch.setattr(rivalries, "agreement", lower)
    lines = moved(table())
    assert ["correlation by" in line for line in lines] == [True] * len(table().metadata["panels"])


def test_undefined_values_are_skipped():
    undefined = {
        (x["dataset"], x["case"], x["measure"])
        for x in table().select(value=None, method="direct")
        if x["measure"] in ("v_ab", "gamma_bar", "pf3")
    }
    assert undefined == set(
        product(["bfd-p", "leeds", "witt", "combvd"], ["xy"], ["v_ab", "gamma_bar", "pf3"])
    )
    nothing = dict.fromkeys(("value", "low", "high", "rank"))
    rows = [
        x | nothing if (x["case"], x["measure"]) == ("oklab", "stress") else x for x in table().rows
    ]
    other = Table(rows, table().metadata)
    assert "| Oklab |" + " undefined |" * 6 in ranking_text.as_markdown(other)
    with style.style():
        _, dots, _ = draw(other).axes[0].collections
    assert len(dots.get_offsets()) == len(table().distinct("case")) - 1


def test_a_lost_figure_and_another_white_fail_the_regression(monkeypatch, capsys):
    monkeypatch.setattr(regression, "ranking", table)
    monkeypatch.setattr(regression, "departures", lambda *_: [])  # the audit has its own tests
    monkeypatch.setattr(regression, "audit", lambda: None)
    monkeypatch.delitem(regression.CONFIG["figures"], "fig3_discrete")
    monkeypatch.setitem(regression.CONFIG["macadam"], "white", "A")
    assert regression.main() == 1
    *curves, panel, totals, advice = capsys.readouterr().out.splitlines()
    assert [line.split(",")[0] for line in curves] == ["fig3_discrete"] * 5
    assert panel.startswith("macadam: d_ev of ")
    assert re.match(r"Moved: 5 of \d+ curves, 1 of \d+ panels", totals)
    assert "intended, `make baseline`" in advice


def test_a_model_without_a_tensor_is_left_out_of_those_panels(monkeypatch):
    monkeypatch.setattr(ranking_module, "RANKED", ("cielab", "cie94", "cmc", "cielab:power=0.7"))
    found = ranking()
    assert {x["measure"] for x in found.select(case="cielab:power=0.7")} & set(LEADING) == {
        "stress"
    }
    assert "| CIELAB (power = 0.7) |" + " no tensor |" * 5 in ranking_text.as_markdown(found)
    with style.style():
        assert len(draw(found).axes) == len(found.metadata["panels"])


def test_each_dot_and_interval_is_beside_its_models_name():
    with style.style():
        figure = draw(table())
    names = [label.get_text() for label in figure.axes[0].get_yticklabels()]
    for axes, panel in zip(figure.axes, table().metadata["panels"], strict=True):
        rows = table().select(**{key: panel[key] for key in ("dataset", "method", "measure")})
        bars, dots, _ = axes.collections
        drawn = bars.get_segments(), dots.get_offsets(), dots.get_facecolors()
        assert axes.get_ylim() == figure.axes[0].get_ylim()
        for row, bar, dot, face in zip(rows, *drawn, strict=True):
            y = names.index(table().metadata["titles"][row["case"]])
            expected = [[row[key], y] for key in ("low", "high", "value")]
            assert_close([*bar, dot], expected, 0, 5e-5)
            assert (face == 1).all() == row["fitted"]


def test_the_two_step_panels_show_their_noise_floor():
    with style.style():
        figure = draw(table())
    for axes, panel in zip(figure.axes, table().metadata["panels"], strict=True):
        assert len(axes.patches) == (panel["method"] == "two-step")
        for band in axes.patches:
            floor = panel["noise_floor"]
            assert_close(band.get_bbox().intervalx, [floor["low"], floor["high"]], 0, 5e-5)
    row = "| a perfect model, roughly | unknown | unknown | 0.20 (0.15 to "
    assert row in ranking_text.as_markdown(table())


@pytest.mark.parametrize("count", [1, 7, 13])
def test_the_plot_takes_any_number_of_panels(count):
    panels = (table().metadata["panels"] * 2)[:count]
    with style.style():
        assert len(draw(Table(table().rows, table().metadata | {"panels": panels})).axes) == count


def test_agreement_among_the_models_that_both_have():
    first = {"a": 0.1, "only here": 0.15, "b": 0.2, "c": 0.3, "d": 0.4, "e": 0.4}
    second = {"a": 3, "b": 1, "c": 2, "d": 5, "e": 4}
    found = agreement(first, second)
    assert_close(found.correlation, stats.spearmanr([0.1, 0.2, 0.3, 0.4, 0.4], [3, 1, 2, 5, 4])[0])
    assert (found.largest_move, found.same_best) == (Move("a", 1, 3), False)


def test_discord_counts_pairs_of_models_but_no_ties():
    first, second = {"a": 1, "b": 2, "c": 3, "d": 3}, {"a": 2, "b": 1, "c": 4, "d": 3}
    assert discord([first, first, second]) == Discord(split=1, pairs=5)


def test_how_often_the_measures_disagree():
    page = ranking_text.as_markdown(Table(known_rows(), table().metadata))
    assert "| RIT-DuPont | 2 of 55 | 3 of 55 |\n| Witt | 1 of 55 | 4 of 55 |" in page
    assert "| MacAdam's matches | 3 of 54 | 5 of 54 |" in page
    assert "does not make disagreement rarer" in page
    rows = [x | {"value": 1 / x["value"]} if x["measure"] == "cv" else x for x in table().rows]
    assert "makes disagreement rarer" in ranking_text.as_markdown(Table(rows, table().metadata))


def test_the_answers_follow_the_scores():
    def turned(row):
        if row["measure"] in ("cv", "d_ev"):
            return row | {"value": 1 / row["value"]}
        return row | {"fitted": row["dataset"] == "leeds"}

    other = Table([turned(row) for row in known_rows()], table().metadata)
    winners, measures, methods, _ = ranking_text.answers(other).values()
    assert "In 6 of the 11" in winners
    assert "is -1.00 to 1.00" in measures
    assert "in 0 of the 11 panels" in measures
    assert "on 0 of the 3 sets" in methods
    _, measures, _, _ = ranking_text.answers(Table(known_rows(), table().metadata)).values()
    assert "(0.334 and 0.332) but not in γ̄ (0.352 and 0.435)" in measures


def test_a_winner_is_clear_only_if_no_interval_of_its_differences_holds_zero():
    def with_bounds(low, high, dataset):
        differences = [
            x | {"low": low, "high": high} if x["dataset"] == dataset else x | {"low": 1, "high": 2}
            for x in table().metadata["differences"]
        ]
        other = Table(table().rows, table().metadata | {"differences": differences})
        return next(iter(ranking_text.answers(other).values()))

    assert "In 0 of them" in with_bounds(-2, -1, "witt")
    assert "In 2 of them" in with_bounds(-1, 1, "witt")  # directly, and in two steps


def test_cie94_is_marked_on_rit_dupont():
    marked = table().select(case="cie94", fitted=True)
    assert {row["dataset"] for row in marked} == {"rit-dupont", "combvd"}
