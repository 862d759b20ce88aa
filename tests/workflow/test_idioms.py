"""What Snakemake's users expect of a workflow."""

import re
import sys

import pytest
import yaml
from support import CONFIG, ROOT

from colormeasures import cli
from rulekit import run


def test_the_rules_read_as_a_table_of_contents(fresh):
    listed = dict(re.findall(r"^(\w+)(?: \((.*)\))?$", fresh.run("--list-rules"), re.M))
    assert all(listed.values())
    assert {"all", "figures", "crosscheck", "macadam", "tables", "audit"} < set(listed)
    for name in CONFIG["figures"]:
        assert listed[name].startswith(f"Figure {name.split('_')[0][3:]}")


def test_the_linter_only_advises_conda(fresh):
    advice = set(re.findall(r"^ +\* (.*):$", fresh.run("--lint", fails=True), re.M))
    assert advice == {"Specify a conda environment or container for each rule."}


def test_the_version_is_the_cited_one(capsys):
    citation = yaml.safe_load((ROOT / "CITATION.cff").read_bytes())
    with pytest.raises(SystemExit):
        cli.main(["--version"])
    assert capsys.readouterr().out == f"colormeasures {citation['version']}\n"
    assert [set(author) for author in citation["authors"]] == [{"name"}]


def test_windows_is_sent_to_wsl(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "fcntl", None)
    with pytest.raises(ValueError, match="needs WSL"):
        run.lock(tmp_path / "lock")
    monkeypatch.setattr(sys, "platform", "win32")
    with pytest.raises(SystemExit, match="needs WSL"):
        cli.main(["reproduce", "--directory", str(tmp_path)])
