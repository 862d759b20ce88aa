"""The docs' commands and instructions work. pytest runs their Python examples by itself."""

import doctest
import re
import shlex

import pytest
from checkout import Checkout
from support import ROOT

from colormeasures import cli
from colormeasures._outputs.tables import read

PAGES = {
    path: path.read_text("utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}
EXAMPLES = re.findall(r"```console\n\$ colormeasures (.*)\n([^`]*)```", "".join(PAGES.values()))


@pytest.mark.parametrize(("command", "shown"), EXAMPLES, ids=[command for command, _ in EXAMPLES])
def test_commands_print_what_is_shown(command, shown, capsys, monkeypatch):
    monkeypatch.chdir(ROOT)
    assert cli.main(shlex.split(command)) == 0
    out = capsys.readouterr().out
    assert doctest.OutputChecker().check_output(shown, out, doctest.ELLIPSIS), out


def test_links_lead_to_files():
    links = [
        page.parent / x for page, text in PAGES.items() for x in re.findall(r"\]\(([^)#]+)", text)
    ]
    assert links
    assert not [link for link in links if not link.exists()]


def test_the_readme_has_the_audits_outcome():
    audit = (ROOT / "results/audit.md").read_text("utf-8")
    readme = " ".join(PAGES[ROOT / "README.md"].split())
    assert re.search(r"\d+ misprints", audit)[0] in readme
    for headline in re.findall(r"^### (.*)", audit.partition("## New results")[0], re.M):
        assert headline in readme


def test_adding_a_figure_as_described(tmp_path):
    checkout = Checkout.fresh(tmp_path)
    anchors = {
        "workflow/config.yaml": "  fig1_ellipse:",
    }
    for name, text in re.findall(
        r"`([\w/.]+)`:\n\n```\w+\n([^`]*)```", PAGES[ROOT / "docs/figures.md"]
    ):
        if name in anchors:
            checkout.edit(name, anchors[name], text + anchors[name])
        else:
            with (tmp_path / name).open("a", encoding="utf-8") as file:
                file.write(text)
    shard = "results/crosscheck/fig11_demo.25-points.30-digits.1-of-1.parquet"
    checkout.run("figures/fig11_demo.png", shard)
    assert [row["passed"] for row in read(tmp_path / shard).rows] == [True] * 25
