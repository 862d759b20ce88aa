"""The audit in Markdown and LaTeX, and what the HTML report shares with them."""

from collections import Counter
from pathlib import Path
from typing import Any

import jinja2

from colormeasures._outputs import markup
from colormeasures._outputs.tables import Table, read

VERDICTS = {
    "confirmed": "holds as printed",
    "erratum": "fails as printed, and a corrected form holds",
    "qualified": "holds only under a condition that the statement omits",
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
    "†": r"$^\dagger$",
}


def render(template: str, claims: Table, table1: Table, **context: Any) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=jinja2.select_autoescape(["html"]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"md": markup.markdown, "md_table": markup.markdown_table}
    return environment.get_template(template).render(
        claims=claims,
        paper=claims.metadata["paper"],
        verdicts=VERDICTS,
        counts=Counter(row["verdict"] for row in claims.rows),
        equation_counts=Counter(row["verdict"] for row in claims.rows if row["id"][2:].isdigit()),
        table1=table1,
        table1_grid=table1_grid(table1),
        **context,
    )


def table1_grid(table1: Table) -> markup.Grid:
    header = ["", *(table1.metadata["titles"][name] for name in table1.distinct("property"))]
    return [header] + [
        [table1.metadata["symbols"][measure]]
        + [
            row["computed"] + "†" * (row["verdict"] == "qualified")
            for row in table1.select(measure=measure)
        ]
        for measure in table1.distinct("measure")
    ]


def table1_latex(table1: Table) -> str:
    text = markup.latex_table(table1_grid(table1), escape=False)
    for plain, tex in TEX.items():
        text = text.replace(plain, tex)
    key = "% Needs amssymb. A dagger marks a qualified cell.\n"
    return key + text.replace("$$", "")


def closing(folder: Path) -> str:
    """What a whole run has made and found, for the terminal."""
    claims, checks = (read(folder / f"results/{name}.parquet") for name in ("audit", "crosscheck"))
    worst = max(checks.rows, key=lambda row: row["error"] / row["tolerance"])
    counts = Counter(row["verdict"] for row in claims.rows)
    return (
        f"Figures: {len(checks.distinct('figure'))} made in {folder / 'figures'}/, "
        "beside the plots of the experiments.\n"
        f"Cross-check: {len(checks.rows)} values agree with mpmath. The worst error is "
        f"{worst['error']:.0e}, or {worst['error'] / worst['tolerance']:.0%} of its tolerance.\n"
        f"Audit: {', '.join(f'{counts[verdict]} {verdict}' for verdict in VERDICTS)}.\n"
        f"Report: {folder / 'results/report.html'}"
    )
