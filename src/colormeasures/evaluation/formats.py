"""Scores as text, JSON, CSV, LaTeX and Markdown. A user's labels stay text in each."""

import json
from collections.abc import Callable

from colormeasures._outputs import markup
from colormeasures._outputs.markup import Grid
from colormeasures._outputs.tables import Row, Table

KEY = [
    "Each value is for the whole set at one scale factor, with the model's rank in brackets. "
    "The shape error is the rms of the points' own optima, and the scale spread is the rest "
    "(Eq. 91)."
]
LEADING = "stress", "d_ev"  # the measures that come first in a summary
_FOUR = {"stress": "STRESS", "v_ab": "V_AB", "gamma_bar": "γ̄", "cv": "CV", "r_bar": "r̄"}
SYMBOLS = {
    **_FOUR,
    **{f"continuous.{name}": symbol for name, symbol in _FOUR.items()},
    **{f"transformed.{name}": f"transformed {symbol}" for name, symbol in _FOUR.items()},
    **{
        f"{name}.{part}": f"{symbol}, {part.replace('_', ' ')}"
        for name, symbol in {
            "d_ev": "d_ev",
            "gamma_bar": "ln γ",
            "continuous.gamma_bar": "ln γ",
            "transformed.gamma_bar": "transformed ln γ",
        }.items()
        for part in ("shape_error", "scale_spread")
    },
    **{"pf3": "PF/3", "v_m": "V_M", "pant": "R̄", "transformed.sampled": "sampled measure"},
}


def results(scores: Table) -> list[Row]:
    """The whole set, then any parts. Only the options that were asked for add columns."""
    parts = scores.select(scaling="part")
    return [
        {"model": x["case"], "measure": x["measure"], "value": x["value"]}
        | {key: x[key] for key in ("low", "high") if key in x}
        | ({"part": x["point"]} if parts else {})
        for x in scores.select(point=None) + parts
    ]


def published(scores: Table) -> Table:
    """The same scores, with models and measures written as they are published."""
    titles = scores.metadata.get("titles", {})

    def renamed(row: Row, *keys: str) -> Row:
        symbol = SYMBOLS.get(row["measure"], row["measure"])
        return row | {key: titles.get(row[key], row[key]) for key in keys} | {"measure": symbol}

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


def interval(row: Row) -> str:
    return "" if row.get("low") is None else f" ({row['low']:.3f} to {row['high']:.3f})"


def grid(scores: Table, ranked: bool = False) -> Grid:
    """A row a measure and a column a model; `ranked` shortens the values and adds their ranks."""
    whole = Table(scores.select(point=None), {})
    cells = {
        (x["measure"], x["case"]): _number(x["value"], ".5f" if ranked else ".6f")
        + (f" ({x['rank']})" if ranked and x["rank"] else interval(x))
        for x in whole.rows
    }
    models = whole.distinct("case")
    if ranked:  # best first, by the leading measure
        leading = whole.select(measure=whole.rows[0]["measure"])
        models = [x["case"] for x in sorted(leading, key=lambda x: x["rank"] or len(models))]
    body = [[m, *(cells.get((m, x), "") for x in models)] for m in whole.distinct("measure")]
    return [["measure", *models], *body]


def leading_grid(scores: Table) -> Grid:
    """A row a model, best first, by d_ev and STRESS alone."""
    head, *body = grid(published(scores), ranked=True)
    wanted = [row for row in body if row[0] in ("d_ev", "STRESS")]
    return [list(row) for row in zip(["model", *head[1:]], *wanted)]


def _headed(header: list[str], body: Grid) -> Grid:
    return [header, *body] if body else []


def test_grid(scores: Table) -> Grid:
    body = [
        [
            t["measure"],
            t["first"],
            t["second"],
            _number(t["f"], ".4f"),
            str(round(t["dof"], 1)),
            _number(t["p_value"], ".2g"),
            t["better"] or "neither",
        ]
        for t in scores.metadata["tests"]
    ]
    return _headed(["F-test on", "first", "second", "F", "dof", "p", "better at 5%"], body)


def _grids(scores: Table, render: Callable[[Grid], str]) -> str:
    """With the differences and the parts by the leading measures alone: JSON and CSV have all."""
    differences = [
        [x["measure"], x["first"], x["second"], f"{x['value']:.6f}{interval(x)}"]
        for x in scores.metadata.get("differences", [])
        if x["measure"] in LEADING
    ]
    parts = {
        (x["measure"], x["point"], x["case"]): x["value"]
        for x in scores.select(scaling="part")
        if x["measure"] in LEADING
    }
    models = scores.distinct("case")
    by_part = [
        [*key, *(_number(parts[*key, x], ".6f") if (*key, x) in parts else "" for x in models)]
        for key in dict.fromkeys(key[:2] for key in parts)
    ]
    fits = [
        [x["centre"], str(x["pairs"]), f"{x['residual']:.4f}"]
        for x in scores.metadata.get("fits", [])
    ]
    grids = (
        grid(scores),
        test_grid(scores),
        _headed(["difference in", "first", "second", "first − second"], differences),
        _headed(["at its own scale", "part", *models], by_part),
        _headed(["centre", "pairs", "residual"], fits),
    )
    return "\n".join(render(x) for x in grids if x)


def as_text(scores: Table) -> str:
    return "\n".join(notes(scores)) + "\n\n" + _grids(scores, markup.aligned)


def as_json(scores: Table) -> str:
    more = {
        key: scores.metadata[key]
        for key in ("tests", "differences", "fits")
        if key in scores.metadata
    }
    return json.dumps({"results": results(scores)} | more, indent=2, allow_nan=False) + "\n"


def as_csv(scores: Table) -> str:
    """One table. A row for an F-test or a difference names the other model."""
    rows = [x | {"against": None, "dof": None, "p_value": None} for x in results(scores)]
    rows += [
        {"model": t["first"], "measure": f"f_test_{t['measure']}", "value": t["f"]}
        | {"against": t["second"], "dof": t["dof"], "p_value": t["p_value"]}
        for t in scores.metadata["tests"]
    ]
    rows += [
        {"model": x["first"], "measure": f"difference_{x['measure']}", "against": x["second"]}
        | {key: x[key] for key in ("value", "low", "high")}
        for x in scores.metadata.get("differences", [])
    ]
    rows += [
        {"measure": "fit_residual", "value": x["residual"], "part": x["centre"]}
        for x in scores.metadata.get("fits", [])
    ]
    columns = dict.fromkeys(key for row in rows for key in row)
    return markup.csv_table([columns | row for row in rows])


def as_latex(scores: Table) -> str:
    return _grids(scores, markup.latex_table)


def as_markdown(scores: Table) -> str:
    shown = published(scores)
    listed = "".join(f"- {markup.markdown(note)}\n" for note in notes(shown) + KEY)
    rest = "\n".join(
        markup.markdown_table(x) for x in (grid(shown, ranked=True), test_grid(shown)) if x
    )
    return markup.subscripts(
        f"# {markup.markdown(scores.metadata['title'])}\n\n"
        f"{markup.markdown_table(leading_grid(scores))}\n{listed}\n"
        f"<details><summary>Every measure, and the F-tests</summary>\n\n{rest}\n</details>\n"
    )


FORMATS = {"text": as_text, "json": as_json, "csv": as_csv, "latex": as_latex}
