"""Scores as the workflow stores them in parquet, and back."""

from colormeasures._outputs.tables import Row, Table
from colormeasures.evaluation.experiment import Note
from colormeasures.evaluation.output import rows
from colormeasures.evaluation.scores.records import Contrast, ModelTest, Score, Scores

# The column of each field of a score.
COLUMNS = {
    "model": "case",
    "measure": "measure",
    "point": "point",
    "scaling": "scaling",
    "value": "value",
    "reason": "note",
    "rank": "rank",
}
INTERVAL = {"low": "low", "high": "high"}


def to_table(scores: Scores) -> Table:
    metadata = {
        "kind": scores.kind,
        "notes": [str(note) for note in scores.notes],
        "equations": [74, 87, 91],
        "titles": dict(scores.titles),
        "tests": rows.tests(scores),
    }
    if scores.coordinates is not None:
        metadata["coordinates"] = scores.coordinates
    columns = COLUMNS
    if scores.differences is not None:
        metadata["differences"] = rows.differences(scores)
        columns = COLUMNS | INTERVAL
    stored = [{column: getattr(x, name) for name, column in columns.items()} for x in scores.values]
    return Table(stored, metadata)


def from_table(table: Table) -> Scores:
    def score(row: Row) -> Score:
        return Score(**{name: row[x] for name, x in (COLUMNS | INTERVAL).items() if x in row})

    about = table.metadata
    differences = None
    if "differences" in about:
        differences = tuple(Contrast(**x) for x in about["differences"])
    return Scores(
        kind=about["kind"],
        values=tuple(map(score, table.rows)),
        titles=about.get("titles", {}),  # the first release stored none
        notes=tuple(map(Note.parsed, about["notes"])),
        tests=tuple(ModelTest(**x) for x in about["tests"]),
        coordinates=about.get("coordinates"),
        differences=differences,
    )
