"""The words around a table, and the labels in its titles, change no score without a word."""

import re
import shlex
import warnings
from functools import cache
from typing import NamedTuple

import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

from colormeasures import InputError
from colormeasures.evaluation import evaluate

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

PAIRS = "40,20,-5,41,22,-5,1.5\n60,-9,30,60,-8,33,1.1\n75,3,4,73,3,6,2.4\n"
OFFSETS = "1.5,40,20,-5,1,2,0\n1.1,60,-9,30,0,1,3\n2.4,75,3,4,-2,0,2\n"
SHAPES = ".31,.33,3,1,60\n.22,.41,4,2,85\n.45,.37,5,2,40\n"
TABLES = [
    f"L1,a1,b1,L2,a2,b2,dV\n{PAIRS}",
    f"Sample,,,Standard,,,\nL*,a*,b*,L*,a*,b*,dV\n{PAIRS}",
    f"dV,L,a,b,dL,da,db\n{OFFSETS}",
    f"x,y,a,b,angle\n{SHAPES}",
    f"x,y,g11,g12,g22\n{SHAPES}",
    "id,x,y,a,b,angle\n" + "".join(f"p,{row}\n" for row in SHAPES.split()),
]
# Words that mean something in a header.
WORDS = (
    "our data table test sample standard batch white centre weight CIELAB dE illuminant observer "
    "1 2 10 2020 A C D50 D65/10 F2 (a) (A) (C) [C] (F1) (D50) (2) (×10) (rad)"
)
phrases = st.lists(st.sampled_from(WORDS.split()), min_size=1, max_size=3).map(" ".join)
sentences = st.lists(phrases, min_size=1, max_size=5, unique=True).map(", ".join)
# A title in a spreadsheet may stand in any cell, and a comment may hold anything.
cells = st.tuples(st.integers(0, 4), phrases).map(lambda x: f"{',' * x[0]}Figure {x[1]}")
comments = st.lists(phrases | st.just(""), min_size=1, max_size=6).map(
    lambda x: "# see " + ",".join(x)
)
LABELS = ["", "(R)", "(T)", "(1)", "(2)", "(Std)", "(sample)", "(a)", "(B)", "[lot 7]", "(rad)"]


class Outcome(NamedTuple):
    scores: list
    notes: str
    warnings: str

    @property
    def white(self):
        return re.search(r"(Assuming white|is its illuminant:) ([\w/]+)", self.notes)[2]

    @property
    def is_of_the_sample(self):
        return "The sample is" in self.notes


@pytest.fixture(scope="module")
def outcome(tmp_path_factory):
    path = tmp_path_factory.mktemp("csv") / "a.csv"

    @cache
    def of(content, white=None, columns=()):
        """One model follows the white, and the other the choice of the standard."""
        path.write_text(content, "utf-8")
        with warnings.catch_warnings(record=True, action="always") as caught:
            results = evaluate(path, ["cieluv", "cmc"], white=white, columns=columns)
        said = "\n".join(str(x.message) for x in caught)
        return Outcome(list(results), "\n".join(results.notes), said)

    return of


@pytest.fixture(scope="module")
def scores(outcome):
    return lambda *arguments: outcome(*arguments).scores


lines_above = st.lists(sentences | cells | comments | st.just(""), max_size=2)


def naming(*words):
    """Such lines, with one of the words at the end of one of them."""
    parts = st.tuples(sentences | cells | comments, st.sampled_from(words), lines_above)
    return parts.flatmap(lambda x: st.permutations([f"{x[0]} {x[1]}", *x[2][:1]]))


def surrounded_tables(test):
    test = example(TABLES[2], ["Fabrics, batch 2"], [])(test)
    test = example(TABLES[2], [",,Table 2"], [])(test)
    test = example(TABLES[2], [",,Batch 2"], [])(test)
    test = example(TABLES[0], [",,Figure D50", "# see D65/10"], [])(test)
    test = example(TABLES[0], ["Figure our", ",Figure D65/10"], [])(test)
    test = example(TABLES[3], ["# see D50,,our,,test,our"], ["# see our,our,our,,,our"])(test)
    test = example(TABLES[4], ["Lab, 2020, observer, 2, indoors"], [])(test)
    test = example(TABLES[5], ["Ellipses, CIE D50"], [])(test)
    below = st.lists(phrases.map("See {}".format) | comments, max_size=1)
    return settings(max_examples=300)(given(st.sampled_from(TABLES), lines_above, below)(test))


def text_of(above, table, below=()):
    return "\n".join([*above, table + "".join(below)])


def surrounded(outcome, above, table, below=()):
    """A title's brackets can pass for the unit of a semi-axis. Only that may lead to a refusal."""
    try:
        return outcome(text_of(above, table, below))
    except InputError:
        gives_a_unit = "x,y" in table and "(" in "".join(above)
        assume(not gives_a_unit)
        raise


def under(illuminant, table):
    """With a column for it, as --white gives other last bits than a white in each row."""
    lines = table.splitlines()
    *titles, names = lines[:-3]
    return "\n".join([*titles, f"{names},illuminant", *(f"{x},{illuminant}" for x in lines[-3:])])


