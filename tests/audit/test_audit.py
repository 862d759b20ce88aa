import dataclasses
import inspect
import json
import re
import tokenize
from pathlib import Path

import numpy as np
import pytest
from mpmath import mp
from support import ROOT, prose

from colormeasures import cli
from colormeasures._outputs.markup import lower_bound, upper_bound
from colormeasures._outputs.tables import Table
from colormeasures.audit import sections
from colormeasures.audit.claims import DELTAS, Claim, exactly, judge
from colormeasures.audit.formulas import as_written, tex, value
from colormeasures.audit.points import GENERIC, SAMPLES, Diagonal, Ellipses, points
from colormeasures.audit.symbols import a, b, c, frac, ln, sqrt, t
from colormeasures.audit.tables import ABSTRACT, computed_table1, departures
from colormeasures.reference.quadrature import precision

CLAIMS = {claim.id: claim for section in sections.SECTIONS.values() for claim in section}
PINNED = json.loads((ROOT / "workflow/verdicts.json").read_bytes())


def test_every_equation_has_one_row_and_its_formula():
    assert len(CLAIMS) == sum(map(len, sections.SECTIONS.values()))
    assert {name for name in CLAIMS if name[2:].isdigit()} == {f"eq{n}" for n in range(1, 133)}
    assert all(CLAIMS[f"eq{n}"].check.tex for n in range(1, 133))
    assert list(PINNED) == list(CLAIMS)


@pytest.mark.parametrize(
    ("module", "name", "printed", "changed", "shown"),
    [
        ("introduction", "eq5", "2 * (sqrt(mean(EV)", "3 * (sqrt(mean(EV)", r"= 3\,"),
        (
            "introduction",
            "eq10",
            "mean(ΔE * ΔV) / mean(ΔV**2)",
            "mean(ΔE * ΔV) / mean(ΔV**3)",
            "^{3}",
        ),
        ("continuous", "eq47", "frac(1, 3) *", "frac(10**12, 3 * 10**12 + 1) *", "3000000000001"),
        ("expansions", "eq48", "1 - frac(1, 16)", "1 - frac(1, 15)", r"\frac{1}{15}"),
        ("transformation", "eq70", "1 / (2 * π) * integral", "1 / (4 * π) * integral", r"4\,\pi"),
        ("eigenvalues", "eq79", "frac(1, 18)", "frac(1, 16)", r"\frac{1}{16}"),
        ("eigenvalues", "eq78", "δμ / 2 + remainder(3)", "δμ / 2 + remainder(4)", r"\delta^{4}"),
        ("pant", "eq129", "(π / 2 - φγ)", "(π / 3 - φγ)", r"\frac{\pi}{3}"),
        ("appendix_a", "eq102", "frac(1, 3) * n", "frac(1, 2) * n", r"\frac{1}{2}"),
        ("appendix_b", "eq123", "(3 * c**2)", "(2 * c**2)", r"2\,c^{2}"),
        ("appendix_b", "eq106", "δγ * sin(2 * Δθ) /", "δγ * sin(3 * Δθ) /", r"3\,\Delta"),
        ("appendix_b", "eq117", "(-b * ν1_ + i)", "(-b * ν1_ + 2 * i)", r"2\,i"),
        ("additions", "v_ab_pooling", "(w_k / F_k)) - 2", "(w_k / F_k)) - 3", "- 3"),
        # An erratum needs a correction that holds.
        ("expansions", "eq57", "1 + frac(1, 16) * δγ**2", "1 + frac(1, 8) * δγ**2", r"\frac{1}{8}"),
        ("correlation", "eq58", "frac(9, 128)", "frac(9, 127)", r"\frac{9}{127}"),
    ],
)
def test_one_changed_coefficient_changes_the_shown_formula_and_the_verdict(
    module, name, printed, changed, shown
):
    source, namespace = inspect.getsource(getattr(sections, module)), {}
    assert printed in source
    exec(source.replace(printed, changed), namespace)
    [mutant] = [claim for claim in namespace["CLAIMS"] if claim.id == name]
    before, after = judge(CLAIMS[name]).row(), judge(mutant).row()
    column = "corrected_tex" if PINNED[name] == "erratum" else "printed_tex"
    assert (before["verdict"], after["verdict"]) == (PINNED[name], "unresolved")
    assert shown in after[column]
    assert shown not in before[column]
    [line] = departures(Table([after], {}), {name: PINNED[name]})
    assert line.startswith(f"{name}: pinned {PINNED[name]}, now unresolved")


