"""What the user says wins, and a second reading is named. Advice is followed word for word."""

import re
import shlex

import numpy as np
import pytest
from support import assert_close, read, warned

from colormeasures.evaluation.models import colour_science

COLOURS = np.array(
    [[[20, 21, 30], [40, 30, 10], [8, 9, 5]], [[21, 21, 29], [40, 31, 11], [8, 9, 6]]]
)
CENTRES = "L*,a*,b*,u'_c,v'_c,x_c,y_c", "50,3,4,.2,.45,.31,.33"


def offered(text):
    return [shlex.split(x)[0] for x in re.findall(r"""--columns ('.*?'|".*?"|\S*[=,]\S*)""", text)]


@pytest.mark.parametrize("header", [True, False])
@pytest.mark.parametrize("shape", [("a,a/b,angle", "2,2,40"), ("g11,g12,g22", "2,1,3")])
def test_a_centre_in_three_spaces(load, header, shape):
    names, row = (f"{x},{y}" for x, y in zip(CENTRES, shape))
    content = f"{names}\n{row}" if header else row
    ellipses = load(content, columns=() if header else names)
    assert ellipses.frame == "xy"
    chosen = [load(content, columns=x) for x in offered(warned(ellipses))]
    assert [(x.frame, warned(x)) for x in chosen] == [("xy", ""), ("uv", ""), ("ab", "")]


@pytest.mark.parametrize(
    ("content", "columns", "other"),
    [
        ("u',v',x,y,a,b,angle\n.2,.45,.31,.33,2,1,40", (), "uv"),
        ("center_u,center_v,x,y,a,b,angle\n.2,.45,.31,.33,2,1,40", (), "uv"),
        ("L,a,b,x,y,g11,g12,g22\n50,3,4,.31,.33,2,1,3", (), "ab"),
        ("L*,a*,b*,x,y,lum,a,b,angle\n50,3,4,.31,.33,18,2,1,40", "Y=lum", "ab"),
    ],
)
def test_a_second_centre_in_any_spelling(load, content, columns, other):
    chosen = [load(content, columns=x) for x in offered(warned(load(content, columns=columns)))]
    assert [x.frame for x in chosen] == ["xy", other]
    assert not [x for x in chosen if re.search("too|resembles", warned(x))]


def test_a_centre_is_ignored_under_any_of_its_names(load):
    content = "u',v',centre x,centre y,a,b,angle\n.2,.45,.31,.33,2,1,40"
    ellipses = load(content, columns="x=,y=")
    assert (ellipses.frame, warned(ellipses)) == ("uv", "")


def test_axes_choose_between_two_centres_of_an_ellipsoid(load):
    content = "L*,a*,b*,x,y,Y,g11,g12,g13,g22,g23,g33\n50,3,4,.31,.33,18,1,0,0,1,0,1"
    assert [load(content, columns=x).frame for x in offered(warned(load(content)))] == [
        "cielab",
        "xyY",
    ]
    assert "too" not in warned(load(content, axes="x,y,Y"))


def in_two_spaces(white="D65", decimals=2, error=0):
    colour = colour_science()
    xy = colour.CCS_ILLUMINANTS["CIE 1931 2 Degree Standard Observer"][white]
    xyz = COLOURS * 1.0123
    table = {"dV": [1, 2, 3]}
    for k in 0, 1:
        lab = colour.XYZ_to_Lab(xyz[k] / 100, xy) + k * np.diag([0, error, 0])
        both = np.hstack([lab, xyz[k]]).round(decimals)
        table |= {f"{name}{k + 1}": column for name, column in zip("LabXYZ", both.T)}
    return table


@pytest.mark.parametrize("decimals", [1, 2, 12])
@pytest.mark.parametrize(("white", "given"), [("D65", "D65"), ("A", "A"), ("A", None)])
def test_pairs_that_agree_in_two_spaces(white, given, decimals):
    assert not warned(read(in_two_spaces(white, decimals), white=given))


@pytest.mark.parametrize(
    "saved", [lambda x: [float(f"{y:.3g}") for y in x], lambda x: np.float32(np.round(x, 1))]
)
def test_other_kinds_of_rounding_are_no_disagreement(saved):
    table = {name: saved(x) for name, x in in_two_spaces(decimals=12).items()}
    assert not warned(read(table, white="D65"))


