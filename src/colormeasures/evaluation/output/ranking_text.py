"""The ranking in words and tables. It reports how far rankings agree, and tests nothing."""

from itertools import combinations

from colormeasures import _moved
from colormeasures._outputs import markup
from colormeasures._outputs.markup import Grid
from colormeasures._outputs.tables import Row, Table
from colormeasures.evaluation.datasets import DATASETS
from colormeasures.evaluation.models.formulas import VIEWING_IN_WORDS
from colormeasures.evaluation.output.grids import in_brackets
from colormeasures.evaluation.scores.agreement import Discord, Move
from colormeasures.evaluation.scores.measures import LEADING, symbol_of
from colormeasures.evaluation.scores.rivalries import (
    AFTER_TWO_STEPS,
    Rivalry,
    between_measures,
    between_methods,
    discords,
    rows_of,
    values_in,
)

__getattr__ = _moved.names_that_left(__name__)

NEARLY_EQUAL = 1.01  # the largest ratio of two values that are called so
BY_MEASURE = "How much does the choice of measure change the ranking?"
BY_METHOD = "How much does the two-step ranking differ from the direct one?"
BY_SAMPLING = "Do the measures disagree because directions are poorly sampled?"
KEY = (
    "Lower is better. A STRESS of 0.275 is often printed as 27.5, and each panel of the figure "
    "has its own axis. The brackets are 95% intervals from a jackknife over the colour centres, "
    "each for one score alone. To compare two models, use the paired interval of their "
    "difference. Both kinds can be too narrow, even with many centres. "
    "A perfect model would not have a d_ev of 0, since the tensors carry the experiment's noise. "
    "Its row, and the figure's bands, give this noise floor with its 5% and 95% "
    "points. It is a rough estimate, which can err either way. "
    "Published ellipses have a floor too, which we cannot see. "
    "† marks a model that was fitted to these data, or to a part of them. "
    "CIEDE2000 was developed on the four sets of COMBVD (Luo, Cui and Rigg, 2001). "
    "CAM02-UCS was fitted to data that include those sets (Luo, Cui and Li, 2006), and "
    "CAM16-UCS keeps its coefficients (Li et al., 2017). "
    "CIE94 was based in large part on RIT-DuPont (JOSA A 32, 2373, 2015). "
    "FMC-1 was fitted to MacAdam's ellipses (Chickering, 1967). A model without a mark may "
    "still have seen related data."
)


def _move(table: Table, move: Move) -> str:
    if move.size == 0:
        return "none"
    return f"{table.metadata['titles'][move.model]} from place {move.before} to {move.after}"


def _span(rivalries: list[Rivalry]) -> str:
    correlations = [x.found.correlation for x in rivalries]
    low, high = min(correlations), max(correlations)
    return f"{markup.lower_bound(low, 2)} to {markup.upper_bound(high, 2)}"


def _has_clear_winner(table: Table, panel: Row) -> bool:
    """Whether the paired intervals set its best model apart from every other."""
    values = values_in(table, panel, panel["measure"])
    best = min(values, key=values.__getitem__)
    differences = rows_of(Table(table.metadata["differences"], {}), panel, panel["measure"])
    return all(
        x["low"] > 0 or x["high"] < 0 for x in differences if best in (x["first"], x["second"])
    )


def _on_winners(table: Table) -> str:
    panels = table.metadata["panels"]
    fitted = [
        panel
        for panel in panels
        if any(x["rank"] == 1 and x["fitted"] for x in rows_of(table, panel, panel["measure"]))
    ]
    unclear = sum(not _has_clear_winner(table, panel) for panel in panels)
    return (
        f"The {len(panels)} panels are not independent tests. COMBVD is the four sets before it, "
        "most of the Luo–Rigg ellipses lie among BFD-P's pairs, MacAdam's ellipses come from his "
        "matches, and each two-step panel repeats a direct one. "
        f"In {len(fitted)} of the {len(panels)} the "
        "best model was fitted to the data on which it wins, so its lead says little of new data. "
        f"In {unclear} of them, the paired intervals do not set it apart from every other model."
    )


