"""Scores as text, JSON, CSV, LaTeX and Markdown. A user's labels stay text in each."""

import json
from collections.abc import Callable

from colormeasures._outputs import markup
from colormeasures._outputs.tables import Row, Table

KEY = [
    "Each value is for the whole set at one scale factor, with the model's rank in brackets. "
    "shape_error is the rms of the points' own optima, and scale_spread the rest (Eq. 91)."
]


def results(scores: Table) -> list[Row]:
    whole = scores.select(point=None)
    return [{"model": x["case"], "measure": x["measure"], "value": x["value"]} for x in whole]


def published(scores: Table) -> Table:
    """The same scores, with each model written as it is published."""
    titles = scores.metadata.get("titles", {})

    def renamed(row: Row, *keys: str) -> Row:
        return row | {key: titles.get(row[key], row[key]) for key in keys}

    tests = [renamed(test, "first", "second", "better") for test in scores.metadata["tests"]]
    return Table([renamed(x, "case") for x in scores.rows], scores.metadata | {"tests": tests})


def notes(scores: Table) -> list[str]:
    """How the data were read, and why any value is missing."""
    missing: dict[tuple[str, str], list[str]] = {}
    for row in scores.select(point=None):
        if row["note"]:
            missing.setdefault((row["measure"], row["note"]), []).append(row["case"])
    return list(scores.metadata["notes"]) + [
        f"{measure} is undefined for {', '.join(models)}: {why}."
        for (measure, why), models in missing.items()
    ]


def _number(value: float | None, spec: str) -> str:
    return "undefined" if value is None else format(value, spec)


def grid(scores: Table, ranked: bool = False) -> list[list[str]]:
    """A row a measure and a column a model; `ranked` shortens the values and adds their ranks."""
    whole = Table(scores.select(point=None), {})
    cells = {
        (x["measure"], x["case"]): _number(x["value"], ".5f" if ranked else ".6f")
        + (f" ({x['rank']})" if ranked and x["rank"] else "")
        for x in whole.rows
    }
    models = whole.distinct("case")
    if ranked:  # best first, by the leading measure
        leading = whole.select(measure=whole.rows[0]["measure"])
        models = [x["case"] for x in sorted(leading, key=lambda x: x["rank"] or len(models))]
    body = [[m, *(cells.get((m, x), "") for x in models)] for m in whole.distinct("measure")]
    return [["measure", *models], *body]


def test_grid(scores: Table) -> list[list[str]]:
    body = [
        [
            t["measure"],
            t["first"],
            t["second"],
            _number(t["f"], ".4f"),
            str(t["dof"]),
            _number(t["p_value"], ".2g"),
            t["better"] or "neither",
        ]
        for t in scores.metadata["tests"]
    ]
    return (
        [["F-test on", "first", "second", "F", "dof", "p", "better at 5%"], *body] if body else []
    )


def _grids(scores: Table, render: Callable[[list[list[str]]], str], ranked: bool = False) -> str:
    return "\n".join(render(x) for x in (grid(scores, ranked), test_grid(scores)) if x)


def as_text(scores: Table) -> str:
    return "\n".join(notes(scores)) + "\n\n" + _grids(scores, markup.aligned)


def as_json(scores: Table) -> str:
    content = {"results": results(scores), "tests": scores.metadata["tests"]}
    return json.dumps(content, indent=2, allow_nan=False) + "\n"


def as_csv(scores: Table) -> str:
    """One table: an F-test is a row whose value is F, and which names the other model."""
    rows = [x | {"against": None, "dof": None, "p_value": None} for x in results(scores)]
    rows += [
        {"model": t["first"], "measure": f"f_test_{t['measure']}", "value": t["f"]}
        | {"against": t["second"], "dof": t["dof"], "p_value": t["p_value"]}
        for t in scores.metadata["tests"]
    ]
    return markup.csv_table(rows)


def as_latex(scores: Table) -> str:
    return _grids(scores, markup.latex_table)


def as_markdown(scores: Table) -> str:
    scores = published(scores)
    title = markup.markdown(scores.metadata["title"])
    listed = "".join(f"- {markup.markdown(note)}\n" for note in notes(scores) + KEY)
    return f"# {title}\n\n{listed}\n{_grids(scores, markup.markdown_table, ranked=True)}"


FORMATS = {"text": as_text, "json": as_json, "csv": as_csv, "latex": as_latex}
