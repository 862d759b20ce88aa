"""No model or data set is scored in the place of another without a warning."""

import re
import sys

import numpy as np
import pyarrow as pa
import pytest
from support import ROOT, assert_close, manual_formulas, value

from colormeasures import InputError, cli
from colormeasures.evaluation import delta_e, evaluate, metric_tensor
from colormeasures.evaluation.conversions import colour_science

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
EXAMPLE = ROOT / "docs/example.csv"
SOURCE, MANUAL = manual_formulas()
NUMBERS = np.loadtxt(EXAMPLE, delimiter=",", skiprows=1, usecols=range(1, 8)).T
TABLE = dict(zip(["dV", "L1", "a1", "b1", "L2", "a2", "b2"], NUMBERS))
WITH_COLUMNS = TABLE | {"dE00": NUMBERS[0] + 1, "mine": NUMBERS[0] ** 2}


def warnings_of(results):
    return [note for note in results.notes if note.startswith("Warning")]


def stress_of(results):
    return {x["model"]: x["value"] for x in results if x["measure"] == "stress"}


@pytest.mark.parametrize(
    "models",
    [
        {"CMC": "cmc:l=1,c=1", "CIEDE2000": "ciede2000:kl=2"},
        {"Old": "cmc", "New": "ciede2000"},
        {"cmc": "cmc:l=1"},
        {"cmc:l=1,c=1": "cmc:l=1,c=1", "New": "cielab"},
        {"dE00": "ciede2000", "dE76": "cielab"},
        {"mine": MANUAL["ciede2000"], "cmc:l=1": "cielab"},
    ],
)
@pytest.mark.parametrize("source", [{"dataset": "witt"}, {"table": TABLE}])
def test_a_dict_of_models_is_read_by_its_values(models, source):
    results = evaluate(models=models, **source)
    alone = {key: evaluate(models=x, **source)[0]["value"] for key, x in models.items()}
    assert stress_of(results) == alone
    assert not warnings_of(results)


@pytest.mark.parametrize(
    ("table", "models", "why"),
    [
        (TABLE, {"cmc:l=1,c=1": "CMC", "cielab": "CIELAB"}, "key 'cmc:l=1,c=1' is itself a model"),
        (TABLE, {"cmc": "red"}, "model 'red' is not one of"),
        (TABLE, {"cielab": "cielab", "cmc": "cmc:ll=1"}, "has 'll', but takes l, c"),
        (TABLE, {"cmc": None}, "None is neither a name nor a function"),
        (TABLE, {MANUAL["ciede2000"]: "CMC"}, "is itself a model"),
        (WITH_COLUMNS, {"dE00": "CIEDE2000", "cmc": "CMC"}, "key 'dE00' is itself"),
        (WITH_COLUMNS, {"mine": "CIELAB"}, "key 'mine' is itself"),
        ({"dV": [1, 2], "dE00": [1, 3]}, {"dE00": "CIEDE2000"}, "key 'dE00' is itself"),
    ],
)
def test_any_other_is_read_by_its_keys_with_a_warning(table, models, why):
    with pytest.warns(
        UserWarning, match=f"its values not used, as .*{why}.* A list of models ends"
    ):
        results = evaluate(table, models)
    as_a_list = evaluate(table, list(models))
    assert results == as_a_list
    assert not any("dict" in note for note in as_a_list.notes)


def test_a_file_is_a_model_as_a_value_and_as_a_key(write):
    model = write("my.py", SOURCE, "ciede2000")
    assert stress_of(evaluate(TABLE, {"mine": model})).keys() == {"mine"}
    assert evaluate(TABLE, {model: "CMC"}) == evaluate(TABLE, model)


def test_a_refusal_of_the_keys_says_why_they_were_read():
    with pytest.raises(InputError, match=r"'Old' is not one.* keys were taken .* has 'll'"):
        evaluate(TABLE, {"Old": "cmc:ll=1", "New": "ciede2000"})
    with pytest.raises(InputError, match=r"^nowhere.csv: there is no such file$"):
        evaluate("nowhere.csv", {"Old": "cmc"})


def test_an_empty_dict_and_a_stream():
    assert evaluate(TABLE, {}).notes == evaluate(TABLE).notes
    assert evaluate(pa.table(TABLE).to_reader(), {"Old": "cmc"}) == evaluate(TABLE, {"Old": "cmc"})


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Writes a file, and later undoes what its loading has done to this Python."""

    def write(name, text, function="f"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
        return f"{tmp_path / name}:{function}"

    monkeypatch.setattr(sys, "path", list(sys.path))
    with colour_science().domain_range_scale("reference"):
        yield write
    for name in "mylib", "mylib.fitted", "other":
        sys.modules.pop(name, None)


IN_A_PROJECT = """
import sys
from pathlib import Path
root = str(Path(__file__).parents[1])
{}
{}
def f(a, b, white):
    {}
    return ((a - b) ** 2 @ [1, K, 1]) ** 0.5
