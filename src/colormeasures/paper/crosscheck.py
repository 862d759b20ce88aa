"""Compare a figure's table with the mpmath reference."""

from collections.abc import Iterator
from math import isnan
from typing import Any

from mpmath import mp

from colormeasures._outputs.tables import Row, Table
from colormeasures.reference import curves
from colormeasures.reference.quadrature import precision

RELATIVE, ABSOLUTE = 1e-12, 1e-13


def chosen(table: Table, points: int | str) -> dict[tuple[str, float], list[Row]]:
    """`points` evenly spread rows of each curve, ends included, by case and abscissa."""
    groups: dict[tuple[str, float], list[Row]] = {}
    for case, measure in table.distinct("case", "measure"):
        rows = table.select(case=case, measure=measure)
        if isinstance(points, int) and points < len(rows):
            rows = [rows[round(k * (len(rows) - 1) / (points - 1))] for k in range(points)]
        for row in rows:
            groups.setdefault((case, row[table.metadata["abscissa"]]), []).append(row)
    return groups


def judge(value: float, reference: Any) -> Row:
    error, tolerance = float(abs(value - reference)), RELATIVE * float(abs(reference)) + ABSOLUTE
    return {"error": error, "tolerance": tolerance, "passed": error <= tolerance}


def compare(
    table: Table, points: int | str, digits: int, shard: int = 0, shards: int = 1
) -> Iterator[tuple[float, list[Row]]]:
    """The share done and the new rows, point by point. Shards interleave, to cost alike."""
    figure, abscissa = table.metadata["figure"], table.metadata["abscissa"]
    groups = list(chosen(table, points).items())[shard::shards]
    for done, ((case, x), rows) in enumerate(groups, 1):
        with precision(digits):
            exact = getattr(curves, figure)(case, mp.mpf(x), table.metadata["parameters"])
            checked = []
            for row in rows:
                measure, value = row["measure"], row["value"]
                place = {"figure": figure, "case": case, "measure": measure, "abscissa": abscissa}
                values = {"x": x, "value": value, "reference": mp.nstr(exact[measure], digits)}
                checked.append(place | values | judge(value, exact[measure]))
        yield done / len(groups), checked


def by_curve(rows: list[Row]) -> dict[str, list[Row]]:
    found: dict[str, list[Row]] = {}
    for row in rows:
        name = f"{row['figure']}, curve {row['case']} / {row['measure']}"
        found.setdefault(name, []).append(row)
    return found


def failures(rows: list[Row]) -> list[str]:
    """A line for each curve that has a value out of tolerance, with its largest change."""
    lines = []
    for curve, checked in by_curve(rows).items():
        if failed := [row for row in checked if not row["passed"]]:
            worst = max(failed, key=lambda row: (isnan(row["error"]), row["error"]))
            lines.append(
                f"{curve}, {worst['abscissa']} = {round(worst['x'], 6)}: off by "
                f"{worst['error']:.2g}, the most of {len(failed)} in {len(checked)} values"
            )
    return lines
