"""`make baseline` pins no fault, and says what it has pinned."""

import os
import re
import shutil
import subprocess
import sys

import pytest
import yaml
from baseline.pin import TESTS
from checkout import Checkout, snapshot
from independent_models import differences
from support import CONFIG, ROOT

from colormeasures.evaluation import MODELS


def program(function, gate):
    return "-c", f"from baseline import pin; pin.TESTS = {gate}; raise SystemExit(pin.{function}())"


@pytest.fixture
def clone(tmp_path):
    """With the tests and pins, and without results. A short Figure 5 stands for all figures."""
    checkout = Checkout.fresh(tmp_path)
    shutil.rmtree(tmp_path / "results")
    shutil.copytree(ROOT / "tests", tmp_path / "tests")
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    figures = {"fig5_transformed": {"delta_max": 0.5, "delta_step": 0.25}}
    (tmp_path / "workflow/config.yaml").write_text(yaml.safe_dump(CONFIG | {"figures": figures}))
    return checkout


def pin(clone, function, gate=(), **keywords):
    """The lines that `main` prints, or `renew`, which leaves out the tests.

    The whole gate runs with the other tests anyway, so here a part of it will do.
    """
    assert all(name.partition("::")[0] in TESTS for name in gate)
    folders = os.pathsep.join(str(clone.path / name) for name in ("src", "tests", "tests/startup"))
    in_one_process = {"PYTHONPATH": folders, "PYTEST_XDIST_AUTO_NUM_WORKERS": "0"}
    return clone.run(program=program(function, gate), **in_one_process, **keywords).splitlines()


def test_the_gate_has_an_independent_value_for_every_model():
    assert "tests/evaluation/test_models.py" in TESTS
    assert differences().keys() >= set(MODELS)


def test_every_test_of_the_gate_exists():
    """pytest fails on a file or a name that it does not find."""
    command = sys.executable, "-m", "pytest", "--collect-only", "-q", "-pno:cacheprovider", *TESTS
    environment = os.environ | {"PYTEST_ADDOPTS": ""}
    found = subprocess.check_output(command, cwd=ROOT, env=environment, text=True).splitlines()
    assert not [name for name in TESTS if not any(line.startswith(name) for line in found)]


def test_the_gate_reads_nothing_that_an_intended_change_moves():
    paths = [ROOT / name.partition("::")[0] for name in TESTS]
    files = [x for path in paths for x in (path.glob("*.py") if path.is_dir() else [path])]
    files += [ROOT / f"tests/{x}.py" for x in ("exact_pencil", "independent_models", "simulation")]
    moving = r"CONFIG|workflow/|results/|README|baseline|rulekit"
    assert not [file.name for file in files if re.search(moving, file.read_text("utf-8"))]


def test_a_fault_in_a_model_or_in_a_measure_of_pairs_is_refused(clone):
    clone.edit("src/colormeasures/evaluation/models/formulas.py", "+ x.R_T", "- x.R_T")
    clone.edit("src/colormeasures/discrete.py", " * n / (n - 1)", "")
    before = snapshot(clone.path)
    gate = [
        "tests/evaluation/test_published.py::test_stress[combvd]",
        "tests/test_discrete.py::test_against_mpmath",
    ]
    *lines, advice = pin(clone, "main", gate, fails=True, PYTEST_ADDOPTS="-k test_axis")
    assert snapshot(clone.path) == before
    failed = {line.split()[1] for line in lines if line.startswith("FAILED ")}
    assert failed == set(gate)
    assert "A deliberate change belongs in the tests" in advice


def refusal(clone):
    before = snapshot(clone.path)
    *faults, advice = pin(clone, "renew", fails=True)
    assert snapshot(clone.path) == before
    assert "deliberate change of a measure belongs in src/colormeasures/reference/ too" in advice
    return faults


def test_an_unresolved_verdict_is_refused(clone):
    clone.edit("src/colormeasures/_numerics/scales.py", "power = 0.5", "power = 0.5005")
    named = [line.partition(": unresolved (")[0] for line in refusal(clone)]
    assert named == ["table1_d_ev_pooling", "only_d_ev"]


def test_a_curve_that_differs_from_mpmath_is_refused(clone):
    clone.edit("src/colormeasures/geometric.py", "return Overlap(", "return 1.001 * Overlap(")
    [fault] = refusal(clone)
    assert fault.startswith("fig5_transformed, curve transformed / pant, delta = 0.5: off by")


def test_a_change_of_the_config_is_pinned_and_named(clone):
    clone.edit("workflow/config.yaml", "luminance: 48", "luminance: 30")
    clone.edit("workflow/verdicts.json", '"eq58": "erratum"', '"eq58": "confirmed"')
    before = snapshot(clone.path)
    lines, after = pin(clone, "main", ["tests/test_tensors.py"]), snapshot(clone.path)
    named = {line.split()[1] for line in lines if line.startswith(("Wrote ", "Removed "))}
    assert named == {name for name in before if before[name] != after.get(name)}
    assert {"tests/baseline/fig1_ellipse.csv", "workflow/verdicts.json"} < named
    assert any(line.startswith("eq58: pinned confirmed, now erratum") for line in lines)
    assert any("transformed / pant: its grid has become shorter" in line for line in lines)
    assert any(line.startswith("macadam: d_ev of ") for line in lines)
    assert pin(clone, "renew")[1:] == ["No pin has changed."]
