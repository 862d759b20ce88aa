"""`make regression`: the curves, the scores and the verdicts against their pins."""

import csv
import json
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np
import yaml

from colormeasures._outputs.tables import Table, read
from colormeasures.audit.tables import audit, departures
from colormeasures.evaluation.scores.measures import LEADING, symbol_of
from colormeasures.evaluation.scores.ranking import ranking
from colormeasures.evaluation.scores.rivalries import between_measures, between_methods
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
        if change := _other_grid(x, pins, means[case, measure]):
            lines.append(f"{name}: {change}")
            continue
        rows = []
        for pin in pins:
            at = float(pin["x"])
            place = {"figure": figure, "abscissa": abscissa, "x": at}
            value = y[abs(x - at).argmin()]
            rows.append(pin | place | crosscheck.judge(value, float(pin["reference"])))
        lines += crosscheck.failures(rows) or _moved_between(name, y, means[case, measure])
    return lines


def _other_grid(x, pins, means):
    """How the abscissae differ from the pinned ones, if they do."""
    count, places = int(means["points"]), [float(pin["x"]) for pin in pins]
    has_the_points = all(abs(x - at).min() < 1e-14 for at in places)
    if len(x) != count:
        change = "has become shorter" if len(x) < count else "has become longer"
    elif not (has_the_points and crosscheck.judge(x.mean(), float(means["x"]))["passed"]):
        change = "has moved"
    else:
        return None
    return (
        f"its grid {change}: {len(x)} points from {x.min():g} to {x.max():g}, where {count} from "
        f"{min(places):g} to {max(places):g} are pinned"
    )


def _moved_between(name, y, means):
    """A line if a curve has moved, although its pinned points have not."""
    found = crosscheck.judge(y.mean(), float(means["value"]))
    if found["passed"]:
        return []
    return [f"{name}: the mean value of its {len(y)} points is off by {found['error']:.2g}"]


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
    by_measure = [x for panel in table.metadata["panels"] for x in between_measures(table, panel)]
    for name, rivalries in ("measure", by_measure), ("method", between_methods(table)):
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


class Place(NamedTuple):
    """Of a number in its panel."""

    case: str
    measure: str
    column: str


def _by_panel(rows):
    """A number that is undefined is left out, so that it counts as lost or new."""
    panels = {}
    for row in rows:
        numbers = panels.setdefault(row["panel"], {})
        for column in NUMBERS:
            if row.get(column) not in (None, ""):
                numbers[Place(row["case"], row["measure"], column)] = float(row[column])
    return panels


def moved_panels(rows):
    """A line for each panel of the ranking, and for the MacAdam table."""
    now, before, lines = _by_panel(rows), _by_panel(pinned("scores")), []
    for panel in before | now:
        if panel not in before or panel not in now:
            lines.append(f"{panel}: is not both scored and pinned")
        elif changes := _changes(before[panel], now[panel]):
            lines.append(f"{panel}: {changes}")
    return lines


def _changes(old, new):
    """In words: those of the main measure and its ranks, or else the largest of the others."""

    def size(place):
        change = abs(new.get(place, np.nan) - old.get(place, np.nan))
        return np.nan_to_num(change / max(1, abs(old.get(place, 1))), nan=np.inf)

    def from_to(place):
        return " → ".join(f"{written(x[place]):.7g}" if place in x else "none" for x in (old, new))

    def listed(places):
        return ", ".join(f"{x.case} {from_to(x)}" for x in places)

    moved = [place for place in old | new if size(place) > TOLERANCE]
    if not moved:
        return None
    main = next(x.measure for x in old if x.measure in LEADING)
    models = {x.case for x in old | new if x.column == "rank"}
    leading = [x for x in moved if x.measure == main and x.case in models]
    values = [x for x in leading if x.column == "value"]
    ranks = [x for x in leading if x.column == "rank"]
    if not values and not ranks:
        worst = max(moved, key=lambda x: (x.column != "rank", size(x)))  # a score says more
        return (
            f"no model's {symbol_of(main)} or rank has moved; {' / '.join(worst)} "
            f"{from_to(worst)}, the most of {len(moved)} in {len(old)} values"
        )
    parts = [f"{symbol_of(main)} of {listed(values)}"] if values else []
    parts.append(f"rank of {listed(ranks)}" if ranks else "its ranks are the same")
    others = {x.case for x in moved if x.case in models and x.column != "rank"}
    if others := others - {x.case for x in values}:
        parts.append(f"other values of {', '.join(sorted(others))} have moved too")
    return "; ".join(parts)


def written(number):
    """Rounded to within the tolerance, and no further, as later digits depend on the processor."""
    if number is None or isinstance(number, int):
        return number
    return float(f"{round(number, 6):z.7g}")


def compared(tables, scores, claims):
    """A line for each curve, panel or verdict that differs from its pin, and one of totals."""
    tables = {figure: Table([], {"figure": figure}) for figure in pinned_figures()} | tables
    verdicts = json.loads(VERDICTS.read_bytes())
    of_curves = [line for table in tables.values() for line in moved_curves(table)]
    of_panels, of_verdicts = moved_panels(scores), departures(claims, verdicts)
    totals = (
        f"Moved: {len(of_curves)} of {len(pinned('means'))} curves, {len(of_panels)} of "
        f"{len(_by_panel(pinned('scores')))} panels of scores, and {len(of_verdicts)} of "
        f"{len(verdicts)} verdicts."
    )
    return of_curves + of_panels + of_verdicts, totals


def figure_tables():
    return {figure: curves.table(figure, given) for figure, given in CONFIG["figures"].items()}


def all_scores():
    return ranking_scores(ranking()) + macadam_scores()


def main():
    moved, totals = compared(figure_tables(), all_scores(), audit())
    print(*moved, totals, sep="\n")
    if moved:
        print("If the change is intended, `make baseline` renews the pins.")
    return 1 if moved else 0


if __name__ == "__main__":
    sys.exit(main())
