"""What a full run leaves."""

import os
import re
import shutil
import subprocess
import sys

import numpy as np
import pyarrow.parquet as pq
import pytest
from checkout import Checkout
from PIL import Image
from support import CONFIG, ROOT

from colormeasures._outputs.style import save
from colormeasures._outputs.tables import read
from colormeasures.paper.plots import fig7_ellipsoid

PIXELS = 20  # that may differ, in an image of half the size


def test_the_committed_summaries_are_current(built):
    made = [*built.path.glob("results/*.md"), *built.path.glob("results/*.tex")]
    assert len(made) >= 4
    for path in made:
        committed = (ROOT / "results" / path.name).read_text("utf-8")
        assert path.read_text("utf-8") == committed, f"run make, and commit results/{path.name}"


def changed_pixels(first, second):
    """How many differ by more than another renderer's antialiasing would."""
    a, b = (np.asarray(Image.open(x).convert("RGB").reduce(2), dtype=int) for x in (first, second))
    return (abs(a - b).max(axis=-1) > 64).sum() if a.shape == b.shape else np.inf


def test_the_committed_images_are_current(built):
    made = list(built.path.glob("figures/*.png"))
    assert len(made) > len(CONFIG["figures"])
    for path in made:
        changed = changed_pixels(path, ROOT / "figures" / path.name)
        assert changed <= PIXELS, f"run make, and commit figures/{path.name}"


def test_one_curve_drawn_a_little_high_is_no_rendering_difference(built, tmp_path):
    table = read(built.path / "results/fig7_ellipsoid.parquet")
    for row in table.select(case="delta_23=0", measure="v_ab"):
        row["value"] *= 1.02
    save(fig7_ellipsoid.draw, table, [tmp_path / "high.png"])
    assert changed_pixels(tmp_path / "high.png", ROOT / "figures/fig7_ellipsoid.png") > PIXELS


def test_make_prints_a_line_a_job_and_ends_with_the_report(built):
    lines = built.output.splitlines()
    assert len(lines) <= 78  # make adds two when it sets up
    progress = [line for line in lines if line.startswith("[")]
    assert progress[-1].startswith(f"[{len(progress)}/{len(progress)}]")
    checks = read(built.path / "results/crosscheck.parquet").rows
    assert f"Cross-check: {len(checks)} values agree" in built.output
    share = max(row["error"] / row["tolerance"] for row in checks)
    assert f"share of its tolerance that an error uses is {share:.0%}." in built.output
    assert lines[-1] == "Report: results/report.html"


def test_every_figure_has_its_files_and_25_checked_points_a_curve(built):
    checks = read(built.path / "results/crosscheck.parquet")
    for name in CONFIG["figures"]:
        table = read(built.path / f"results/{name}.parquet")
        assert list(table.rows[0]) == ["case", "measure", table.metadata["abscissa"], "value"]
        assert (
            pq.read_schema(built.path / f"results/{name}.parquet").metadata[b"format_version"]
            == b"1"
        )
        assert table.metadata["parameters"] == CONFIG["figures"][name]
        pdf = (built.path / f"figures/{name}.pdf").read_bytes()
        assert b"/FontFile2" in pdf
        assert b"/Type3" not in pdf
        assert (built.path / f"figures/{name}.png").read_bytes().startswith(b"\x89PNG")
        for case, measure in table.distinct("case", "measure"):
            plotted = table.curve(case, measure)[0]
            checked = {row["x"] for row in checks.select(figure=name, case=case, measure=measure)}
            assert len(checked) == min(25, len(plotted))
            assert {plotted[0], plotted[-1]} <= checked