@surrounded_tables
def test_the_scores_are_those_of_the_white_and_roles_that_are_stated(outcome, table, above, below):
    found = surrounded(outcome, above, table, below)
    of_the_sample = table.replace("L,a,b,dL", "L2,a2,b2,dL")
    clean = of_the_sample if found.is_of_the_sample else table
    if "Assuming white" in found.notes:
        assert found.scores == outcome(clean, found.white).scores
    else:
        assert found.scores == outcome(under(found.white, clean)).scores


@surrounded_tables
def test_only_a_title_changes_a_score_and_then_with_a_warning(outcome, table, above, below):
    found = surrounded(outcome, above, table, below)
    is_warned = re.search("from a title|taken as the sample", found.warnings)
    has_a_title = any(line.startswith((",", "Figure")) for line in above)
    assert found.scores == outcome(table).scores or (is_warned and has_a_title)


@settings(max_examples=200)
@given(st.sampled_from(TABLES), naming("D50", "D65/10", "F2", "illuminant A", "illuminant C"))
@example(TABLES[0], [",,Figure D50", "# see D65/10"])
@example(TABLES[3], ["# see D50,,our,,test,our"])
@example(TABLES[5], ["Ellipses, CIE D50"])
def test_an_illuminant_is_used_or_offered(outcome, table, above):
    found = surrounded(outcome, above, table)
    for name in re.findall(r"D50|D65|F[12]|(?<=illuminant )[AC]\b", " ".join(above)):
        assert found.white.startswith(name) or f"--white {name}" in found.warnings


@settings(max_examples=100)
@given(st.sampled_from(TABLES), naming("D65/10"))
@example(TABLES[0], [",,Figure D50", "# see D65/10"])
def test_the_observer_is_used_or_offered(outcome, table, above):
    found = surrounded(outcome, above, table)
    assert found.white.endswith("/10") or re.search(r"--white \w+/10", found.warnings)


@settings(max_examples=100)
@given(naming("test", "sample", "batch"))
@example(["Fabrics, batch 2"])
@example([",,Batch 2"])
def test_a_word_for_the_sample_is_used_or_named(outcome, above):
    assume(not any("1" in line.replace(",", " ").split() for line in above))  # Test 1 is colour 1
    found = surrounded(outcome, above, TABLES[2])
    is_named = "has a word for the sample" in found.warnings
    assert found.is_of_the_sample or is_named or "standard" in " ".join(above)


@settings(max_examples=100)
@given(st.sampled_from([0, 2]), naming("test", "sample", "batch", "sample, then standard"))
@example(2, ["Fabrics, batch 2"])
def test_the_advice_swaps_the_roles_or_confirms_them(outcome, k, above):
    content = text_of(above, TABLES[k])
    found = surrounded(outcome, above, TABLES[k])
    offer = re.search(r"hold the sample, give --columns (.*) and .* --columns (.*)", found.warnings)
    assume(offer)
    swapped = TABLES[k].replace("L,a,b,dL", "L2,a2,b2,dL")
    swapped = swapped.replace("L1,a1,b1,L2,a2,b2", "L2,a2,b2,L1,a1,b1")
    for option, table in zip(offer.groups(), [swapped, TABLES[k]]):
        followed = outcome(content, found.white, *shlex.split(option))
        assert followed.scores == outcome(table, found.white).scores
        assert "the sample" not in followed.warnings


@pytest.mark.parametrize("table", TABLES, ids=range(len(TABLES)))
@pytest.mark.parametrize("mark", ["", "# "])
@pytest.mark.parametrize(
    "line",
    [
        "Thresholds, Figure 3(a)",
        "Dye house, (C) 2019",
        "Converted, from D50 to D65",
        "(a) Colours,,(b) Shapes",
        "Copyright (C) 2019,,Dye house",
        "Table 2,,,May 2019",
        "One, two, three, four, five, six, seven, eight, CIELAB",
    ],
)
def test_ordinary_titles_are_not_refused(scores, table, mark, line):
    assert scores(f"{mark}{line}\n{table}") == scores(table)


@given(st.sampled_from([*LABELS, "(A)", "(F1)"]), st.sampled_from(LABELS), st.booleans())
def test_labels_in_the_titles_of_two_colours(scores, one, other, swapped):
    sample, standard = (other, one) if swapped else (one, other)
    titles = f"Sample {sample},,,Standard {standard}"
    assert scores(TABLES[1].replace("Sample,,,Standard", titles)) == scores(TABLES[1])


@pytest.mark.parametrize("title", ["ΔE of dyes", "Delta E of dyes, 2019", "# weight, 2019"])
def test_a_title_does_not_name_the_index_of_pandas(load, title):
    differences = load(f"{title}\n,dV,dE\n1,2,3\n")
    assert (list(differences.ready), differences.weights) == (["dE"], None)


def test_these_scores_would_show_another_white_or_standard(scores):
    assert all(scores(table) != scores(table, "D50") for table in TABLES)
    assert scores(TABLES[0]) != scores(TABLES[1])