def assumptions(table: Table) -> dict[str, str]:
    """A question and its answer, unless the table is of a release that did not store them."""
    by_set = table.metadata.get("assumed_viewing")
    if by_set is None:
        return {}
    sets = [source.title for name, source in DATASETS.items() if by_set.get(name)]
    models = [x for x in table.distinct("case") if any(x in labels for labels in by_set.values())]
    titles = " and ".join(table.metadata["titles"][model] for model in models)
    answer = (
        f"These sets come without viewing conditions: {', '.join(sets)}. There {titles} get an "
        f"adapting luminance of {VIEWING_IN_WORDS['la']} and a background of "
        f"{VIEWING_IN_WORDS['yb']}, and other values give other scores. To try them, give "
        "the evaluate command a model such as cam16-ucs:la=100. We also assume white C and "
        "Y = 48 for MacAdam's data, and white D65 for the Luo–Rigg ellipses."
    )
    return {"What do we assume?": answer}


def _on_measures(table: Table) -> str:
    panels = table.metadata["panels"]
    by_panel = [between_measures(table, panel) for panel in panels]
    rivalries = [x for found in by_panel for x in found]
    most = max(x.found.largest_move.size for x in rivalries)
    steady = sum(all(x.found.same_best for x in found) for found in by_panel)
    return (
        "We rank the models of each panel again by V_AB, γ̄ and CV, and for tensors also by R̄ and "
        "continuous STRESS. A model is skipped where a measure is undefined, as V_AB and γ̄ are if "
        "it gives a pair a ΔE of 0. Spearman's correlation with the panel's own ranking is "
        f"{_span(rivalries)}, in part because good and poor models lie far apart. No model moves "
        f"by more than {most} places. The best model is the same under all of "
        f"these measures in {steady} of the {len(panels)} panels. {_on_ties(table)}"
    ).rstrip()


def _ratio(a: float, b: float) -> float:
    return max(a / b, b / a)


def _on_ties(table: Table) -> str:
    """Of two models that nearly tie in STRESS, those that lie furthest apart in γ̄."""
    sentences, titles = {}, table.metadata["titles"]
    for panel in (x for x in table.metadata["panels"] if x["measure"] == "stress"):
        stress, gamma = values_in(table, panel, "stress"), values_in(table, panel, "gamma_bar")
        for a, b in combinations([model for model in stress if model in gamma], 2):
            if _ratio(stress[a], stress[b]) < NEARLY_EQUAL:
                sentences[_ratio(gamma[a], gamma[b])] = (
                    f"Places also hide sizes. The most extreme tie is on {panel['title']}, where "
                    f"{titles[a]} and {titles[b]} are within 1% in STRESS ({stress[a]:.3f} and "
                    f"{stress[b]:.3f}) but not in γ̄ ({gamma[a]:.3f} and {gamma[b]:.3f})."
                )
    return sentences[max(sentences)] if sentences else ""


def _on_methods(table: Table) -> str:
    rivalries = list(between_methods(table))
    same, other = ([x for x in rivalries if x.measure == name] for name in AFTER_TWO_STEPS)
    steady = sum(a.found.same_best and b.found.same_best for a, b in zip(same, other))
    return (
        "With STRESS for both, on the pairs and continuous on the fitted tensors, Spearman's "
        f"correlation is {_span(same)}. With d_ev in the second step the measure changes too, and "
        f"it is {_span(other)}. The best model is the same all three ways on {steady} of the "
        f"{len(same)} sets."
    )


def _on_sampling(table: Table) -> str:
    on_pairs, on_tensors = (
        Discord(sum(x.split for x in column), sum(x.pairs for x in column))
        for column in zip(*discords(table).values())
    )
    is_rarer = on_tensors.split * on_pairs.pairs < on_pairs.split * on_tensors.pairs
    return (
        "The paper thinks that very likely. We count the pairs of models that V_AB, γ̄, CV and "
        "STRESS do not all put in the same order, without ties and without a model that lacks a "
        f"tensor on any of these sets. That is {on_pairs} on the measured pairs, and {on_tensors} "
        "for the continuous measures on the fitted tensors. So here, taking all directions "
        f"{'makes' if is_rarer else 'does not make'} disagreement rarer. The fits add noise of "
        "their own, and the paper expects even the continuous measures to differ for large "
        "deviations. These need not be the studies that it means."
    )


