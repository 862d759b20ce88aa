"""The audit as tables: a row for each claim, and Table 1 as computed."""

from colormeasures._outputs.tables import Row, Table
from colormeasures.audit.claims import judge
from colormeasures.audit.sections import SECTIONS, table1

# The text that was audited: the LaTeX source, a version of arXiv:2601.13402.
PAPER = {
    "author": "P. De Visschere",
    "title": "Review of color difference measures",
    "sha256": "76a310bccfa76a168773113a3e7f7afad0a923fee7d7f83d96731e1119943f0d",
}
DIGITS = 30


def audit() -> Table:
    rows = [
        judge(claim, DIGITS).row() | {"section": section}
        for section, claims in SECTIONS.items()
        for claim in claims
    ]
    equations = sorted(int(row["id"][2:]) for row in rows if row["id"][2:].isdigit())
    return Table(rows, {"paper": PAPER, "parameters": {"digits": DIGITS}, "equations": equations})


def departures(table: Table, pinned: dict[str, str]) -> list[str]:
    """The claims whose verdict is not the pinned one."""
    rows = {row["id"]: row for row in table.rows}
    return [
        f"{name}: pinned {pinned.get(name)}, now {row.get('verdict')} ({row.get('evidence')})"
        for name in {**rows, **pinned}
        for row in [rows.get(name, {})]
        if row.get("verdict") != pinned.get(name) or row.get("verdict") == "unresolved"
    ]


def computed_table1(claims: Table) -> Table:
    rows: list[Row] = []
    for measure, column, mark in table1.CELLS:
        [row] = claims.select(id=f"table1_{measure}_{column}")
        found = {"✓": "✗", "✗": "✓"}[mark] if row["verdict"] == "erratum" else mark
        rows.append(
            {"measure": measure, "property": column, "printed": mark, "computed": found}
            | {"value": row["computed"]}
            | {
                name: row[name]
                for name in ("verdict", "evidence", "correction", "correction_evidence")
            }
        )
    symbols = {name: row[0] for name, row in table1.ROWS.items()}
    parameters = {"precision": table1.PRECISION, "trials": table1.TRIALS}
    return Table(rows, {"symbols": symbols, "titles": table1.COLUMNS, "parameters": parameters})
