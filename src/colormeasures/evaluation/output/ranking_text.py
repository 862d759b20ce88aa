"""The ranking in words and tables."""

from colormeasures._outputs import markup
from colormeasures._outputs.tables import Row, Table
from colormeasures.evaluation.datasets import DATASETS
from colormeasures.evaluation.output.grids import in_brackets
from colormeasures.evaluation.scores.measures import LEADING, symbol_of
from colormeasures.evaluation.scores.ranking import TWO_STEP

# Set against the leading measure. The correlation is left out, as it is known to differ.
RIVALS = (
    "v_ab",
    "gamma_bar",
    "cv",
    "pant",
    *(f"continuous.{x}" for x in ("stress", "v_ab", "gamma_bar", "cv")),
)
SOURCES = (
    "CIEDE2000 was developed on the four sets of COMBVD (Luo, Cui and Rigg, 2001), and the "
    "Luo–Rigg ellipses come from BFD-P's pairs. "
    "CAM02-UCS was fitted to data that include those sets (Luo, Cui and Li, 2006), and "
    "CAM16-UCS keeps its coefficients (Li et al., 2017). "
    "FMC-1 was fitted to MacAdam's ellipses (Chickering, 1967). A model without a mark may "
    "still have seen related data."
)


def _verdicts(
    table: Table, dataset: str, method: str, measure: str
) -> dict[tuple[str, str], tuple[bool, bool]]:
    """For each two models: whether the first is better, and whether the interval excludes a tie."""
    return {
        (x["first"], x["second"]): (
            x["value"] < 0,
            x["low"] is not None and x["low"] * x["high"] > 0,
        )
        for x in table.metadata["differences"]
        if (x["dataset"], x["method"], x["measure"]) == (dataset, method, measure)
    }


def _reversals(
    a: dict[tuple[str, str], tuple[bool, bool]], b: dict[tuple[str, str], tuple[bool, bool]]
) -> tuple[set[tuple[str, str]], set[tuple[str, str]]]:
    """The models that change places, and those that do so with both intervals clear of a tie."""
    swapped = {pair for pair in a.keys() & b.keys() if a[pair][0] != b[pair][0]}
    return swapped, {pair for pair in swapped if a[pair][1] and b[pair][1]}


def _best(table: Table, dataset: str, method: str, measure: str) -> str:
    [first, *_] = table.select(dataset=dataset, method=method, measure=measure, rank=1)
    return str(table.metadata["titles"][first["case"]])


def _by_measure(table: Table) -> str:
    total, swapped, clear, unseated = 0, 0, {}, []
    for panel in table.metadata["panels"]:
        where = panel["dataset"], panel["method"]
        leading = _verdicts(table, *where, panel["measure"])
        rivals = {x: found for x in RIVALS if (found := _verdicts(table, *where, x))}
        changes = [_reversals(leading, x) for x in rivals.values()]
        total += len(leading)
        swapped += len(set().union(*(x for x, _ in changes)))
        clear[panel["title"]] = len(set().union(*(x for _, x in changes)))
        if any(_best(table, *where, x) != _best(table, *where, panel["measure"]) for x in rivals):
            unseated.append(panel["title"])
    most = max(clear, key=clear.__getitem__)
    return (
        f"{'In some cases' if clear[most] else 'No'}. Of {total} comparisons of two models on "
        f"one set, {swapped} come out the other way "
        "under some other measure "
        "(V_AB, γ̄ or CV, and for tensors also STRESS or R̄). "
        f"In {sum(clear.values()) or 'none'} of them do both measures' paired intervals exclude "
        "a tie"
        + (f", most often on {most} ({clear[most]}). " if clear[most] else ". ")
        + (
            f"The best model is the same under every measure in {len(clear) - len(unseated)} of "
            f"the {len(clear)} panels"
        )
        + (f"; the exceptions are {'; '.join(unseated)}." if unseated else ".")
    )


def _by_method(table: Table) -> str:
    sentences, differs = [], False
    for dataset in TWO_STEP:
        methods = ("direct", "stress"), ("two-step", "d_ev")
        direct, fitted = (_verdicts(table, dataset, *x) for x in methods)
        (swapped, clear), best = (
            _reversals(direct, fitted),
            [_best(table, dataset, *x) for x in methods],
        )
        differs |= bool(clear)
        sentences += [
            f"On {DATASETS[dataset].title}, {len(swapped)} of {len(fitted)} "
            f"comparisons come out the other way, {len(clear) or 'none'} of them with both "
            "intervals clear of a tie.",
            f"{best[0]} is best by both methods."
            if best[0] == best[1]
            else f"{best[0]} is best by direct STRESS, and {best[1]} by d_ev.",
        ]
    return " ".join(["Yes." if differs else "Only within the intervals.", *sentences])


def answers(table: Table) -> dict[str, str]:
    return {
        "Does the choice of measure change the ranking, by more than the intervals?": _by_measure(
            table
        ),
        "Does the two-step ranking differ from the direct one?": _by_method(table),
    }


def _cell(row: Row) -> str:
    return f"{row['value']:.3f}{in_brackets(row['low'], row['high'])}{' †' * row['fitted']}"


def grids(table: Table) -> dict[str, markup.Grid]:
    """By the leading measure: a row a model and a column a set."""
    found, titles = {}, table.metadata["titles"]
    for measure in LEADING:
        cells = {
            (x["case"], x["dataset"], x["method"]): _cell(x) for x in table.select(measure=measure)
        }
        panels = [x for x in table.metadata["panels"] if x["measure"] == measure]
        grid = [["model", *(x["title"] for x in panels)]]
        for model in table.distinct("case"):
            row = (cells.get((model, x["dataset"], x["method"]), "no tensor") for x in panels)
            grid.append([titles[model], *row])
        found[symbol_of(measure)] = grid
    return found


KEY = (
    "Lower is better. The brackets are 95% bootstrap intervals, which are too narrow for the "
    "sets of 19 and 25 colour points. "
    f"† marks a model that was fitted to the data on which it is scored. {SOURCES}"
)


def as_markdown(table: Table) -> str:
    parts = [
        "# The models on the standard data sets\n",
        "![Each model's score on each set, with its interval](../figures/ranking.png)\n",
    ]
    parts += [
        f"**{question}** {markup.markdown(answer)}\n" for question, answer in answers(table).items()
    ]
    parts += [f"## {name}\n\n{markup.markdown_table(grid)}" for name, grid in grids(table).items()]
    parts += [
        f"{KEY}\n",
        "`results/ranking.parquet` has every other measure, and the paired intervals of all "
        "differences.\n",
    ]
    parts += [f"- {x.title}: {x.credit}" for x in DATASETS.values()]
    return markup.subscripts("\n".join(parts)) + "\n"