def test_the_wheel_gives_the_same_bytes_on_one_core_with_another_matplotlibrc(built, tmp_path):
    def pip(*arguments):
        subprocess.run([sys.executable, "-m", "pip", "--quiet", *arguments], check=True)

    pip("wheel", "--no-deps", "--no-build-isolation", "--no-index", "--wheel-dir", tmp_path, ROOT)
    pip(
        "install", "--no-deps", "--no-index", "--target", tmp_path / "site", *tmp_path.glob("*.whl")
    )
    (tmp_path / "rc").write_text(
        "font.size: 20\ntext.usetex: True\nsavefig.bbox: tight\nbackend: TkAgg\n"
    )
    environment = os.environ | {
        "PYTHONPATH": str(tmp_path / "site"),
        "MATPLOTLIBRC": str(tmp_path / "rc"),
    }
    command = [
        tmp_path / "site/bin/colormeasures",
        "reproduce",
        "--cores",
        "1",
        "--directory",
        "out put",
    ]
    run = subprocess.run(
        [*command, "-p"], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stderr
    assert str(tmp_path / "site/colormeasures/workflow/scripts") in run.stderr
    assert Checkout(tmp_path / "out put").checksums() == built.checksums()


def test_the_manuals_lines_read_a_curve(built):
    [lines] = re.findall(
        r"```python\n(import pyarrow[^`]*)", (ROOT / "docs/figures.md").read_text("utf-8")
    )
    check = "assert f'{curve[0.9]:.5f}' == '0.47628'"
    built.run(program=("-c", lines + check))


def test_snakemakes_own_report(copy):
    copy.run("--report", "report.html")
    page = (copy.path / "report.html").read_text("utf-8")
    for text in "Figures", "Experiments", "Audit", "What sampling only two directions does":
        assert text in page


@pytest.mark.parametrize("width", [1280, 375])
def test_the_report_in_a_browser(built, width):
    browser = next(
        filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None
    )
    if not browser:
        pytest.skip("no Chromium on the PATH, so the report was not tested in a browser")
    from playwright.sync_api import sync_playwright

    claims, requests = read(built.path / "results/audit.parquet"), []
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=browser)
        page = chromium.new_page(viewport={"width": width, "height": 800}, offline=True)
        page.on("request", lambda request: requests.append(request.url))
        page.goto((built.path / "results/report.html").as_uri())
        assert [url for url in requests if not url.startswith("data:")] == [page.url]
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
        if width > 1000:  # the outcome and the abstract's claims fill the first screen
            box = page.locator("#summary").bounding_box()
            assert box["y"] + box["height"] < 800
        page.evaluate("document.querySelectorAll('details').forEach(x => x.open = true)")
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        own = claims.select(addition=False)
        assert page.locator("#claims .claim:visible").count() == len(own)
        typeset = page.locator("#claims .claim:has(math)").count()
        assert typeset == sum(bool(row["printed_tex"]) for row in own) >= 132
        assert not re.findall(
            r"\\[a-zA-Z]+|\bd_ev\b|V_AB|\{\"",
            "".join(page.locator("#summary, #findings, #figures").all_inner_texts())
            + "".join(page.locator("math").all_text_contents()),
        )
        with page.expect_download() as download:
            page.click("text=fig2_continuous.csv")
        assert download.value.path().read_text().startswith("case,measure,delta,value\n")


def test_a_users_table_is_scored_escaped_and_cached(copy):
    (data := copy.path / "mes données.csv").write_text("dV;dE <script>x</script>\n1;1\n1;4\n")
    copy.edit("workflow/config.yaml", "tables: {}", "tables: {mine: {path: mes données.csv}}")
    copy.run()
    [row] = read(copy.path / "results/tables/mine.parquet").select(measure="cv")
    assert row["value"] == pytest.approx(0.6)
    page = (copy.path / "results/report.html").read_text("utf-8")
    assert "dE &lt;script&gt;" in page
    assert "<script" not in page + (copy.path / "results/tables/mine.md").read_text(
        "utf-8"
    ).replace(r"\<", "")
    assert not copy.pending()
    data.write_text("dV;dE\n1;1\n1;5\n")
    os.utime(data, (1, 1))
    assert copy.pending() == {
        "results/tables/mine.parquet",
        "figures/tables/mine.pdf",
        "results/report.html",
    }
