"""Whatever in a header could change a column's meaning is used, or named in a warning."""

import io

import pandas as pd
import pytest
from support import assert_close, read, warned

from colormeasures.evaluation import evaluate

# As ASTM E308 tabulates them.
WHITES = {
    "A": [109.850, 100, 35.585],
    "C": [98.074, 100, 118.232],
    "D50": [96.422, 100, 82.521],
    "D50/10": [96.720, 100, 81.427],
    "D65": [95.047, 100, 108.883],
    "D65/10": [94.811, 100, 107.304],
    "F11": [100.962, 100, 64.350],
}
PAIR = "50,3,4,52,0,-6"


def pairs(first, second=None, more="", cells=""):
    colours = [f"Std {x}*{first}" for x in "Lab"] + [f"Batch {x}*{second or first}" for x in "Lab"]
    header = ",".join(f'"{x}"' for x in colours)
    return f"dV,{header}{more}\n2,{PAIR}{cells}\n"


def assert_white(experiment, name):
    assert_close(experiment.conditions.white[0], WHITES[name], rtol=7e-4)


@pytest.mark.parametrize(
    ("unit", "name"),
    [
        *((f"({name})", name) for name in WHITES),
        (" [d50/2°]", "D50"),
        (" (D50, 10°)", "D50/10"),
        (" (D50 10 Deg)", "D50/10"),
        ("(10°/D65)", "D65/10"),
        ("(D65)(10º)", "D65/10"),
        (" (Ill. A)", "A"),
        ("(C/2, SCI)", "C"),
        ("(SCE/D50)", "D50"),
    ],
)
def test_an_illuminant_in_the_colours_headers(load, unit, name):
    data = load(pairs(unit))
    assert_white(data, name)
    assert not warned(data)


@pytest.mark.parametrize(
    ("content", "columns", "name"),
    [
        (pairs("(D50)", more=",observer", cells=",10°"), (), "D50/10"),
        (pairs("(D50)", more=",illuminant", cells=",D50/10"), (), "D50/10"),
        (f"dV,L*(C),a*(C),b*(C),dL*(C),da*(C),db*(C)\n2,{PAIR}", (), "C"),
        ("dV,X1 (A),Y1 (A),Z1 (A),X2 (A),Y2 (A),Z2 (A)\n2,20,20,9,21,20,9", (), "A"),
        ("x (C),y (C),a,b,angle\n.3,.3,2,1,40", (), "C"),
        (f",Standard (D50),,,Sample (D50),,\ndV,L,a,b,L,a,b\n2,{PAIR}", (), "D50"),
        (f",,Standard D50/10,,,Sample D50/10,\ndV,L,a,b,L,a,b\n2,{PAIR}", (), "D50/10"),
        (f",Cloth (F11),,,Print (FL11),,\ndV,L1,a1,b1,L2,a2,b2\n2,{PAIR}", (), "F11"),
        (f",Standard tile (A),,,Difference\ndV,L,a,b,dL,da,db\n2,{PAIR}", (), "A"),
        ("Centre (C),,Ellipse\nx,y,a,b,angle\n.3,.3,2,1,40", (), "C"),
        (f"dV,L1,a1,b1,L2,a2,b2\n,D50,D50,D50,D50,D50,D50\n2,{PAIR}", (), "D50"),
        (f"dV,p_D50,a1,b1,q_D50,a2,b2\n2,{PAIR}", ["L1=p_D50", "L2=q_D50"], "D50"),
        (pairs("10 (D50)"), (), "D50/10"),
        (pairs("₁₀", more=",illuminant", cells=",D65"), (), "D65/10"),
        (pairs("(10°/D65)", more=",observer", cells=",2"), (), "D65/10"),  # a person
        # These name none.
        (f"dV,L1,red (a),b1,L2,red 2 (A),b2\n2,{PAIR}", ["a1=red (a)", "a2=red 2 (A)"], "D65"),
        ("dV,L1,Chroma 1 (C),h1,L2,Chroma 2 (C),h2\n2,50,3,4,52,5,6", (), "D65"),
        ("x (c),y (c),a,b,angle\n.3,.3,2,1,40", (), "D65"),
        ("x (c),y (c),a,b,angle\n.3,.3,2,1,40", ["x=x (c)"], "D65"),
        ("x,y,Y (a.u.),a,b,angle\n.3,.3,40,2,1,40", (), "D65"),
        (f"dV,L1,a1,b1,L2,a2,b2,dE (A)\n2,{PAIR},1", (), "D65"),
    ],
)
def test_where_an_illuminant_may_stand(load, content, columns, name):
    data = load(content, columns=columns, models=["cieluv"])
    assert_white(data, name)
    assert not warned(data)


