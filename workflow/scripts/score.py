import json
import sys

from colormeasures._outputs.files import plain_errors, write_text
from colormeasures.evaluation import datasets, formats, scoring
from colormeasures.evaluation.overlay import overlay

QUOTED = (
    "Quoted from the paper, not reproduced: its RieLE line element, which we do not have, "
    "gives d_ev = 0.261, a sampled 0.234 and a correlation of 0.91."
)

name, settings_json, scores_path, overlay_path, ranking_path = sys.argv[1:]
if name == "macadam":  # a user's table may be large
    import short_job  # noqa: F401

with plain_errors():
    settings = json.loads(settings_json)
    if name == "macadam":
        title = "MacAdam's ellipses"
        data = datasets.macadam1942(settings["white"], settings["luminance"])
        data.notes.append(QUOTED)
    else:
        title, data = name.removeprefix("tables/"), datasets.from_file(**settings)
    predicted = scoring.predictions(data, settings.get("models", []))
    scores, drawn = scoring.score(data, predicted), overlay(data, predicted)
    for table, path in (scores, scores_path), (drawn, overlay_path):
        table.metadata |= {"title": title, "parameters": settings}
        table.write(path)
    write_text(ranking_path, formats.as_markdown(scores))
