"""`colormeasures reproduce`: starting Snakemake on our workflow, and ending with it."""

import io
import os
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path

from colormeasures._errors import NEEDS_WSL, InputError


def reproduce(arguments: list[str], directory: Path, is_whole_run: bool) -> int:
    """The exit status. The user's `arguments` come last, so that they win."""
    if sys.platform == "win32":
        raise InputError(NEEDS_WSL)
    package = Path(__file__).parent
    root = package if (package / "Snakefile").exists() else package.parents[1]  # or a checkout
    command = [sys.executable, "-m", "snakemake", "--snakefile", str(root / "Snakefile")]
    command += ["--profile", str(root / "workflow/profiles/local")]
    command += ["--workflow-profile", "none"]  # or it would load any folder called "default"
    report = directory / "results/report.html"
    before = _modified(report)
    with _caches() as caches:
        status = _call([*command, *arguments], os.environ | caches | {"COLORMEASURES_BRIEF": "1"})
    # After a dry run or a single target, an old report would not be this run's outcome.
    is_current = is_whole_run or _modified(report) != before
    if status == 0 and report.exists() and is_current:
        from colormeasures.audit.summary import closing

        print(f"\n{closing(directory)}")
    return status


def joins_targets(given: list[str], reordered: list[str]) -> bool:
    """Whether Snakemake finds stray words in one line, and takes them as targets in the other."""
    from snakemake.cli import get_argument_parser

    parser = get_argument_parser()
    with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
        try:
            split, stray = parser.parse_known_args(given)
            if not stray:
                return False
            joined = parser.parse_args(reordered)
        except (Exception, SystemExit):  # Snakemake will say what is wrong with the given line
            return False
    return bool(joined.targets == [*split.targets, *(x for x in stray if x != "--")])


def _modified(path: Path) -> int | None:
    return path.stat().st_mtime_ns if path.exists() else None


@contextmanager
def _caches() -> Iterator[dict[str, str]]:
    """Variables that give Snakemake and matplotlib a cache, if the home folder cannot hold one."""
    try:
        folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "snakemake")
        folder.mkdir(parents=True, exist_ok=True)  # as Snakemake would
        tempfile.TemporaryFile(dir=folder).close()
        is_writable = True
    except (OSError, RuntimeError):  # the last is for a user who has no home
        is_writable = False
    if is_writable:
        yield {}
    else:
        with tempfile.TemporaryDirectory() as scratch:
            yield {"XDG_CACHE_HOME": scratch, "MPLCONFIGDIR": scratch}


def _call(command: list[str], environment: dict[str, str]) -> int:
    """Ctrl-C reaches Snakemake too, which then names its failed jobs. A second one kills it."""
    process = subprocess.Popen(command, env=environment)
    try:
        with _passing_on_sigterm(process):
            status = process.wait()
    except KeyboardInterrupt:
        process.wait()
        raise
    finally:
        process.kill()
    return status if status >= 0 else 128 - status  # as a shell reports a signal


@contextmanager
def _passing_on_sigterm(process: subprocess.Popen[bytes]) -> Iterator[None]:
    """Snakemake then lets its running jobs end, and starts no other."""
    if threading.current_thread() is not threading.main_thread():  # no other may handle signals
        yield
        return
    before = signal.signal(signal.SIGTERM, lambda *_: process.terminate())
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)