def test_it_scores_as_a_column_of_that_illuminant_does():
    tables = pairs("(D50)"), pairs("", more=",illuminant", cells=",D50"), pairs("")
    frames = [pd.read_csv(io.StringIO(x + x.split("\n")[1].replace("52", "41"))) for x in tables]
    headed, in_column, neither = (evaluate(x, "cieluv")[0]["value"] for x in frames)
    assert headed == in_column != neither


@pytest.mark.parametrize(
    ("content", "white", "name", "warning"),
    [
        (pairs("(D50)", "(A)"), None, "D65", "names A and D50"),
        (pairs("(D65/2)", "(D65/10)"), None, "D65", "names D65/10 and D65/2"),
        (pairs("(A)", "(B)"), None, "D65", "--white"),  # which may be labels
        (pairs("(D50)", " "), None, "D50", ""),
        (",Standard (F1),,,Sample\n" + pairs("(D50)"), None, "D50", "--white F1"),
        (pairs("(F2)", " "), None, "D65", "--white F2"),
        (f",Standard (D50),,,Sample,,\ndV,L,a,b,L,a,b\n2,{PAIR}", None, "D50", ""),
        (f",Standard (D50),,,Sample (A),,\ndV,L,a,b,L,a,b\n2,{PAIR}", None, "D65", "--white D50"),
        (f",CIELAB D50,,,,,\ndV,L1,a1,b1,L2,a2,b2\n2,{PAIR}", None, "D50", "from a title"),
        (f",CIELAB D50,,,,,\ndV,L1,a1,b1,L2,a2,b2\n2,{PAIR}", "D65", "D65", ""),
        (f",From D50 to D65,,,,,\ndV,L1,a1,b1,L2,a2,b2\n2,{PAIR}", None, "D65", "--white D50"),
        (f"# in,CIELAB D50,,\ndV,L1,a1,b1,L2,a2,b2\n2,{PAIR}", None, "D65", "--white D50"),
        (f",{'D50,' * 6}\ndV,L1,a1,b1,L2,a2,b2\n2,{PAIR}", None, "D50", "from a title"),
        (f"dV,L (D50),a,b,dL (A),da,db\n2,{PAIR}", None, "D65", "names A and D50"),
        ("Centre (A),,Ellipse (B)\nx,y,a,b,angle\n.3,.3,2,1,40", None, "D65", "--white"),
        (pairs("10"), "D65", "D65", "--white D65/10"),
        (pairs("(D50)", " "), "D50", "D50", ""),
        (pairs("(F11)"), "FL11", "F11", ""),
        (pairs("(TL84)"), None, "D65", "'Std L*(TL84)'"),
        (pairs("(10°)"), None, "D65", "'Std L*(10°)'"),
        (pairs(" (a b plane)"), None, "D65", "(a b plane)"),
        (pairs("(D50, UV cut)"), None, "D50", "UV cut"),
        (pairs("(D50)"), "A", "A", "--white replaces the table's illuminant D50"),
        (pairs("(D65/10)"), "D65", "D65", "--white replaces the table's illuminant D65/10"),
        (
            pairs("(D50)", more=",illuminant", cells=",A"),
            None,
            "A",
            "the header names D50, which is not used",
        ),
        (pairs("(D65/2)"), "d65", "D65", ""),
        (pairs("(D65)"), "D65/10", "D65/10", ""),
    ],
)
def test_illuminants_that_are_in_doubt(load, content, white, name, warning):
    data = load(content, white=white, models=["cieluv"])
    assert_white(data, name)
    assert warning in warned(data)
    assert bool(warned(data)) == bool(warning)


ELEMENTS = "x,y,g11,{},g22\n.3,.3,2,1,2".format
OFFSETS = "dV,L,a,b,{},da,db\n2,50,3,4,2,-3,-10".format
ELLIPSE = "x,y,{},{},{},{}\n.3,.3,40,2,1.5,30".format
COLOURS = ("dV,L1,a1,b1,L2,{},b2\n2," + PAIR).format


