"""What a user wrote or stored with a release keeps working.

Release 5e30127 made the files in `stored` that are numbered 1, e406e6d those numbered 2, ebb3c4a
those numbered 3, 0b4a7cf those numbered 4, 6314452 those numbered 5, 97ed6e9 those numbered 6,
14233cb those numbered 7, 79d08f0 those numbered 8, and f44a45b those numbered 9.
"""

import json
import shutil
import subprocess
import sys

import numpy as np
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


def is_numeric(x):
    return all(map(is_numeric, x)) if isinstance(x, list) else type(x) in (int, float)


def keeps(new, old, rel=1e-11, floor=1e-13):
    """Whether `new` is `old`, but for further keys, rows or names. Arrays keep their length."""
    if type(old) is float:
        return new == pytest.approx(old, rel, floor)
    if type(new) is not type(old):
        return False
    if isinstance(old, dict):
        return all(key in new and keeps(new[key], x, rel, floor) for key, x in old.items())
    if not isinstance(old, list):
        return new == old
    if is_numeric(old) and len(new) != len(old):
        return False
    rest = iter(new)  # so that they keep their order
    return all(any(keeps(y, x, rel, floor) for y in rest) for x in old)


@pytest.mark.parametrize(
    ("new", "is_kept"),
    [
        (
            {"rows": [{"a": 1.0, "more": 5}, {"a": 7.0}, {"a": 2.0}], "array": [1, 2], "more": 1},
            True,
        ),
        ({"rows": [{"a": 1.0}], "array": [1, 2]}, False),
        ({"rows": [{"a": 2.0}, {"a": 1.0}], "array": [1, 2]}, False),
        ({"rows": [{"a": 1.0}, {"b": 2.0}], "array": [1, 2]}, False),
        ({"rows": [{"a": 1.0}, {"a": 2 + 1e-9}], "array": [1, 2]}, False),
        ({"rows": [{"a": 1.0}, {"a": None}], "array": [1, 2]}, False),
        ({"rows": [{"a": 1.0}, {"a": 2.0}], "array": [1, 2, 3]}, False),
        ({"rows": [{"a": 1.0}, {"a": 2.0}]}, False),
    ],
)
def test_a_release_may_add_and_do_nothing_else(new, is_kept):
    assert keeps(new, {"rows": [{"a": 1.0}, {"a": 2.0}], "array": [1, 2]}) == is_kept


@pytest.mark.parametrize("program", [f"program{k}" for k in range(1, 10)])
def test_a_program_prints_what_it_did(program):
    now = json.loads(subprocess.check_output([sys.executable, STORED / f"{program}.py"]))
    for key, old in json.loads((STORED / f"{program}.json").read_bytes()).items():
        if (program, key) == ("program4", "two steps"):
            # That noise floor weighed its centres wrongly. The right one has its own tests.
            assert now[key].pop(0).keys() == old.pop(0).keys()
        # A model's tensor comes from differences, and is good to 1e-7 of its largest element.
        if key in MODELS:
            assert keeps(now[key][0], old[0]), key
            assert keeps(now[key][1], old[1], 1e-6, 1e-7 * np.abs(old[1]).max()), key
        elif key in ("evaluate 6", "tensors", "two steps"):
            assert keeps(now[key], old, 1e-6, 1e-7), key
        else:
            assert keeps(now[key], old), key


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
