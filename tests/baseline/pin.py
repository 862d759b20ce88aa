"""`make baseline`: pin the numbers of the mpmath reference, the ranking and the verdicts."""

import json
from pathlib import Path

import yaml

from colormeasures._outputs.files import write_text
from colormeasures._outputs.markup import csv_table
from colormeasures.audit.tables import audit
from colormeasures.evaluation.scores.measures import LEADING
from colormeasures.evaluation.scores.ranking import ranking
from colormeasures.paper import crosscheck, curves

HERE = Path(__file__).parent
WORKFLOW = HERE.parents[1] / "workflow"
POINTS = 12

for figure, parameters in yaml.safe_load((WORKFLOW / "config.yaml").read_bytes())[
    "figures"
].items():
    checked = crosscheck.compare(curves.table(figure, parameters), POINTS, digits=30)
    rows = [row for _, new in checked for row in new]
    rows.sort(key=lambda row: (row["case"], row["measure"], row["x"]))
    lines = [f"{r['case']},{r['measure']},{r['x']!r},{r['reference']}\n" for r in rows]
    write_text(HERE / f"{figure}.csv", "".join(["case,measure,x,reference\n", *lines]))

# The ranking has no reference in mpmath. These pins only show that it has not moved.
pinned = [
    {key: x[key] for key in ("dataset", "method", "case")}
    | {key: f"{x[key]:.6f}" for key in ("value", "low", "high")}
    for x in ranking().rows
    if x["measure"] in LEADING
]
write_text(HERE / "ranking.csv", csv_table(pinned))

verdicts = {row["id"]: row["verdict"] for row in audit().rows}
write_text(WORKFLOW / "verdicts.json", json.dumps(verdicts, indent=0) + "\n")