def mutated(module, printed, changed):
    source, namespace = inspect.getsource(module), {}
    assert source.count(printed) == 1
    exec(source.replace(printed, changed), namespace)
    return namespace


def test_the_z_of_eq117_is_a_root_of_the_polynomial():
    with precision(30):
        s = GENERIC[1]()
        z = sections.appendix_b.root_of_P(s)
        assert abs(sections.appendix_b.in_u(1 + t**2, z)(s)) < 1e-25


@pytest.mark.parametrize(
    ("printed", "changed"),
    [
        ("1 / π * over_t(of_1", "2 / π * over_t(of_1"),
        ("over_t(of_b ", "over_t(of_1 "),
        ("mean(ln(a / b)),", "mean(ln(b / a)),"),
        ("2 * over_t", "3 * over_t"),
        ("1 / m_j, 1 / m_k, 1 / m_i", "1 / m_i, 1 / m_k, 1 / m_j"),
    ],
)
def test_each_pencil_formula_can_fail(printed, changed):
    check = mutated(sections.pencil, printed, changed)["pencil_integrals"](sections.additions.MILD)
    claim = CLAIMS["pencil_integrals"]
    assert judge(claim).verdict == "confirmed"
    assert judge(dataclasses.replace(claim, check=check)).verdict == "unresolved"


def test_the_pencil_integrals_hold_for_askew_ellipsoids():
    def askew(shear):
        s = Diagonal([2, 4, 7], [3, 1, 2])
        s.g[0, 1] = s.g[1, 0] = s.g_ref[0, 2] = s.g_ref[2, 0] = shear
        s.g[1, 2] = s.g[2, 1] = -shear
        return s

    check = sections.pencil.pencil_integrals(points(askew, "shear=0.7"))
    assert judge(Claim("askew", "", "", check)).verdict == "confirmed"


def test_an_erratum_needs_a_printed_form_that_fails():
    claim = CLAIMS["eq58"]
    assert judge(dataclasses.replace(claim, check=claim.remedy.check)).verdict == "confirmed"


def test_brackets_and_signs_mean_the_same_on_the_page_and_in_the_value():
    point = type("Point", (), {"g": mp.matrix([[4, -3], [-3, 1]]), "g_ref": mp.diag([25, 1])})
    with as_written():  # a, b and c are 2, 3 and 5
        cases = [
            (a - (b - c), r"a - \left(b - c\right)", 4),
            (a - b / (a * c), r"a - \frac{b}{a\,c}", 1.7),
            (-(a + b) * c, r"-\left(a + b\right)\,c", -25),
            (a - frac(1, 4) * (b + c), r"a - \frac{1}{4}\,\left(b + c\right)", 0),
            ((a / c) ** 2 * (a - b), r"\left(\frac{a}{c}\right)^{2}\,\left(a - b\right)", -0.16),
            (a * -b, r"a\,\left(-b\right)", -6),
            ((-a) ** 2, r"\left(-a\right)^{2}", 4),
            (1 / sqrt(c**2 - b**2), r"\frac{1}{\sqrt{c^{2} - b^{2}}}", 0.25),
            (ln(b - a) ** 2, r"\left(\ln\left(b - a\right)\right)^{2}", 0),
        ]
        rounded = a * (1 / 3)
    for expression, page, number in cases:
        assert (tex(expression), value(expression)(point)) == (page, pytest.approx(number))
    with pytest.raises(TypeError, match="write it with frac"):
        value(rounded)(point)


def test_the_definition_of_r_is_pearsons():
    found = value(sections.introduction.pearson)(SAMPLES[0]())
    assert found == pytest.approx(2 / 7**0.5)  # of (1, 2, 4) and (2, 3, 3), by hand


