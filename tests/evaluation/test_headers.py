"""Headers are recognised word by word, and advice never fills one in."""

import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import assert_close, read, said, value, warned

from colormeasures.evaluation import delta_e, evaluate
from colormeasures.evaluation.reading.words import recognise
from colormeasures.evaluation.spaces import SPACES

STANDARD, SAMPLE = [50, 3, 4], [52, 0, -6]


def assert_pair(pairs):
    assert (pairs.first.tolist(), pairs.second.tolist()) == ([STANDARD], [SAMPLE])


@given(
    st.sampled_from([("Std", "Batch"), ("ref", "sample"), ("Target", "TRIAL"), ("1", "2")]),
    st.sampled_from(["{r} {q}", "{q}_{r}", "{q} ({r})", "{q}{r}", "{r}.{q}", "{r}: CIE {q}"]),
    st.sampled_from(["", "*"]),
    st.sampled_from(",;\t"),
    st.permutations(range(7)),
)
def test_any_spelling_of_the_roles_in_any_order(tmp_path_factory, roles, form, star, mark, order):
    names = ["dV", *(form.format(r=r, q=q + star) for r in roles for q in "Lab")]
    rows = names, [2, *STANDARD, *SAMPLE]
    path = tmp_path_factory.mktemp("csv") / "a.csv"
    path.write_text("\n".join(mark.join(str(row[k]) for k in order) for row in rows))
    assert_pair(read(path))


@pytest.mark.parametrize(
    "content",
    [
        "dV,L,a,b,L_ref,a_ref,b_ref\n2,52,0,-6,50,3,4",
        "dV,L0,a0,b0,L1,a1,b1\n2,50,3,4,52,0,-6",
        "dV,Sample 2 L,Sample 2 a,Sample 2 b,Sample 1 L,Sample 1 a,Sample 1 b\n2,52,0,-6,50,3,4",
        "dV,L1,a1,b1,L2,a2,b2,L_std,a_std,b_std\n2,50,3,4,52,0,-6,.1,.1,.1",
        "dV,L*,a*,b*,ΔL*,Δa*,Δb*\n2,50,3,4,2,-3,-10",
        "dV,Batch L*,Batch a*,Batch b*,DL*,Da*,Db*\n2,52,0,-6,2,-3,-10",
        ",Sample,,,Difference,,\ndV,L*,a*,b*,dL*,da*,db*\n2,52,0,-6,2,-3,-10",
        "dV,dE,Trial,,,Standard,,\n,,L,a,b,L,a,b\n2,9,52,0,-6,50,3,4",
        "dV,L*,,a*,,b*,\n,Std,Batch,Std,Batch,Std,Batch\n2,50,52,3,0,4,-6",
        "Illuminant,D65\nid,dV,L1,a1,b1,L2,a2,b2\n7,2,50,3,4,52,0,-6",
        "dV,L1 (std),a1 (std),b1 (std),L*(CIE) 2,a*(CIE) 2,b*(CIE) 2\n2,50,3,4,52,0,-6",
        "dV,dE,Sam_L,Sam_a,Sam_b,Ref_L,Ref_a,Ref_b\n2,9,52,0,-6,50,3,4",
        ",Sample data,,,Difference,,\ndV,L*,a*,b*,dL*,da*,db*\n2,52,0,-6,2,-3,-10",
        "# dV,Colours\n,L1,a1,b1,L2,a2,b2\n2,50,3,4,52,0,-6",
        "Visual,Test\ndV,L,a,b,L1,a1,b1\n2,52,0,-6,50,3,4",
        "# Sample,,,Standard\nL,a,b,L,a,b,dV\n52,0,-6,50,3,4,2",
        "Sample tile (D65/10),,,Standard (D65/10),,,dV\nL,a,b,L,a,b\n52,0,-6,50,3,4,2",
        "Test,,,,,Ref,,,,,\nL,a,b,C,h,L,a,b,C,h,dV\n52,0,-6,6,270,50,3,4,5,53,2",
        "Batch,,,,Standard,,,,\nname,L,a,b,name,L,a,b,dV\nb,52,0,-6,s,50,3,4,2",
        "Standard Sample\nL a b L a b dV\n50 3 4 52 0 -6 2",
        ",Std,,,Batch,,\ndV,L,a,b,L,a,b\nJND,-,-,-,-,-,-\n2,50,3,4,52,0,-6",
    ],
)
def test_other_forms_of_one_pair(load, content):
    pairs = load(content)
    assert_pair(pairs)
    assert not warned(pairs)


def test_pairs_in_lightness_chroma_and_hue(load):
    hue = np.degrees(np.arctan2(4, 3))
    pairs = load(f"dV,Std L*,Std C*,Std h°,L*2,C*ab 2,hue 2\n2,50,5,{hue},52,6,270")
    found = delta_e("cmc", pairs.first, pairs.second, space=pairs.space)
    assert_close(found, [delta_e("cmc", STANDARD, SAMPLE, space="cielab")])


