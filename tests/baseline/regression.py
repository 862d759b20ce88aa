"""`make regression`: the curves, the ranking and the verdicts against their pins."""

import csv
import json
import sys
from pathlib import Path

import numpy as np
import yaml

from colormeasures.audit.tables import audit, departures
from colormeasures.evaluation.scores.measures import LEADING
from colormeasures.evaluation.scores.ranking import ranking
from colormeasures.paper import crosscheck, curves

PINS = Path(__file__).parent
VERDICTS = PINS.parents[1] / "workflow/verdicts.json"
FIGURES = yaml.safe_load((PINS.parents[1] / "workflow/config.yaml").read_bytes())["figures"]
PANEL, NUMBERS = ("dataset", "method"), ("value", "low", "high")
TOLERANCE = 1e-6  # of the ranking, whose models have tensors that are good to 1e-7


def pinned(name):
    path = PINS / f"{name}.csv"
    return list(csv.DictReader(path.read_text("utf-8").splitlines())) if path.exists() else []


def moved_curves(table):
    """A line for each, as the cross-check gives."""
    figure, abscissa = table.metadata["figure"], table.metadata["abscissa"]
    pins = pinned(figure)
    drawn = {name: np.array(table.curve(*name)) for name in table.distinct("case", "measure")}
    unmatched = drawn.keys() ^ {(pin["case"], pin["measure"]) for pin in pins}
    rows = []
    for pin in pins:
        if (name := (pin["case"], pin["measure"])) in drawn:
            (x, y), at = drawn[name], float(pin["x"])
            value = next(iter(y[abs(x - at) < 1e-14]), np.nan)
            place = {"figure": figure, "abscissa": abscissa, "x": at}
            rows.append(pin | place | crosscheck.judge(value, float(pin["reference"])))
    return crosscheck.failures(rows) + [
        f"{figure}, curve {case} / {measure}: is not both drawn and pinned"
        for case, measure in sorted(unmatched)
    ]


def results_of(table):
    """What is pinned of the ranking: each model's leading score, and each noise floor."""
    rows = [row for row in table.rows if row["measure"] in LEADING]
    for panel in table.metadata["panels"]:
        if "noise_floor" in panel:
            rows.append(panel | panel["noise_floor"] | {"case": "noise floor"})
    return rows


def _by_panel(rows):
    panels = {}
    for row in rows:
        numbers = panels.setdefault(", ".join(row[key] for key in PANEL), {})
        numbers |= {f"{row['case']} / {key}": float(row[key] or "nan") for key in NUMBERS}
    return panels


def moved_panels(table):
    """A line for each panel of the ranking."""
    now, before, lines = _by_panel(results_of(table)), _by_panel(pinned("ranking")), []
    for panel in before | now:
        new, old = now.get(panel, {}), before.get(panel, {})
        changes = {name: abs(new[name] - old[name]) for name in old if name in new}
        moved = [name for name, change in changes.items() if not change <= TOLERANCE]
        if moved:
            worst = max(moved, key=lambda name: np.nan_to_num(changes[name], nan=np.inf))
            lines.append(
                f"ranking, {panel}, {worst}: off by {changes[worst]:.2g}, the most of "
                f"{len(moved)} in {len(old)} values"
            )
        elif unmatched := sorted(new.keys() ^ old.keys()):
            lines.append(f"ranking, {panel}, {unmatched[0]}: is not both scored and pinned")
    return lines


def main():
    tables = [curves.table(figure, parameters) for figure, parameters in FIGURES.items()]
    of_curves = [line for table in tables for line in moved_curves(table)]
    count = sum(len(table.distinct("case", "measure")) for table in tables)
    ranked, claims = ranking(), audit()
    of_panels = moved_panels(ranked)
    of_verdicts = departures(claims, json.loads(VERDICTS.read_bytes()))
    totals = (
        f"Moved: {len(of_curves)} of {count} curves, {len(of_panels)} of "
        f"{len(ranked.metadata['panels'])} panels of the ranking, and {len(of_verdicts)} of "
        f"{len(claims.rows)} verdicts."
    )
    moved = of_curves + of_panels + of_verdicts
    print(*moved, totals, sep="\n")
    return 1 if moved else 0


if __name__ == "__main__":
    sys.exit(main())
