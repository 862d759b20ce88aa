"""What stands above a table is applied, or gets a warning with the option that applies it."""

import re
import shlex
import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import assert_close, read, said, warned

from colormeasures import InputError
from colormeasures.evaluation import evaluate
from colormeasures.evaluation.conversions import lab_to_xyz
from colormeasures.evaluation.whites import white_point

PAIR = "\n2,50,3,4,52,0,-6\n"
STANDARD, SAMPLE = [[50, 3, 4]], [[52, 0, -6]]
PAIRS = f"dV,L1,a1,b1,L2,a2,b2{PAIR}"
OF_THE_SAMPLE = "dV,L,a,b,dL,da,db\n2,52,0,-6,2,-3,-10\n"


def colours(pairs):
    return pairs.first.tolist(), pairs.second.tolist()


def offered(text, option):
    return [
        shlex.split(x)[0]
        for x in re.findall(rf"(?:give|with) .*?--{option} ('.*?'|\S*[^\s.])", text)
    ]


@pytest.mark.parametrize(
    ("above", "white"),
    [
        ("# Prints, seen under D50", "D50"),
        ("Table 2 (d50/2°)", "D50/2"),
        ("Lab_D50", "D50"),
        ("D₅₀ and the 10° observer", "D50/10"),
        ("Illuminant,C\nObserver,10", "C/10"),
        ("Viewed under illuminant A", "A"),
        ("C/2 data", "C/2"),
        ("D65/10 data", "D65/10"),
        ("Series F11", "F11"),
        ("# F02_10", "F2/10"),
        ("# D65 (10)", "D65/10"),
        ("# observer_angle=10", "D65/10"),
        ("# XYZD50, 10˚", "D50/10"),
        ("Illuminant,Observer\nA,10", "A/10"),
        ("# C illuminant", "C"),
        ("# A 10 Deg", "A/10"),
        ("# illuminant: D50; observer: 1964", "D50/10"),
        ("D65, CIE 1964", "D65/10"),
        ("10-degree field", "D65/10"),
        ("Colours (C)\n\nLot 3", "C"),
        ("# measured under illuminant c", "C"),
        ("# Ill. a at 1000 lux", "A"),
        ("# ILLUMINANT: f2/10", "F2/10"),
        ("illuminant,a\nobserver,10", "A/10"),
        ("illuminant,observer\nc,10", "C/10"),
    ],
)
def test_the_advice_on_a_white_settles_it(load, above, white):
    content = f"{above}\n{PAIRS}"
    found = load(content, models=["cieluv"])
    assert_close(found.conditions.white[0], white_point("D65"))
    assert offered(warned(found), "white")[0] == white
    assert not warned(load(content, models=["cieluv"], white=white))
    assert not warned(load(content, models=["ciede2000"]))
    assert warned(load(content, models=[lambda *_: 1]))


@pytest.mark.parametrize(
    "above",
    [
        "Copyright (C) 2019,,Dye house",
        "Table A1, Figure 3(A), Appendix C",
        "10 observers, at 10 °C, 45°/0°",
        "LED50 and ID65, in 3D",
        "Under a lamp, lightness L, C, h",
        "Under D65, for the 2° observer",
        "Textile samples, batch 2",
        "Source: A. Smith, Illustration A",
        "D65, 10 observers, 10 degraded prints",
        "Observer: 10 grad students",
        "Each standard, then its sample",
        "An illuminant, a lamp",
        "The illuminant is a lamp, and illumination a matter of care",
        "Any illuminant, e.g. daylight",
        "Illuminant and observer; a grill. a bill c",
    ],
)
def test_words_that_only_resemble_them(load, above):
    assert not warned(load(f"{above}\n{PAIRS}", models=["cieluv", "cmc"]))


@given(
    st.sampled_from(["illuminant ", "Illuminant: ", "ill. ", "ILL.", "illum=", "illuminant ("]),
    st.sampled_from(["A", "B", "C", "E", "F2", "FL7", "F11", "D50", "C/10"]),
    st.sampled_from(["", ")", ", 45/0", " in a booth"]),
)
def test_after_the_word_illuminant_the_case_does_not_matter(tmp_path_factory, cue, name, rest):
    path, warnings = tmp_path_factory.mktemp("csv") / "a.csv", []
    for spelled in name, name.lower():
        path.write_text(f"# under {cue}{spelled}{rest}\n{PAIRS}")
        warnings.append(warned(read(path, models=["cieluv"])))
    assert warnings[0] == warnings[1]
    assert warnings[0] or cue.endswith("(")


