"""`make baseline` pins no fault, and says what it has pinned."""

import copy
import json
import shutil

import pytest
from baseline import pin, regression
from checkout import snapshot
from support import ROOT

from colormeasures import geometric
from colormeasures._numerics.scales import DEv
from colormeasures._outputs.tables import Table


@pytest.fixture
def pins(tmp_path, monkeypatch):
    """A copy of the pins. A short Figure 5 and the scores of MacAdam's ellipses stand for all."""
    shutil.copytree(regression.PINS, tmp_path / "pins")
    shutil.copy(ROOT / "workflow/verdicts.json", tmp_path)
    for module in pin, regression:
        monkeypatch.setattr(module, "PINS", tmp_path / "pins")
        monkeypatch.setattr(module, "VERDICTS", tmp_path / "verdicts.json")
    monkeypatch.setattr(pin, "ROOT", tmp_path)
    figures = {"fig5_transformed": {"delta_max": 0.5, "delta_step": 0.25}}
    monkeypatch.setattr(regression, "CONFIG", copy.deepcopy(regression.CONFIG))
    monkeypatch.setitem(regression.CONFIG, "figures", figures)
    monkeypatch.setattr(regression, "all_scores", regression.macadam_scores)
    return tmp_path


@pytest.fixture
def one_claim(monkeypatch):
    monkeypatch.setattr(pin, "audit", lambda: Table([{"id": "eq58", "verdict": "erratum"}], {}))


def refusal(pins, capsys):
    before = snapshot(pins)
    assert pin.main() == 1
    assert snapshot(pins) == before
    *faults, advice = capsys.readouterr().out.splitlines()
    assert "deliberate change of a measure belongs in src/colormeasures/reference/ too" in advice
    return faults


def test_an_unresolved_verdict_is_refused(pins, monkeypatch, capsys):
    monkeypatch.setattr(DEv, "power", 0.5005)
    faults = refusal(pins, capsys)
    known = json.loads((pins / "verdicts.json").read_bytes())
    assert [line.partition(": unresolved (")[0] in known for line in faults] == [True, True]


def test_a_curve_that_differs_from_mpmath_is_refused(pins, one_claim, monkeypatch, capsys):
    right = geometric.pant
    monkeypatch.setattr(geometric, "pant", lambda *pair: 1.001 * right(*pair))
    [fault] = refusal(pins, capsys)
    assert fault.startswith("fig5_transformed, curve transformed / pant, delta = 0.5: off by")


def test_it_names_what_it_has_changed(pins, one_claim, capsys):
    before = snapshot(pins)
    assert pin.main() == 0
    after, lines = snapshot(pins), capsys.readouterr().out.splitlines()
    named = {line.split()[1] for line in lines if line.startswith(("Wrote ", "Removed "))}
    assert named == {name for name in before if before[name] != after.get(name)}
    assert {"pins/fig5_transformed.csv", "pins/fig1_ellipse.csv", "verdicts.json"} < named
    assert any("transformed / pant: its grid has become shorter" in line for line in lines)
    assert pin.main() == 0
    assert capsys.readouterr().out.splitlines()[1:] == ["No pin has changed."]
    assert snapshot(pins) == after
