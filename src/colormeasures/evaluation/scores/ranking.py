"""Every model on every built-in data set."""

from contextlib import suppress

from colormeasures._errors import InputError
from colormeasures._outputs.tables import Row, Table
from colormeasures.evaluation import datasets
from colormeasures.evaluation.experiment import Differences, Experiment, Tensors
from colormeasures.evaluation.models.formulas import FORMULAS
from colormeasures.evaluation.models.predictions import Prediction, predict
from colormeasures.evaluation.scores.measures import LEADING, leading_of
from colormeasures.evaluation.scores.records import Score
from colormeasures.evaluation.scores.scoring import score_models
from colormeasures.evaluation.scores.two_step import score_in_two_steps

# The sets that were measured along lines through centres.
TWO_STEP = "rit-dupont", "witt", "macadam1942-raw"
RANKED = *FORMULAS, "cmc:l=1,c=1"  # CMC's setting for perceptibility, which these data measure
COMBVD = *datasets.COMBVD_WEIGHTS, "combvd", "luo-rigg"  # the last, in part
FITTED = {
    "cie94": ("rit-dupont", "combvd"),
    "ciede2000": COMBVD,
    "cam02-ucs": COMBVD,
    "cam16-ucs": COMBVD,
    "fmc1": ("macadam1942", "macadam1942-raw"),
}


def ranking() -> Table:
    """A row for each data set, method, model and measure."""
    rows, differences, panels = [], [], []
    titles: dict[str, str] = {}
    assumed = {}  # by data set, the models that get our viewing conditions
    for name, source in datasets.DATASETS.items():
        experiment = datasets.load(name)
        predictions = _predictions(experiment)
        titles |= {x.label: x.title for x in predictions}
        assumed[name] = _with_our_viewing(experiment, predictions)
        methods = {"direct": score_models(experiment, predictions, intervals=True)}
        if name in TWO_STEP:
            methods["two-step"] = score_in_two_steps(experiment, predictions, intervals=True)
        for method, scores in methods.items():
            where = {"dataset": name, "method": method}
            title = source.title if method == "direct" else f"{source.title}, two steps"
            about: Row = {"title": title, "measure": leading_of(scores.kind)}
            about |= {"coordinates": scores.coordinates, "centres": scores.units}
            if scores.first_step and scores.first_step.noise_floor:
                about["noise_floor"] = vars(scores.first_step.noise_floor)
            panels.append(where | about)
            differences += [where | vars(x) for x in scores.differences or ()]
            rows += [where | _row(score, name) for score in scores.whole]
    panels.sort(key=lambda panel: (LEADING.index(panel["measure"]), panel["method"]))
    metadata = {
        "panels": panels,
        "differences": differences,
        "titles": titles,
        "assumed_viewing": assumed,
        "parameters": {},
        "equations": [16, 76],
    }
    return Table(rows, metadata)


def _predictions(experiment: Experiment) -> list[Prediction]:
    """On tensors, only of the models that have them."""
    if not isinstance(experiment, Tensors):
        return predict(experiment, RANKED)
    predictions = []
    for model in RANKED:
        with suppress(InputError):
            predictions += predict(experiment, [model])
    return predictions


def _with_our_viewing(experiment: Experiment, predictions: list[Prediction]) -> list[str]:
    assert not isinstance(experiment, Differences)  # every built-in set has colours
    viewing = experiment.conditions.viewing
    return [x.label for x in predictions if x.predictor and x.predictor.assumed(viewing)]


def _row(score: Score, dataset: str) -> Row:
    return {
        "case": score.model,
        "measure": score.measure,
        "value": score.value,
        "low": score.low,
        "high": score.high,
        "rank": score.rank,
        "fitted": dataset in FITTED.get(score.model, ()),
    }