def test_a_second_space_on_a_scale_of_one():
    table = {name: x / 100 if name[0] in "XYZ" else x for name, x in in_two_spaces().items()}
    assert not warned(read(table, white="D65"))


def test_pairs_that_disagree():
    table = in_two_spaces(error=0.6)
    warning = warned(read(table, white="D65"))
    assert "pairs in cielab, which are scored, are not those in XYZ in row 2." in warning
    chosen = [read(table, white="D65", columns=x) for x in offered(warning)]
    assert [(x.space, warned(x)) for x in chosen] == [("cielab", ""), ("XYZ", "")]
    assert_close(chosen[1].first, COLOURS[0] * 1.0123, 0, 0.005)


def test_a_fault_in_the_other_space_stops_nothing():
    assert not warned(read(in_two_spaces() | {"X1": ["NA", None, "n.d."]}))


@pytest.mark.parametrize(
    ("shape", "b"),
    [
        ({"b/a": 0.125, "a/b": 4, "b": 1}, 1),
        ({"b/a": 0.125, "a/b": 4}, 0.5),
        ({"g11": 1, "g12": 0, "g22": 1, "b/a": 0.125}, 0.25),
    ],
)
def test_the_order_of_the_ways_to_give_a_shape(shape, b):
    row = {"x": 0.31, "y": 0.33, **shape, "a": 2, "angle": 0}
    ellipses = read({name: [x] for name, x in row.items()})
    assert_close(ellipses.observed[0], np.diag([1 / 2**2, 1 / b**2]))


def test_a_second_colour_comes_before_offsets():
    names = ["dV", "L1", "a1", "b1", "dL", "da", "db", "L2", "a2", "b2"]
    pairs = read({name: [x] for name, x in zip(names, [1, 50, 0, 0, 3, 3, 3, 51, 1, 2])})
    assert_close(pairs.second, [[51, 1, 2]])


@pytest.mark.parametrize("mapping", ["centre=lot", "L1=lot", "weight=lot,Y=lot"])
def test_a_mapping_that_is_not_used(load, mapping):
    ellipses = load("x,y,a,b,angle,lot\n.3,.3,2,1,40,7", columns=mapping)
    assert f"does not use your {mapping.split(',')[0]}." in warned(ellipses)


def test_advice_names_every_way_to_complete_an_ellipse(load):
    with pytest.raises(ValueError) as refusal:
        load("x,y,a,elongation,angle\n.3,.3,2,2,40")
    assert offered(str(refusal.value)) == ["b=HEADER", "a/b=HEADER", "b/a=HEADER"]


@pytest.mark.parametrize(
    "content",
    [
        "# x; y; a; b; angle\n#\n.3 .3 2 1 40",
        "x y long axis b angle\n.3 .3 2 1 40",
        "x y a (in xy) b angle\n.3 .3 2 1 40",
        "x;y;a;b;angle\n.3,.3,2,1,40",
    ],
)
def test_a_header_that_is_not_split_like_its_data(load, content):
    with pytest.raises(ValueError, match="in order with --columns"):
        load(content)
    assert load(content, columns="x,y,a,b,angle").colours.tolist() == [[0.3, 0.3, 48]]


@pytest.mark.parametrize(
    ("content", "columns"),
    [
        ("group,dV,mine,dE\nred,9,1,2\n,9,3,4", "dV=mine"),
        ("subset,dV,dE\nred,1,2\nNA,3,4", ()),
        ("1,2,red\n3,4,NA", "dV,dE,centre"),
    ],
)
def test_the_advice_on_a_missing_label_keeps_the_users_columns(load, content, columns):
    with pytest.raises(ValueError, match="Give every row its label") as refusal:
        load(content, columns=columns)
    [advice] = offered(str(refusal.value))
    assert load(content, columns=advice).observed.tolist() == [1, 3]


def test_units_are_whole_words(load):
    ellipse = "x,y,a,b,angle ({})\n.3,.3,2,1,1.5".format
    assert not warned(load(ellipse("Grad")))
    for unit in "rad", "in radians", "Radiant", "in_rad", "milliradians":
        with pytest.raises(ValueError, match="are in radians"):
            load(ellipse(unit))


def test_offsets_of_length_one(load):
    table = "L,a,b,dL,da,db,dV\n50,3,4,0.58,0.58,-0.58,1\n50,3,4,0,{},0,1".format
    assert "may be directions" in warned(load(table(1)))
    assert not warned(load(table(1.2)))