def test_coefficients_are_given_exactly():
    with mp.workdps(40):
        numbers = (
            mp.mpf(-9) / 128,
            mp.sqrt(2) / 4,
            2 / mp.pi,
            2 / (3 * mp.sqrt(5)),
            mp.zero,
            mp.ln(2),
        )
        assert list(map(exactly, numbers)) == ["−9/128", "√2/4", "2/π", "2√5/15", "0", None]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("eq58", "the coefficient of δλ² + δγ² is 9/128; the paper prints 23/64."),
        (
            "near_equal",
            "tend to 0.9634, 0.8660 and 0.7792. At δλ = 0.9, CV / STRESS tends to 1.1373",
        ),
        ("near_equal", "STRESS is 0.476 and γ̄ is 0.358. The experiment then has δγ = 0.994"),
        ("near_equal", "at 20 of MacAdam's 25 ellipses for FMC-1"),
        ("near_equal", "The other 10 models give 0 to 11."),
        ("stress_pooled", "0.353 for CIE94 and 0.419 for CIELAB in xy, but 0.447 and 0.427 in"),
        ("stress_pooled", "by at least 0.019."),  # 0.4470 − 0.4273
        ("stress_weighted", "0.4426 for CIELAB, 0.4584 for CIE94"),
        ("sampling_discrepancies", "3 of 54 on MacAdam's matches. It is 5 of 54"),
        ("stress_volume", "0.632831 before the transformation and 0.632831 after"),
        ("fig2_v_ab_cv", "CV exceeds V_AB by 1.9% at δ = 0.5, by 13% at 0.9"),
        ("fig3_similar", "by 156% at 0.9"),
        ("only_d_ev", "γ̄_μ from 0.6525 to 0.5899, and STRESS_μ from 0.4425 to 0.4780"),
        ("r_needles", "Δθ = 0, r is 1.000"),
    ],
)
def test_findings_against_independently_computed_values(name, expected):
    assert expected in " ".join(map(str, judge(CLAIMS[name]).row().values()))


@pytest.mark.parametrize(
    ("x", "low", "high"),
    [(0.0197, "0.01", "0.02"), (-0.121, "-0.13", "-0.12"), (0.07, "0.07", "0.07")],
)
def test_a_bound_is_rounded_to_the_safe_side(x, low, high):
    assert (lower_bound(x, 2), upper_bound(x, 2)) == (low, high)


def test_no_gap_is_larger_than_its_printed_bound():
    bounds = [
        (float(printed.removesuffix("%")), 100 * x)
        for claim in CLAIMS.values()
        for clause, gap in claim.gaps.items()
        if clause.endswith("up to")
        for printed, x in zip(judge(claim).gaps[clause], gap(np.array(DELTAS)))
    ]
    assert bounds
    assert all(x <= printed < 1.1 * x for printed, x in bounds)


def test_table_1_is_computed_whatever_is_printed(monkeypatch):
    wrong = [("stress", "coordinates", "✗"), ("cv", "symmetry", "✓"), ("d_ev", "limit", "δμ")]
    monkeypatch.setattr(sections.table1, "CELLS", wrong)
    claims = Table([judge(CLAIMS[f"table1_{row}_{column}"]).row() for row, column, _ in wrong], {})
    assert [(x["computed_2d"], x["computed_3d"]) for x in computed_table1(claims).rows] == [
        ("✓", "✗"),
        ("✗", "✗"),
        ("δμ / 2", None),
    ]


def test_the_evidence_needs_no_key():
    page = (ROOT / "results/audit.md").read_text("utf-8")
    prose = re.sub(r"```math.*?```|`[^`]*`|<img[^>]*>", "", page, flags=re.S)
    assert not re.findall(r"\b(?:stated \S*\d|should be|nan|seed\b|size =|\w+_\w+)", prose)


@pytest.mark.parametrize("page", ["README.md", "results/audit.md", "results/corrigendum.md"])
def test_definitions_do_not_count_as_checked(page):
    definitions = [n for n in range(1, 133) if CLAIMS[f"eq{n}"].check.run is None]
    text = prose(page)
    assert f"{len(definitions)} are definitions" in text
    assert f"checked the other {132 - len(definitions)}" in text


def test_the_range_of_the_aligned_ellipses_has_its_edges_in_mpmath():
    def is_reversed(δλ, δμ):
        pairs = sections.discussion.nearly_equal(mp.mpf(δλ), mp.mpf(δμ)).pairs
        return pairs.stress() > pairs.gamma_bar()

    note = judge(CLAIMS["near_equal"]).note
    least, reach = map(float, re.search(r"δλ is from (\S+) to.*up to δμ = (\S+)\.", note).groups())
    with precision(20):
        assert is_reversed(least, 0.9) and not is_reversed(least - 0.01, 0.9)
        assert is_reversed(0.5, reach) and not is_reversed(0.5, reach + 0.01)


