"""What a user wrote or stored with a release keeps working.

Release 5e30127 made the files in `stored` that are numbered 1, and e406e6d those numbered 2.
"""

import json
import shutil
import subprocess
import sys

import pyarrow.parquet as pq
import pytest
import yaml
from colormeasures.evaluation.plots import overlay
from support import ROOT

from colormeasures._outputs import tables
from colormeasures.evaluation.output import formats, stored
from colormeasures.paper.plots import fig5_transformed, fig6_coordinates
from rulekit import settings

STORED = ROOT / "tests/stored"
RESULTS = STORED / "results1"
MODELS = "xy", "cielab", "cieluv", "cie94", "cmc", "ciede2000", "cam16-ucs", "fmc1"


def leaves(x, path=()):
    if not isinstance(x, dict | list):
        return {path: x}
    items = x.items() if isinstance(x, dict) else enumerate(x)
    return {k: leaf for key, y in items for k, leaf in leaves(y, (*path, key)).items()}


@pytest.mark.parametrize("program", ["program1", "program2"])
def test_a_program_prints_what_it_did(program):
    printed = subprocess.check_output([sys.executable, STORED / f"{program}.py"])
    before = json.loads((STORED / f"{program}.json").read_bytes())
    old, new = leaves(before), leaves(json.loads(printed))
    assert new.keys() == old.keys()
    for key, value in old.items():
        # A model's tensor comes from differences, and is good to 1e-7 of its largest element.
        size = max(map(abs, leaves(before[key[0]][1]).values())) if key[0] in MODELS else 1
        differentiated = key[0] in ("evaluate 6", "tensors") or (key[0] in MODELS and key[1] == 1)
        rel, floor = (1e-6, 1e-7 * size) if differentiated else (1e-11, 1e-13)
        assert new[key] == (pytest.approx(value, rel, floor) if type(value) is float else value), (
            key
        )


@pytest.mark.parametrize("path", sorted(STORED.rglob("*.parquet")), ids=lambda x: x.name)
def test_results_open_whole(path):
    table, plain = tables.read(path), pq.read_table(path)
    assert repr(table.rows) == repr(plain.to_pylist())  # as text, so that NaN equals NaN
    metadata = {key.decode(): json.loads(x) for key, x in plain.schema.metadata.items()}
    assert table.metadata | {"format_version": 1} == metadata


@pytest.mark.parametrize(
    ("plot", "name"),
    [
        (fig5_transformed, "../format1"),
        (fig6_coordinates, "fig6_coordinates"),
        (overlay, "macadam.fit"),
        (overlay, "tables/mine.fit"),
    ],
)
def test_results_can_be_drawn(plot, name):
    figure = plot.draw(tables.read(RESULTS / f"{name}.parquet"))
    assert all(axes.has_data() for axes in figure.axes if axes.axison)
    assert all(len(line.get_xdata()) for axes in figure.axes for line in axes.lines)


@pytest.mark.parametrize("name", ["config1.yaml", "config2.yaml"])
def test_the_config_is_valid(name):
    assert not settings.schema_errors(yaml.safe_load((STORED / name).read_bytes()))


def test_the_tables_of_a_config_are_scored(tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    config = yaml.safe_load((STORED / "config2.yaml").read_bytes())
    assert not list(settings.meaning_errors(config))
    for name, given in config["tables"].items():
        outputs = [tmp_path / f"{name}.{kind}" for kind in ("parquet", "fit.parquet", "md")]
        script = [sys.executable, "workflow/scripts/score.py", f"tables/{name}", json.dumps(given)]
        subprocess.run([*script, *outputs], check=True)
        assert tables.read(outputs[0]).distinct("case") == given["models"]


def test_stored_scores_can_be_shown():
    table = tables.read(RESULTS / "tables/mine.parquet")
    [stress] = table.select(case="cielab", measure="stress", point=None)
    assert f"{stress['value']:.5f}" in formats.as_markdown(stored.from_table(table), "mine")


def test_only_the_packages_with_moved_modules_install_the_import_hook():
    code = "import sys, colormeasures; assert 'colormeasures._moved' not in sys.modules"
    subprocess.run([sys.executable, "-c", code], check=True)
    subprocess.run([sys.executable, "-c", "import colormeasures.paper.plots.fit"], check=True)


def test_a_run_with_the_config_keeps_every_column_claim_and_curve(copy):
    config = yaml.safe_load((STORED / "config1.yaml").read_bytes())
    mine = {"path": "docs/example.csv", "models": ["cielab", "ciede2000"], "white": [95, 100, 109]}
    (copy.path / "old.yaml").write_text(yaml.safe_dump(config | {"tables": {"mine": mine}}))
    shutil.copytree(RESULTS / "tables", copy.path / "results/tables")
    copy.run("figures", "crosscheck", "macadam", "tables", "audit", "--configfile", "old.yaml")
    for path in RESULTS.rglob("*.parquet"):
        old, new = (
            tables.read(x) for x in (path, copy.path / "results" / path.relative_to(RESULTS))
        )
        assert old.rows[0].keys() <= new.rows[0].keys()
        assert old.metadata.keys() <= new.metadata.keys()
        for column in {"id", "case", "measure", "property"} & old.rows[0].keys():
            assert set(old.distinct(column)) <= set(new.distinct(column))
