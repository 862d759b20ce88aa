"""The sharded cross-check of every point, on one short figure."""

import os
import signal
import sys
from pathlib import Path

import yaml
from checkout import LOCAL, Checkout
from support import CONFIG

from colormeasures._outputs.tables import read

SETTINGS = "crosscheck", "--config", "crosscheck=all", "digits=100"


def small(path):
    checkout, figures = (
        Checkout.fresh(path),
        {"fig5_transformed": {"delta_max": 0.9, "delta_step": 0.1}},
    )
    (path / "workflow/config.yaml").write_text(yaml.safe_dump(CONFIG | {"figures": figures}))
    return checkout


def test_an_interrupted_run_keeps_its_shards_and_a_cluster_gives_the_same_bytes(tmp_path):
    local, cluster = small(tmp_path / "local"), small(tmp_path / "cluster")
    process = local.start(*LOCAL, "--cores", "1", *SETTINGS)
    finished = 0
    for line in process.stdout:
        finished += "Finished" in line and "crosscheck_shard" in line
        if finished == 3:
            break
    os.killpg(process.pid, signal.SIGKILL)
    process.communicate()
    shards = {
        file: file.stat().st_mtime_ns for file in local.path.glob("results/crosscheck/*.parquet")
    }
    local.run(*LOCAL, *SETTINGS)
    assert sum(file.stat().st_mtime_ns == made for file, made in shards.items()) >= 2

    checks = read(local.path / "results/crosscheck.parquet")
    assert len(checks.rows) == len(read(local.path / "results/fig5_transformed.parquet").rows)
    assert len(checks.rows[-1]["reference"]) > 95

    submit = "echo {resources.mem_mb} {resources.runtime} >> submitted; "
    submit += """sh -c 'sh "$0" >/dev/null 2>&1 & echo $!'"""
    options = "--executor", "cluster-generic", "--cluster-generic-submit-cmd", submit, "--jobs", "8"
    if " " in sys.executable:  # Snakemake would not quote it, so let the jobs look on the PATH
        options += (
            "--shared-fs-usage",
            "input-output",
            "persistence",
            "sources",
            "source-cache",
            "storage-local-copies",
        )
    path = f"{Path(sys.executable).parent}:{os.environ['PATH']}"
    cluster.run(*options, "--seconds-between-status-checks", "1", *SETTINGS, PATH=path)
    assert cluster.checksums() == local.checksums()
    assert len((cluster.path / "submitted").read_text().split()) == 2 * (1 + 8 + 1)


def test_every_job_declares_memory_and_runtime(built):
    first_log = min(built.path.glob(".snakemake/log/*.log")).read_text("utf-8")
    jobs = [job for job in first_log.split("\nlocalrule ") if "    output:" in job]
    assert len(jobs) > 30
    assert all("mem_mb=" in job and "runtime=" in job for job in jobs)