@pytest.mark.parametrize(
    ("table", "header"),
    [
        *((ELEMENTS(x), x) for x in ("-2g12", "- g12")),
        *(
            (OFFSETS(x), x)
            for x in ("-dL", "dL* (×10)", "dL [1/10]", "dL (0.1)", "dL x100", "dL (×-1)")
        ),
        *((COLOURS(x), x) for x in ("-a2", "Sample -a*", "a2 (×2)", "a2 (+128)")),
        (ELLIPSE("Y (×100)", "a", "b", "angle"), "Y (×100)"),
        (ELLIPSE("Y", "a", "a/b (×10)", "angle"), "a/b (×10)"),
        (ELLIPSE("Y", "a", "b", "-angle"), "-angle"),
        (ELLIPSE("Y", "a", "b", "angle (-deg)"), "angle (-deg)"),
        (ELLIPSE("Y", "a", "b", "angle (0.1°)"), "angle (0.1°)"),
        (ELLIPSE("Y", "a (^2)", "b (^2)", "angle"), "a (^2)"),
        ("dV (×10),dE\n1,2", "dV (×10)"),
        (",,,,Difference (×10),,\n" + OFFSETS("dL"), "Difference (×10)"),
        (COLOURS("a*10 2"), "a*10 2"),
        (ELLIPSE("Y", "a10", "b10", "angle"), "b10"),
        (f",Standard (×10),,,Sample,,\ndV,L,a,b,L,a,b\n2,{PAIR}", "(×10)"),
    ],
)
def test_a_sign_or_a_number_is_named(load, table, header):
    assert f"{header}'" in warned(load(table))


def test_a_10_is_not_called_a_bracket_or_a_sign(load):
    warning = warned(load("dV,L*,a*10,b*10,dL,da,db\n2,50,3,4,2,-3,-10"))
    assert warning == "'a*10', 'b*10': the 10 may be a factor, but we use the bare values."


@pytest.mark.parametrize(
    "table",
    [
        f"dV,L-1,a-1,b-1,L-2,a-2,b-2\n2,{PAIR}",
        f"dV,Std - L,Std-a,b -std 1,L (2),a -2,b [2]\n2,{PAIR}",
        f"dV (ΔE00 units),L1 (CIE 1976),a1 [1],b1 [-],L2,a2,b2,w (1/σ2)\n2,{PAIR},1",
        f"---,---,---,---,---,---,---\ndV,L1,a1,b1,L2,a2,b2\n2,{PAIR}",
        *(ELLIPSE(f"Y ({x})", "a", "b", "angle") for x in ("cd/m2", "cd/m²", "cd m⁻²", "cd/m^2")),
        *(
            ELLIPSE("Y (%)", f"a {x}", f"b {x}", "angle")
            for x in ("(×10)", "x 10^4", "(×10⁻³)", "(1e-3)", "[0.001]", "(x1000 xy units)")
        ),
        ELLIPSE("Y", "a (×10^4)", "a/b", "angle (°)"),
        "x,y,g11 (×10^4),2g12 (×10^4),g22 (×10^4)\n.3,.3,2,1,2",
        ",,Semi-axes (×1000),,\nx,y,a,b,angle\n.3,.3,2,1,40",
        "dV,dE,-offset,size (×10)\n1,2,3,4",
    ],
)
def test_what_is_harmless_stays_quiet(load, table):
    assert not warned(load(table))


def through_pandas(header):
    cells = ",".join(str(40 + k) for k in range(header.count(",") + 1))
    return pd.read_csv(io.StringIO(f"{header}\n{cells}\n"))


@pytest.mark.parametrize(
    ("header", "unused"),
    [
        ("L,a,b,L,a,b,L,a,b,dV", "L, a, b are not used, but L.1,"),
        ("L*,a*,b*,L*,a*,b*,L*,a*,b*,L*,a*,b*,dV", "L*, a*, b*, L*.3, a*.3, b*.3 are not"),
        ("L,a,b,L,a,b,dL,da,db,dV", "L, a, b are not used, but L.1,"),
        ("L1,a1,b1,L2,a2,b2,L2,a2,b2,dV", "L2.1, a2.1, b2.1 are not used"),
        ("L,a,b,L1,a1,b1,L2,a2,b2,dV", ""),
        ("L.1,a.1,b.1,L.2,a.2,b.2,dV,note,note", ""),
        ("L1,a1,b1,L2,a2,b2,L2,C2,h2,dV", ""),
    ],
)
def test_a_whole_colour_that_pandas_has_renamed(header, unused):
    warning = warned(read(through_pandas(header)))
    assert warning.startswith(unused)
    assert bool(warning) == bool(unused)


def test_renamed_colours_that_the_user_has_chosen():
    columns = {f"{x}{k}": x + end for k, end in ((1, ""), (2, ".1")) for x in "Lab"}
    data = read(through_pandas("L,a,b,L,a,b,L,a,b,dV"), columns=columns)
    assert (data.first[0, 0], data.second[0, 0], warned(data)) == (40, 43, "")