def answers(table: Table) -> dict[str, str]:
    return {
        "What can these data show?": _on_winners(table),
        BY_MEASURE: _on_measures(table),
        BY_METHOD: _on_methods(table),
        BY_SAMPLING: _on_sampling(table),
    }


def _measure_grid(table: Table) -> Grid:
    grid = [["panel", "ranked by", "lowest correlation", "largest change"]]
    for panel in table.metadata["panels"]:
        rivalries = between_measures(table, panel)
        least = min(rivalries, key=lambda x: x.found.correlation)
        most = max(rivalries, key=lambda x: x.found.largest_move.size)
        change = _move(table, most.found.largest_move)
        if most.found.largest_move.size:
            change += f", under {most.symbol}"
        correlation = f"{least.found.correlation:.2f}, with {least.symbol}"
        grid.append([panel["title"], symbol_of(panel["measure"]), correlation, change])
    return grid


def _method_grid(table: Table) -> Grid:
    grid = [["data set", "direct STRESS against two-step", "correlation", "largest change"]]
    for x in between_methods(table):
        title, change = DATASETS[x.panel["dataset"]].title, _move(table, x.found.largest_move)
        grid.append([title, x.symbol, f"{x.found.correlation:.2f}", change])
    return grid


def _sampling_grid(table: Table) -> Grid:
    body = [[title, *map(str, found)] for title, found in discords(table).items()]
    return [["data set", "on the pairs", "on the fitted tensors"], *body]


def _cell(row: Row) -> str:
    if row["value"] is None:
        return "undefined"
    mark = " †" if row["fitted"] else ""
    return f"{row['value']:.3f}{in_brackets(row['low'], row['high'])}{mark}"


def _floor(panel: Row) -> str:
    floor = panel.get("noise_floor")
    if floor is None:
        return "unknown"
    return f"{floor['value']:.2f} ({floor['low']:.2f} to {floor['high']:.2f})"


def _score_grid(table: Table, measure: str) -> Grid:
    """A row a model and a column a panel."""
    panels = [x for x in table.metadata["panels"] if x["measure"] == measure]
    columns = [{x["case"]: _cell(x) for x in rows_of(table, panel, measure)} for panel in panels]
    grid = [["model", *(panel["title"] for panel in panels)]]
    for model in table.distinct("case"):
        cells = [column.get(model, "no tensor") for column in columns]
        grid.append([table.metadata["titles"][model], *cells])
    if any("noise_floor" in panel for panel in panels):
        grid.append(["a perfect model, roughly", *map(_floor, panels)])
    grid.append(["colour centres", *(str(panel.get("centres", "")) for panel in panels)])
    return grid


def grids(table: Table) -> dict[str, Grid]:
    found = {symbol_of(measure): _score_grid(table, measure) for measure in LEADING}
    return found | {
        "By measure": _measure_grid(table),
        "By method": _method_grid(table),
        "Pairs of models on which the measures disagree": _sampling_grid(table),
    }


def as_markdown(table: Table) -> str:
    evidence = {
        BY_MEASURE: _measure_grid(table),
        BY_METHOD: _method_grid(table),
        BY_SAMPLING: _sampling_grid(table),
    }
    parts = [
        "# The models on the standard data sets\n",
        "![Each model's score on each set, with its interval](../figures/ranking.png)\n",
    ]
    for question, answer in (assumptions(table) | answers(table)).items():
        parts.append(f"**{question}** {markup.markdown(answer)}\n")
        if question in evidence:
            parts.append(markup.markdown_table(evidence[question]))
    for measure in LEADING:
        parts.append(f"## {symbol_of(measure)}\n")
        parts.append(markup.markdown_table(_score_grid(table, measure)))
    parts.append(f"{markup.markdown(KEY)}\n")
    parts.append(
        "`results/ranking.parquet` has every other measure, and the paired intervals of all "
        "differences. The manual's page on comparing formulas measures how often the intervals "
        "hold.\n"
    )
    parts += [f"- {source.title}: {source.credit}" for source in DATASETS.values()]
    return markup.subscripts("\n".join(parts)) + "\n"
