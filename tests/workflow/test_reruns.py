"""A change reruns what depends on it, and nothing else."""

import re

import pytest
from support import CONFIG

TABLES = {f"results/{name}.parquet" for name in CONFIG["figures"]}
PLOTS = {f"figures/{name}.pdf" for name in [*CONFIG["figures"], "macadam", "ranking"]}
REPORT = {"results/report.html"}


def test_a_second_run_does_nothing_and_ends_with_the_report(built):
    output = built.reproduce()
    assert "Nothing to be done" in output
    assert output.splitlines()[-1] == "Report: results/report.html"


def test_a_parameter(copy):
    copy.edit("workflow/config.yaml", "apart_deg: 60", "apart_deg: 50")
    assert copy.pending("figures") == {"results/fig3_discrete.parquet", "figures/fig3_discrete.pdf"}


@pytest.mark.parametrize(
    ("module", "figures"),
    [
        ("geometric", ["fig5", "fig8"]),
        (
            "_numerics/special",
            ["fig2", "fig4", "fig4b", "fig5", "fig6", "fig7", "fig8", "fig9", "fig10"],
        ),
    ],
)
def test_a_library_module(copy, module, figures):
    copy.edit(
        f"src/colormeasures/{module}.py", "\nfrom colormeasures", "\n# changed\nfrom colormeasures"
    )
    pending = copy.pending()
    assert pending & TABLES == {name for name in TABLES if name[8:].split("_")[0] in figures}
    assert {"results/audit.parquet", "results/macadam.parquet"} <= pending


def test_a_plot_or_the_style_recomputes_no_table(copy):
    copy.edit("src/colormeasures/paper/plots/fig3_discrete.py", "page(7.5)", "page(8)")
    assert copy.pending() == {"figures/fig3_discrete.pdf"} | REPORT
    copy.edit("src/colormeasures/_outputs/style.mplstyle", "font.size: 9", "font.size: 8")
    assert copy.pending() == PLOTS | REPORT


def test_a_journals_style_draws_again_and_computes_no_table(copy):
    same = "figures={fig9_sensitivity: {delta_max: 0.9}}"  # Snakemake moves it to the front
    style = "--config", "style={width_cm: 8.4, additions: false}", same
    assert copy.pending(*style) == {f"figures/{name}.pdf" for name in CONFIG["figures"]} | REPORT
    assert "lower panel" in (copy.path / "results/report.html").read_text("utf-8")
    copy.run(*style)
    page = (copy.path / "results/report.html").read_text("utf-8")
    assert "lower panel" not in page
    assert re.findall(r'<figure id="(fig\w+)"', page) == list(CONFIG["figures"])
    for name in CONFIG["figures"]:
        pdf = (copy.path / f"figures/{name}.pdf").read_bytes()
        points = float(re.search(rb"/MediaBox \[ 0 0 (\S+)", pdf)[1])
        assert points / 72 * 2.54 == pytest.approx(8.4)


@pytest.mark.parametrize(("package", "tables"), [("numpy", TABLES), ("matplotlib", set())])
def test_a_dependencys_version(copy, package, tables):
    (info := copy.path / f"src/{package}-99.dist-info").mkdir()
    (info / "METADATA").write_text(f"Name: {package}\nVersion: 99\n")
    pending = copy.pending()
    assert pending & TABLES == tables
    assert pending >= PLOTS


def test_a_users_formula_is_an_input(copy):
    (copy.path / "my.py").write_text("def f(a, b, white):\n    return abs(a - b).sum(axis=1)\n")
    table = "{mine: {path: docs/example.csv, models: ['my.py:f', 'cmc:l=1']}}"
    copy.edit("workflow/config.yaml", "tables: {}", f"tables: {table}")
    assert "my.py" in copy.run("results/tables/mine.md").partition("input: ")[2].splitlines()[0]
    assert not copy.pending("results/tables/mine.md")
    copy.edit("my.py", "sum", "max")
    assert copy.pending("results/tables/mine.md") == {"results/tables/mine.parquet"}
