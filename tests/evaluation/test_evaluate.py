"""The evaluate command, from a file to its output."""

import csv
import io
import json
import os
import subprocess
import sys

import numpy as np
import pytest
from scipy import linalg, stats
from support import assert_close

from colormeasures import cli
from colormeasures.evaluation.models import colour_science

RNG = np.random.default_rng(0)


@pytest.fixture
def evaluate(tmp_path, capsys):
    def evaluate(header, rows, *options):
        path = tmp_path / "data.csv"
        path.write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]), "utf-8")
        assert cli.main(["evaluate", str(path), *map(str, options)]) == 0
        return capsys.readouterr().out

    return evaluate


def values(out):
    return {(x["model"], x["measure"]): x["value"] for x in json.loads(out)["results"]}


def test_pairs_with_a_white_in_each_row(evaluate):
    colour, first = colour_science(), RNG.uniform(20, 60, (12, 3))
    second, v = first + RNG.normal(size=(12, 3)), RNG.uniform(0.5, 3, 12)
    white = np.array([[94.81, 100, 107.33], [109.85, 100, 35.58]] * 6)
    labs = [colour.XYZ_to_Lab(x / 100, colour.XYZ_to_xy(white)) for x in (first, second)]
    expected = [
        colour.index_stress(colour.delta_E(*labs, method=m), v) for m in ("CIE 1976", "CIE 2000")
    ]
    for header, columns in (
        ("DV,X0,Y0,Z0,X1,Y1,Z1,X2,Y2,Z2", [v, white, first, second]),
        ("ΔV,L*1,a*1,b*1,L2,a₂,b_2", [v, *labs]),
    ):
        out = evaluate(header, np.column_stack(columns), "--format", "json")
        assert_close([values(out)[model, "stress"] for model in ("cielab", "ciede2000")], expected)
        [test], f = json.loads(out)["tests"], (expected[0] / expected[1]) ** 2
        assert_close(
            [test["f"], test["dof"], test["p_value"]],
            [f, 11, 2 * stats.f.sf(max(f, 1 / f), 11, 11)],
        )
    rows = np.column_stack([v, first, second])[::2]
    out = evaluate("dV,X1,Y1,Z1,X2,Y2,Z2", rows, "--white", "94.81,100,107.33", "--format", "json")
    e = np.linalg.norm(labs[0] - labs[1], axis=1)
    assert_close(values(out)["cielab", "stress"], colour.index_stress(e[::2], v[::2]))


def test_weights_and_centres(evaluate):
    rows = [["a", 1, 1, 1], ["a", 1, 4, 1], ["b", 1, 8, 2], ["c", 1, 9, 0]]
    found = values(evaluate("centre,dV,dE,weight", rows, "--format", "json"))
    assert_close(found["dE", "gamma_bar"], np.expm1(np.log([1, 4, 8, 8]).std()))
    assert_close(found["dE", "gamma_bar.shape_error"], np.log(2) / np.sqrt(2))
    assert_close(found["dE", "gamma_bar.scale_spread"], np.log(2))


def test_undefined_measures_are_null_and_explained(evaluate):
    rows = [[1.02, 1], [1.02, 0], [1.02, 3]]
    found = values(evaluate("dV,dE", rows, "--format", "json"))
    assert {measure for (_, measure), x in found.items() if x is None} == {
        "r_bar",
        "v_ab",
        "gamma_bar",
        "pf3",
    }
    out = evaluate("dV,dE", rows)
    assert "r_bar is undefined for dE: every ΔV is equal" in out
    assert "ΔE is 0 in row 3" in out


def test_ellipsoids(evaluate, tmp_path):
    tensors = [np.diag([1, 4, 9]), np.array([[2, 1, 0], [1, 3, 1], [0, 1, 5]])]
    rows = [[50, 10 * k, -5, *g[np.triu_indices(3)]] for k, g in enumerate(tensors)]
    header, options = "L*,a*,b*,g11,g12,g13,g22,g23,g33", ("--format", "json", "--model", "cielab")
    out = evaluate(header, rows, *options, "--model", "cie94", "--plot", tmp_path / "fit.png")
    assert_close(
        values(out)["cielab", "d_ev"], np.log([linalg.eigvalsh(g) for g in tensors]).std() / 2, 1e-8
    )
    assert json.loads(out)["tests"][0]["dof"] == 11
    assert (tmp_path / "fit.png").read_bytes().startswith(b"\x89PNG")
    assert round(values(evaluate(header, rows[:1], *options))["cielab", "pant"], 4) == 0.5063
    with pytest.raises(SystemExit, match="row 2: xy has no tensor"):
        evaluate(header, rows, "--model", "xy")


