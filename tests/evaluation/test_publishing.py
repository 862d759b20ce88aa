"""Labels, the plot and the LaTeX table, from the shell and from Python alike."""

import csv
import io
import json
import re
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from support import ROOT, prose, value

from colormeasures import InputError, cli
from colormeasures._outputs import style
from colormeasures.evaluation import evaluate
from colormeasures.evaluation.output import overlay_plot

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
EXAMPLE = str(ROOT / "docs/example.csv")
ODD = "$k_L$ = 2 & 50%", "=1+1"


@pytest.fixture
def command(capsys):
    def command(*arguments):
        assert cli.main(["evaluate", *map(str, arguments)]) == 0
        return capsys.readouterr().out

    return command


@pytest.mark.parametrize(
    ("source", "kind"),
    [
        ({"table": EXAMPLE}, "pdf"),
        ({"dataset": "macadam1942"}, "svg"),
        ({"dataset": "bfd-p"}, "PNG"),
    ],
)
def test_python_gives_the_plot_and_the_table_of_the_command(source, kind, command, tmp_path):
    flags = [f"--dataset={source['dataset']}" if "dataset" in source else EXAMPLE, "--intervals"]
    flags += "--model=cmc:l=1", "--label=Old", "--model=ciede2000", "--label=New", "--parts"
    printed = command(*flags, "--format=latex", "--plot", tmp_path / f"a.{kind}")
    models = {"Old": "cmc:l=1", "New": "ciede2000"}
    with matplotlib.rc_context({"font.size": 30}):  # as a notebook may have set it
        results = evaluate(
            models=models, intervals=True, parts=True, plot=f"{tmp_path}/b.{kind}", **source
        )
    assert (tmp_path / f"a.{kind}").read_bytes() == (tmp_path / f"b.{kind}").read_bytes()
    results.clear()
    assert results.to_latex() == printed


@pytest.mark.parametrize(
    ("plot", "message"),
    [
        ("a.jpg", "must end in .pdf"),
        ("", "must end in .pdf"),
        ("data.svg", "is the table itself"),
        ("absent/a.pdf", "cannot write"),
    ],
)
def test_a_plot_has_the_checks_of_the_command(plot, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (table := tmp_path / "data.svg").write_text("dV,dE\n1,1\n2,3\n")
    with pytest.raises(InputError, match=message):
        evaluate(table, plot=plot)
    assert [x.read_text() for x in tmp_path.iterdir()] == ["dV,dE\n1,1\n2,3\n"]


def test_a_glyph_that_the_font_lacks_is_warned_of(tmp_path):
    with pytest.warns(UserWarning, match="font lacks '中'"):
        evaluate({"dV": [1, 2], "dE 中": [1, 3]}, plot=tmp_path / "a.png")


def test_a_label_goes_to_the_model_before_it(command):
    models = "cielab", "cmc", "cie94", "cmc"
    flags = [
        "--model=cielab",
        "--model=cmc",
        "--intervals",
        "--label=A",
        "--model=cie94",
        "--model=cmc",
    ]
    rows = json.loads(command(EXAMPLE, *flags, "--format=json"))["results"]
    found = {x["model"]: x["value"] for x in rows if x["measure"] == "stress"}
    assert list(found) == ["cielab", "A", "cie94", "cmc"]
    assert list(found.values()) == [evaluate(EXAMPLE, x)[0]["value"] for x in models]
    assert re.search(r"measure +cielab +A +cie94 +cmc\n", command(EXAMPLE, *flags))
    assert "& CIELAB & A & CIE94 & CMC(2:1) " in command(EXAMPLE, *flags, "--format=latex")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--label=A --model=cmc", "needs a --model of its own before it"),
        ("--model=cmc --label=A --label=B", "--label B needs a --model"),
        ("--model=cmc --label=", "is empty"),
        ("--model=cmc --label=A --model=cie94 --label=A", "two models would be shown as 'A'"),
        ("--model=cmc --label=cie94 --model=cie94", "shown as 'cie94'"),
        ("--model=cie94 --model=cmc --label=CIE94", "shown as 'CIE94'"),
    ],
)
def test_a_label_without_a_model_or_of_another_is_refused(flags, message, capsys):
    with pytest.raises(SystemExit) as caught:
        cli.main(["evaluate", EXAMPLE, *flags.split()])
    printed = capsys.readouterr()
    assert message in f"{caught.value} {printed.err}"
    assert not printed.out


