"""The report: one HTML file that needs no network."""

import base64
import io
import json
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure
from matplotlib.mathtext import MathTextParser

from colormeasures._outputs import markup, provenance, style
from colormeasures._outputs.tables import Table, read
from colormeasures.audit.summary import render
from colormeasures.evaluation import formats
from colormeasures.paper.plots import crosscheck_errors


def _uri(content: bytes, kind: str = "image/svg+xml") -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def _svg(figure: Figure) -> str:
    out = io.BytesIO()
    figure.savefig(out, format="svg", transparent=True, metadata=style.METADATA["svg"])
    return _uri(out.getvalue())


def _typeset(tex: str) -> str:
    """Drawn as outlines, so that it needs no script and no font of the reader's."""
    source = "$" + tex.replace(r"\frac", r"\dfrac") + "$"
    figure = Figure()
    text = figure.text(0, 0, source, size=12)
    width, height, depth, *_ = MathTextParser("path").parse(source, 72, text.get_fontproperties())
    figure.set_size_inches((width + 4) / 72, (height + 4) / 72)
    text.set_position((2 / (width + 4), (depth + 2) / (height + 4)))
    return _svg(figure)


def _picture(folder: Path, name: str, table: Table) -> dict[str, Any]:
    image = _uri((folder / f"figures/{name}.svg").read_bytes())
    data = _uri(markup.csv_table(table.rows).encode(), "text/csv;charset=utf-8")
    parameters = json.dumps(table.metadata["parameters"], ensure_ascii=False)
    return {"name": name, "image": image, "csv": data, "parameters": parameters}


def report(
    config: dict[str, Any], captions: dict[str, str], outputs: list[str], folder: Path = Path()
) -> str:
    """Built from the workflow's files under `folder`."""
    claims, checks = (
        read(folder / "results/audit.parquet"),
        read(folder / "results/crosscheck.parquet"),
    )
    figures = []
    for name in config["figures"]:
        table, rows = read(folder / f"results/{name}.parquet"), checks.select(figure=name)
        worst = max(rows, key=lambda row: row["error"] / row["tolerance"])
        figures.append(
            _picture(folder, name, table)
            | {"caption": captions[name], "equations": table.metadata["equations"]}
            | {"worst": worst, "checked": len(rows)}
        )
    experiments = []
    for name in "macadam", *(f"tables/{name}" for name in config["tables"]):
        scores = formats.published(read(folder / f"results/{name}.parquet"))
        experiments.append(
            _picture(folder, name, scores)
            | {"title": scores.metadata["title"], "notes": formats.notes(scores) + formats.KEY}
            | {"ranking": formats.grid(scores, ranked=True), "tests": formats.test_grid(scores)}
        )
    with style.style():
        errata = [
            row
            | {"printed": _typeset(row["printed_tex"]), "corrected": _typeset(row["corrected_tex"])}
            for row in claims.select(verdict="erratum")
        ]
        errors = _svg(style.laid_out(crosscheck_errors.draw(checks)))
    return render(
        "report.html",
        claims,
        read(folder / "results/table1.parquet"),
        errata=errata,
        figures=figures,
        experiments=experiments,
        checks=checks,
        errors=errors,
        versions=provenance.versions(),
        config=json.dumps(config, indent=1, ensure_ascii=False),
        checksums={
            str(Path(path).relative_to(folder)): provenance.sha256(path) for path in sorted(outputs)
        },
    )
