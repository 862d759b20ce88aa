"""The workflow as a module of another. Its one full run also does without vector extensions."""

import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from checkout import Checkout
from support import CONFIG, ROOT

from colormeasures._outputs.tables import read
from colormeasures.audit.report import report

pytestmark = pytest.mark.xdist_group("built")
FEATURES = np.show_config("dicts")["SIMD Extensions"].get("found", [])
NO_VECTOR_EXTENSIONS = {"NPY_DISABLE_CPU_FEATURES": " ".join(FEATURES)}
PARENT = """
module paper:
    snakefile: {snakefile!r}
    prefix: "out/paper"
    {config}

use rule * from paper as paper_*
"""


def parent(folder, config):
    (folder / "Snakefile").write_text(
        PARENT.format(snakefile=str(ROOT / "Snakefile"), config=config)
    )
    return Checkout(folder)


@pytest.fixture(scope="session")
def used(tmp_path_factory):
    """The parent's folder after a full run."""
    folder = tmp_path_factory.mktemp("parent")
    (folder / "mine.csv").write_text("dV,dE\n1,1\n1,4\n")
    config = {
        "samples": ["the user's own key"],
        "crosscheck": 2,
        "figures": {"fig2_continuous": {"delta_max": 0.5}},
        "tables": {"mine": {"path": "mine.csv"}},
    }
    parent(folder, f"config: {config}").run("paper_all", **NO_VECTOR_EXTENSIONS)
    return folder


def test_as_a_module_with_a_prefix_and_a_shared_config(used):
    assert {path.name for path in used.iterdir()} == {".snakemake", "Snakefile", "mine.csv", "out"}
    results = used / "out/paper/results"
    assert read(results / "fig2_continuous.parquet").curve("circle", "cv")[0][-1] == 0.5
    report = (results / "report.html").read_text("utf-8")
    assert "tables/mine" in report
    assert report.count("la = 4.07 cd/m²") == 2  # of the ranking, and of MacAdam's ellipses


def test_the_report_marks_only_a_figure_with_other_parameters(built, used):
    marked = r'(?s)<figure id="(\w+)">(?:(?!</figure>).)*our defaults: (.*?)\. The audit uses'
    usual, changed = (x / "results/report.html" for x in (built.path, used / "out/paper"))
    assert "our defaults" not in usual.read_text("utf-8")
    assert re.findall(marked, changed.read_text("utf-8")) == [
        ("fig2_continuous", "delta_max is 0.5, not 0.99")
    ]


def test_it_knows_the_papers_parameters_even_if_the_defaults_are_edited(built):
    figures = CONFIG["figures"]
    edited = figures | {"fig3_discrete": figures["fig3_discrete"] | {"delta_gamma": 0.5}}
    page = report(CONFIG | {"figures": edited}, dict.fromkeys(figures, ""), [], built.path, edited)
    assert re.findall(r"our defaults: (.*?)\. The", page) == ["delta_gamma is 0.5, not 0.9"]


def test_as_a_module_without_a_config(tmp_path):
    assert parent(tmp_path, "").pending("paper_fig1_ellipse") == {
        "out/paper/results/fig1_ellipse.parquet"
    }


def test_under_a_prefix_of_the_shell_and_with_an_odd_path_to_python(tmp_path):
    (tmp_path / "a b=c").symlink_to(sys.prefix)
    python = tmp_path / "a b=c" / Path(sys.executable).relative_to(sys.prefix)
    parent(tmp_path, "").edit("Snakefile", "module", 'shell.prefix("nice ")\nmodule')
    target = "out/paper/figures/fig1_ellipse.pdf"
    run = subprocess.run(
        [python, "-m", "snakemake", "--cores=1", "--printshellcmds", target],
        cwd=tmp_path,
        env=os.environ | {"MPLBACKEND": "absent", "PYTHONSAFEPATH": "1"},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stderr
    assert str(python) in run.stderr
    assert (tmp_path / target).read_bytes().startswith(b"%PDF")


def test_no_committed_file_depends_on_numpys_vector_extensions(built, used, fresh):
    plain, usual = Checkout(used / "out/paper").checksums(), built.checksums()
    overridden = "figures/fig2_continuous.png"  # the parent's config changes it
    fresh.run("--forceall", overridden, **NO_VECTOR_EXTENSIONS)
    plain[overridden] = fresh.checksums()[overridden]
    committed = [name for name in usual if name.endswith((".md", ".tex", ".png"))]
    assert [name for name in committed if plain[name] != usual[name]] == []