def test_the_headlines_axis_ratios_have_their_edges_in_mpmath():
    def is_reversed(δλ, δγ):
        pairs = Ellipses(mp.mpf(δλ), mp.mpf(δγ), 0).pairs
        return pairs.stress() > pairs.gamma_bar()

    claim = CLAIMS["near_equal"]
    ratios = re.search(r"axis ratios from (\S+) to (\d+)", claim.remedy.headline)
    low, high = ((x**2 - 1) / (x**2 + 1) for x in map(float, ratios.groups()))
    assert f"from {low:.2f} to {high:.2f}, which are {ratios[0]}." in judge(claim).note
    with precision(20):
        assert is_reversed(low, high) and is_reversed(high, low)
        assert not is_reversed(low - 0.01, high)
        assert not is_reversed(low, 0.998)  # so the upper end matters too
        assert not is_reversed(0.9, 0.5)


@pytest.mark.parametrize("ratios", [(2.24, 14), (2.25, 15)])
def test_a_wider_headline_is_unresolved(ratios, monkeypatch):
    monkeypatch.setattr(sections.discussion, "ELONGATED", ratios)
    assert judge(CLAIMS["near_equal"]).verdict == "unresolved"


def test_the_counts_of_the_opening_lead_to_those_of_the_table():
    page = prose("results/audit.md")
    total = sum(map(int, re.findall(r"\| [a-z ]+ \| (\d+) \| [hun]", page)))
    own = [x for x in CLAIMS.values() if x not in sections.additions.CLAIMS]
    unchecked = sum(x.check.run is None and not x.id[2:].isdigit() for x in own)
    merged = sum(x.finding not in (None, x.id) for x in own)
    statements = int(re.search(r"also (\d+) statements", page)[1])
    assert total == 132 + statements + unchecked - merged
    assert f"totals {total}." in page
    assert f"and {unchecked} that have no check make {len(own)} claims. Of these, {merged} " in page


def test_the_main_results_stand_and_no_misprint_changes_a_conclusion():
    """Each claim behind the abstract or Table 1 holds, or the first screen names its limit."""
    behind = {name for _, names in ABSTRACT for name in names}
    for name in behind | {name for name in CLAIMS if name.startswith("table1_")}:
        finding = CLAIMS[CLAIMS[name].finding or name]
        assert PINNED[name] in ("confirmed", "qualified"), name
        assert PINNED[name] == "confirmed" or finding.remedy.headline, name
    assert not [x for x in CLAIMS.values() if PINNED[x.id] == "erratum" and x.remedy.headline]


def test_the_f_test_errs_in_the_directions_that_the_docs_give():
    rejected = sections.discussion.rejected
    assert rejected(correlation=0.8) < 0.03 and rejected(size_error=3) > 0.07


def test_only_a_formula_runs_past_100_columns():
    for path in Path(sections.__file__).parent.glob("*.py"):
        with path.open("rb") as file:
            tokens = list(tokenize.tokenize(file.readline))
        prose = [x for x in tokens if re.search(r"\w{2,} \w{2,}", x.string)]
        assert prose
        assert not [(path.name, x.start) for x in prose if x.end[1] > 100]


def test_the_corrigendum_has_each_misprint_once():
    page = (ROOT / "results/corrigendum.md").read_text("utf-8")
    misprints = [claim for claim in CLAIMS.values() if PINNED[claim.id] == "erratum"]
    assert len(re.findall(r"^(?:- )?\*\*", page, re.M)) == len(
        {x.finding or x.id for x in misprints}
    )
    for claim in misprints:
        assert page.count(claim.remedy.check.tex) == claim.remedy.misleads


def test_the_command_reruns_a_claim_at_100_digits(capsys):
    assert cli.main(["audit", "eq58", "--digits", "100"]) == 0
    printed, corrected = capsys.readouterr().out.split("The coefficient in the bracket")
    assert printed.startswith("eq58 (Eq. 58): erratum")
    assert "FAILS" in printed
    assert "FAILS" not in corrected
    assert "tolerance 1.0e-95" in corrected


def test_a_number_means_that_equation(capsys):
    assert cli.main(["audit", "47"]) == 0
    assert capsys.readouterr().out.startswith("eq47 (Eq. 47): confirmed")
    with pytest.raises(SystemExit, match="no claim is called '133'"):
        cli.main(["audit", "133"])


def test_an_unknown_id_gets_suggestions():
    with pytest.raises(SystemExit, match=r"Nearest: .*two_nodes"):
        cli.main(["audit", "two-node"])
