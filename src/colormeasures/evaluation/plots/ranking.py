"""Each model on each data set, as a dot with its interval."""

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from colormeasures._outputs.style import BLUE, FULL_WIDTH_CM, RED, key, legend, page
from colormeasures._outputs.tables import Table

MEASURES = {"stress": ("STRESS", BLUE), "d_ev": ("$d_{ev}$", RED)}


def draw(table: Table) -> Figure:
    figure, panels = page(13, FULL_WIDTH_CM), table.metadata["panels"]
    best_first = sorted(
        table.select(dataset="combvd", measure="stress"), key=lambda row: row["rank"]
    )
    models = [row["case"] for row in best_first]
    for axes, panel in zip(
        figure.subplots(2, len(panels) // 2, sharey=True).flat, panels, strict=True
    ):
        label, colour = MEASURES[panel["measure"]]
        for row in table.select(**{name: panel[name] for name in ("dataset", "method", "measure")}):
            # Rounded far below a pixel, so that the error of a model's tensor moves none.
            low, value, high = (round(row[name], 4) for name in ("low", "value", "high"))
            y = models.index(row["case"])
            axes.plot([low, high], [y, y], color=colour, lw=1, solid_capstyle="butt")
            axes.plot(
                value,
                y,
                "o",
                color=colour,
                ms=3.5,
                mew=0.8,
                mfc="white" if row["fitted"] else colour,
            )
        axes.set_title(panel["title"].replace(", ", ",\n"))
        axes.margins(x=0.08)
        axes.set(xlabel=label, ylim=(len(models) - 0.4, -0.6))
        axes.set_yticks(range(len(models)), [table.metadata["titles"][x] for x in models])
        axes.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
        axes.tick_params(axis="y", length=0)
    dot = {"marker": "o", "ms": 3.5, "mew": 0.8, "lw": 1}
    legend(
        figure,
        2,
        [
            key("score, with its 95% interval", **dot),
            key("the model was fitted to these data", mfc="white", **dot),
        ],
    )
    return figure
