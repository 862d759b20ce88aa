"""What stands above a table is applied, or gets a warning with the option that applies it."""

import io
import re
import shlex
import warnings

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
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
    return [shlex.split(x)[0] for x in re.findall(rf"give .*?--{option} ('.*?'|\S*[^\s.])", text)]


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
    ],
)
def test_words_that_only_resemble_them(load, above):
    assert not warned(load(f"{above}\n{PAIRS}", models=["cieluv", "cmc"]))


def test_nor_do_the_names_of_other_columns(load):
    content = "Sample,Observer 10,Chroma (C),dE (A),dV,L,a,b,dL,da,db\nx,1,1,1,2,50,3,4,2,-3,-10"
    assert not warned(load(content, models=["cieluv", "cmc"]))


def test_a_white_settles_the_illuminant_but_not_the_observer(load):
    def advice(white):
        return offered(warned(load(f"# D50/10\n{PAIRS}", models=["cieluv"], white=white)), "white")

    assert advice("D65") == ["D65/10"]
    assert advice("D65/2") == advice("95,100,109") == []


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
    ],
)
def test_the_advice_on_the_sample_settles_it(load, content, columns):
    found = load(content, models=["cmc"], columns=columns)
    assert colours(found) != (STANDARD, SAMPLE)
    [option] = offered(warned(found), "columns")
    followed = load(content, models=["cmc"], columns=option)
    assert (colours(followed), warned(followed)) == ((STANDARD, SAMPLE), "")


def test_no_advice_where_the_roles_are_settled_or_change_nothing(load):
    assert not warned(load(f"# batch 7\n{OF_THE_SAMPLE}", models=["cielab"]))
    assert not warned(load(f"# batch 7\n,Standard,,,Difference\n{OF_THE_SAMPLE}"))
    assert not warned(load(f",Sample,,,Standard\n{PAIRS}", models=["ciede2000"]))


@pytest.mark.parametrize("titles", [",Batch readings,,,Deviation", ",Dyed sample", ",Sample"])
def test_a_title_with_a_word_for_the_sample(load, titles):
    pairs = load(f"{titles}\n{OF_THE_SAMPLE}")
    assert colours(pairs) == (STANDARD, SAMPLE)
    assert bool(warned(pairs)) == (titles != ",Sample")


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


@pytest.mark.parametrize(
    ("content", "option", "expected"),
    [
        ("x1,y1,x2,y2,Y,dV\n.3,.3,.31,.3,20,1", "Y1=Y,Y2=Y", ([[0.3, 0.3, 20]], [[0.31, 0.3, 20]])),
        ("L*,a1,b1,a2,b2,dV\n50,3,4,0,6,1", "L1=L*,L2=L*", (STANDARD, [[50, 0, 6]])),
    ],
)
def test_one_column_for_both_colours(load, content, option, expected):
    with pytest.raises(InputError) as refusal:
        load(content, white="D65")
    assert offered(str(refusal.value), "columns") == [option]
    for columns in option, option.split(",")[::-1]:
        pairs = load(content, white="D65", columns=columns)
        assert (colours(pairs), warned(pairs)) == (expected, "")


@pytest.mark.parametrize("encoding", ["DELTA_LENGTH_BYTE_ARRAY", "DELTA_BYTE_ARRAY"])
def test_delta_encoded_text(tmp_path, encoding):
    def write(name):
        table = pa.table({name: ["a", "b", "a", "Total"], "dV": [1, 2, 3, 6], "dE": [1, 2, 4, 7]})
        options = {"use_dictionary": False, "column_encoding": {name: encoding}}
        pq.write_table(table[:3], tmp_path / "a.parquet", row_group_size=2, **options)
        pq.write_table(table, tmp_path / "total.parquet", **options)

    write("centre")
    assert read(tmp_path / "a.parquet").centres.codes.tolist() == [0, 1, 0]
    write("label")
    with pytest.raises(InputError, match="'Total' marks a summary"):
        read(tmp_path / "total.parquet")


@pytest.mark.parametrize("kind", ["csv", "xlsx", "parquet"])
@pytest.mark.parametrize("index", [["pair_id2"], ["centre"], ["subset", "centre"], [None]])
@pytest.mark.parametrize("levels", [[None, None], ["role", "quantity"]])
def test_two_levels_from_pandas(tmp_path, kind, index, levels):
    names = [("dV", ""), *((role, q) for role in ("Standard", "Sample") for q in "Lab")]
    frame = pd.read_csv(io.StringIO(PAIRS)).set_axis(
        pd.MultiIndex.from_tuples(names, names=levels), axis=1
    )
    frame.index = pd.MultiIndex.from_arrays([["red"]] * len(index), names=index)
    getattr(frame, f"to_{kind}".replace("xlsx", "excel"))(tmp_path / f"a.{kind}")
    pairs = read(tmp_path / f"a.{kind}")
    assert (colours(pairs), warned(pairs)) == ((STANDARD, SAMPLE), "")
    assert (pairs.centres is not None) == ("centre" in index)


def test_a_row_that_has_lost_its_numbers_is_no_name_of_an_index(load):
    with pytest.raises(InputError, match=r"row 3.*is empty"):
        load(",,Standard,,,Sample\n,dV,L,a,b,L,a,b\nP1,,,,,,,\nP2,2,50,3,4,52,0,-6")


@pytest.mark.parametrize(
    ("content", "row"),
    [
        (f"# L1, a1, b1: old\n# L2, a2, b2: new\nscore,L1,a1,b1,L2,a2,b2{PAIR}", 3),
        (f"L1, a1, b1: old\n\nn,o,p,q,r,s,t{PAIR}", 3),
        (f"# dV, L1, a1, b1, L2, a2, and b\nn,o,p,q,r,s,t{PAIR}", 2),
        (f"Our data, 2019\n# score,L1,a1,b1,L2,a2,b2{PAIR}", 2),
        ("first one,kind,note,score,size\np,ok,visual,1,2\nq,ok,visual,,3\n", 1),
    ],
)
def test_a_refusal_quotes_the_true_header(load, content, row):
    with pytest.raises(InputError, match=f"row {row} is no complete header"):
        load(content)


def test_rows_of_data_with_labels_are_no_header(load):
    with pytest.raises(InputError, match="it has no header"):
        load("red,glossy,1.2,3\nblue,matt,1.4,2\n")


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
