"""The report: one HTML file that needs no network."""

import base64
import io
import re
from pathlib import Path
from typing import Any

import latex2mathml.converter
from markupsafe import Markup
from matplotlib.figure import Figure

from colormeasures._outputs import markup, provenance, style
from colormeasures._outputs.tables import Table, read
from colormeasures.audit.summary import render
from colormeasures.evaluation.output import grids, ranking_text, stored
from colormeasures.paper.plots import crosscheck_errors

# In the order in which they are read. The words that start with a space continue a phrase.
PARAMETERS = {
    "delta": "; δ =",
    "deltas": "; curves for δ =",
    "delta_lambda": "; the model's δ =",
    "delta_gamma": "; the experiment's δ =",
    "delta_max": "; abscissa up to",
    "delta_step": " in steps of",
    "delta_theta_deg": "; Δθ =",
    "theta_deg": "; θ =",
    "from_deg": "; Δθ from",
    "to_deg": " to",
    "apart_deg": "; directions apart by",
    "directions": "; directions up to",
    "points": "; points on a curve:",
}
# What the paper's captions fix. It stays the default even if the config file itself is edited.
CAPTIONED: dict[str, dict[str, Any]] = {
    "fig3_discrete": {
        "delta_lambda": 0.9,
        "delta_gamma": 0.9,
        "delta_theta_deg": 45,
        "apart_deg": 60,
    },
    "fig4_correlation": {"delta_theta_deg": [11.25, 22.5, 45, 67.5, 90]},
    "fig6_coordinates": {"delta_lambda": 0.5, "delta_gamma": 0.25, "from_deg": 67.5, "to_deg": 90},
}


def _uri(content: bytes, kind: str = "image/svg+xml") -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def _svg(figure: Figure) -> str:
    out = io.BytesIO()
    figure.savefig(out, format="svg", transparent=True, metadata=style.METADATA["svg"])
    return _uri(out.getvalue())


def _typeset(tex: str) -> Markup:
    """As MathML, which needs no script. A long line of several formulas may break between them."""
    parts = re.split(r"(?<=,)\\qquad", tex)
    mathml = " ".join(latex2mathml.converter.convert(x, display="block") for x in parts)
    # Few fonts can stretch an overline, so the style sheet draws it.
    return Markup(mathml.replace('<mo accent="true">&#x02015;</mo>', '<mspace class="overline"/>'))


def _in_words(parameters: dict[str, Any]) -> str:
    def shown(name: str, value: Any) -> str:
        values = value if isinstance(value, list) else [value]
        unit = "°" if name.endswith("_deg") else ""
        listed = ", ".join(f"{x}{unit}" for x in values)
        return f"{PARAMETERS.get(name, f'; {name}:')} {listed}"

    names = [name for name in PARAMETERS | parameters if name in parameters]
    return "".join(shown(name, parameters[name]) for name in names).lstrip("; ")


def _on_changes(given: dict[str, Any], defaults: dict[str, Any]) -> str:
    changes = [f"{key} is {given[key]}, not {x}" for key, x in defaults.items() if given[key] != x]
    if not changes:
        return ""
    return (
        f"This figure's parameters differ from our defaults: {'; '.join(changes)}. The audit uses "
        "the paper's parameters, so its verdicts may not describe what is drawn here."
    )


def _picture(folder: Path, name: str, table: Table) -> dict[str, Any]:
    image = _uri((folder / f"figures/{name}.svg").read_bytes())
    data = _uri(markup.csv_table(table.rows).encode(), "text/csv;charset=utf-8")
    return {
        "name": name,
        "image": image,
        "csv": data,
        "parameters": _in_words(table.metadata["parameters"]),
    }


def report(
    config: dict[str, Any],
    captions: dict[str, str],
    outputs: list[str],
    folder: Path = Path(),
    defaults: dict[str, dict[str, Any]] = CAPTIONED,
) -> str:
    """Built from the workflow's files under `folder`. `defaults` has each figure's parameters."""
    claims, checks = (
        read(folder / "results/audit.parquet"),
        read(folder / "results/crosscheck.parquet"),
    )
    figures = {}
    for name in sorted(config["figures"], key=crosscheck_errors.numbered):  # --config reorders them
        table, rows = read(folder / f"results/{name}.parquet"), checks.select(figure=name)
        worst = max(rows, key=lambda row: row["error"] / row["tolerance"])
        usual = defaults.get(name, {}) | CAPTIONED.get(name, {})
        figures[name] = (
            _picture(folder, name, table)
            | {"caption": captions[name], "equations": table.metadata["equations"]}
            | {"worst": worst, "checked": len(rows)}
            | {"changes": _on_changes(config["figures"][name], usual)}
        )
    experiments, ranked = [], read(folder / "results/ranking.parquet")
    for name in "macadam", *(f"tables/{name}" for name in config["tables"]):
        table = read(folder / f"results/{name}.parquet")
        scores = stored.from_table(table)
        shown = grids.in_print(scores)
        experiments.append(
            _picture(folder, name, Table(stored.to_table(shown).rows, table.metadata))
            | {
                "title": table.metadata["title"],
                "notes": [str(note) for note in (*grids.remarks(shown), grids.KEY)],
                "leading": grids.summary_grid(scores),
                "ranking": grids.rank_grid(shown),
                "tests": grids.test_grid(shown),
            }
        )
    with style.style():
        errors = _svg(style.laid_out(crosscheck_errors.draw(checks)))
    return render(
        "report.html",
        claims,
        read(folder / "results/table1.parquet"),
        typeset=_typeset,
        figures=figures,
        experiments=experiments,
        ranking=_picture(folder, "ranking", ranked)
        | {
            "answers": ranking_text.assumptions(ranked) | ranking_text.answers(ranked),
            "grids": ranking_text.grids(ranked),
            "key": ranking_text.KEY,
        },
        checks=checks,
        errors=errors,
        versions=provenance.versions(),
        checksums={
            str(Path(path).relative_to(folder)): provenance.sha256(path) for path in sorted(outputs)
        },
    )
