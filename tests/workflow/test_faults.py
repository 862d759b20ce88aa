"""Damage, interruptions and wrong numbers."""

import os
import signal
import time

import pytest
from checkout import LOCAL

from colormeasures._outputs.tables import read

pytestmark = pytest.mark.xdist_group("built")
TABLE = "results/fig3_discrete.parquet"


def test_deleted_outputs_are_made_again(built, copy):
    (copy.path / "figures/fig1_ellipse.svg").unlink()
    (copy.path / "results/fig6_coordinates.parquet").unlink()
    copy.run(*LOCAL)
    assert copy.checksums() == built.checksums()


def test_a_truncated_table_stops_a_brief_run_with_its_cause(copy):
    os.truncate(copy.path / TABLE, 100)
    output = copy.reproduce(fails=True)
    assert f"{TABLE} is damaged. Run `rm {TABLE} && make`" in output
    assert "Report:" not in output
    assert (copy.path / TABLE).stat().st_size == 100


def test_a_damaged_table_is_not_drawn_and_the_cure_works(built, copy):
    with (copy.path / TABLE).open("r+b") as file:
        file.seek(9000)
        file.write(b"damage")
    assert f"{TABLE} is damaged. Run `rm {TABLE} && make`" in copy.run("figures", fails=True)
    assert not (copy.path / "figures/fig3_discrete.png").exists()
    (copy.path / TABLE).unlink()
    copy.run(*LOCAL)
    assert copy.checksums() == built.checksums()


def test_a_wrong_value_fails_the_run(copy):
    table = read(copy.path / TABLE)
    table.select(measure="cv")[0]["value"] += 1e-10
    table.write(copy.path / TABLE)
    assert "fig3_discrete, curve two_directions / cv, theta = 0.0" in copy.run(
        "crosscheck", fails=True
    )


def test_a_verdict_that_differs_from_the_pinned_one_fails_the_run(copy):
    copy.edit("workflow/verdicts.json", '"eq58": "erratum"', '"eq58": "confirmed"')
    assert "eq58: pinned confirmed, now erratum" in copy.run("audit", fails=True)


def test_kill_9_in_the_middle_of_a_write(built, copy):
    target, script = "figures/fig3_discrete.png", "workflow/scripts/plot.py"
    hang = (
        "open(outputs[0], 'w').write('half'); open('ready', 'w'); __import__('time').sleep(600)\n"
    )
    copy.edit(script, "with plain_errors", hang + "with plain_errors")
    process = copy.start(target)
    try:
        while not (copy.path / "ready").exists():
            assert process.poll() is None
            time.sleep(0.1)
        assert "another run is working" in copy.run(target, *LOCAL, fails=True)
    finally:
        os.killpg(process.pid, signal.SIGKILL)
        process.communicate()
    copy.edit(script, hang, "")
    copy.run(*LOCAL)
    assert copy.checksums() == built.checksums()