@pytest.mark.parametrize(
    "header",
    [
        "dV," + ",".join(f"{q}{k} (ill. c)" for k in "12" for q in "Lab"),
        "dV,L1 (illuminant c),a1,b1,L2,a2,b2",
        ",Standard (ill. c),,,Sample (ill. c)\ndV,L,a,b,L,a,b",
        "dV,L1,a1,b1,L2,a2,b2,note (ill. c)",
    ],
)
def test_nor_does_it_in_brackets(load, header):
    found = load(header + PAIR, models=["cieluv"])
    assert_close(found.conditions.white[0], white_point("D65"))
    assert offered(warned(found), "white") == ["C"]


def test_nor_do_the_names_of_other_columns(load):
    content = "Sample,Observer 10,Chroma (C),dE (A),dV,L,a,b,dL,da,db\nx,1,1,1,2,50,3,4,2,-3,-10"
    assert not warned(load(content, models=["cieluv", "cmc"]))


@pytest.mark.parametrize(
    ("title", "warns"),
    [
        *((x, True) for x in ("Sample B", "Sample a", "Batch (B)", "Sample_L", "Trial D")),
        *((x, False) for x in ("Sample L*a*b*", "Sample L a b", "Sample d/8", "Sample D65")),
    ],
)
def test_a_letter_beside_the_sample_is_a_label(load, title, warns):
    found = load(f",{title},,,Difference\ndV,L,a,b,dL,da,db\n2,52,0,-6,2,-3,-10", models=["cmc"])
    assert colours(found) == (STANDARD, SAMPLE)
    assert ("are taken as the sample" in warned(found)) == warns


def test_a_white_settles_the_illuminant_but_not_the_observer(load):
    def advice(white):
        return offered(warned(load(f"# D50/10\n{PAIRS}", models=["cieluv"], white=white)), "white")

    assert advice("D65") == ["D65/10"]
    assert advice("D65/2") == advice("95,100,109") == []


def test_a_title_that_passes_for_the_name_of_an_unused_column(load):
    content = "CIE standard illuminant A\nOur ellipses\nid,x,y,a,b,angle\np,.3,.3,2,1,40"
    assert offered(warned(load(content)), "white") == ["A"]


def test_a_formula_on_xyz_has_no_use_for_a_white(load):
    content = "# under illuminant C\nx,y,a,b,angle\n.3,.3,2,1,40"
    assert not warned(load(content, models=["xy", "fmc1"]))
    assert offered(warned(load(content)), "white") == ["C"]


def test_beside_a_column_of_several_illuminants(load):
    content = "# D50\nx,y,a,b,angle,illuminant\n.3,.3,2,1,40,A\n.3,.3,2,1,40,C"
    assert "give --columns illuminant= --white D50." in warned(load(content))
    assert not warned(load(content, columns="illuminant=", white="D50"))


def test_colours_that_need_a_white_are_offered_the_one_that_is_named(load):
    content = "# Illuminant C, 10° observer\ndV,X1,Y1,Z1,X2,Y2,Z2{}\n2,20,20,9,21,20,9{}".format
    with pytest.raises(InputError, match=r"need a white.*Row 1 names C.*give --white C/10$"):
        load(content("", ""))
    assert warned(load(content(",dE", ",1"))).endswith("give --white C/10.")


def test_a_comment_below_the_header_and_a_note_beside_it(load):
    for more in "\n# under D50", ",measured under F11":
        assert "give --white" in warned(
            load(f"dV,L1,a1,b1,L2,a2,b2{more}{PAIR}", models=["cieluv"])
        )


@pytest.mark.parametrize("white", ["F11", "A"])
def test_an_illuminant_at_the_end_of_mapped_headers(load, white):
    columns = {f"{q}{k}": f"{q}{k}_{white}" for k in "12" for q in "Lab"}
    found = load(f"dV,{','.join(columns.values())}{PAIR}", models=["cieluv"], columns=columns)
    assert offered(warned(found), "white") == [white]


def test_a_10_on_mapped_columns(load):
    content = "x10_i,y10_i,Y10_i,x10_j,y10_j,Y10_j,dV\n.3,.3,20,.31,.3,20,1"
    columns = [f"{x}{k}={x}10_{end}" for k, end in ((1, "i"), (2, "j")) for x in "xyY"]
    assert offered(warned(load(content, columns=columns, white="D65")), "white") == ["D65/10"]


def test_a_10_beside_offsets_is_the_observer(load):
    content = "dV,L*10,a*10,b*10,dL,da,db{}\n2,50,3,4,2,-3,-10{}".format
    lit = load(content(",illuminant", ",D50"), models=["cieluv"])
    assert_close(lit.conditions.white[0], white_point("D50/10"))
    assert not warned(lit)
    assert "--white D65/10" in " ".join(said(load(content("", ""), models=["cieluv"])))
    assert "--white C/10" in warned(load(content("", ""), models=["cieluv"], white="C"))


