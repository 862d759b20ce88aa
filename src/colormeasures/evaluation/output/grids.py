"""Scores as grids of text, for any markup to render."""

from collections.abc import Iterable
from dataclasses import replace

from colormeasures._outputs.markup import Grid
from colormeasures.evaluation.experiment import Note
from colormeasures.evaluation.scores.measures import LEADING, symbol_of
from colormeasures.evaluation.scores.records import Score, Scores

KEY = Note(
    "Each value is for the whole set at one scale factor, with the model's rank in brackets. "
    "The shape error is the rms of the points' own optima, and the scale spread is the rest "
    "(Eq. 91)."
)


def in_print(scores: Scores) -> Scores:
    """The same scores, with models and measures written as they are published."""

    def title(label: str) -> str:
        return scores.titles.get(label, label)

    def symbol(measure: str) -> str:
        return symbol_of(measure, scores.coordinates)

    values = [replace(x, model=title(x.model), measure=symbol(x.measure)) for x in scores.values]
    tests = [
        replace(
            x,
            measure=symbol(x.measure),
            first=title(x.first),
            second=title(x.second),
            better=None if x.better is None else title(x.better),
        )
        for x in scores.tests
    ]
    differences = None
    if scores.differences is not None:
        differences = tuple(
            replace(x, measure=symbol(x.measure), first=title(x.first), second=title(x.second))
            for x in scores.differences
        )
    return replace(scores, values=tuple(values), tests=tuple(tests), differences=differences)


def remarks(scores: Scores) -> list[Note]:
    """How the data were read, and why any value is missing."""
    missing: dict[tuple[str, str], list[str]] = {}
    for score in scores.whole:
        if score.reason:
            missing.setdefault((score.measure, score.reason), []).append(score.model)
    notes = list(scores.notes)
    for (measure, reason), models in missing.items():
        notes.append(Note(f"{measure} is undefined for {', '.join(models)}: {reason}."))
    return notes


def _number(value: float | None, spec: str) -> str:
    return "undefined" if value is None else format(value, spec)


def _distinct(names: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(names))


def in_brackets(low: float | None, high: float | None) -> str:
    """An interval, to follow its value."""
    if low is None or high is None:
        return ""
    return f" ({low:.3f} to {high:.3f})"


def _by_measure(cells: dict[tuple[str, str], str], models: list[str]) -> Grid:
    """A row a measure and a column a model."""
    grid = [["measure", *models]]
    for measure in _distinct(measure for measure, _ in cells):
        grid.append([measure, *(cells.get((measure, model), "") for model in models)])
    return grid


def value_grid(scores: Scores) -> Grid:
    whole = scores.whole
    cells = {
        (x.measure, x.model): _number(x.value, ".6f") + in_brackets(x.low, x.high) for x in whole
    }
    return _by_measure(cells, _distinct(x.model for x in whole))


def rank_grid(scores: Scores) -> Grid:
    """Each value with its rank, and the models best first by the leading measure."""

    def cell(score: Score) -> str:
        rank = f" ({score.rank})" if score.rank else ""
        return _number(score.value, ".5f") + rank

    whole = scores.whole
    leading = [x for x in whole if x.measure == whole[0].measure]
    best_first = sorted(leading, key=lambda x: x.rank or len(leading))
    return _by_measure(
        {(x.measure, x.model): cell(x) for x in whole}, [x.model for x in best_first]
    )


def summary_grid(scores: Scores) -> Grid:
    """A row a model, best first, by d_ev and STRESS alone."""
    shown = [x for x in scores.whole if x.measure in (*LEADING, "continuous.stress")]
    columns = rank_grid(in_print(replace(scores, values=tuple(shown))))
    columns[0][0] = "model"
    return [list(row) for row in zip(*columns)]


def _headed(header: list[str], body: Grid) -> Grid:
    """Nothing, if there is no body."""
    return [header, *body] if body else []


def test_grid(scores: Scores) -> Grid:
    body = [
        [
            test.measure,
            test.first,
            test.second,
            _number(test.f, ".4f"),
            str(round(test.dof, 1)),
            _number(test.p_value, ".2g"),
            test.better or "neither",
        ]
        for test in scores.tests
    ]
    return _headed(["F-test on", "first", "second", "F", "dof", "p", "better at 5%"], body)


def difference_grid(scores: Scores) -> Grid:
    body = [
        [x.measure, x.first, x.second, f"{x.value:.6f}{in_brackets(x.low, x.high)}"]
        for x in scores.differences or ()
    ]
    return _headed(["difference in", "first", "second", "first − second"], body)


def part_grid(scores: Scores) -> Grid:
    models = _distinct(x.model for x in scores.values)
    lines: dict[tuple[str, str], dict[str, str]] = {}
    for x in scores.parts:
        lines.setdefault((x.measure, str(x.point)), {})[x.model] = _number(x.value, ".6f")
    body = [[*key, *(cells.get(model, "") for model in models)] for key, cells in lines.items()]
    return _headed(["at its own scale", "part", *models], body)


def fit_grid(scores: Scores) -> Grid:
    body = [[fit.centre, str(fit.pairs), f"{fit.residual:.4f}"] for fit in scores.fits]
    return _headed(["centre", "pairs", "residual"], body)


def abridged(scores: Scores) -> Scores:
    """With the differences and the parts by the leading measures alone: JSON and CSV have all."""
    values = [x for x in scores.values if x.point is None or x.measure in LEADING]
    differences = [x for x in scores.differences or () if x.measure in LEADING]
    return replace(scores, values=tuple(values), differences=tuple(differences))


def all_grids(scores: Scores) -> list[Grid]:
    makers = value_grid, test_grid, difference_grid, part_grid, fit_grid
    grids = [make(scores) for make in makers]
    return [grid for grid in grids if grid]