@pytest.mark.parametrize(
    "header",
    [
        "age",
        "bath",
        "area",
        "label",
        "latest",
        "x_err",
        "ab",
        "gain",
        "weighted",
        "dV_SD",
        "lot",
        "dV (SD)",
        "Weight (g/m2)",
        "L2 ref",
        "L mean",
        "Hunter L",
        "a/2",
        "Y/100",
        "dC*",
        "L×10",
        "dV10",
    ],
)
def test_a_word_left_over_is_not_recognised(header):
    assert recognise(header) is None


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("age,x,y,long,ratio,angle", "lacks a .*--columns a=HEADER$"),
        ("dV,L,a,b,L.1,a.1,b.1", "Colour 1 is the standard.*L1=HEADER.*b2=HEADER$"),
        ("dV,L,a,b,L_std,a_std,b_std", "L1=HEADER.*L2=HEADER"),  # these may be deviations
        ("dV,R1,G1,B1,R2,G2,B2", "in RGB: convert[^=]*$"),
        ("dV,hex_ref,hex_sample,n,o,p,q", "in hex: convert[^=]*$"),
        pytest.param(
            "dV,u1,v1,Y1,u2,v2,Y2",
            "of 1960[^=]*$",
            marks=pytest.mark.skipif("uvY1960" in SPACES, reason="that space has been added"),
        ),
    ],
)
def test_advice_names_no_header(load, header, message):
    with pytest.raises(ValueError, match=message) as refusal:
        load(f"{header}\n{','.join('1' * len(header.split(',')))}\n")
    assert set(re.findall(r"\w=([^,\s']+)", str(refusal.value))) <= {"HEADER"}


@pytest.mark.filterwarnings("ignore:By their colours")
def test_colours_that_are_not_recognised_beside_a_column_of_delta_e():
    colours = dict(zip([f"{x}_{q}" for x in ("Old", "New") for q in "Lab"], [*STANDARD, *SAMPLE]))
    table = {name: [x, x] for name, x in colours.items()} | {"dV": [1, 3], "dE": [1, 2]}
    with pytest.raises(ValueError, match=r"--columns (\w\d=HEADER,?){6}$") as refusal:
        evaluate(table, "ciede2000")
    ours = re.findall(r"(\w+)=HEADER", str(refusal.value))
    results = evaluate(table, "ciede2000", columns=dict(zip(ours, colours)))
    assert_close(value(results, "stress"), 0.2**0.5)


def test_colours_without_their_white_do_not_stop_a_column_of_delta_e(load):
    content = "dV,dE,Ref_X,Ref_Y,Ref_Z,Sam_X,Sam_Y,Sam_Z\n1,2,20,20,20,21,20,20\n"
    for models in [], ["dE"]:
        differences = load(content, models=models)
        assert differences.kind == "differences"
        assert "--white" in warned(differences)
    with pytest.raises(ValueError, match="need a white"):
        load(content, models=["dE", "cielab"])
    for model in "dE CMC(2:1)", "dE CMC(2:1):power=0.7":
        assert load(content.replace("dE", "dE CMC(2:1)"), models=[model]).kind == "differences"


def test_advice_keeps_the_columns_that_the_user_gave(load):
    with pytest.raises(ValueError, match=r"--columns a=long,angle=HEADER$"):
        load("x,y,long,b,tilt\n.3,.3,2,1,40\n", columns={"a": "long"})


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("one,other,dV\n#ff0000,#fe0101,2\n", "in hex"),
        ('IT8.7/2\nORIGINATOR "x"\nBEGIN_DATA_FORMAT\nLAB_L\nEND_DATA_FORMAT\n', "CGATS"),
        ("pair,1,2,3\ndV,1,2,3\ndE,2,3,4\n", "transposed"),
        ("1,2\n2,3\ndV,dE\n", "header is in row 3, below data"),
        ("1,2\n2,3\n3,4\ndV,dE\n4,5\n", "header is in row 4, below data"),
    ],
)
def test_what_is_no_table_for_us_is_named(load, content, message):
    with pytest.raises(ValueError, match=message):
        load(content)


