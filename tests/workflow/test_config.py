import pytest

from colormeasures._outputs.tables import read


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "delta_max: 0.99,",
            "delta_max: 1,",
            "config.figures.fig2_continuous.delta_max: 1 is greater",
        ),
        ("[0.1, 0.5,", "[0.1, .nan,", "config.figures.fig4b_correlation_angle.deltas.1"),
        ("apart_deg", "apart", "'apart' was unexpected"),
        ("apart_deg: 60, ", "", "'apart_deg' is a required property"),
        ("digits: 30", "digits: 30\ndigts: 40", "'digts' was unexpected"),
        ("cieluv,", "cieluv, ciede2001,", "config.macadam.models: "),
        (
            "tables: {}",
            "tables: {mine: {path: docs/example.csv, models: [cie2000]}}",
            "config.tables.mine",
        ),
        (
            "tables: {}",
            "tables: {mine: {path: docs/example.csv, models: ['cmc:k=1']}}",
            "takes l, c",
        ),
        ("tables: {}", "tables: {mine: {path: docs/example.csv, axes: 'a,b,c'}}", "none of L,a,b"),
        ("from_deg: 67.5", "from_deg: 91", "from_deg is not below to_deg"),
        ("white: C", "white: D66", "config.macadam.white"),
        ("crosscheck: 25", "crosscheck: some", "config.crosscheck"),
        ("tables: {}", "tables: {mine: {path: gone.csv}}", "config.tables.mine.path"),
        ("tables: {}", "tables: {../up: {path: Snakefile}}", "config.tables"),
    ],
)
def test_a_bad_config_stops_the_run_before_any_job(fresh, old, new, message):
    fresh.edit("workflow/config.yaml", old, new)
    output = fresh.run(fails=True)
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
