"""F-tests between each two models on the leading measure, and what they assume."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from colormeasures import pooling
from colormeasures.evaluation.experiment import ColourPairs, Experiment, Note, Tensors
from colormeasures.evaluation.scores.measures import leading_of
from colormeasures.evaluation.scores.records import ModelTest, Score
from colormeasures.evaluation.scores.repeats import count_distinct_pairs
from colormeasures.evaluation.scores.values import number


def _count(experiment: Experiment) -> float:
    if experiment.weights is None:
        return len(experiment.rows)
    return pooling.effective_count(experiment.weights)


def f_tests(experiment: Experiment, whole: Sequence[Score]) -> Iterator[ModelTest]:
    measure, count = leading_of(experiment.kind), _count(experiment)
    values = {x.model: x.value for x in whole if x.measure == measure and x.value is not None}
    for (first, a), (second, b) in combinations(values.items(), 2):
        if isinstance(experiment, Tensors):
            test = pooling.f_test_d_ev(a, b, count, dimension=experiment.observed.shape[-1])
        elif count >= 2:
            test = pooling.f_test_stress(a, b, count)
        else:
            return
        lower = first if a < b else second
        yield ModelTest(
            measure,
            first,
            second,
            f=number(test.f),
            dof=test.dof,
            p_value=number(test.p_value),
            critical=test.critical,
            significant=test.significant,
            better=lower if test.significant else None,
        )


def on_f_tests(experiment: Experiment) -> Iterator[Note]:
    rows = experiment.kind if isinstance(experiment, Tensors) else "rows"
    yield Note(
        f"The F-test takes all {len(experiment.rows)} {rows} as independent. "
        "If they share errors, its p can be far too small."
    )
    if _count(experiment) != len(experiment.rows):
        effective = "points" if isinstance(experiment, Tensors) else "pairs"
        yield Note(
            f"With these weights the F-test counts {_count(experiment):.1f} effective "
            f"{effective}, by Kish's (Σw)² / Σw²."
        )


def on_repeats(experiment: Experiment) -> Iterator[Note]:
    """The warning for a table in which most rows have a twin."""
    if isinstance(experiment, Tensors):
        return
    rows, distinct = len(experiment.rows), count_distinct_pairs(experiment)
    if 2 * distinct <= rows:
        evidence = "colours" if isinstance(experiment, ColourPairs) else "ΔE"
        yield Note(
            f"By their {evidence}, the {rows} rows hold only {distinct} distinct pair(s), as with "
            "a row for each observer. An F-test counts every row, and so overstates its evidence. "
            "Score the mean ΔV of each pair, or compare models with --intervals.",
            warning=True,
        )