def test_a_model_may_get_its_own_title_and_a_column_a_label(command, tmp_path):
    assert " CIE94\n" in command(EXAMPLE, "--model=cie94", "--label=CIE94")
    (tmp_path / "a.csv").write_text("dV,dE\n1,1\n2,3\n")
    assert "& Mine " in command(tmp_path / "a.csv", "--model=dE", "--label=Mine", "--format=latex")


def test_a_function_with_one_of_our_titles_keeps_its_own_column_in_print():
    def CIELAB(a, b, white):
        return np.linalg.norm(a - b, axis=-1)

    results = evaluate(EXAMPLE, [CIELAB, "cielab"])
    theirs, ours = (value(results, "stress", model=x) for x in ("CIELAB", "cielab"))
    assert "& CIELAB$'$ & CIELAB " in results.to_latex()
    assert f"STRESS & {theirs:.6f} & {ours:.6f} " in results.to_latex()


@pytest.fixture
def drawn(monkeypatch):
    """The figures that are saved."""
    figures, draw = [], overlay_plot.draw
    monkeypatch.setattr(overlay_plot, "draw", lambda x: figures.append(draw(x)) or figures[-1])
    return figures


def test_a_label_is_text(command, drawn, tmp_path):
    flags = EXAMPLE, "--model=ciede2000", "--label", ODD[0], "--model=cielab", "--label", ODD[1]
    latex = command(*flags, "--format=latex", "--plot", tmp_path / "a.png")
    assert r"measure & \$k\_L\$ = 2 \& 50\% & =1+1 \\" in latex
    rows = list(csv.DictReader(io.StringIO(command(*flags, "--format=csv"))))
    assert {row["model"] for row in rows} == {ODD[0], "'=1+1"}
    assert rows[-1]["against"] == "'=1+1"
    with style.style(), matplotlib.rc_context({"svg.fonttype": "none"}):
        drawn[0].savefig(svg := io.BytesIO(), format="svg")
    assert set(ODD) <= set(ElementTree.fromstring(svg.getvalue()).itertext())


@pytest.mark.parametrize("dataset", ["macadam1942", "witt"])
def test_a_label_is_not_taken_for_a_part_of_the_plot(dataset, drawn, tmp_path):
    for labels in ("observed", "spectrum"), ("a", "b"):
        models = dict(zip(labels, ["cieluv", "cielab"]))
        evaluate(dataset=dataset, models=models, plot=tmp_path / "a.png")
    assert {x.get_title("left") for x in drawn[0].axes} == {"observed", "spectrum"}
    pictures = []
    for figure in drawn:
        for axes in figure.axes:
            axes.set_title("", loc="left")
        figure.savefig(png := io.BytesIO(), format="png", dpi=40)
        pictures.append(matplotlib.image.imread(io.BytesIO(png.getvalue())))
    np.testing.assert_allclose(*pictures, atol=0.3)


def test_the_manuals_way_from_a_notebook_to_a_paper(tmp_path, monkeypatch):
    page = (ROOT / "docs/comparing.md").read_text("utf-8")
    [example] = re.findall(r"```python\n([^`]*to_latex[^`]*)```", page)
    monkeypatch.chdir(tmp_path)
    exec(example, names := {})

    def stress(pairs, power):
        e, v, w = pairs["dE ciede2000"] ** power, pairs["dV"], pairs["weight"]
        return np.sqrt(1 - (w @ (e * v)) ** 2 / (w @ e**2) / (w @ v**2))

    best = min(np.arange(0.3, 1.5, 1e-3), key=lambda x: stress(names["training"], x))
    assert names["best"] == pytest.approx(best, abs=1e-3)
    plain, tuned = (stress(names["held_out"], x) for x in (1, names["best"]))
    assert set(names["held_out"]["subset"]) == {"Leeds", "RIT-DuPont", "Witt"}
    sentence = f"The power is {best:.2f}, which lowers STRESS from {plain:.3f} to {tuned:.3f}"
    assert sentence in prose("docs/comparing.md")
    table = (tmp_path / "scores.tex").read_text()
    assert re.search(
        rf"Power {best:.2f} & CIEDE2000 .*\n.*\nSTRESS & {tuned:.6f} .* {plain:.6f}", table
    )
    assert (tmp_path / "fit.pdf").read_bytes().startswith(b"%PDF")
