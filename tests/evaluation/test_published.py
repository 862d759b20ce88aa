"""The standard data sets, against values computed with colour-science and NumPy alone."""

import csv
import io
import json

import numpy as np
import pytest
from support import assert_close, prose, said

from colormeasures import cli, discrete
from colormeasures._outputs.provenance import sha256
from colormeasures.evaluation import MODELS, datasets, delta_e, evaluate
from colormeasures.evaluation.models.predictions import stimuli_of
from colormeasures.evaluation.scores.centres import _midpoints

CHECKSUMS = {
    "distance/combvd/bfd_p/bfd-c.json": "9ba40d8c8d4c95549a3f532a1bc2f012",
    "distance/combvd/bfd_p/bfd-d65.json": "dccdd63f1b5962181a3cb1e1d6caa0c1",
    "distance/combvd/bfd_p/bfd-m.json": "d786d062dca1998ebd9900b05742f65c",
    "distance/combvd/leeds.json": "7e53a50fc4dfc61488886d87839292eb",
    "distance/combvd/rit-dupont.json": "544a1d3236a49bdd8f8d2a4f5f0c4475",
    "distance/combvd/witt.json": "c5af59a2d47463d7ea2db3854435b36f",
    "distance/ellipses/macadam_1942.json": "b4151a9eaab5785336750d6aa6e46451",
    "stash/luo-rigg.json": "3cba38f98ad893fcb2284302d64000cf",
}


def values(results, measure):
    return [x["value"] for x in results if x["measure"] == measure]


def test_the_data_files_are_those_that_were_checked():
    assert {name: sha256(datasets.path(name))[:32] for name in CHECKSUMS} == CHECKSUMS


STRESS = {
    "bfd-p": [0.42463, 0.29554, 0.30913, 0.47666],
    "leeds": [0.40093, 0.19247, 0.24465, 0.45006],
    "rit-dupont": [0.33416, 0.19470, 0.20569, 0.31756],
    "witt": [0.51709, 0.30218, 0.30992, 0.45150],
    "combvd": [0.43929, 0.27489, 0.29087, 0.46032],
}
FOUR = "cielab", "ciede2000", "cam16-ucs", "oklab"


@pytest.mark.parametrize("name", STRESS)
def test_stress(name):
    assert_close(values(evaluate(dataset=name, models=FOUR), "stress"), STRESS[name], 0, 5e-6)


def test_the_misprint_in_witts_data():
    witt, rows = datasets.load("witt"), slice(285, 287)
    first, second = (
        np.c_[x[:, :2] / x.sum(1)[:, None], x[:, 1]] for x in (witt.first, witt.second)
    )
    offsets = second[rows] - first[rows]
    xyz = witt.first[rows] * [1, 32.93 / 69.62, 1]
    first[rows, :2] = xyz[:, :2] / xyz.sum(1)[:, None]
    second[rows] = first[rows] + offsets
    assert_close(first[rows], [[0.3810, 0.4202, 69.62]] * 2, 0, 1e-6)  # four decimals, as printed
    e = delta_e("ciede2000", first, second, space="xyY", white=witt.conditions.white)
    mended = discrete.stress(e, witt.observed)
    assert f"from {STRESS['witt'][1]:.4f} to {mended:.4f}." in prose("docs/comparing.md")


def test_cie94_with_its_weights_at_the_standard_and_at_the_geometric_mean():
    witt = datasets.load("witt")
    first, second = stimuli_of(witt).lab
    c_1, c_2 = (np.hypot(lab[:, 1], lab[:, 2]) for lab in (first, second))
    light, chroma = (second - first)[:, 0] ** 2, (c_2 - c_1) ** 2
    hue = ((second - first) ** 2).sum(axis=1) - light - chroma

    def stress(c):
        e = np.sqrt(light + chroma / (1 + 0.045 * c) ** 2 + hue / (1 + 0.015 * c) ** 2)
        return discrete.stress(e, witt.observed)

    assert_close(values(evaluate(dataset="witt", models="cie94"), "stress"), [stress(c_1)], 1e-9)
    said = f"{stress(np.sqrt(c_1 * c_2)):.4f} on `witt`, where ours has {stress(c_1):.4f}."
    assert said in prose("docs/comparing.md")


