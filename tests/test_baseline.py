"""`make baseline` pins no fault, and says what it has pinned."""

import shutil

import pytest
import yaml
from checkout import Checkout, snapshot
from support import CONFIG, ROOT

PIN = (
    "-c",
    "import sys; sys.path.insert(0, 'tests'); from baseline import pin; sys.exit(pin.main())",
)


@pytest.fixture
def clone(tmp_path):
    """With the pins. A short Figure 5 stands for all figures."""
    checkout = Checkout.fresh(tmp_path)
    shutil.copytree(ROOT / "tests/baseline", tmp_path / "tests/baseline")
    figures = {"fig5_transformed": {"delta_max": 0.5, "delta_step": 0.25}}
    (tmp_path / "workflow/config.yaml").write_text(yaml.safe_dump(CONFIG | {"figures": figures}))
    return checkout


def refusal(clone):
    before = snapshot(clone.path)
    *faults, advice = clone.run(program=PIN, fails=True).splitlines()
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


def test_it_names_what_it_has_changed(clone):
    clone.edit("workflow/verdicts.json", '"eq58": "erratum"', '"eq58": "confirmed"')
    before = snapshot(clone.path)
    lines, after = clone.run(program=PIN).splitlines(), snapshot(clone.path)
    named = {line.split()[1] for line in lines if line.startswith(("Wrote ", "Removed "))}
    assert named == {name for name in before if before[name] != after.get(name)}
    assert {"tests/baseline/fig1_ellipse.csv", "workflow/verdicts.json"} < named
    assert any(line.startswith("eq58: pinned confirmed, now erratum") for line in lines)
    assert any("transformed / pant: its grid has become shorter" in line for line in lines)
    assert clone.run(program=PIN).splitlines()[1:] == ["No pin has changed."]
