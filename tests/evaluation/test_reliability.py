"""Two-step scores that cannot be relied on get one warning, and sound ones get none."""

import json
import re
import warnings
from collections import Counter
from unittest.mock import Mock

import numpy as np
import pandas as pd
import pytest
from scipy import linalg
from simulation import fit_by_search
from support import ROOT, prose, value

from colormeasures import InputError, cli
from colormeasures.evaluation import MODELS, delta_e, evaluate, metric_tensor
from colormeasures.evaluation.conversions import xyz_to_lab
from colormeasures.evaluation.scores import reliability

RIVALS = ["ciede2000", "cielab", "cie94", "cmc", "din99"]
UNRELIABLE = "the two-step scores cannot be relied on: use the direct ones"
OFFER = "If the lightness was held constant, give --one-lightness"


def recorded(rng, first, second, scatter=0.0, **labels):
    """Observers see CIEDE2000 with noise. An instrument with scatter measures the colours."""
    v = delta_e("ciede2000", first, second, space="cielab") * rng.lognormal(0, 0.12, len(first))
    first, second = ((x + rng.normal(0, scatter, x.shape)).round(2) for x in (first, second))
    colours = dict(zip(["L1", "a1", "b1", "L2", "a2", "b2"], np.c_[first, second].T))
    return colours | {"dV": v.round(2)} | labels


def centres(rng, count, pairs):
    colours = rng.uniform([35, -40, -40], [80, 40, 50], (count, 3))
    return np.repeat(colours, pairs, axis=0), np.repeat(np.arange(count), pairs)


def steps(rng, count, axes=(1, 1, 1)):
    directions = rng.normal(size=(count, 3)) * axes
    lengths = rng.uniform(1, 3, (count, 1))
    return lengths * directions / np.linalg.norm(directions, axis=1, keepdims=True)


def sound(rng):
    first, labels = centres(rng, 8, 24)
    return recorded(rng, first, first + steps(rng, len(first)), 0.05, centre=labels)


def hue_circles(rng):
    hues = np.tile(np.radians(np.arange(0, 360, 4)), 3)
    chroma = np.repeat(rng.uniform([10, 22, 34], [14, 26, 38]), 90)
    first = np.c_[np.full(270, rng.uniform(40, 70)), chroma * np.cos(hues), chroma * np.sin(hues)]
    return recorded(rng, first, first + steps(rng, 270))


def observer_panels(rng):
    first, _ = centres(rng, 12, 24)
    return recorded(rng, first, first + steps(rng, 288), group=np.arange(288) % 4)


