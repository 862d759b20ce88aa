"""Starting jobs, showing their progress, and keeping a second run out of the folder."""

import atexit
import logging
import shlex
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from colormeasures._errors import NEEDS_WSL, InputError


@dataclass
class Script:
    """A command as a parameter. Snakemake records a string, and would rerun a moved folder.

    Rules call their scripts through the shell, as `script:` fails if Python's path has a space.
    """

    path: Path

    def __str__(self) -> str:
        # A notebook hands down a backend that we may lack, and a script imports its neighbour.
        launch = 'export MPLBACKEND=agg PYTHONSAFEPATH=; exec "$@"'
        # A prefix such as `nice` needs a program after it, and `env` misreads a path with a =.
        return shlex.join(["sh", "-c", launch, "sh", sys.executable, str(self.path)])


class Brief(logging.Filter):
    """A line for each finished job in place of Snakemake's twelve, and the log of a failed one."""

    def __init__(self) -> None:
        super().__init__()
        self.made: dict[int, str] = {}
        self.last = ""
        self.failures: dict[int, str] = {}  # what to say of each failed job
        self.is_interrupted = False

    def observe(self, record: logging.LogRecord) -> bool:
        """A filter to put before Snakemake's own, which under --quiet drops the failures too."""
        fields, event = vars(record), _event_of(record)
        if str(record.msg).startswith("Terminating processes on user request"):
            self.is_interrupted = True
        elif event == "job_info":
            self.made[fields["jobid"]] = next(iter(fields["output"]), "done")
        elif event == "job_finished":
            self.last = self.made.get(fields["job_id"], "")
        elif event == "job_error":
            return self._note_failure(fields)
        return True

    def filter(self, record: logging.LogRecord) -> bool:
        fields, event = vars(record), _event_of(record)
        if event == "progress":
            print(f"[{fields['done']}/{fields['total']}] {self.last}", file=sys.stderr)
        routine = (
            "job_info",
            "job_started",
            "job_finished",
            "progress",
            "run_info",
            "resources_info",
            "workflow_started",
        )
        chatter = "Select jobs", "RuleException:\nCalledProcessError"  # the last quotes the command
        return event not in routine and not str(record.msg).startswith(chatter)

    def _note_failure(self, fields: dict[str, Any]) -> bool:
        """Whether Snakemake's own account is needed too, as the job has left none."""
        logs = [Path(x) for x in fields["log"] if Path(x).is_file()]
        said = "\n".join(x.read_text("utf-8", "replace") for x in logs).strip()
        if self.is_interrupted and not said:  # Ctrl-C has stopped it
            return False
        # The log of a job that was killed does not say so.
        job = f"The job for {self.made.get(fields['jobid'], fields['rule_name'])} failed"
        told = f"{job}. Its log holds:\n{said}" if said else f"{job}, and left no message."
        self.failures[fields["jobid"]] = told
        return not said

    def print_failures(self) -> None:
        for told in self.failures.values():
            print(f"\n{told}", file=sys.stderr)


def _event_of(record: logging.LogRecord) -> str | None:
    return getattr(vars(record).get("event"), "value", None)


def be_brief(logger: logging.Logger) -> None:
    """On the terminal only: Snakemake's log file and its --logger plugins keep everything."""
    for handler in logger.handlers:
        is_stream = isinstance(handler, logging.StreamHandler)
        if is_stream and not isinstance(handler, logging.FileHandler):
            brief = Brief()
            handler.filters = [brief.observe, *handler.filters, brief]
            atexit.register(brief.print_failures)


def lock(path: str) -> IO[str]:
    """Exclude other runs for as long as the returned file is open: `kill -9` frees it too."""
    try:
        import fcntl
    except ImportError:
        raise InputError(NEEDS_WSL) from None
    file = Path(path).open("a")  # noqa: SIM115
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        file.close()
        raise InputError("another run is working in this folder: wait for it to end") from None
    except OSError:
        pass  # some network file systems have no locks
    return file
