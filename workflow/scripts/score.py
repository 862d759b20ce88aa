import json
import sys

from colormeasures._outputs.files import plain_errors, write_text
from colormeasures.evaluation import datasets
from colormeasures.evaluation.experiment import Experiment, Note
from colormeasures.evaluation.models._notes import on_models
from colormeasures.evaluation.models.predictions import predict
from colormeasures.evaluation.output import formats, stored
from colormeasures.evaluation.output.overlay import overlay_table
from colormeasures.evaluation.reading import read_experiment
from colormeasures.evaluation.reading.options import Options
from colormeasures.evaluation.scores.scoring import score_models

QUOTED = Note(
    "Quoted from the paper, not reproduced: the RieLE line element (Candry et al., Optics Express "
    "30, 36307, 2022) gives d_ev = 0.261, a sampled 0.234 and a correlation of 0.91."
)

name, settings_json, scores_path, overlay_path, ranking_path = sys.argv[1:]
if name == "macadam":  # a user's table may be large
    import short_job  # noqa: F401

with plain_errors():
    settings = json.loads(settings_json)
    experiment: Experiment
    if name == "macadam":
        title = "MacAdam's ellipses"
        experiment = datasets.macadam1942(settings["white"], settings["luminance"]).noting(QUOTED)
    else:
        title = name.removeprefix("tables/")
        options = {key: value for key, value in settings.items() if key != "path"}
        experiment = read_experiment(settings["path"], Options.of(**options))
    predictions = predict(experiment, settings.get("models", []))
    experiment = experiment.noting(*on_models(experiment, predictions))
    scores = score_models(experiment, predictions)
    tables = {
        scores_path: stored.to_table(scores),
        overlay_path: overlay_table(experiment, predictions),
    }
    for path, table in tables.items():
        table.metadata |= {"title": title, "parameters": settings}
        table.write(path)
    write_text(ranking_path, formats.as_markdown(scores, title))
