"""What Snakemake's users expect of a workflow."""

import re

import pytest
import yaml
from checkout import Checkout
from support import CONFIG, ROOT

from colormeasures import cli
from colormeasures._outputs.tables import read

PARENT = """
module paper:
    snakefile: {snakefile!r}
    prefix: "out/paper"
    {config}

use rule * from paper as paper_*
"""


def test_the_rules_read_as_a_table_of_contents(fresh):
    listed = dict(re.findall(r"^(\w+)(?: \((.*)\))?$", fresh.run("--list-rules"), re.M))
    assert all(listed.values())
    assert {"all", "figures", "crosscheck", "macadam", "tables", "audit"} < set(listed)
    for name in CONFIG["figures"]:
        assert listed[name].startswith(f"Figure {name.split('_')[0][3:]}")


def test_the_linter_only_advises_conda(fresh):
    advice = set(re.findall(r"^ +\* (.*):$", fresh.run("--lint", fails=True), re.M))
    assert advice == {"Specify a conda environment or container for each rule."}


def parent(folder, config):
    (folder / "Snakefile").write_text(
        PARENT.format(snakefile=str(ROOT / "Snakefile"), config=config)
    )
    return Checkout(folder)


def test_as_a_module_with_a_prefix_and_a_shared_config(tmp_path):
    (tmp_path / "mine.csv").write_text("dV,dE\n1,1\n1,4\n")
    config = {
        "samples": ["the user's own key"],
        "crosscheck": 2,
        "figures": {"fig2_continuous": {"delta_max": 0.5}},
        "tables": {"mine": {"path": "mine.csv"}},
    }
    parent(tmp_path, f"config: {config}").run("paper_all")
    assert {path.name for path in tmp_path.iterdir()} == {
        ".snakemake",
        "Snakefile",
        "mine.csv",
        "out",
    }
    results = tmp_path / "out/paper/results"
    assert read(results / "fig2_continuous.parquet").curve("circle", "cv")[0][-1] == 0.5
    assert "tables/mine" in (results / "report.html").read_text("utf-8")


def test_as_a_module_without_a_config(tmp_path):
    assert parent(tmp_path, "").pending("paper_fig1_ellipse") == {
        "out/paper/results/fig1_ellipse.parquet"
    }


def test_the_version_is_the_cited_one(capsys):
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_bytes())
    with pytest.raises(SystemExit):
        cli.main(["--version"])
    assert capsys.readouterr().out == f"colormeasures {citation['version']}\n"
    assert [set(author) for author in citation["authors"]] == [{"name"}]
