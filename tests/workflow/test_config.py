"""A bad config stops the run, and the command line overrides a good one."""

import pytest
import yaml
from support import CONFIG, ROOT

from colormeasures._outputs.tables import read
from rulekit import settings


def table(entry, message):
    return "tables: {", f"tables: {{{entry}, ", message


# A text in the config, its faulty replacement, and the message. A run lists all faults of a kind.
SCHEMA_FAULTS = [
    ("delta_max: 0.99,", "delta_max: 1,", "config.figures.fig2_continuous.delta_max: 1 is greater"),
    ("[0.1, 0.5,", "[0.1, .nan,", "config.figures.fig4b_correlation_angle.deltas.1"),
    ("points: 721", "points: 721, apart: 60", "'apart' was unexpected"),
    ("apart_deg: 60, ", "", "'apart_deg' is a required property"),
    ("digits: 30", "digits: 30\ndigts: 40", "'digts' was unexpected"),
    ("white: C", "white: D66", "config.macadam.white"),
    ("crosscheck: 25", "crosscheck: some", "config.crosscheck"),
    ("width_cm: 10", "width_cm: 7.9", "config.style.width_cm: 7.9 is less"),
    ("additions: true", "additions: some", "config.style.additions"),
    table("../up: {path: Snakefile}", "config.tables"),
]
MEANING_FAULTS = [
    ("cieluv,", "cieluv, ciede2001,", "config.macadam.models: "),
    ("from_deg: 67.5", "from_deg: 91", "from_deg is not below to_deg"),
    table("model: {path: docs/example.csv, models: [cie2000]}", "config.tables.model"),
    table("parameter: {path: docs/example.csv, models: ['cmc:k=1']}", "takes l, c"),
    table("order: {path: docs/example.csv, axes: 'a,b,c'}", "none of L,a,b"),
    table("missing: {path: gone.csv}", "config.tables.missing.path"),
]


@pytest.mark.parametrize(("old", "new", "message"), SCHEMA_FAULTS + MEANING_FAULTS)
def test_each_fault_alone_gives_its_message(old, new, message, monkeypatch):
    monkeypatch.chdir(ROOT)
    text = (ROOT / "workflow/config.yaml").read_text("utf-8").replace(old, new, 1)
    config = settings.complete(yaml.safe_load(text), as_module=False)
    errors = settings.schema_errors(config) or settings.meaning_errors(config)
    assert message in "\n".join(errors)


@pytest.mark.parametrize("faults", [SCHEMA_FAULTS, MEANING_FAULTS], ids=["schema", "meaning"])
def test_a_bad_config_stops_the_run_before_any_job(fresh, faults):
    for old, new, _ in faults:
        fresh.edit("workflow/config.yaml", old, new)
    output = fresh.run(fails=True)
    for _, _, message in faults:
        assert message in output
    assert "Traceback" not in output
    assert not (fresh.path / "logs").exists()


def test_nested_values_on_the_command_line_and_a_figures_own_rule(fresh):
    figures = "{fig2_continuous: {delta_max: 0.9}, fig4_correlation: {delta_theta_deg: [45, 1e1]}}"
    fresh.run("fig2_continuous", "fig4_correlation", "--config", f"figures={figures}")
    made = sorted(fresh.path.glob("results/*.parquet"))
    assert [read(path).metadata["parameters"] for path in made] == [
        {"delta_max": 0.9, "delta_step": 0.005},
        {"delta_max": 0.999, "delta_step": 0.005, "delta_theta_deg": [45, 10.0]},
    ]


@pytest.mark.parametrize("own", ["ggplot", {"palette": "dark"}])
def test_a_modules_user_keeps_a_style_of_their_own(own):
    assert settings.complete({"style": own}, as_module=True)["style"] == CONFIG["style"]
    ours = settings.complete({"style": {"additions": "False"}}, as_module=True)
    assert ours["style"] == {"width_cm": 10, "additions": False}
