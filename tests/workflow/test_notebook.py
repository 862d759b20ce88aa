"""In a notebook, and under other settings that a caller hands down."""

import shutil
import subprocess
import sys
from types import SimpleNamespace

import pytest
from support import ROOT

from colormeasures import cli
from colormeasures.evaluation import Results, evaluate

EXAMPLE = str(ROOT / "docs/example.csv")
# A backend that Matplotlib cannot find, as Jupyter's is in an environment without Jupyter.
SETTINGS = {"MPLBACKEND": "absent", "PYTHONSAFEPATH": "1", "PIP_USER": "1"}


@pytest.fixture
def handed_down(monkeypatch):
    for name, value in SETTINGS.items():
        monkeypatch.setenv(name, value)


def test_the_jobs(fresh, handed_down):
    fresh.run("figures/fig1_ellipse.pdf")
    assert (fresh.path / "figures/fig1_ellipse.pdf").read_bytes().startswith(b"%PDF")


def test_the_command(tmp_path, handed_down):
    command = sys.executable, "-c", "from colormeasures.cli import main; main()"
    subprocess.run([*command, "evaluate", EXAMPLE, "--plot", tmp_path / "a.pdf"], check=True)
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.skipif(not shutil.which("make"), reason="make is not installed")
def test_the_makefile(handed_down):
    recipe = 'shown:\n\t@echo "$$MPLBACKEND,$$PYTHONSAFEPATH,$$PIP_USER"\n'
    command = "make", "--silent", "-f", ROOT / "Makefile", "-f", "-", "shown"
    assert subprocess.check_output(command, input=recipe, text=True) == "agg,,0\n"


def test_the_library_keeps_the_backend_and_colour_sciences_filter(tmp_path, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "svg")
    program = f"""
import os, warnings
from colormeasures import cli
cli.main(["evaluate", {EXAMPLE!r}, "--plot", {str(tmp_path / "a.png")!r}])
import colour, matplotlib
assert matplotlib.get_backend() == os.environ["MPLBACKEND"] == "svg"
colour.utilities.runtime_warning("hidden")
warnings.warn("shown")
"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert "shown" in run.stderr
    assert "hidden" not in run.stderr


def shown(results):
    texts = []
    results._repr_pretty_(SimpleNamespace(text=texts.append), cycle=False)
    return "".join(texts)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_cell_shows_what_the_command_prints(capsys):
    cli.main(["evaluate", EXAMPLE, "--two-step", "--intervals"])
    results = evaluate(EXAMPLE, two_step=True, intervals=True)
    assert shown(results) + "\n" == capsys.readouterr().out
    assert repr(results) == repr(list(results)) == shown(Results(results))


@pytest.mark.parametrize(
    "change",
    [
        lambda results: results.extend(evaluate(EXAMPLE, "cmc")),
        lambda results: results.pop(),
        lambda results: results.reverse(),
        lambda results: results[0].update(model="mine"),
    ],
)
def test_a_list_that_has_changed_is_shown_as_a_list(change):
    results = evaluate(EXAMPLE)
    assert shown(results).startswith("Read as")
    change(results)
    assert shown(results) == repr(list(results))
