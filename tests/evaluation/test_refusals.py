"""A refusal speaks of the true header, and offers only a --columns that works."""

import shlex

import numpy as np
import pytest
from support import assert_close, warned

from colormeasures import InputError

PAIR = "\n2,50,3,4,52,0,-6\n"


def offered(refusal):
    [option] = shlex.split(str(refusal.value).partition("give --columns ")[2])
    return option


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


@pytest.mark.parametrize(
    ("content", "option", "expected"),
    [
        ("x1,y1,x2,y2,Y,dV\n.3,.3,.31,.3,20,1", "Y1=Y,Y2=Y", ([[0.3, 0.3, 20]], [[0.31, 0.3, 20]])),
        ("L*,a1,b1,a2,b2,dV\n50,3,4,0,6,1", "L1=L*,L2=L*", ([[50, 3, 4]], [[50, 0, 6]])),
    ],
)
def test_one_column_for_both_colours(load, content, option, expected):
    with pytest.raises(InputError) as refusal:
        load(content, white="D65")
    assert offered(refusal) == option
    for columns in option, option.split(",")[::-1]:
        pairs = load(content, white="D65", columns=columns)
        assert (pairs.first.tolist(), pairs.second.tolist()) == expected
        assert not warned(pairs)


@pytest.mark.parametrize(
    ("labelled", "plain", "columns"),
    [
        ("major (A),minor (B),angle", "a,b,angle", ()),
        ("a (major),b (minor),angle", "a,b,angle", ()),
        ("major [a] (×10^4),minor [b] (×10^4),angle", "a,b,angle", ()),
        ("major (A),minor (B),tilt", "a,b,angle", "angle=tilt"),
        ("big (A),minor (B),angle", "a,b,angle", "a=big (A)"),
        ("g11 (A),2g12 (B),g22 (C)", "g11,2g12,g22", ()),
    ],
)
def test_labels_in_brackets_are_no_units_once_the_user_says_so(load, labelled, plain, columns):
    content = "x,y,{}\n.3,.3,2,1,40".format
    with pytest.raises(InputError, match="different units") as refusal:
        load(content(labelled), columns=columns)
    followed = load(content(labelled), columns=offered(refusal))
    assert_close(followed.observed, load(content(plain)).observed)
    assert not warned(followed)


def test_our_usual_names_do_as_well(load):
    content = "x,y,major (A),minor (B),angle\n.3,.3,2,1,0"
    assert_close(load(content, columns="a=major (A),b=minor (B)").observed[0], np.diag([1 / 4, 1]))


@pytest.mark.parametrize("units", [("mm", "m"), ("A, ×10^3", "B, ×10^4"), ("1e-3", "1e-4")])
def test_no_option_is_offered_or_taken_for_real_units(load, units):
    content = 'x,y,"major ({})","minor ({})",angle\n.3,.3,2,1,0'.format(*units)
    for columns in (), "a=major,b=minor":
        with pytest.raises(InputError, match=r"different units: convert them to one[^-]*$"):
            load(content, columns=columns)


@pytest.mark.parametrize(
    ("content", "options", "left"),
    [
        ("dV,dE76,dE00\n1,,2", {}, ["dE00"]),
        ("dV,dE00,dE\n1,2", {}, ["dE00"]),
        ("dV,dE76,dE94,dE00\n1,NA,,2", {}, ["dE00"]),
        ('seen,"dE (2,1)",dE00\n1,,2', {"columns": "dV=seen"}, ["dE00"]),
        (",dE,\ndV,mine,theirs\n1,,2", {}, ["dE theirs"]),
        ("1,,2", {"columns": "dV,dE76,dE00"}, ["dE00"]),
        ("dV,L1,a1,b1,L2,a2,b2,CIELAB\n2,50,3,4,52,0,-6,", {"models": ["cielab"]}, []),
    ],
)
def test_a_column_of_delta_e_with_a_gap_can_be_ignored(load, content, options, left):
    for _ in range(2 if "NA" in content else 1):
        with pytest.raises(InputError, match="To ignore the column") as refusal:
            load(content, **options)
        options = options | {"columns": offered(refusal)}
    found = load(content, **options).ready
    assert {label: e.tolist() for label, e in found.items()} == {label: [2] for label in left}


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("dV,dE\n1,", {}),
        ("dV,dE76,dE00\n1,,2", {"models": ["dE76"]}),
        ("dV,mine,dE00\n1,,2", {"columns": "dE=mine"}),
        ("dV,dE l=2,dE00\n1,,2", {}),
        ("dV,dE76,dE00\n,1,2", {}),
    ],
)
def test_that_is_not_offered_where_it_would_fail(load, content, options):
    with pytest.raises(InputError, match=r"is empty$"):
        load(content, **options)


@pytest.mark.parametrize("option", ["dE=", "dE67="])
def test_a_name_that_heads_no_column_ignores_every_delta_e(load, option):
    assert not load(f"dV,L1,a1,b1,L2,a2,b2,dE76,dE00{PAIR[:-1]},1,2", columns=option).ready


def test_tabs_separate_names_that_have_spaces_and_commas(load):
    content = "x\ty\tMajor axis, a\tMinor axis, b\tTurn angle\n.3\t.3\t2\t1\t0\n"
    listed = "header: its headers are x, y, 'Major axis, a', 'Minor axis, b', Turn angle"
    with pytest.raises(InputError, match=f"{listed}.*--columns a=HEADER,b=HEADER,angle=HEADER"):
        load(content)
    found = load(content, columns="a=Major axis, a,b=Minor axis, b,angle=Turn angle")
    assert_close(found.observed[0], np.diag([1 / 4, 1]))
    assert_close(load("x y a b angle\n.3\t.3\t2\t1\t0").observed, found.observed)
