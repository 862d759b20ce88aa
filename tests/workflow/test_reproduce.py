"""What `colormeasures reproduce` passes on to Snakemake, and what it keeps from it."""

import logging
import logging.handlers
import os
import queue
import subprocess
import sys
import time

import pytest
from checkout import REPRODUCE, Checkout

from rulekit import run


@pytest.mark.parametrize(
    ("arguments", "cores"),
    [(["-j", "1"], 1), (["--jobs=1"], 1), (["-kj1"], 1), (["--cores=3", "-j1"], 3)],
)
def test_jobs_are_cores(tmp_path, arguments, cores):
    command = [sys.executable, *REPRODUCE, "fig1_ellipse", *arguments]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    [log] = tmp_path.glob(".snakemake/log/*.log")
    assert f"Provided cores: {cores}" in log.read_text("utf-8")


@pytest.mark.parametrize("folder", ["default", "profiles/default"])
def test_only_a_profile_that_is_asked_for_is_loaded(tmp_path, folder):
    (tmp_path / folder).mkdir(parents=True)
    (tmp_path / folder / "config.yaml").write_text("config: [digits=2]\n")
    assert "fig1_ellipse" in Checkout(tmp_path).reproduce("-n", "--directory", "out")
    output = Checkout(tmp_path).reproduce("-n", "--workflow-profile", folder, fails=True)
    assert "config.digits" in output


def test_a_logger_plugin_gets_every_event(capsys):
    logger, events = logging.Logger("snakemake"), queue.SimpleQueue()
    logger.addHandler(logging.handlers.QueueHandler(events))
    logger.addHandler(logging.StreamHandler())
    run.be_brief(logger)
    logger.info("Select jobs to execute...")
    assert events.get_nowait().msg == "Select jobs to execute..."
    assert not capsys.readouterr().err


def test_sigterm_stops_snakemake(fresh):
    wait = "import pathlib, time\npathlib.Path('ready').touch()\ntime.sleep(2)\n"
    fresh.edit("workflow/scripts/table.py", "import json\n", wait + "import json\n")
    process = fresh.start("figures", program=REPRODUCE)
    while not (fresh.path / "ready").exists():
        assert process.poll() is None
        time.sleep(0.1)
    process.terminate()
    assert process.wait(timeout=120) != 0
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)
    assert len(list(fresh.path.glob("results/*.parquet"))) <= 2  # those that were running
