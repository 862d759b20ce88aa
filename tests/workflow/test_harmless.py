"""The workflow changes no file that it did not make."""

import pytest
from checkout import Checkout, snapshot

MINE = (
    "results/tables/observers.parquet",
    "results/crosscheck/notes.parquet",
    "results/fig1_ellipse.old.parquet",
    "results/report.docx",
    "results/macadam.xlsx",
    "figures/tables/photo.jpg",
    "figures/fig1_ellipse.tiff",
    "logs/mine.log",
    "elsewhere/target.txt",
)


@pytest.fixture
def own(tmp_path):
    for name in MINE:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text("mine")
    for link in "results/audit.txt", "figures/fig1_ellipse.svg":
        (tmp_path / link).symlink_to(tmp_path / MINE[-1])
    return Checkout(tmp_path)


@pytest.mark.parametrize("option", ["-n", "--list-rules", "--summary", "--dag"])
def test_reading_the_snakefile_changes_nothing(own, option):
    before = snapshot(own.path)
    own.reproduce(option)
    assert snapshot(own.path) == before


def test_a_home_folder_that_cannot_be_written(own):
    """A file in its place stops root too."""
    home = str(own.path / "logs/mine.log")
    assert "figures/fig1_ellipse.pdf" in own.reproduce("-n", HOME=home, XDG_CACHE_HOME="")


def test_a_dry_run_in_a_fresh_clone_changes_nothing(fresh):
    before = snapshot(fresh.path)
    assert "figures/fig1_ellipse.pdf" in fresh.pending()
    assert snapshot(fresh.path) == before


def test_a_run_touches_only_its_outputs_and_logs(own):
    before = snapshot(own.path)
    own.reproduce("figures/fig1_ellipse.png")
    after = snapshot(own.path)
    assert {name for name in before | after if before.get(name) != after.get(name)} == {
        *(f"figures/fig1_ellipse.{kind}" for kind in ("pdf", "svg", "png")),
        *(f"logs/{rule}/fig1_ellipse.log" for rule in ("table", "plot")),
        "results/fig1_ellipse.parquet",
    }


def test_a_users_table_is_never_an_output(own):
    (own.path / "link.parquet").symlink_to(own.path / MINE[0])
    before = snapshot(own.path)
    tables = {"Observers": {"path": MINE[0]}, "linked": {"path": "results/../link.parquet"}}
    output = own.reproduce("--config", f"tables={tables}", fails=True)
    for name in tables:
        assert f"config.tables.{name}.path: the workflow would write over" in output
    assert snapshot(own.path) == before