@pytest.mark.parametrize(
    ("content", "columns"),
    [
        (f"# L, a, b of the batch\n{OF_THE_SAMPLE}", ()),
        (f",Samples,,,Differences\n{OF_THE_SAMPLE}", ()),
        (f",Assessment of batch 2\n{OF_THE_SAMPLE}", ()),
        ("Trial\n" + OF_THE_SAMPLE.replace(",L,", ",light,"), "L=light"),
        ("Trial\n" + OF_THE_SAMPLE.partition("\n")[2], "dV,L,a,b,dL,da,db"),
        (",,Batch 2\ndV,L,a,b,dL,da,db\n2,50,3,4,2,-3,-10", ()),
        (",Sample,,,Standard\ndV,L1,a1,b1,L2,a2,b2\n2,52,0,-6,50,3,4", ()),
        ("# first the sample, then the standard\ndV,L1,a1,b1,L2,a2,b2\n2,52,0,-6,50,3,4", ()),
        (OF_THE_SAMPLE.replace("db\n", "db\n# of the batch\n"), ()),
        (OF_THE_SAMPLE.replace("L,a,b,", "Test L,Test a,Test b,"), "L=Test L,a=Test a,b=Test b"),
        ("Status,,Test\ndV,L,a,b,dL,da,db\n2,50,3,4,2,-3,-10", ()),
        (",New,,,Old\ndV,L,a,b,L,a,b\n2,52,0,-6,50,3,4", ()),
        (",Control sample,,,Difference\ndV,L,a,b,dL,da,db\n2,50,3,4,2,-3,-10", ()),
        (",Sample (control),,,Difference\ndV,L,a,b,dL,da,db\n2,50,3,4,2,-3,-10", ()),
        (",Control sample\ndV,L,a,b,L,a,b\n2,50,3,4,52,0,-6", ()),
        (",Colour 1,,,Control sample\ndV,L,a,b,L,a,b\n2,52,0,-6,50,3,4", ()),
    ],
)
def test_the_advice_on_the_sample_settles_it(load, content, columns):
    found = load(content, models=["cmc"], columns=columns)
    assert colours(found) != (STANDARD, SAMPLE)
    swapping, confirming = offered(warned(found), "columns")
    for option, expected in (swapping, (STANDARD, SAMPLE)), (confirming, colours(found)):
        followed = load(content, models=["cmc"], columns=option)
        assert (colours(followed), warned(followed)) == (expected, "")


def test_the_advice_on_the_sample_keeps_the_observer(load):
    content = "# batch 7\ndV,L*10,a*10,b*10,dL,da,db,illuminant\n2,50,3,4,2,-3,-10,D50"
    swapping, confirming = offered(warned(load(content, models=["cieluv"])), "columns")
    for option in swapping, confirming:
        followed = load(content, models=["cieluv"], columns=option)
        assert_close(followed.conditions.white[0], white_point("D50/10"))
        assert not warned(followed)


def test_no_advice_where_the_roles_are_settled_or_change_nothing(load):
    assert not warned(load(f"# batch 7\n{OF_THE_SAMPLE}", models=["cielab"]))
    assert not warned(load(f"# batch 7\n,Standard,,,Difference\n{OF_THE_SAMPLE}"))
    assert not warned(load(f",Sample,,,Standard\n{PAIRS}", models=["ciede2000"]))
    assert not warned(load(f",Standard tile,,,Dyed sample\ndV,L,a,b,L,a,b{PAIR}", models=["cmc"]))
    in_order = {"models": ["cmc"], "columns": "dV,L1,a1,b1,L2,a2,b2"}
    assert not warned(load(f"# the sample against the standard{PAIR}", **in_order))


@pytest.mark.parametrize(
    ("titles", "is_a_guess"),
    [
        (",Batch readings,,,Deviation", True),
        (",Dyed sample", True),
        (",Sample tile,,,Difference", True),
        (",Sample", False),
        (",Trial data,,,Difference", False),
        (",Sample D65/10,,,Difference", False),
        (",Sample measurements (D65),,,Difference", False),
    ],
)
def test_a_title_with_a_word_for_the_sample(load, titles, is_a_guess):
    pairs = load(f"{titles}\n{OF_THE_SAMPLE}")
    assert colours(pairs) == (STANDARD, SAMPLE)
    assert bool(warned(pairs)) == is_a_guess