"""
ADDING = "sys.path.insert(0, root)", "if root not in sys.path: sys.path.append(root)"
IMPORTS = {  # the file that holds K, and the import at the top and in the function
    "module": ("mylib.py", "from mylib import K", "pass"),
    "when called": ("mylib.py", "", "from mylib import K"),
    "package": ("mylib/__init__.py", "from mylib import K", "pass"),
    "folder": ("mylib/fitted.py", "from mylib.fitted import K", "pass"),
}


@pytest.mark.parametrize("adding", ADDING)
@pytest.mark.parametrize("way", IMPORTS)
def test_two_projects_with_one_name_of_a_module(way, adding, write):
    name, *imports = IMPORTS[way]
    source = IN_A_PROJECT.format(adding, *imports)
    for k, project in enumerate(["old", "new"], 1):
        write(f"{project}/{name}", f"K = {k}")
    old, also_old, new = (write(x, source) for x in ("old/a/f.py", "old/b/g.py", "new/a/f.py"))
    assert not warnings_of(evaluate(TABLE, [old, also_old]))
    for _ in range(2):  # as when a notebook's cell is run again
        [warning] = warnings_of(evaluate(TABLE, [old, new]))
        assert re.search(f"new/{name} on the path, but gets .*old/{name}.* separate runs", warning)
    with pytest.warns(UserWarning, match="separate runs"):
        delta_e(new, [9, 9, 9], [9, 9, 7])
    with pytest.warns(UserWarning, match="separate runs"):
        metric_tensor(new, [50, 1, 1])


def test_folders_that_hide_nothing_get_no_warning(write, tmp_path):
    write("old/mylib.py", "K = 1")
    write("old/a/other.py", "")
    write("old/other.py", "")
    write("new/unused.py", "")
    write("site-packages/vendored/mylib.py", "")
    vendored = f"sys.path.append({str(tmp_path / 'site-packages/vendored')!r})"
    models = [
        write("old/a/f.py", IN_A_PROJECT.format(ADDING[1], "import other", "from mylib import K")),
        write("new/a/f.py", IN_A_PROJECT.format(ADDING[0], vendored, "K = 2")),
    ]
    assert not warnings_of(evaluate(TABLE, models))


def test_a_neighbour_may_be_imported_in_the_function_alone(write):
    models, path = [], list(sys.path)
    for k in 1, 2:
        write(f"v{k}/mylib.py", f"K = {k}")
        models.append(write(f"v{k}/f.py", IN_A_PROJECT.format("", "", "from mylib import K")))
    results = evaluate(TABLE, models)
    for k, model in enumerate(models, 1):
        expected = evaluate(TABLE, lambda a, b, _, k=k: ((a - b) ** 2 @ [1, k, 1]) ** 0.5)
        assert_close(value(results, "stress", model=model), value(expected, "stress"))
    assert not warnings_of(results)
    assert sys.path == path


def test_a_file_that_sets_colours_scale_for_the_others(write):
    distance = "def {}(a, b, w):\n    return abs(a - b).sum(axis=1)\n"
    setting = "import colour\ncolour.set_domain_range_scale({!r})\n" + distance.format("f")
    manual = write("manual.py", SOURCE, "ciede2000")
    assert not warnings_of(evaluate(TABLE, [manual, write("same.py", setting.format("reference"))]))
    first = write("sets.py", setting.format("100") + distance.format("g"))
    assert not warnings_of(evaluate(TABLE, [first, f"{first[:-1]}g", "ciede2000"]))
    for other in manual, MANUAL["ciede2000"]:
        [warning] = warnings_of(evaluate(TABLE, {"a": other, "b": first}))
        assert re.search("sets.py sets colour's .* '100', .* for a too.* separate runs", warning)
    colour_science().set_domain_range_scale("reference")
    assert not warnings_of(evaluate(TABLE, [manual, write("sets.py", distance.format("f"))]))


def test_of_two_data_sets_the_last_is_scored_with_a_warning(capsys):
    printed = []
    for names in ["witt"], ["witt", "witt"], ["leeds", "witt"]:
        cli.main(["evaluate", *(f"--dataset={name}" for name in names)])
        printed.append(capsys.readouterr().out)
    warning, _, rest = printed[2].partition("\n")
    assert warning.startswith("Warning: only the last --dataset, witt, is scored")
    assert printed[0] == printed[1] == rest
    with pytest.raises(InputError, match="dataset takes one name"):
        evaluate(dataset=["leeds", "witt"])


def test_a_data_sets_name_in_the_place_of_a_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=r"no such file.* --dataset combvd .* dataset='combvd'"):
        evaluate("combvd")
    (tmp_path / "combvd").write_bytes(EXAMPLE.read_bytes())
    assert evaluate("combvd") == evaluate(EXAMPLE)
