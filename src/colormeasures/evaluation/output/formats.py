"""Scores as text, JSON, CSV, LaTeX and Markdown."""

import json

from colormeasures._outputs import markup
from colormeasures._outputs.tables import Row
from colormeasures.evaluation.output import grids, rows
from colormeasures.evaluation.scores.records import Scores


def as_text(scores: Scores) -> str:
    remarks = "".join(f"{note}\n" for note in grids.remarks(scores))
    tables = [markup.aligned(grid) for grid in grids.all_grids(grids.abridged(scores))]
    return "\n".join([remarks, *tables])


def as_json(scores: Scores) -> str:
    content: Row = {"results": rows.results(scores), "tests": rows.tests(scores)}
    if scores.differences is not None:
        content["differences"] = rows.differences(scores)
    if scores.first_step is not None:
        content["fits"] = rows.fits(scores.first_step)
        content["noise_floor"] = rows.noise_floor(scores.first_step)
    return json.dumps(content, indent=2, allow_nan=False, ensure_ascii=False) + "\n"


def as_csv(scores: Scores) -> str:
    """One table. A row for an F-test or a difference names the other model."""
    lines: list[Row] = [
        row | {"against": None, "dof": None, "p_value": None} for row in rows.results(scores)
    ]
    for test in scores.tests:
        line: Row = {"model": test.first, "measure": f"f_test_{test.measure}", "value": test.f}
        lines.append(line | {"against": test.second, "dof": test.dof, "p_value": test.p_value})
    for x in scores.differences or ():
        line = {"model": x.first, "measure": f"difference_{x.measure}", "value": x.value}
        lines.append(line | {"against": x.second, "low": x.low, "high": x.high})
    for fit in scores.fits:
        lines.append({"measure": "fit_residual", "value": fit.residual, "part": fit.centre})
    empty = dict.fromkeys(column for line in lines for column in line)
    return markup.csv_table([empty | line for line in lines])


def as_latex(scores: Scores) -> str:
    tables = map(markup.latex_table, grids.all_grids(grids.in_print(grids.abridged(scores))))
    return markup.latex_subscripts("\n".join(tables))


def as_markdown(scores: Scores, title: str) -> str:
    shown = grids.in_print(scores)
    notes = [*grids.remarks(shown), grids.KEY]
    listed = "".join(f"- {markup.markdown(str(note))}\n" for note in notes)
    details = [grid for grid in (grids.rank_grid(shown), grids.test_grid(shown)) if grid]
    rest = "\n".join(map(markup.markdown_table, details))
    return markup.subscripts(
        f"# {markup.markdown(title)}\n\n"
        f"{markup.markdown_table(grids.summary_grid(scores))}\n{listed}\n"
        f"<details><summary>Every measure, and the F-tests</summary>\n\n{rest}\n</details>\n"
    )


FORMATS = {"text": as_text, "json": as_json, "csv": as_csv, "latex": as_latex}
