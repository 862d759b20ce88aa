"""`make baseline` pins no fault, and says what it has pinned."""

import os
import shutil

import pytest
import yaml
from checkout import Checkout, snapshot
from support import CONFIG, ROOT


def program(function):
    return "-c", f"import sys; from baseline import pin; sys.exit(pin.{function}())"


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


def pin(clone, function, **keywords):
    """The lines that `main` prints, or `renew`, which leaves out the tests."""
    folders = os.pathsep.join(str(clone.path / name) for name in ("src", "tests"))
    return clone.run(program=program(function), PYTHONPATH=folders, **keywords).splitlines()


def test_a_fault_in_a_model_or_in_a_measure_of_pairs_is_refused(clone):
    clone.edit("src/colormeasures/evaluation/models/formulas.py", "+ x.R_T", "- x.R_T")
    clone.edit("src/colormeasures/discrete.py", " * n / (n - 1)", "")
    before = snapshot(clone.path)
    *lines, advice = pin(clone, "main", fails=True, PYTEST_ADDOPTS="-k test_axis")
    assert snapshot(clone.path) == before
    failed = {line.split()[1] for line in lines if line.startswith("FAILED ")}
    assert "tests/evaluation/test_published.py::test_stress[combvd]" in failed
    assert "tests/test_discrete.py::test_against_mpmath" in failed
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
    lines, after = pin(clone, "main"), snapshot(clone.path)
    named = {line.split()[1] for line in lines if line.startswith(("Wrote ", "Removed "))}
    assert named == {name for name in before if before[name] != after.get(name)}
    assert {"tests/baseline/fig1_ellipse.csv", "workflow/verdicts.json"} < named
    assert any(line.startswith("eq58: pinned confirmed, now erratum") for line in lines)
    assert any("transformed / pant: its grid has become shorter" in line for line in lines)
    assert any(line.startswith("macadam: d_ev of ") for line in lines)
    assert pin(clone, "renew")[1:] == ["No pin has changed."]
