"""The cross-check's errors, figure by figure."""

import re

from matplotlib.figure import Figure

from colormeasures._outputs.style import BLUE, RED, key, legend, page
from colormeasures._outputs.tables import Table

FLOOR = 1e-7  # exact agreement has no logarithm


def numbered(name: str) -> tuple[int, str]:
    """So that fig10 follows fig9."""
    number = re.search(r"\d+", name)
    return int(number[0]) if number else 0, name


def draw(table: Table) -> Figure:
    figure = page(7)
    axes = figure.subplots()
    names = sorted(table.distinct("figure"), key=numbered)
    for k, name in enumerate(names):
        shares = [max(x["error"] / x["tolerance"], FLOOR) for x in table.select(figure=name)]
        rows = [k + 0.6 * (i / len(shares) - 0.5) for i in range(len(shares))]
        axes.plot(shares, rows, ".", color=BLUE, ms=2, mew=0)
    axes.axvline(1, color=RED, ls="--")
    axes.set(xscale="log", xlim=(FLOOR / 2, 3), xlabel="error / tolerance")
    axes.minorticks_off()
    axes.set_yticks(range(len(names)), [f"Fig. {name.split('_')[0][3:]}" for name in names])
    axes.invert_yaxis()
    dots = key("a value (exact ones at the left edge)", color=BLUE, ls="", marker=".")
    legend(figure, 2, [dots, key("tolerance", color=RED, ls="--")])
    return figure
