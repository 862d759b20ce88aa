import dataclasses
import inspect
import json

import pytest
from support import ROOT

from colormeasures import cli
from colormeasures._outputs.tables import Table
from colormeasures.audit import sections
from colormeasures.audit.claims import judge
from colormeasures.audit.tables import departures

CLAIMS = {claim.id: claim for section in sections.SECTIONS.values() for claim in section}
PINNED = json.loads((ROOT / "workflow/verdicts.json").read_bytes())


def test_every_equation_has_one_row():
    assert len(CLAIMS) == sum(map(len, sections.SECTIONS.values()))
    assert {name for name in CLAIMS if name[2:].isdigit()} == {f"eq{n}" for n in range(1, 133)}
    assert list(PINNED) == list(CLAIMS)


@pytest.mark.parametrize(
    ("module", "name", "printed", "changed"),
    [
        ("introduction", "eq5", "2 * (mp.sqrt(moment(s, 1, -1)", "3 * (mp.sqrt(moment(s, 1, -1)"),
        (
            "introduction",
            "eq10",
            "moment(s, 1, 1) / moment(s, 0, 2)",
            "moment(s, 1, 1) / moment(s, 2, 0)",
        ),
        ("continuous", "eq47", "third_kind_term(s) / 3", "third_kind_term(s) / 3.000000000001"),
        ("expansions", "eq48", "1 - s.small / 16", "1 - s.small / 15"),
        ("transformation", "eq70", "(2 * mp.pi)", "(4 * mp.pi)"),
        ("eigenvalues", "eq79", "/ 18", "/ 16"),
        ("pant", "eq129", "(mp.pi / 2 - fg)", "(mp.pi / 3 - fg)"),
        ("appendix_a", "eq102", "s[1] / 3", "s[1] / 2"),
        ("appendix_b", "eq123", "(3 * s.c2)", "(2 * s.c2)"),
        # An erratum needs a correction that holds.
        ("expansions", "eq57", "1 + s.dg**2 / 16", "1 + s.dg**2 / 8"),
        ("correlation", "eq58", "eq58(9, 128)", "eq58(9, 127)"),
    ],
)
def test_one_changed_coefficient_is_caught(module, name, printed, changed):
    source, namespace = inspect.getsource(getattr(sections, module)), {}
    assert printed in source
    exec(source.replace(printed, changed), namespace)
    [mutant] = [claim for claim in namespace["CLAIMS"] if claim.id == name]
    assert judge(CLAIMS[name]).verdict == PINNED[name]
    assert judge(mutant).verdict == "unresolved"
    [line] = departures(Table([judge(mutant).row()], {}), {name: PINNED[name]})
    assert line.startswith(f"{name}: pinned {PINNED[name]}, now unresolved")


def test_an_erratum_needs_a_printed_form_that_fails():
    claim = CLAIMS["eq58"]
    assert judge(dataclasses.replace(claim, check=claim.remedy.check)).verdict == "confirmed"


def test_the_command_reruns_a_claim_at_100_digits(capsys):
    assert cli.main(["audit", "eq58", "--digits", "100"]) == 0
    out = capsys.readouterr().out
    assert out.startswith("eq58 (Eq. 58): erratum")
    assert "FAILS" in out.split("9/128")[0]
    assert "FAILS" not in out.split("9/128")[1]
    assert "tolerance 1.0e-95" in out


def test_an_unknown_id_gets_suggestions():
    with pytest.raises(SystemExit, match=r"Nearest: .*two_nodes"):
        cli.main(["audit", "two-node"])