def test_a_row_of_numbers_above_the_header(load):
    assert "row 1 looks like data" in warned(load("7,8\ndV,dE\n4,5\n"))


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("dV,dE,Weight (kg)\n1,2,80\n", "'Weight (kg)' resembles weight"),
        ("dV,dE,row weight\n1,2,80\n", "'row weight' resembles weight"),
        ("x,y,Y_cd,a,b,angle\n.3,.3,5,2,1,40\n", "'Y_cd' resembles Y"),
        (
            "x,y,Y,a,b,angle,g11 s,g12 s,g13 s,g22 s,g23 s,g33 s\n.3,.3,5,2,1,40,1,0,0,1,0,1\n",
            "scored as ellipses, and not as ellipsoids",
        ),
        ("x,y,a,b,angle,g11,g33\n.3,.3,2,1,40,1,1\n", "g11, g33 belong to ellipsoids"),
    ],
)
def test_a_column_that_is_nearly_known(load, content, warning):
    experiment = load(content)
    assert warning in warned(experiment)
    assert experiment.weights is None


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("A,,,B,,,\nL,a,b,L,a,b,dV\n50,3,4,52,0,-6,2", "under 'A' are taken as the standard"),
        ("Sample A,,,Sample B\nL,a,b,L,a,b,dV\n50,3,4,52,0,-6,2", "'Sample A' are taken as the st"),
        ("Sample 2,,,Sample 3\nL,a,b,L,a,b,dV\n50,3,4,52,0,-6,2", "'Sample 2' are taken as the st"),
        (",Sample tile\ndV,L,a,b,dL,da,db\n2,50,3,4,2,-3,-10", "are taken as the sample"),
        ("dV (log10),dE\n1,2\n", "'dV (log10)': we cannot apply what is in brackets"),
        ("dV,L,a,b,dL (x100),da,db\n2,50,3,4,200,-3,-10", "'dL (x100)': we cannot apply"),
        ("dV,dE\nlost,lost\n1,2\n", "'dV (lost)'"),
        ("u',v',y,a,b,angle\n.2,.4,30,2,1,40\n", "'y' resembles Y"),
        ("x,y,Luminance,a,b,angle\n.3,.3,30,2,1,40\n", "'Luminance' resembles Y"),
        ("x,y,Y,a,b,angle,g11 s,2g12 s,g13,g22,g23,g33\n.3,.3,5,2,1,40,1,0,0,1,0,1", "2g12=HEADER"),
        ("dV,L_ref,a_ref,b_ref,L1,a1,b1,L2,a2,b2\n2,9,0,0,50,3,4,52,0,-6", "b_ref are not used"),
    ],
)
def test_a_header_that_may_mean_something_else(load, content, warning):
    assert warning in warned(load(content))


@pytest.mark.parametrize("header", ["dV (n),Mean dV", "dV (σ),dV (JND)", "SD,Mean,\ndV,dV"])
def test_a_statistic_of_a_quantity_is_not_that_quantity(load, header):
    assert load(f"{header},dE\n9,1,2\n").observed.tolist() == [1]


def test_columns_that_would_not_have_mattered(load):
    assert not warned(load("dV,dV SD,dE,L mean,a note,observer name\n1,.1,2,50,x,y\n"))
    assert not warned(load("dV,dE,Weight (kg)\n1,2,80\n", columns={"weight": ""}))
    assert load("dV,mean dV,dE\n1,5,2\n").observed.tolist() == [1]


D65 = {2: [95.047, 100, 108.883], 10: [94.811, 100, 107.304]}


@pytest.mark.parametrize(
    ("header", "cells", "observers"),
    [
        ("Light source,Observer", ["D65,10°", "D65,2 deg"], [10, 2]),
        ("illuminant,standard observer", ["D65,10", "D65/10,CIE 1964"], [10, 10]),
        ("illuminant,Observer,Observer angle", ["D65,P1,10 Grad", "D65,P2,2° (1931)"], [10, 2]),
        ("illuminant,observer", ["D65,10", "D65,11"], [2, 2]),  # people
        ("Light source,illuminant", ["xenon,D65/10", ",D65"], [10, 2]),
    ],
)
def test_the_observer_beside_the_illuminant(load, header, cells, observers):
    ellipses = load(f"x,y,a,b,angle,{header}\n" + "".join(f".3,.3,2,1,40,{x}\n" for x in cells))
    assert_close(ellipses.conditions.white, [D65[k] for k in observers], rtol=3e-4)


def test_observers_and_light_sources_that_do_not_fit(load):
    row = "x,y,a,b,angle,{}\n.3,.3,2,1,40,{}\n".format
    with pytest.raises(ValueError, match="illuminant is D65/10, but its observer 2°"):
        load(row("illuminant,observer", "D65/10,2°"))
    with pytest.raises(ValueError, match="illuminant is D65/10, but its observer 2°"):
        load(row("illuminant,standard observer", "D65/10,2"))
    with pytest.raises(ValueError, match="row 3: observer '' is neither"):
        load(row("illuminant,observer", "D65,10°\n.3,.3,2,1,40,D65,"))
    assert "give --white D65/10" in warned(load(row("observer", "10°")))
    assert "'Light source' is not used" in warned(load(row("Light source", "xenon")))
    assert "Columns ignored: observer." in said(load(row("observer", "P7")))


def test_the_letter_case_of_a_column_of_delta_e(load):
    assert list(load("dV,dEGP,DEGP,DE GP,DE00\n1,2,3,4,5").ready) == ["dEGP", "DE GP", "DE00"]
