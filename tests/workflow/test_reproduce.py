"""What `colormeasures reproduce` passes on to Snakemake, and what it keeps from it."""

import io
import logging
import logging.handlers
import os
import queue
import re
import shlex
import subprocess
import sys
import time
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from unittest.mock import patch

import pytest
from checkout import REPRODUCE, STARTUP, Checkout
from hypothesis import example, given, settings
from hypothesis import strategies as st
from snakemake.cli import get_argument_parser
from snakemake.utils import available_cpu_count

from colormeasures import cli
from rulekit import run

FOUR = "fig1_ellipse", "fig2_continuous", "fig3_discrete", "fig4_correlation"
# A job that waits for as many others as are expected, and then leaves time for one too many.
COUNTING = """
import os, pathlib, sys, time
mine = pathlib.Path(f"{os.getpid()}.running")
mine.touch()
def count():
    return len(list(pathlib.Path().glob("*.running")))
for _ in range(300):
    if count() >= int(os.environ["EXPECTED"]) or pathlib.Path("counts").exists():
        break
    time.sleep(0.1)
time.sleep(0.5)
with open("counts", "a") as file:
    print(count(), file=file)
mine.unlink()
pathlib.Path(sys.argv[-1]).touch()
"""


def reproduce(checkout, *arguments, **environment):
    """Without the --cores that a `Checkout` adds."""
    command = [sys.executable, *REPRODUCE, *arguments]
    folders = f"{checkout.path / 'src'}{os.pathsep}{STARTUP}"
    environment = os.environ | {"PYTHONPATH": folders} | environment
    ended = subprocess.run(
        command, cwd=checkout.path, env=environment, capture_output=True, encoding="utf-8"
    )
    assert ended.returncode == 0, ended.stderr
    return ended.stdout


@pytest.mark.parametrize(
    ("arguments", "at_once"),
    [
        ("", min(available_cpu_count(), len(FOUR))),
        ("-j 1", 1),
        ("-kj3", 3),
        ("--cores=3 --jobs=1", 1),
        ("-c 1", 1),
        ("--profile one", 1),
        ("--profile one --cores 3", 3),
    ],
)
def test_how_many_jobs_run_at_once(fresh, arguments, at_once):
    (fresh.path / "workflow/scripts/table.py").write_text(COUNTING)
    (fresh.path / "one").mkdir()
    (fresh.path / "one/config.yaml").write_text("cores: 1\n")
    reproduce(fresh, *FOUR, *arguments.split(), EXPECTED=str(at_once))
    assert max(map(int, (fresh.path / "counts").read_text().split())) == at_once


@pytest.mark.parametrize(
    ("arguments", "rules"),
    [
        ("--config 'style={width_cm: 8}' --directory out fig1_ellipse", {"fig1_ellipse"}),
        ("-R plot --cores 1 fig1_ellipse", {"fig1_ellipse"}),
        ("--config digits=40 -- fig1_ellipse", {"fig1_ellipse"}),
        ("fig1_ellipse --cores 1 --directory out fig3_discrete", {"fig1_ellipse", "fig3_discrete"}),
    ],
)
def test_the_arguments_keep_their_meaning(fresh, arguments, rules):
    planned = reproduce(fresh, "-n", *shlex.split(arguments))
    assert set(re.findall(r"(?m)^rule (\w+):", planned)) == rules
    assert (fresh.path / "out").exists() == ("out" in arguments.split())


def test_a_stray_target_does_not_become_the_value_of_an_option(fresh):
    output = fresh.reproduce("-n", "figures", "-R", "plot", "--cores", "1", "macadam", fails=True)
    assert "unrecognized arguments: macadam" in output


def test_the_closing_summary_is_of_the_directory(copy):
    (copy.path / "results/report.html").unlink()
    elsewhere = Checkout(copy.path / "docs")
    for _ in "with a job to do", "with none":
        said = reproduce(elsewhere, "-d", "..", PYTHONPATH=str(copy.path / "src"))
        assert "Report: ../results/report.html" in said


@pytest.mark.parametrize("quiet", ["--quiet", "--quiet=all"])
def test_a_quiet_run_names_a_failed_job_and_nothing_else(fresh, quiet):
    fresh.edit("workflow/scripts/plot.py", "import json\n", "raise SystemExit('no ink')\n")
    output = fresh.reproduce("figures/fig1_ellipse.pdf", quiet, fails=True)
    assert output.endswith("for figures/fig1_ellipse.pdf failed. Its log holds:\nno ink\n")
    assert "[1/2]" not in output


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


TARGETS = "figures", "macadam", "paper/figures"
OPTIONS = [
    *("-n", "-k", "-q", "-q all", "-j 1", "-kj3", "-R plot", "--config digits=40 crosscheck=5"),
    *("--resources mem_mb=2000", "--set-threads plot=1", "--quiet=nonsense", "--unknown", "--"),
]
OURS = "-c1", "-c 2", "--cores 2", "--cores=all", "-d figures", "--directory paper/figures"
PARSER = get_argument_parser()


def handed_on(line):
    """The arguments that Snakemake gets, and what is printed on the way."""
    with (
        patch.object(cli, "reproduce", return_value=0) as start,
        patch("snakemake.cli.get_argument_parser", lambda: PARSER),  # it is slow to build
        printed() as said,
    ):
        cli.main(["reproduce", *line])
    return start.call_args.args[0], said.getvalue()


@contextmanager
def printed():
    with redirect_stdout(io.StringIO()) as said, redirect_stderr(said):
        yield said


def parsed(line):
    with printed(), suppress(Exception, SystemExit):
        return PARSER.parse_args(line)


@settings(max_examples=300)
@given(st.lists(st.one_of(*map(st.sampled_from, (TARGETS, OPTIONS, OURS))), max_size=6))
@example(["-q", "-c1", "figures"])
@example(["--resources mem_mb=2000", "--cores 2", "figures"])
@example(["--set-threads plot=1", "-c 2", "figures"])
@example(["figures", "--set-threads plot=1", "-c 2", "macadam"])
def test_a_line_is_changed_only_if_snakemake_refuses_it_and_takes_the_new_one(parts):
    line = " ".join(parts).split()
    handed, said = handed_on(line)
    assert not said
    if handed != line:
        assert parsed(line) is None
        assert set(parsed(handed).targets) >= set(parts) & set(TARGETS)


@pytest.mark.parametrize("ours", OURS)
@pytest.mark.parametrize("end", ["macadam", "macadam -k", "-- macadam"])
def test_targets_may_stand_on_both_sides_of_our_options(ours, end):
    found = parsed(handed_on(f"figures {ours} {end}".split())[0])
    meant = parsed(f"{ours} figures {end}".split())
    assert found.targets == ["figures", "macadam"]
    assert (found.cores, found.directory) == (meant.cores, meant.directory)


def test_the_profile_of_the_environment_is_not_used(fresh):
    (fresh.path / "cluster").mkdir()
    (fresh.path / "cluster/config.yaml").write_text("config: [digits=2]\n")
    assert "fig1_ellipse" in fresh.reproduce("-n", "fig1_ellipse", SNAKEMAKE_PROFILE="cluster")
