"""F-tests between each two models, on the leading measure."""

from collections.abc import Sequence
from itertools import combinations

from colormeasures import pooling
from colormeasures.evaluation.experiment import Experiment, Note, Tensors
from colormeasures.evaluation.scores.measures import leading_of
from colormeasures.evaluation.scores.records import Comparison, Score
from colormeasures.evaluation.scores.values import number


def f_tests(experiment: Experiment, whole: Sequence[Score]) -> tuple[list[Comparison], list[Note]]:
    measure = leading_of(experiment.kind)
    values = {x.model: x.value for x in whole if x.measure == measure and x.value is not None}
    if len(values) < 2:
        return [], []
    count: float = len(experiment.rows)
    notes = []
    if experiment.weights is not None:
        count = pooling.effective_count(experiment.weights)
    if count != len(experiment.rows):
        rows = "points" if isinstance(experiment, Tensors) else "pairs"
        notes.append(
            Note(
                f"With these weights the F-test counts {count:.1f} effective {rows}, by Kish's "
                "(Σw)² / Σw²."
            )
        )
    if count < 2 and not isinstance(experiment, Tensors):
        return [], notes
    tests = []
    for (first, a), (second, b) in combinations(values.items(), 2):
        if isinstance(experiment, Tensors):
            test = pooling.f_test_d_ev(a, b, count, dimension=experiment.observed.shape[-1])
        else:
            test = pooling.f_test_stress(a, b, count)
        lower = first if a < b else second
        tests.append(
            Comparison(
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
        )
    return tests, notes
