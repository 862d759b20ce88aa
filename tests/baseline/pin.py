"""`make baseline`: pin the numbers of the mpmath reference, the ranking and the verdicts."""

import json

from baseline.regression import FIGURES, NUMBERS, PANEL, PINS, VERDICTS, results_of

from colormeasures._outputs.files import write_text
from colormeasures._outputs.markup import csv_table
from colormeasures.audit.tables import audit
from colormeasures.evaluation.scores.ranking import ranking
from colormeasures.paper import crosscheck, curves

POINTS = 12


def main():
    for figure, parameters in FIGURES.items():
        checked = crosscheck.compare(curves.table(figure, parameters), POINTS, digits=30)
        rows = [row for _, new in checked for row in new]
        rows.sort(key=lambda row: (row["case"], row["measure"], row["x"]))
        lines = [f"{r['case']},{r['measure']},{r['x']!r},{r['reference']}\n" for r in rows]
        write_text(PINS / f"{figure}.csv", "".join(["case,measure,x,reference\n", *lines]))

    # The ranking has no reference in mpmath. These pins only show that it has not moved.
    pinned = [
        {key: x[key] for key in (*PANEL, "case")} | {key: f"{x[key]:.6f}" for key in NUMBERS}
        for x in results_of(ranking())
    ]
    write_text(PINS / "ranking.csv", csv_table(pinned))

    verdicts = {row["id"]: row["verdict"] for row in audit().rows}
    write_text(VERDICTS, json.dumps(verdicts, indent=0) + "\n")


if __name__ == "__main__":  # pytest imports this file in its search for doctests
    main()
