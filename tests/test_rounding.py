"""No printed digit is rounding noise: moving the inputs in their last places changes no text."""

import dataclasses

import numpy as np
import pytest
from support import ROOT

from colormeasures import tensor_from_axes
from colormeasures._numerics import pairs
from colormeasures.audit import summary, tables
from colormeasures.evaluation import datasets, formats, scoring
from colormeasures.evaluation.models import MODELS


def nudged(values, rng):
    return values * (1 + np.finfo(float).eps * rng.integers(-2, 3, np.shape(values)))


def moved(data, rng):
    colours = [nudged(x, rng) for x in data.colours]
    observed, white = nudged(data.observed, rng), nudged(data.white, rng)
    return dataclasses.replace(data, colours=colours, observed=observed, white=white)


def text(data, models):
    scores = scoring.score(data, scoring.predictions(data, models))
    scores.metadata["title"] = ""
    return formats.as_markdown(scores)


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
    scores = scoring.score(data, scoring.predictions(data, ["xy"]))
    [row] = scores.select(measure="continuous.r_bar")
    assert row["value"] is None
    assert "round" in row["note"]


def test_a_perfect_match_scores_zero_and_not_its_noise():
    centres = np.array([[50, 10, 10], [60, -30, 20], [40, 5, -40]])
    circles = tensor_from_axes([2, 2, 2], 2, 0)
    data = datasets.Dataset("ellipses", "ab", np.arange(3), circles, [centres], np.ones(3))
    scores = scoring.score(data, scoring.predictions(data, ["cielab"]))
    assert {row["value"] for row in scores.rows} == {0, None}
