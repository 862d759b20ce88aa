"""No printed digit is rounding noise: moving the inputs in their last places changes no text."""

import dataclasses

import numpy as np
import pytest
from support import ROOT

from colormeasures import tensor_from_axes
from colormeasures._numerics import pairs
from colormeasures.audit import summary, tables
from colormeasures.audit.macadam import MODELS
from colormeasures.evaluation import datasets
from colormeasures.evaluation.experiment import Conditions, Tensors
from colormeasures.evaluation.models.predictions import predict
from colormeasures.evaluation.output import formats
from colormeasures.evaluation.scores.scoring import score_models


def nudged(values, rng):
    return values * (1 + np.finfo(float).eps * rng.integers(-2, 3, np.shape(values)))


def moved(data, rng):
    colours, observed = nudged(data.colours, rng), nudged(data.observed, rng)
    conditions = Conditions.throughout(nudged(data.conditions.white[0], rng), len(colours))
    return dataclasses.replace(data, colours=colours, observed=observed, conditions=conditions)


def text(data, models):
    return formats.as_markdown(score_models(data, predict(data, models)), "")


@pytest.mark.parametrize("seed", range(3))
def test_macadams_ranking(seed):
    data = datasets.macadam1942()
    assert text(moved(data, np.random.default_rng(seed)), MODELS) == text(data, MODELS)


def test_the_audit(monkeypatch):
    rng = np.random.default_rng(0)
    monkeypatch.setattr(pairs, "real", lambda value, name: nudged(np.asarray(value, float), rng))
    claims = tables.audit()
    for name in "audit.md", "table1.md":
        made = summary.render(name, claims, tables.computed_table1(claims))
        assert made == (ROOT / "results" / name).read_text("utf-8")


@pytest.mark.parametrize("luminance", [20, 48])
def test_a_model_that_is_round_within_its_error_has_no_correlation(luminance):
    data = datasets.macadam1942("C", luminance)
    scores = score_models(data, predict(data, ["xy"]))
    [score] = [x for x in scores.values if x.measure == "continuous.r_bar"]
    assert score.value is None
    assert "round" in score.reason


def test_a_perfect_match_scores_zero_and_not_its_noise():
    centres = np.array([[50, 10, 10], [60, -30, 20], [40, 5, -40]])
    circles = tensor_from_axes([2, 2, 2], 2, 0)
    seen = Conditions.throughout(np.ones(3), 3)
    data = Tensors(
        rows=np.arange(3), observed=circles, colours=centres, frame="ab", conditions=seen
    )
    scores = score_models(data, predict(data, ["cielab"]))
    assert {score.value for score in scores.values} == {0, None}