def test_the_parts_of_combvd_are_its_four_sets():
    results = evaluate(dataset="combvd", models=FOUR, parts=True)
    for name in STRESS:
        part = None if name == "combvd" else datasets.DATASETS[name].title
        assert_close(
            values([x for x in results if x["part"] == part], "stress"), STRESS[name], 0, 5e-6
        )


@pytest.mark.parametrize(
    ("name", "expected"),
    [("rit-dupont", [0.478560, 0.297635]), ("macadam1942-raw", [0.631174, 0.582883])],
)
def test_two_steps_and_the_saved_tensors(name, expected, tmp_path, capsys):
    def run(*arguments):
        assert (
            cli.main(
                [
                    "evaluate",
                    "--format=json",
                    "--model=cielab",
                    "--model=ciede2000",
                    "--model=cam16-ucs",
                    *map(str, arguments),
                ]
            )
            == 0
        )
        return json.loads(capsys.readouterr().out)

    first = run("--dataset", name, "--two-step", "--save-tensors", tmp_path / "g.csv")
    assert len(first["fits"]) == {"rit-dupont": 19}.get(name, 25)
    assert_close(values(first["results"], "d_ev")[:2], expected, 0, 5e-7)
    assert_close(
        values(run(tmp_path / "g.csv")["results"], "d_ev"), values(first["results"], "d_ev"), 1e-8
    )


def test_luo_and_riggs_ellipses():
    data = datasets.load("luo-rigg")
    axes = np.linalg.eigvalsh(data.observed[0]) ** -0.5
    assert len(data.rows) == 132
    assert_close([*data.colours[0], *axes], [0.1566, 0.1819, 7.3, 0.0129, 0.0129 / 5.84])


def test_most_of_luo_and_riggs_ellipses_lie_among_the_pairs_of_bfd_p():
    ellipses, pairs = datasets.load("luo-rigg"), datasets.load("bfd-p")
    distances = np.linalg.norm(_midpoints(ellipses)[:, None] - _midpoints(pairs), axis=-1)
    assert 0.5 < np.mean((distances < 5).sum(axis=1) >= 6) < 0.75


def test_the_interval_on_combvd(capsys):
    cli.main(["evaluate", "--dataset=combvd", "--intervals", "--format=csv"])
    rows = {
        (x["model"], x["measure"]): x for x in csv.DictReader(io.StringIO(capsys.readouterr().out))
    }
    row, difference = rows["ciede2000", "stress"], rows["cielab", "difference_stress"]
    assert_close([float(row["low"]), float(row["high"])], [0.247, 0.306], 0, 5e-4)
    assert 0 < float(difference["low"]) < 0.43929 - 0.27489 < float(difference["high"])


def test_the_interval_on_rit_duponts_few_centres():
    with pytest.warns(UserWarning, match="only 19 colour centres"):
        row = evaluate(dataset="rit-dupont", models="ciede2000", intervals=True)[0]
    assert_close([row["low"], row["high"]], [0.148, 0.257], 0, 5e-4)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"dataset": "combvd", "models": "ciede2000", "columns": {"weight": ""}}, 0.291975),
        ({"dataset": "combvd", "models": "cmc:l=1,c=1"}, 0.304782),
        ({"dataset": "bfd-p", "models": "din99:ke=2,kch=0.5"}, 0.328432),
    ],
)
def test_stress_with_options(options, expected):
    assert_close(values(evaluate(**options), "stress"), [expected], 0, 5e-7)


def test_what_is_said_of_repeated_rows_is_true():
    leeds = datasets.load("leeds")
    repeats = len(leeds.rows) - len(np.unique(np.hstack([leeds.first, leeds.second]), axis=0))
    assert f"{repeats} repeat" in " ".join(said(leeds))
    rit = datasets.load("rit-dupont")
    first, second = stimuli_of(rit).lab
    assert_close(second[:156] - first[:156], first[156:] - second[156:], atol=1e-10)
    assert_close(first[:156], first[156:])
    assert "156 measurements" in " ".join(said(rit))


def test_the_list_has_everything(capsys):
    assert cli.main(["evaluate", "--list"]) == 0
    out = capsys.readouterr().out
    assert all(f"\n{name} " in out for name in (*datasets.DATASETS, *MODELS))
    assert "kl=1,kc=1,kh=1" in out
