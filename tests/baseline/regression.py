"""`make regression`: the curves, the scores and the verdicts against their pins."""

import csv
import json
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import yaml

from colormeasures._outputs.tables import Table, read
from colormeasures.audit.tables import audit, departures
from colormeasures.evaluation.output import ranking_text
from colormeasures.evaluation.scores.ranking import ranking
from colormeasures.paper import crosscheck, curves

PINS = Path(__file__).parent
ROOT = PINS.parents[1]
VERDICTS = ROOT / "workflow/verdicts.json"
CONFIG = yaml.safe_load((ROOT / "workflow/config.yaml").read_bytes())
NUMBERS = "value", "low", "high", "rank"
TOLERANCE = 1e-6  # of a score, as models have tensors that are good to 1e-7. Relative above 1


def pinned(name):
    path = PINS / f"{name}.csv"
    return list(csv.DictReader(path.read_text("utf-8").splitlines())) if path.exists() else []


def pinned_figures():
    return list(dict.fromkeys(pin["figure"] for pin in pinned("means")))


def moved_curves(table):
    """A line for each, as the cross-check gives."""
    figure, abscissa = table.metadata["figure"], table.metadata.get("abscissa")
    points = Table(pinned(figure), {})
    means = {(x["case"], x["measure"]): x for x in pinned("means") if x["figure"] == figure}
    drawn, lines = table.distinct("case", "measure"), []
    for case, measure in dict.fromkeys([*means, *drawn]):
        name = f"{figure}, curve {case} / {measure}"
        pins = points.select(case=case, measure=measure)
        if not (pins and (case, measure) in means and (case, measure) in drawn):
            lines.append(f"{name}: is not both drawn and pinned")
            continue
        x, y = np.array(table.curve(case, measure))
        rows = []
        for pin in pins:
            at = float(pin["x"])
            value = next(iter(y[abs(x - at) < 1e-14]), np.nan)
            place = {"figure": figure, "abscissa": abscissa, "x": at}
            rows.append(pin | place | crosscheck.judge(value, float(pin["reference"])))
        lines += crosscheck.failures(rows) or _moved_between(name, x, y, means[case, measure])
    return lines


def _moved_between(name, x, y, pin):
    """A line if a curve has moved, although its pinned points have not."""
    if len(x) != int(pin["points"]):
        return [f"{name}: has {len(x)} points, and not {pin['points']}"]
    for key, values in ("x", x), ("value", y):
        found = crosscheck.judge(values.mean(), float(pin[key]))
        if not found["passed"]:
            return [f"{name}: the mean {key} of its {len(x)} points is off by {found['error']:.2g}"]
    return []


def _panel(row):
    return f"ranking, {row['dataset']}, {row['method']}"


def ranking_scores(table):
    """Its rows, noise floors and comparisons. The thousands of paired differences go by means."""
    rows = [*table.rows, *_comparisons(table)]
    for panel in table.metadata["panels"]:
        if "noise_floor" in panel:
            rows.append(panel | panel["noise_floor"] | {"case": "noise floor"})
    differences = {}
    for row in table.metadata["differences"]:
        differences.setdefault((_panel(row), row["measure"]), []).append(row)
    for group in differences.values():
        means = {
            key: np.mean([x[key] for x in group if x[key] is not None])
            for key in ("value", "low", "high")
        }
        # The means do not show which model is subtracted from which.
        name = f"mean of {len(group)} differences from {group[0]['first']} − {group[0]['second']}"
        rows.append(group[0] | means | {"case": name})
    return [row | {"panel": _panel(row)} for row in rows]


def _comparisons(table):
    """The numbers of results/ranking.md that compare its rankings."""
    by_measure = [
        x
        for panel in table.metadata["panels"]
        for x in ranking_text._between_measures(table, panel)
    ]
    for name, rivalries in (
        ("measure", by_measure),
        ("method", ranking_text._between_methods(table)),
    ):
        for x in rivalries:
            where = x.panel | {"measure": x.measure}
            yield where | {"case": f"correlation by {name}", "value": x.found.correlation}
            yield where | {"case": f"largest change by {name}", "value": x.found.largest_move.size}


def macadam_scores():
    """From the workflow's own script."""
    with TemporaryDirectory() as folder:
        outputs = [Path(folder, name) for name in ("scores.parquet", "fit.parquet", "scores.md")]
        script = sys.executable, ROOT / "workflow/scripts/score.py"
        subprocess.run([*script, "macadam", json.dumps(CONFIG["macadam"]), *outputs], check=True)
        return [row | {"panel": "macadam"} for row in read(outputs[0]).select(point=None)]


def _by_panel(rows):
    """A number that is undefined is left out, so that it counts as lost or new."""
    panels = {}
    for row in rows:
        numbers = panels.setdefault(row["panel"], {})
        for key in NUMBERS:
            if row.get(key) not in (None, ""):
                numbers[f"{row['case']} / {row['measure']} / {key}"] = float(row[key])
    return panels


def moved_panels(rows):
    """A line for each panel of the ranking, and for the MacAdam table."""
    now, before, lines = _by_panel(rows), _by_panel(pinned("scores")), []
    for panel in before | now:
        new, old = now.get(panel, {}), before.get(panel, {})
        changes = {name: abs(new[name] - old[name]) for name in old if name in new}
        moved = [x for x in changes if not changes[x] <= TOLERANCE * max(1, abs(old[x]))]
        if moved:
            scores = [name for name in moved if not name.endswith("rank")]  # these say more
            worst = max(scores or moved, key=lambda name: np.nan_to_num(changes[name], nan=np.inf))
            lines.append(
                f"{panel}, {worst}: off by {changes[worst]:.2g}, the most of "
                f"{len(moved)} in {len(old)} values"
            )
        elif unmatched := sorted(new.keys() ^ old.keys()):
            lines.append(f"{panel}, {unmatched[0]}: is not both scored and pinned")
    return lines


def main():
    tables = {figure: Table([], {"figure": figure}) for figure in pinned_figures()}
    tables |= {figure: curves.table(figure, given) for figure, given in CONFIG["figures"].items()}
    of_curves = [line for table in tables.values() for line in moved_curves(table)]
    scores, verdicts = ranking_scores(ranking()) + macadam_scores(), VERDICTS.read_bytes()
    of_panels = moved_panels(scores)
    of_verdicts = departures(audit(), json.loads(verdicts))
    totals = (
        f"Moved: {len(of_curves)} of {len(pinned('means'))} curves, {len(of_panels)} of "
        f"{len(_by_panel(pinned('scores')))} panels of scores, and {len(of_verdicts)} of "
        f"{len(json.loads(verdicts))} verdicts."
    )
    moved = of_curves + of_panels + of_verdicts
    print(*moved, totals, sep="\n")
    return 1 if moved else 0


if __name__ == "__main__":
    sys.exit(main())