@pytest.mark.parametrize(
    ("titles", "one", "two"),
    [
        (",Standard (D50),,,Sample (D50)", "standard {} (d50)", "Sample (D50) {}"),
        (",Standard_D50,,,Sample_D50", "Standard_D50 {} (d50)", "sample {} (d50)"),
        (",Old tile,,,New tile", "standard {}", "New tile {}"),
    ],
)
def test_columns_takes_a_title_in_any_spelling(load, titles, one, two):
    columns = {f"{q}{k}": x.format(f"{q}*") for k, x in ((2, one), (1, two)) for q in "Lab"}
    pairs = load(f"{titles}\ndV,L*,a*,b*,L*,a*,b*{PAIR}", columns=columns)
    assert colours(pairs) == (SAMPLE, STANDARD)


def test_but_not_with_words_that_are_not_there(load):
    with pytest.raises(InputError, match=r"names 'L1 \(A\)'"):
        load(f",Standard (D50),,,Sample (D50)\n{PAIRS}", columns={"weight": "L1 (A)"})


TITLES = st.sampled_from(["", "", "Lot", "Trial", "Standard", "CIELAB (C)", "Batch 2", "Colour"])


@given(st.lists(TITLES, min_size=1, max_size=5), st.sampled_from("12"))
def test_columns_takes_every_header_that_is_listed(tmp_path_factory, titles, number):
    path = tmp_path_factory.mktemp("csv") / "a.csv"
    path.write_text(",".join(titles) + f"\n{OF_THE_SAMPLE}")
    [used] = [x for x in said(read(path)) if x.startswith("Columns used")]
    keys = "dV", *(q + number for q in "Lab"), "dL", "da", "db"
    headers = used.removeprefix("Columns used: ").removesuffix(".").split(", ")
    pairs = read(path, columns=dict(zip(keys, headers, strict=True)))
    assert colours(pairs)[int(number) - 1] == SAMPLE


def around_two_centres(header, steps):
    """With twelve pairs each. `steps` scales the offsets in L*, a* and b*."""
    rng = np.random.default_rng(0)
    first = np.repeat([[60, 20, -30], [50, -10, 25]], 12, axis=0)
    offsets = rng.normal(size=first.shape) * steps
    second = offsets if "dL" in header else first + offsets
    rows = np.c_[np.arange(24) // 12, np.linalg.norm(offsets * [1, 2, 1], axis=1), first, second]
    if "X1" in header:
        rows[:, 2:] = lab_to_xyz(rows[:, 2:].reshape(-1, 3), white_point("D65")).reshape(-1, 6)
    return "\n".join([f"centre,dV,{header}", *(",".join(map(str, row)) for row in rows)])


@pytest.mark.parametrize(
    ("above", "header", "steps", "options", "advice"),
    [
        ("illuminant A", "L1,a1,b1,L2,a2,b2", [0, 1, 1], {}, {"white": "A"}),
        ("illuminant A", "L1,a1,b1,L2,a2,b2", [0.1, 1, 1], {"one_lightness": True}, {"white": "A"}),
        ("10° observer", "L1,a1,b1,L2,a2,b2", [0, 1, 1], {}, {"white": "D65/10"}),
        ("10°", "X1,Y1,Z1,X2,Y2,Z2", 1, {"white": "D65", "models": "fmc1"}, {"white": "D65/10"}),
        ("batch", "L,a,b,dL,da,db", 1, {}, {"columns": "L2=L,a2=a,b2=b"}),
    ],
)
def test_what_would_move_only_the_fits(tmp_path, above, header, steps, options, advice):
    (tmp_path / "a.csv").write_text(f"# {above}\n{around_two_centres(header, steps)}", "utf-8")

    def outcome(**more):
        with warnings.catch_warnings(record=True, action="always") as caught:
            results = evaluate(tmp_path / "a.csv", **{"models": "cielab"} | options | more)
        return results, offered(" ".join(str(x.message) for x in caught), *advice)[:1]

    plain, offers = outcome(two_step=True)
    assert offers == list(advice.values())
    assert any("Assuming white D65" in x for x in plain.notes) == (steps != 1)
    followed, offers = outcome(two_step=True, **advice)
    assert followed.fits != plain.fits and offers == []
    assert outcome(one_lightness=False)[1] == []


def test_ellipsoids_in_cielab_need_no_white(tmp_path):
    (tmp_path / "a.csv").write_text("# D50\n" + around_two_centres("L1,a1,b1,L2,a2,b2", 1))
    plain, lit = (evaluate(tmp_path / "a.csv", two_step=True, white=x) for x in (None, "D50"))
    assert plain == lit
    assert not re.search("white|D50", " ".join(plain.notes))
