"""The ranking of each panel, set against those by another measure or method."""

from collections.abc import Iterator
from dataclasses import dataclass

from colormeasures._outputs.tables import Row, Table
from colormeasures.evaluation.datasets import DATASETS
from colormeasures.evaluation.scores.agreement import FOUR, Agreement, Discord, agreement, discord
from colormeasures.evaluation.scores.measures import symbol_of

# Set against each leading measure. The correlation is left out, as it is known to differ.
RIVALS = {
    "stress": ("v_ab", "gamma_bar", "cv"),
    "d_ev": (
        "pant",
        "continuous.stress",
        "continuous.v_ab",
        "continuous.gamma_bar",
        "continuous.cv",
    ),
}
AFTER_TWO_STEPS = "continuous.stress", "d_ev"  # set against direct STRESS


@dataclass(frozen=True)
class Rivalry:
    """The ranking of a panel under one measure, against a first ranking."""

    panel: Row
    measure: str
    found: Agreement

    @property
    def symbol(self) -> str:
        return symbol_of(self.measure, self.panel.get("coordinates"))


def rows_of(table: Table, panel: Row, measure: str) -> list[Row]:
    return table.select(dataset=panel["dataset"], method=panel["method"], measure=measure)


def values_in(table: Table, panel: Row, measure: str) -> dict[str, float]:
    """Those that are defined."""
    rows = rows_of(table, panel, measure)
    return {row["case"]: row["value"] for row in rows if row["value"] is not None}


def between_measures(table: Table, panel: Row) -> list[Rivalry]:
    leading = values_in(table, panel, panel["measure"])
    return [
        Rivalry(panel, rival, agreement(leading, values_in(table, panel, rival)))
        for rival in RIVALS[panel["measure"]]
    ]


def between_methods(table: Table) -> Iterator[Rivalry]:
    for panel in table.metadata["panels"]:
        if panel["method"] == "two-step":
            direct = values_in(table, panel | {"method": "direct"}, "stress")
            for measure in AFTER_TWO_STEPS:
                yield Rivalry(panel, measure, agreement(direct, values_in(table, panel, measure)))


def discords(table: Table) -> dict[str, tuple[Discord, Discord]]:
    """By data set, on its pairs and on its tensors. Both are among the same models."""
    two_step = [x for x in table.metadata["panels"] if x["method"] == "two-step"]
    ranked = [values_in(table, x, "d_ev") for x in two_step]
    ranked += [values_in(table, x | {"method": "direct"}, name) for x in two_step for name in FOUR]
    models = [model for model in table.distinct("case") if all(model in x for x in ranked)]

    def under(panel: Row, family: str) -> Discord:
        rankings = [values_in(table, panel, family + name) for name in FOUR]
        return discord([{model: values[model] for model in models} for values in rankings])

    return {
        DATASETS[x["dataset"]].title: (under(x | {"method": "direct"}, ""), under(x, "continuous."))
        for x in two_step
    }
