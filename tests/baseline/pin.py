"""`make baseline`: pin the numbers of the mpmath reference, the scores and the verdicts."""

import json
import os
import subprocess
import sys

from baseline import regression
from baseline.regression import NUMBERS, PINS, ROOT, VERDICTS
from mpmath import mp

from colormeasures._outputs.files import write_text
from colormeasures._outputs.markup import csv_table
from colormeasures.audit.tables import audit
from colormeasures.paper import crosscheck

POINTS, DIGITS = 12, 30
REFUSAL = (
    "No pin was written: a curve must agree with mpmath, and a verdict must be resolved. Look for "
    "a fault in your change. A deliberate change of a measure belongs in "
    "src/colormeasures/reference/ too."
)
# The scores have no reference in mpmath, so these vouch for them. None may read a pin, a result or
# the config, or an intended change could not be pinned.
TESTS = [
    "tests/test_accuracy.py",
    "tests/test_discrete.py",
    "tests/test_fitting.py",
    "tests/test_pooling.py",
    "tests/test_properties.py",
    "tests/test_tensors.py",
    "tests/reference",
    "tests/evaluation/test_evaluate.py::test_macadam_against_independently_computed_values",
    "tests/evaluation/test_intervals.py",
    "tests/evaluation/test_methods.py",
    "tests/evaluation/test_metric.py",
    "tests/evaluation/test_models.py",
    "tests/evaluation/test_no_difference.py",
    "tests/evaluation/test_noise_floor.py::test_the_simulation_against_an_independent_one_with_its_noise",
    "tests/evaluation/test_published.py",
]
FAILED = (
    "No pin was written: the tests of the measures and the models must pass. Look for a fault in "
    "your change. A deliberate change belongs in the tests that are named above too."
)


def tests_pass():
    """pytest names those that fail."""
    brief = "--quiet", "--tb=no", "--disable-warnings", "-rfE"
    environment = os.environ | {"PYTEST_ADDOPTS": ""}  # which could leave some out
    command = sys.executable, "-m", "pytest", "-nauto", "-pno:cacheprovider", *brief, *TESTS
    return subprocess.call(command, cwd=ROOT, env=environment) == 0


def references(table, points):
    return [row for _, new in crosscheck.compare(table, points, DIGITS) for row in new]


@mp.workdps(DIGITS)
def means_of(curve):
    means = {
        key: mp.fsum(mp.mpf(row[column]) for row in curve) / len(curve)
        for key, column in (("x", "x"), ("value", "reference"))
    }
    name = {key: curve[0][key] for key in ("figure", "case", "measure")}
    return (
        name | {"points": len(curve)} | {key: round(float(x), 15) + 0.0 for key, x in means.items()}
    )


def curve_pins(tables, checked):
    """The text of each file. `checked` has every point of each figure beside its reference."""
    texts, means = {}, []
    for figure, table in tables.items():
        rows = references(table, POINTS)
        rows.sort(key=lambda row: (row["case"], row["measure"], row["x"]))
        lines = [f"{r['case']},{r['measure']},{r['x']!r},{r['reference']}\n" for r in rows]
        texts[PINS / f"{figure}.csv"] = "".join(["case,measure,x,reference\n", *lines])
        means += map(means_of, crosscheck.by_curve(checked[figure]).values())
    return texts | {PINS / "means.csv": csv_table(means)}


def score_pins(scores):
    """The scores have no reference in mpmath. These pins only show that they have not moved."""
    return csv_table(
        [
            {key: x[key] for key in ("panel", "case", "measure")}
            | {key: regression.written(x.get(key)) for key in NUMBERS}
            for x in scores
        ]
    )


def renew():
    tables, claims = regression.figure_tables(), audit()
    checked = {figure: references(table, "all") for figure, table in tables.items()}
    faults = [line for rows in checked.values() for line in crosscheck.failures(rows)]
    for row in claims.select(verdict="unresolved"):
        faults.append(f"{row['id']}: unresolved ({row['evidence']})")
    if faults:
        print(*faults, REFUSAL, sep="\n")
        return 1

    scores, verdicts = regression.all_scores(), {row["id"]: row["verdict"] for row in claims.rows}
    texts = curve_pins(tables, checked)
    texts[PINS / "scores.csv"] = score_pins(scores)
    texts[VERDICTS] = json.dumps(verdicts, indent=0) + "\n"
    moved, totals = regression.compared(tables, scores, claims)
    print(*moved, totals, sep="\n")

    gone = [PINS / f"{x}.csv" for x in regression.pinned_figures() if x not in tables]
    changed = [x for x in texts if not x.exists() or x.read_text("utf-8") != texts[x]]
    for path in gone:
        path.unlink(missing_ok=True)
        print(f"Removed {path.relative_to(ROOT)}")
    for path in changed:
        write_text(path, texts[path])
        print(f"Wrote {path.relative_to(ROOT)}")
    if not gone and not changed:
        print("No pin has changed.")
    return 0


def main():
    if not tests_pass():
        print(FAILED)
        return 1
    return renew()


if __name__ == "__main__":  # pytest imports this file in its search for doctests
    sys.exit(main())
