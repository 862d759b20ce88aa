"""Figure 10, an addition to the paper. The error of sampling. For two ellipses of one shape, the
bands hold every value that the radii in N equally spaced directions can give, as the first
direction turns. The dashed lines are the continuous measures, to which they narrow.
"""

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from colormeasures._outputs.tables import Table
from colormeasures.paper.plots import BLUE, LABELS, RED, key, legend, mark_addition, page


def draw(table: Table) -> Figure:
    figure = page(8.5)
    axes, cases = figure.subplots(), []
    for case, colour in ("gamma_bar", BLUE), ("stress", RED):
        (counts, low), (_, high) = table.curve(case, "lowest"), table.curve(case, "highest")
        axes.fill_between(counts, low, high, color=colour, alpha=0.15, lw=0)
        for bound in low, high:
            axes.plot(counts, bound, color=colour, lw=0.7, marker="o", ms=2.2, clip_on=False)
        axes.plot(*table.curve(case, "continuous"), color=colour, ls="--")
        cases.append(key(LABELS[case], color=colour, lw=4))
    axes.set(xlabel="number of directions $N$", ylabel="difference measure", ylim=(0, None))
    axes.xaxis.set_major_locator(MaxNLocator(8, integer=True))
    legend(
        figure,
        2,
        [*cases, key("lowest and highest", lw=0.7, marker="o", ms=2.2), key("continuous", ls="--")],
    )
    mark_addition(figure)
    return figure
