"""The audit in Markdown and LaTeX, and what the HTML report shares with them."""

from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup, escape

from colormeasures._outputs import markup
from colormeasures._outputs.tables import Row, Table, read

VERDICTS = {
    "confirmed": "holds as printed",
    "erratum": "has a misprint, and the corrected form holds",
    "qualified": "holds under a condition that the text does not state",
    "descriptive": "uses a word such as “similar” or “likely”; we give a measurement and no mark",
    "definition": "has nothing to test",
    "not_checkable": "needs material that we do not have",
}
TEX = {
    "✓": r"$\checkmark$",
    "✗": r"$\times$",
    "V_AB": "$V_{AB}$",
    "γ̄": r"$\bar\gamma$",
    "r̄": r"$\bar r$",
    "R̄": r"$\bar R$",
    "d_ev": "$d_{ev}$",
    "δμ / (2√2)": r"$\delta_\mu/(2\sqrt2)$",
    "1 − cos 2Δθ": r"$1-\cos 2\Delta\theta$",
    "δμ / 2": r"$\delta_\mu/2$",
    "2 δμ / π": r"$2\delta_\mu/\pi$",
}


def findings(claims: Table, verdict: str) -> list[list[Row]]:
    """The paper's claims with this verdict. Those that are one finding come together."""
    groups: dict[str, list[Row]] = {}
    for row in claims.select(verdict=verdict, addition=False):
        groups.setdefault(row["finding"], []).append(row)
    return list(groups.values())


def counts(claims: Table) -> dict[str, int]:
    return {verdict: len(findings(claims, verdict)) for verdict in VERDICTS}


def _equation_ids(claims: Table) -> set[str]:
    return {f"eq{number}" for number in claims.metadata["equations"]}


def equation_counts(claims: Table) -> dict[str, int]:
    """The numbered equations: all, those that only define something, and the rest."""
    names = _equation_ids(claims)
    definitions = [row for row in claims.select(verdict="definition") if row["id"] in names]
    return {
        "all": len(names),
        "definitions": len(definitions),
        "checked": len(names) - len(definitions),
    }


def _statements(claims: Table) -> int:
    """How many checked claims of the paper are no numbered equation."""
    checked = {row["id"] for row in claims.select(addition=False) if row["comparisons"]}
    return len(checked - _equation_ids(claims))


def _without_gaps(claims: Table) -> list[Row]:
    """The descriptive claims that the table of gaps lacks."""
    tabulated = {name for name, *_ in claims.metadata["gaps"]}
    return [row for row in claims.select(verdict="descriptive") if row["id"] not in tabulated]


def _abstract(claims: Table) -> list[tuple[str, list[Row]]]:
    """Each statement, with the findings that limit it."""
    rows = {row["id"]: row for row in claims.rows}
    statements = []
    for text, ids in claims.metadata["abstract"]:
        leading = [rows[rows[name]["finding"]] for name in ids]
        statements.append((text, [row for row in leading if row["conclusion"]]))
    return statements


def _places(rows: list[Row]) -> str:
    """Such as "Eqs. 49–52", or "Eq. 43 and after Eq. 44"."""
    if len(rows) > 1 and all(row["id"][2:].isdigit() for row in rows):
        return f"Eqs. {rows[0]['id'][2:]}–{rows[-1]['id'][2:]}"
    first, *later = (row["where"] for row in rows)
    return " and ".join([first, *(x.replace("After", "after") for x in later)])


def _stacked(tex: str) -> str:
    """Several formulas on a line each, as Markdown's mathematics does not wrap."""
    formulas = tex.split(r",\qquad ")
    if len(formulas) <= 2:
        return tex
    return r"\begin{gathered}" + r"\\ ".join(formulas) + r"\end{gathered}"


def render(template: str, claims: Table, table1: Table, **context: Any) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=jinja2.select_autoescape(["html"]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {
        "md": lambda text: markup.subscripts(markup.markdown(text)),
        "html": lambda text: Markup(markup.subscripts(str(escape(text)))),
        "md_table": lambda grid: markup.subscripts(markup.markdown_table(grid)),
        "places": _places,
        "stacked": _stacked,
    }
    qualified = findings(claims, "qualified")
    return environment.get_template(template).render(
        claims=claims,
        paper=claims.metadata["paper"],
        verdicts=VERDICTS,
        counts=counts(claims),
        equations=equation_counts(claims),
        statements=_statements(claims),
        claim_count=len(claims.select(addition=False)),
        without_gaps=_without_gaps(claims),
        abstract=_abstract(claims),
        conclusions=claims.select(conclusion=True),
        # Those first that would mislead someone who reuses a formula.
        misprints=sorted(findings(claims, "erratum"), key=lambda rows: not rows[0]["misleads"]),
        conditions=[rows for rows in qualified if not any(row["conclusion"] for row in rows)],
        table1=table1,
        table1_grid=table1_grid(table1),
        data_set_grid=data_set_grid(table1),
        **context,
    )


def _daggered(cell: Row) -> str:
    if cell["computed"] == cell["printed"]:
        return str(cell["computed"])
    return f"{cell['computed']}†"


def table1_grid(table1: Table) -> markup.Grid:
    grid = [["", *(table1.metadata["titles"][name] for name in table1.distinct("property"))]]
    for measure in table1.distinct("measure"):
        cells = map(_daggered, table1.select(measure=measure))
        grid.append([table1.metadata["symbols"][measure], *cells])
    return grid


def data_set_grid(table1: Table) -> markup.Grid:
    cells = Table(table1.metadata["data_set"], {})
    grid = [["", *cells.distinct("title")]]
    for symbol in cells.distinct("symbol"):
        grid.append([symbol, *(cell["computed"] for cell in cells.select(symbol=symbol))])
    return grid


def table1_latex(table1: Table) -> str:
    text = markup.latex_table(table1_grid(table1), escape=False)
    for plain, tex in (TEX | {"†": r"$^\dagger$"}).items():
        text = text.replace(plain, tex)
    key = "% Needs amssymb. A dagger marks a cell that differs from the printed one.\n"
    return key + text.replace("$$", "")


def closing(folder: Path) -> str:
    """What a whole run has made and found, for the terminal."""
    claims, checks = (read(folder / f"results/{name}.parquet") for name in ("audit", "crosscheck"))
    worst = max(checks.rows, key=lambda row: row["error"] / row["tolerance"])
    found = counts(claims)
    return (
        f"Figures: {len(checks.distinct('figure'))} made in {folder / 'figures'}/, "
        "beside the plots of the experiments.\n"
        f"Cross-check: {len(checks.rows)} values agree with mpmath. The largest share of its "
        f"tolerance that an error uses is {worst['error'] / worst['tolerance']:.0%}.\n"
        f"Audit: the paper's main results stand. {found['confirmed']} claims hold as printed, "
        f"{found['qualified']} need a condition, and there are {found['erratum']} misprints.\n"
        f"Report: {folder / 'results/report.html'}"
    )
