"""`colormeasures reproduce`: starting Snakemake on our workflow, and ending with it."""

import os
import shlex
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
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


def splits_targets(arguments: list[str], rest: list[str]) -> bool:
    """Whether targets stand on both sides of the options that `rest` lacks."""
    if shlex.join(rest) in shlex.join(arguments):  # the usual case, and the import is slow
        return False
    from snakemake.cli import get_argument_parser

    parse = get_argument_parser().parse_known_args
    (split, stray), (joined, _) = parse(arguments), parse(rest)
    return bool(stray) and joined.targets == [*split.targets, *stray]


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
