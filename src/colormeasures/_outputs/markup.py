"""Tables in several markups. Whatever a cell holds, it stays text."""

import csv
import io
import re
from typing import Any

Grid = list[list[str]]  # the first row is the header
LATEX = {
    **{c: "\\" + c for c in "&%$#_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # after \\ these two would be read as its options
    "*": "{*}",
    "Δ": r"$\Delta$",
    "∆": r"$\Delta$",
    "δ": r"$\delta$",
    "−": "$-$",
}


def markdown(text: str) -> str:
    """An underscore inside a word is no emphasis, and stays readable."""
    return re.sub(r"([\\`*\[\]<>|$&~]|(?<![^\W_])_|_(?![^\W_]))", r"\\\1", text)


def latex(text: str) -> str:
    return "".join(LATEX.get(c, c) for c in text)


def aligned(grid: Grid) -> str:
    widths = [max(map(len, column)) for column in zip(*grid)]
    return "".join("  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in grid)


def markdown_table(grid: Grid) -> str:
    rows = [[markdown(cell) for cell in row] for row in grid]
    rows.insert(1, ["---"] * len(grid[0]))
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def latex_table(grid: Grid, escape: bool = True) -> str:
    head, *body = (" & ".join(map(latex, row) if escape else row) + r" \\" for row in grid)
    columns = "l" * len(grid[0])
    lines = [rf"\begin{{tabular}}{{{columns}}}", r"\hline", head, r"\hline", *body, r"\hline"]
    return "\n".join([*lines, r"\end{tabular}", ""])


def csv_table(rows: list[dict[str, Any]]) -> str:
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(rows[0])
    for row in rows:  # a spreadsheet would run a label that starts like a formula
        writer.writerow(
            "'" + x if isinstance(x, str) and x.startswith(("=", "+", "-", "@", "\t", "\r")) else x
            for x in row.values()
        )
    return out.getvalue()


def subscripts(escaped: str) -> str:
    """Our symbols, such as d_ev and δμ, for HTML and Markdown."""
    escaped = re.sub(
        r"(?<![\w`])(V|d|R|D|F|CV|STRESS|γ̄?)\\?_(AB,μ|AB|ev|[FGJDMpkμ])(?![a-z])",
        r"\1<sub>\2</sub>",
        escaped,
    )
    return re.sub("([δφ])([λγμ])", r"\1<sub>\2</sub>", escaped)
