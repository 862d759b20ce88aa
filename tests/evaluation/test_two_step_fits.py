"""The two steps score only what the pairs of an experiment have measured."""

import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from support import assert_close, generators, prose, rotation, value

from colormeasures import InputError
from colormeasures.evaluation import datasets, evaluate
from colormeasures.evaluation.models.predictions import predict
from colormeasures.evaluation.scores.offsets import determine_a_tensor
from colormeasures.evaluation.scores.reliability import OFFER
from colormeasures.evaluation.scores.two_step import score_in_two_steps

ANGLES = np.radians(np.arange(0, 180, 15))
RING = 2 * np.c_[0 * ANGLES, np.cos(ANGLES), np.sin(ANGLES)]


def seen_in_cielab(*centres):
    """A table with these offsets at each centre, as an instrument and observers would round it."""
    offsets = np.concatenate(centres).round(2)
    labels = np.repeat(np.arange(len(centres)), list(map(len, centres)))
    table = {"centre": labels, "L": 50 + labels, "a": 20 - 15 * labels, "b": 10 * labels}
    table |= dict(zip(("dL", "da", "db"), offsets.T))
    return table | {"dV": np.linalg.norm(offsets, axis=1).round(2)}


def tilted(slope):
    """The ring, with its third pair out of the plane."""
    offsets = RING.copy()
    offsets[2, 0] = -2 * slope
    return offsets


def test_the_scatter_of_an_instrument_leaves_ellipses():
    rng = np.random.default_rng(0)
    centres = [RING + rng.normal(0, 0.08, RING.shape) for _ in range(3)]
    results = evaluate(seen_in_cielab(*centres, tilted(0.19)), "cielab", two_step=True)
    assert value(results) < 0.02
    assert [set(fit) >= {"x", "y"} for fit in results.fits] == [True] * 4
    assert "count as of one lightness" in " ".join(results.notes)


@pytest.mark.parametrize(
    ("centres", "ending"),
    [([RING, tilted(0.21)], f"row 15. {OFFER}"), ([[*RING, [2, 0, 0]]] * 2, "rows 13, 26.")],
)
def test_a_plane_and_a_line_across_it_are_refused(centres, ending):
    with pytest.raises(InputError, match=f"directions.*fails in {re.escape(ending)}$"):
        evaluate(seen_in_cielab(*centres), two_step=True)


def test_a_centre_in_a_plane_is_left_out_among_others():
    rng = np.random.default_rng(0)
    flat = RING + rng.normal(0, 0.05, RING.shape)
    table = seen_in_cielab(rng.normal(size=(20, 3)), np.tile(flat, (500, 1)))
    with pytest.warns(UserWarning, match="distinct pair"):
        results = evaluate(table, "cielab", two_step=True)
    assert [fit["centre"] for fit in results.fits] == ["0"]
    assert "too few or too alike" in " ".join(results.notes)


@pytest.mark.parametrize(("degrees", "expected"), [(27.5, False), (27.6, True)])
@given(generators)
def test_the_limit_whatever_the_lengths_signs_repeats_and_rotation(degrees, expected, rng):
    angles = np.radians([-degrees, 0, degrees])
    fan = np.c_[np.cos(angles), np.sin(angles)]
    # The rows (u₁², u₂², √2 u₁u₂) have the squared cosines of the directions as their products.
    assert (np.linalg.eigvalsh((fan @ fan.T) ** 2)[0] > 1 / 25) == expected
    directions = np.tile(fan, (9, 1)) * rng.uniform(0.5, 3, (27, 1)) * rng.choice([-1, 1], (27, 1))
    assert determine_a_tensor(directions @ rotation(rng, 2)) == expected


def test_what_is_left_of_bfd_p():
    fits = evaluate(dataset="bfd-p", models="cielab", two_step=True).fits
    assert (len(fits), sum(fit["pairs"] for fit in fits)) == (49, 2074)
    assert "the 49 that are fitted hold 2074 of the 2776 pairs" in prose("docs/comparing.md")


def test_the_lone_row_of_macadam_counts_only_in_the_direct_scores():
    results = evaluate(dataset="macadam1942-raw", models="cielab", two_step=True, intervals=True)
    assert np.bincount(datasets.load("macadam1942-raw").centres.codes).min() == 1
    units = re.findall(r"jackknife over (\d+)", " ".join(results.notes))
    sentence = "intervals rest on {} centres, and its two-step scores on {}."
    assert sentence.format(units[0], len(results.fits)) in prose("docs/comparing.md")


@pytest.mark.usefixtures("no_dry_runs")
def test_a_perfect_model_on_the_pairs_of_the_built_in_sets():
    rng, models, above = np.random.default_rng(0), ["cielab", "ciede2000"], []
    for name in "bfd-p", "leeds", "rit-dupont", "witt", "combvd", "macadam1942-raw":
        pairs = datasets.load(name)
        predictions = predict(pairs, models)
        for truth in predictions * 3:
            v = (truth.values * rng.lognormal(0, 0.12, len(pairs.rows))).round(2)
            scores = score_in_two_steps(replace(pairs, observed=v), predictions)
            d_ev = {x.model: x.value for x in scores.whole if x.measure == "d_ev"}
            assert min(d_ev, key=d_ev.get) == truth.label, name
            above.append(d_ev[truth.label] > scores.first_step.noise_floor.high)
    assert np.mean(above) <= 0.1


def test_the_floor_of_mirrored_rows_that_were_rounded():
    pairs = datasets.load("rit-dupont")
    rounded = replace(pairs, first=pairs.first.round(4), second=pairs.second.round(4))
    floors = [score_in_two_steps(x, []).first_step.noise_floor.value for x in (rounded, pairs)]
    assert_close(floors[0] / floors[1], 0.5, 0.1)
    assert "a floor of {:.3f} in place of {:.2f}".format(*floors) in prose("docs/comparing.md")
