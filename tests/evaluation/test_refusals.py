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