def test_macadam_against_independently_computed_values(capsys):
    expected = {
        "xy": (0.69615, 0.53912),
        "cielab": (0.64509, 0.60301),
        "cieluv": (0.47941, 0.43624),
        "ciede2000": (0.59727, 0.49820),
        "fmc1": (0.228655, 0.18892),  # by differentiating the line element
    }
    cli.main(
        [
            "evaluate",
            "--dataset",
            "macadam1942",
            "--format=json",
            *(f"--model={x}" for x in expected),
        ]
    )
    out, err = capsys.readouterr()
    for model, pair in expected.items():
        assert_close([values(out)[model, x] for x in ("d_ev", "d_ev.shape_error")], pair, 0, 5e-6)
    assert "FMC-1 was fitted to these very ellipses" in err


@pytest.mark.filterwarnings("error::UserWarning")
def test_characters_that_the_font_lacks_get_one_warning(evaluate, tmp_path):
    rows, plot = [[1, 2, 1], [2, 3, 5]], ("--plot", tmp_path / "fit.png")
    [warning] = [x for x in evaluate("dV,dE 赤,dE 青क", rows, *plot).splitlines() if "font" in x]
    assert warning.startswith("Warning: the plot's font lacks 'क', '赤', '青', ")
    assert "font" not in evaluate("dV,ΔE é,dE₀₀", rows, *plot)


def test_labels_stay_text(evaluate, tmp_path):
    label = r"=<b>$\x{_%&"
    table = f"dV,{label},dE", [[1, 2, 1], [2, 3, 5]], "--model", label, "--model", "dE"
    rows = list(csv.DictReader(io.StringIO(evaluate(*table, "--format", "csv"))))
    assert rows[0]["model"] == rows[-1]["model"] == f"'{label}"
    assert r"=\textless{}b\textgreater{}\$\textbackslash{}x\{\_\%\&" in evaluate(
        *table, "--format", "latex"
    )
    evaluate("dV,dE $\\x$", [[1, 2], [2, 3]], "--plot", tmp_path / "fit.svg")  # mathtext would fail
    assert r"dE $\x$" in (tmp_path / "fit.svg").read_text("utf-8")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--model", "cielab"], "not one that this table allows: dE"),
        (["--plot", "fit.gif"], "must end in"),
        (["--plot", "missing/fit.png"], "cannot write missing/fit.png"),
        (["--columns", "dV,what"], "--columns is incomplete"),
        (["--sheet", "one"], "no sheets"),
    ],
)
def test_bad_options_end_with_one_message(evaluate, options, message):
    with pytest.raises(SystemExit, match=f"^error: .*{message}"):
        evaluate("dV,dE", [[1, 2], [2, 3]], *options)


def test_latex_has_published_names_and_only_what_pdflatex_can_set(evaluate):
    rows = [[1, 2, 1, 50, 0, 0, 51, 1, 1], [2, 3, 5, 50, 0, 0, 53, 1, 2]]
    out = evaluate("dV,ΔE′ grün,dE 色,L1,a1,b1,L2,a2,b2", rows, "--format=latex")
    assert out.isascii()
    assert "CIELAB & CIEDE2000 & $\\Delta$E$'$ gr\\\"{u}n & dE {[}U+8272]" in out
    assert all(f"\n{x} & " in out for x in ("STRESS", "$V_{AB}$", r"$\bar{\gamma}$", r"\={r}"))


def test_a_legacy_code_page(tmp_path):
    def run(*flags):
        code = "from colormeasures.cli import main; main()"
        environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
        command = [sys.executable, "-c", code, "evaluate", *flags]
        return subprocess.run(command, env=environment, capture_output=True, check=True).stdout

    (tmp_path / "a.csv").write_text("dV,ΔE00\n1,2\n2,3\n", "utf-8")
    assert b"--intervals" in run("--help")
    assert "\nΔE00,stress,".encode() in run(tmp_path / "a.csv", "--format=csv")


def test_continuous_measures_name_their_coordinates(evaluate):
    rows = [[0.2, 0.47, 2, 1, 40], [0.22, 0.5, 3, 1, 70]]
    assert "measures are taken in u′v′" in evaluate("u',v',a,b,angle", rows)
    assert "STRESS in u$'$v$'$ &" in evaluate("u',v',a,b,angle", rows, "--format=latex")
