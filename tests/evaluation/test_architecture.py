"""What docs/extending.md says of the package is true."""

import ast
import json
import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from graphlib import TopologicalSorter

import numpy as np
import pytest
from support import ROOT, assert_close, value

from colormeasures import cli
from colormeasures.evaluation import reading
from colormeasures.evaluation.scores import scoring
from rulekit import fingerprint

PAGE = (ROOT / "docs/extending.md").read_text("utf-8")
PACKAGE = ROOT / "src/colormeasures"
PREFIX = "colormeasures.evaluation."


def imports_of(path):
    return {x.removeprefix(PREFIX) for x in fingerprint._imports(path) if x.startswith(PREFIX)}


def test_imports_run_one_way():
    stages = re.findall(r"`(\w+)(?:\.py|/)`(?=[^\n|]*\| [^\n]*\|\n)", PAGE.partition("| --- |")[2])
    graph = {}
    for path in (PACKAGE / "evaluation").rglob("*.py"):
        name = ".".join(path.relative_to(PACKAGE / "evaluation").with_suffix("").parts)
        graph[name.removesuffix(".__init__")] = imports = imports_of(path)
        if not name.startswith("_"):
            own = stages.index(name.partition(".")[0])
            assert all(stages.index(x.partition(".")[0]) <= own for x in imports), name
    assert len(list(TopologicalSorter(graph).static_order())) >= len(graph)  # or it has a cycle


@pytest.mark.parametrize(
    ("script", "reruns"), [("audit_claims", False), ("ranking", False), ("score", True)]
)
def test_an_edit_to_the_readers_reruns_only_the_tables(script, reruns, monkeypatch):
    path, sha256 = ROOT / f"workflow/scripts/{script}.py", fingerprint.sha256
    before = fingerprint.fingerprint(path)
    monkeypatch.setattr(fingerprint, "sha256", lambda x: "" if "reading" in x.parts else sha256(x))
    assert (fingerprint.fingerprint(path) != before) == reruns


def test_the_map_of_the_readers_has_every_module():
    modules = {path.stem for path in (PACKAGE / "evaluation/reading").glob("[!_]*.py")}
    assert set(re.findall(r"`(\w+)`", reading.__doc__)) == modules


def test_no_two_classes_share_a_name():
    trees = [ast.parse(path.read_bytes()) for path in PACKAGE.rglob("*.py")]
    names = Counter(x.name for tree in trees for x in tree.body if isinstance(x, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1] == []


def test_no_pattern_is_possessive_or_atomic():
    """Python 3.11.2, which Debian 12 has, matches some of those wrongly."""
    for path in [*PACKAGE.rglob("*.py"), *ROOT.glob("workflow/**/*.py")]:
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Constant) and isinstance(node.value, str):
                outside_classes = re.sub(r"\\.|\[[^]]*\]", "x", node.value)
                assert not re.search(r"[*+?}]\+|\(\?>", outside_classes), (path, node.lineno)


def test_a_fault_of_ours_keeps_its_traceback(monkeypatch):
    monkeypatch.setattr(scoring, "values_of", lambda *_: list(zip([1], [], strict=True)))
    with pytest.raises(ValueError, match="zip"):
        cli.main(["evaluate", str(ROOT / "docs/example.csv")])


def test_adding_a_model_a_measure_and_a_space_as_described(tmp_path):
    shutil.copytree(PACKAGE, tmp_path / "src/colormeasures")
    entries = re.findall(
        r"(?s)in `(src/\S+py)`.*?```python\n(.*?\n)    # …\n(.*?)([]}]\n)```", PAGE
    )
    assert len(entries) == 3
    for name, opening, entry, closing in entries:
        head, _, tail = (tmp_path / name).read_text("utf-8").partition(f"\n{opening}")
        if entry not in tail:  # as it is for someone who has followed the page
            tail = tail.replace(f"\n{closing}", f"\n{entry}{closing}", 1)
        (tmp_path / name).write_text(f"{head}\n{opening}{tail}", "utf-8")

    rng = np.random.default_rng(0)
    first = rng.uniform(20, 40, (12, 3))
    second, v = first + rng.normal(size=(12, 3)), rng.uniform(1, 2, 12)
    ucs = [np.c_[x[:, :2] * [4, 6] / (x @ [1, 15, 3])[:, None], x[:, 1]] for x in (first, second)]
    table = np.column_stack([np.arange(12) // 2, v, *ucs])
    header = "centre,dV,Std u,Std v,Std Y,u2,v2,Y2"
    np.savetxt(tmp_path / "a.csv", table, delimiter=",", header=header, comments="")
    flags = "a.csv", "--white=D65", "--model=xyz", "--intervals", "--parts", "--format=json"
    printed = subprocess.check_output(
        [sys.executable, "-c", "from colormeasures.cli import main; main()", "evaluate", *flags],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path / "src")},
    )
    results = json.loads(printed)["results"]
    errors = np.linalg.norm(second - first, axis=1) - v
    [row] = [x for x in results if x["measure"] == "unscaled" and x["part"] is None]
    assert_close(row["value"], np.linalg.norm(errors) / np.linalg.norm(v), 1e-10)
    assert row["low"] < row["value"] < row["high"]
    part = value(results, "unscaled", part="0.000000000000000000e+00")
    assert_close(part, np.linalg.norm(errors[:2]) / np.linalg.norm(v[:2]), 1e-10)
