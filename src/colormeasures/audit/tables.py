"""The audit as tables: a row for each claim, and Table 1 as computed."""

from colormeasures._outputs.tables import Row, Table
from colormeasures.audit.claims import DELTAS, judge
from colormeasures.audit.sections import SECTIONS, additions, data_sets, table1

# The text that was audited: the LaTeX source, a version of arXiv:2601.13402.
PAPER = {
    "author": "P. De Visschere",
    "title": "Review of color difference measures",
    "sha256": "76a310bccfa76a168773113a3e7f7afad0a923fee7d7f83d96731e1119943f0d",
}
DIGITS = 30
# What the abstract says, and the claims that decide whether it holds.
ABSTRACT = [
    ("Near a circle, V_AB, γ̄, CV and STRESS are equivalent.", ["small_equivalent"]),
    ("Further from a circle, γ̄ is the most sensitive and STRESS the least.", ["sensitivity"]),
    (
        "Of these four, only STRESS is coordinate independent.",
        ["stress_invariant", "stress_pooled", "stress_ellipsoids"],
    ),
    ("d_ev is the eigenvalue version of γ̄.", ["d_ev_is_gamma"]),
    ("r depends on the orientation even where that has no meaning.", ["r_limit", "r_circle"]),
    ("Pant's measure is coordinate independent.", ["pant_invariant", "table1_pant_coordinates"]),
    (
        "An optimal scale factor makes every measure scale invariant.",
        [f"table1_{x}_scale" for x in table1.ROWS],
    ),
    (
        "Only the γ̄ measures lead simply from local values to the global one.",
        [f"table1_{x}_pooling" for x in table1.ROWS],
    ),
]
# Slips that have no number to check: where, what is printed, and what is meant.
NOTATION = [
    ("Sections 1 and 2.1", "dτ", "dσ, as in Eq. 1"),
    (
        "Section 1, on discrete averages",
        "Eqs. 25–29",
        "Eqs. 3–16, since Eqs. 25–29 are the continuous ones",
    ),
    ("Caption of Figure 1", "x₁, x₂", "x¹, x², as in the text"),
    ("Eqs. 36 and 37", "the subscript v", "V"),
    ("Section 2.5, before Eq. 58", "r does not tend to zero", "r̄ does not tend to zero"),
    ("Last sentence of Section 3", "Eq. 60", "Eq. 73"),
    ("After Eq. 110", "v₁a²", "ν₁a², with the Greek letter"),
]


def audit() -> Table:
    rows: list[Row] = []
    gaps, grids = [], {}
    for section, claims in SECTIONS.items():
        for claim in claims:
            finding = judge(claim, DIGITS)
            rows.append(
                finding.row() | {"section": section, "addition": claims is additions.CLAIMS}
            )
            gaps += [[claim.id, clause, *values] for clause, values in finding.gaps.items()]
            if finding.grid:
                grids[claim.id] = finding.grid
    metadata = {
        "paper": PAPER,
        "parameters": {"digits": DIGITS},
        "equations": sorted(int(row["id"][2:]) for row in rows if row["id"][2:].isdigit()),
        "abstract": ABSTRACT,
        "notation": NOTATION,
        "gaps": gaps,
        "deltas": DELTAS,
        "grids": grids,
    }
    return Table(rows, metadata)


def departures(table: Table, pinned: dict[str, str]) -> list[str]:
    """The claims whose verdict is not the pinned one."""
    rows = {row["id"]: row for row in table.rows}
    lines = []
    for name in rows | pinned:
        row = rows.get(name, {})
        verdict = row.get("verdict")
        if verdict != pinned.get(name) or verdict == "unresolved":
            lines.append(
                f"{name}: pinned {pinned.get(name)}, now {verdict} ({row.get('evidence')})"
            )
    return lines


def _marks(plane: str | None, space: str | None) -> Row:
    """The columns for a cell's marks in 2-D and in 3-D."""
    both = plane if space in (plane, None) else f"{plane} in 2-D, {space} in 3-D"
    return {"computed": both, "computed_2d": plane, "computed_3d": space}


def on_a_data_set() -> list[Row]:
    """The cells of the second table, which the paper does not have."""
    rows = []
    for measure, (symbol, _) in table1.MEASURES.items():
        for column, title in data_sets.COLUMNS.items():
            trials = [data_sets.pooled_trial(measure, column, n) for n in (2, 3)]
            marks = ["✓" if trial.holds else "✗" for trial in trials]
            shown = trials[marks.index("✗")] if "✗" in marks else trials[0]
            names = {"measure": measure, "symbol": symbol, "property": column, "title": title}
            rows.append(names | _marks(*marks) | {"evidence": shown.describe()})
    return rows


def computed_table1(claims: Table) -> Table:
    rows: list[Row] = []
    for measure, column, mark in table1.CELLS:
        [row] = claims.select(id=f"table1_{measure}_{column}")
        plane, space = (table1.computed_mark(measure, column, n) for n in (2, 3))
        from_claim = "verdict", "evidence", "correction", "correction_evidence", "note"
        rows.append(
            {"measure": measure, "property": column, "printed": mark}
            | _marks(plane, space)
            | {"value": row["computed"]}
            | {name: row[name] for name in from_claim}
        )
    metadata = {
        "symbols": {name: row.symbol for name, row in table1.ROWS.items()},
        "titles": table1.COLUMNS,
        "parameters": {"precision": table1.PRECISION, "trials": table1.TRIALS},
        "data_set": on_a_data_set(),
    }
    return Table(rows, metadata)