def subsets_numbered_alike(rng):
    first, labels = centres(rng, 12, 24)
    return recorded(rng, first, first + steps(rng, 288), centre=labels % 6, subset=labels // 6)


def three_axes(rng):
    first, labels = centres(rng, 12, 30)
    along = np.kron(np.eye(3), np.array([[-4, -3, -2, -1, -0.5, 0.5, 1, 2, 3, 4]]).T)
    return recorded(rng, first, first + np.tile(along, (12, 1)), 0.08, centre=labels)


def six_pairs(rng):
    first, labels = centres(rng, 12, 6)
    golden = np.array([[0, 1, 1.62], [0, -1, 1.62]])
    directions = np.vstack([np.roll(golden, k, axis=1) for k in range(3)])
    return recorded(rng, first, first + np.tile(directions, (12, 1)), centre=labels)


def flat(rng):
    first, labels = centres(rng, 8, 30)
    return recorded(rng, first, first + steps(rng, 240, (0, 1, 1)), 0.1, centre=labels)


def scored(table, models=RIVALS, **options):
    with warnings.catch_warnings(record=True, action="always") as caught:
        results = evaluate(table, models, two_step=True, **options)
    return results, [str(x.message) for x in caught]


def outcomes(design, runs):
    """How many runs were refused, warned or quiet, and in how many the true model lost."""
    counts, rng = Counter(), np.random.default_rng(0)
    for _ in range(runs):
        try:
            results, said = scored(design(rng))
        except InputError:
            counts["refused"] += 1
            continue
        assert sum(UNRELIABLE in x for x in said) <= 1
        how = "warned" if any(UNRELIABLE in x for x in said) else "quiet"
        tests = [x for x in results.tests if x["measure"] == "d_ev" and x["first"] == "ciede2000"]
        counts[how] += 1
        counts[f"lost, {how}"] += any(x["better"] == x["second"] for x in tests)
    return +counts


@pytest.mark.parametrize(
    "design", [hue_circles, observer_panels, subsets_numbered_alike, three_axes, six_pairs]
)
def test_the_true_model_never_loses_without_the_warning(design):
    counts = outcomes(design, 10)
    assert counts["lost, quiet"] == 0
    assert counts["warned"] >= 5
    if design in (hue_circles, observer_panels):
        assert counts["lost, warned"] > 0


def test_a_sound_design_is_quiet():
    assert outcomes(sound, 10) == {"quiet": 10}


@pytest.mark.parametrize(
    "name", ["bfd-p", "leeds", "rit-dupont", "witt", "combvd", "macadam1942-raw"]
)
def test_so_are_the_built_in_sets(name):
    _, said = scored(None, [*MODELS, "cmc:l=1,c=1"], dataset=name)
    assert not [x for x in said if re.search("two-step|dry run|lightness", x)]


def test_so_is_the_example():
    results, said = scored(ROOT / "docs/example.csv")
    assert said == []
    assert value(results, model="ciede2000") < 0.2


def test_the_dry_run_is_of_ciede2000_and_names_the_centre_that_spans_two_colours():
    rng = np.random.default_rng(0)
    first = np.repeat([[60.0, 5, 5], [50, 30, 20], [40, 0, -40], [40, 60, 40]], 24, axis=0)
    table = recorded(rng, first, first + steps(rng, 96), centre=np.repeat(list("abcc"), 24))
    _, [warning] = scored(table, "cielab")
    reach = warning.partition("Worst centres: c (pairs up to ")[2].split()[0]
    assert 50 < float(reach) < 52  # the colours are 100 apart
    assert "Only" not in warning and "noise floor" not in warning and OFFER not in warning


def worst_centres(said):
    return re.findall(r"(\w+) \(pairs up to", " ".join(said))


@pytest.mark.parametrize("seed", range(3))
def test_the_worst_centres_come_first(seed):
    """Each of the six joins two colours."""
    rng = np.random.default_rng(seed)
    first, labels = centres(rng, 12, 12)
    table = recorded(rng, first, first + steps(rng, 144), centre=labels // 2)
    first, second = (np.c_[*(table[x + k] for x in "Lab")].reshape(6, 24, 3) for k in "12")
    e = delta_e("ciede2000", first, second, space="cielab")
    fits = [fit_by_search(x, v, 1) for x, v in zip(second - first, e)]
    g_ref = metric_tensor("ciede2000", (first + second).mean(axis=1) / 2)
    logs = np.log(list(map(linalg.eigvalsh, fits, g_ref)))
    errors = ((logs - logs.mean()) ** 2).sum(axis=1)
    assert worst_centres(scored(table)[1]) == [str(k) for k in np.argsort(-errors)[:3]]


@pytest.mark.parametrize(
    ("weights", "worst"),
    [([1, 1, 1, 1], ["c"]), ([1, 1, 1, 1e-4], []), ([1, 1, 1e-4, 1e-4], [])],
    ids=["equal", "in the fit", "in the score"],
)
def test_the_dry_run_counts_the_weights(weights, worst):
    rng = np.random.default_rng(0)
    first = np.repeat([[60.0, 5, 5], [50, 30, 20], [40, 0, -40], [40, 60, 40]], 24, axis=0)
    table = recorded(rng, first, first + steps(rng, 96), centre=np.repeat(list("abcc"), 24))
    assert worst_centres(scored(table | {"weight": np.repeat(weights, 24)})[1])[:1] == worst


def by_size(step):
    """Lightness counts more in small steps. Its tensor is diag(4, 1, 1)."""
    weight = 1 + 1 / (1 + np.linalg.norm(step, axis=-1))
    return np.hypot(weight * step[:, 0], np.hypot(step[:, 1], step[:, 2]))


def sized(first, second, white):
    return by_size(xyz_to_lab(second, white) - xyz_to_lab(first, white))


def test_a_model_whose_shape_changes_with_the_step_is_named_with_its_value():
    table = sound(np.random.default_rng(0))
    offsets = np.column_stack([table[f"{x}2"] - table[f"{x}1"] for x in "Lab"]).reshape(8, 24, 3)
    fits = [fit_by_search(x, by_size(x), 1) for x in offsets]
    d_ev = np.log([linalg.eigvalsh(g, np.diag([4, 1, 1])) for g in fits]).std() / 2
    _, [warning] = scored(table, [*RIVALS, sized, "xy", "cielab:power=0.5"])
    assert f"which should give 0, sized gets d_ev = {d_ev:.2f}. " in warning
    assert "use its direct scores" in warning and UNRELIABLE not in warning


def test_one_warning_names_all_such_models():
    rng, labels = np.random.default_rng(0), np.repeat(np.arange(4), 24)
    greys = np.c_[20 + 20 * labels, np.zeros((96, 2))]
    table = recorded(rng, greys, greys + 2 * steps(rng, 96), centre=labels)
    _, [warning] = scored(table, ["cam16-ucs", "cie94", sized])
    assert re.findall(r"(\S+) gets", warning) == ["cam16-ucs", "sized"]


def test_no_model_is_blamed_for_a_design_that_fails():
    _, [warning] = scored(observer_panels(np.random.default_rng(0)), [sized])
    assert UNRELIABLE in warning and "sized" not in warning


@pytest.mark.parametrize(
    ("models", "fits", "predictions"),
    [(["ciede2000", "cielab", "xy"], 2, 0), (["cielab"], 2, 1), (["ciede2000:kl=2"], 2, 1)],
)
def test_no_work_is_done_twice(models, fits, predictions, monkeypatch):
    spies = {name: Mock(wraps=getattr(reliability, name)) for name in ("fit_centres", "predict")}
    for name, spy in spies.items():
        monkeypatch.setattr(reliability, name, spy)
    scored(ROOT / "docs/example.csv", models)
    assert [spy.call_count for spy in spies.values()] == [fits, predictions]


@pytest.mark.parametrize(("lone", "is_said"), [(192, False), (193, True)])
def test_fewer_than_half_of_the_pairs(lone, is_said):
    """Catch trials do not count."""
    rng = np.random.default_rng(0)
    first, labels = centres(rng, 8 + lone + 9, 1)
    first, labels = (np.repeat(x, [24] * 8 + [1] * (lone + 9), axis=0) for x in (first, labels))
    offsets = steps(rng, len(first))
    offsets[-9:] = 0
    results, said = scored(recorded(rng, first, first + offsets, centre=labels))
    assert said == is_said * [
        f"{UNRELIABLE}. Only 192 of 385 pairs lie in the centres that were fitted."
    ]
    assert f"rest on 8 of {8 + lone} centres" in " ".join(results.notes)


def test_the_causes_share_one_warning():
    _, [warning] = scored(ROOT / "tests/stored/example1.csv")
    assert "Only 6 of 24 pairs" in warning and "no degree of freedom is left" in warning


def test_a_dry_run_that_cannot_be_made_is_only_a_note(monkeypatch):
    table = sound(np.random.default_rng(0))
    expected, _ = scored(table)
    monkeypatch.setattr(reliability, "MODEL", "xy")  # it has no ellipsoids
    results, said = scored(table)
    assert (results, said) == (expected, [])
    assert "could not be checked by a dry run: row 1: xy has no tensor" in " ".join(results.notes)


def test_the_manual_has_the_limit():
    assert f"d_ev exceeds {reliability.LIMIT}" in prose("docs/comparing.md")


@pytest.mark.parametrize("seed", range(5))
def test_one_lightness_is_offered_and_works(seed):
    table = flat(np.random.default_rng(seed))
    try:
        _, said = scored(table)
    except InputError as error:
        said = [str(error)]
    assert OFFER in " ".join(said)
    results, said = scored(table, one_lightness=True)
    assert said == []
    assert [set(fit) >= {"x", "y"} for fit in results.fits] == [True] * 8
    assert value(results, model="ciede2000") < 1.2 * results.noise_floor["high"]


def test_measured_catch_trials_are_no_steps_in_lightness():
    rng = np.random.default_rng(0)
    first, labels = centres(rng, 6, 30)
    offsets, is_a_catch = steps(rng, 180, (0, 1, 1)), np.arange(180) % 5 == 0
    offsets[is_a_catch] = 0
    table = recorded(rng, first, first + offsets, 0.05, centre=labels)
    table["dV"][is_a_catch] = 0.2
    assert OFFER in " ".join(scored(table)[1])
    results, said = scored(table, one_lightness=True)
    assert said == [] and value(results, model="ciede2000") < 0.15


def test_with_one_lightness_a_step_in_lightness_is_named():
    table = flat(np.random.default_rng(0))
    table["L2"][[4, 70]] += 2
    with pytest.raises(InputError, match="no centre") as refusal:
        scored({key: x[:30] for key, x in table.items()})
    assert OFFER not in str(refusal.value)
    _, [warning] = scored(table, one_lightness=True)
    assert warning.endswith("over half of the median step in a*b* in rows 5, 71.")


def test_the_command_passes_one_lightness_on(tmp_path, capsys):
    pd.DataFrame(flat(np.random.default_rng(0))).to_csv(tmp_path / "a.csv")
    cli.main(["evaluate", f"{tmp_path}/a.csv", "--two-step", "--one-lightness", "--format=json"])
    assert [{"x", "y"} < set(x) for x in json.loads(capsys.readouterr().out)["fits"]] == [True] * 8


def test_one_lightness_needs_two_steps():
    with pytest.raises(SystemExit, match="--one-lightness needs --two-step"):
        cli.main(["evaluate", "--dataset=witt", "--one-lightness"])
