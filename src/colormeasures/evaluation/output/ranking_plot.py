"""Each model on each data set, as a dot with its interval."""

from math import ceil, inf

from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from colormeasures._outputs.style import BLUE, FULL_WIDTH_CM, RED, key, legend, page
from colormeasures._outputs.tables import Row, Table

LABELS = {"stress": "STRESS", "d_ev": "$d_{ev}$"}
COLOURS = {"stress": BLUE, "d_ev": RED}
BAND = "0.82"
MOST_ACROSS, HEIGHT_CM = 6, 6.5  # of a row of panels


def draw(table: Table) -> Figure:
    panels = table.metadata["panels"]
    down = ceil(len(panels) / MOST_ACROSS)
    across = ceil(len(panels) / down)
    figure = page(down * HEIGHT_CM, FULL_WIDTH_CM)
    grid = figure.subplots(down, across, squeeze=False).ravel()
    on_combvd = table.select(dataset="combvd", measure="stress")
    models = [row["case"] for row in sorted(on_combvd, key=lambda row: row["rank"] or inf)]
    for axes, panel in zip(grid, panels):
        _panel(axes, table, panel, models)
    titles = [table.metadata["titles"][model] for model in models]
    for axes in grid[::across]:
        axes.set_yticks(range(len(models)), titles)
    for axes in grid[len(panels) :]:
        axes.remove()
    dot = {"marker": "o", "ms": 3.5, "mew": 0.8, "lw": 1}
    keys = [
        key("score, with its 95% interval", **dot),
        key("the model was fitted to these data", mfc="white", **dot),
        Patch(color=BAND, lw=0, label="noise floor: a perfect model, 5% to 95%"),
    ]
    legend(figure, len(keys), keys)
    return figure


def _panel(axes: Axes, table: Table, panel: Row, models: list[str]) -> None:
    measure, colour = panel["measure"], COLOURS[panel["measure"]]
    rows = table.select(dataset=panel["dataset"], method=panel["method"], measure=measure)
    rows = [row for row in rows if row["value"] is not None]
    # Rounded far below a pixel, so that the error of a model's tensor moves none.
    low, value, high = ([round(row[name], 4) for row in rows] for name in ("low", "value", "high"))
    y = [models.index(row["case"]) for row in rows]
    faces = ["white" if row["fitted"] else colour for row in rows]
    axes.hlines(y, low, high, color=colour, lw=1)
    axes.scatter(value, y, s=3.5**2, facecolors=faces, edgecolors=colour, lw=0.8, zorder=3)
    if floor := panel.get("noise_floor"):
        axes.axvspan(round(floor["low"], 4), round(floor["high"], 4), color=BAND, lw=0, zorder=-1)
    axes.set_title(panel["title"].replace(", ", ",\n"))
    axes.margins(x=0.08)
    axes.set(xlabel=LABELS[measure], ylim=(len(models) - 0.4, -0.6))
    # Lines in place of a grid, which needs ticks, and those are slow to draw even if unseen.
    axes.set_yticks([])
    guide = {"color": rcParams["grid.color"], "lw": rcParams["grid.linewidth"], "zorder": 0}
    axes.hlines(range(len(models)), 0, 1, transform=axes.get_yaxis_transform(), **guide)
    axes.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    axes.tick_params(axis="y", length=0)
