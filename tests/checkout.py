"""A scratch copy of the project in which tests run the workflow."""

import hashlib
import os
import re
import shutil
import signal
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from support import ROOT

LOCAL = "--profile", "workflow/profiles/local"  # as make runs it
REPRODUCE = "-c", "import sys; from colormeasures.cli import main; sys.exit(main())", "reproduce"
STARTUP = ROOT / "tests/startup"


@dataclass
class Checkout:
    path: Path
    output: str = ""

    @classmethod
    def fresh(cls, path):
        """What a clone has: the sources, and the committed outputs."""
        for name in "src", "workflow", "docs":
            shutil.copytree(ROOT / name, path / name)  # with the bytecode, which saves time
        shutil.copy(ROOT / "Snakefile", path)
        for pattern in "figures/*.png", "results/*.md", "results/*.tex":
            (path / pattern).parent.mkdir(exist_ok=True)
            for file in ROOT.glob(pattern):
                shutil.copy(file, (path / pattern).parent)
        return cls(path)

    def start(self, *arguments, program=("-m", "snakemake"), **environment):
        folders = f"{self.path / 'src'}{os.pathsep}{STARTUP}"
        return subprocess.Popen(
            [sys.executable, *program, "--cores", "2", *arguments],
            cwd=self.path,
            env=os.environ | {"PYTHONPATH": folders} | environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            start_new_session=True,
            # Tests that run in a shell's background would pass on that Ctrl-C is ignored.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )

    def run(self, *arguments, fails=False, **environment):
        process = self.start(*arguments, **environment)
        output = process.communicate(timeout=1200)[0]
        assert bool(process.returncode) == fails, output
        return output

    def reproduce(self, *arguments, **keywords):
        """As make does."""
        return self.run(*arguments, program=REPRODUCE, **keywords)

    def pending(self, *arguments, **environment):
        """The first output of each job that a run would start."""
        return set(
            re.findall(r"^    output: ([^,\n]+)", self.run("-n", *arguments, **environment), re.M)
        )

    def edit(self, name, old, new):
        text = (self.path / name).read_text("utf-8")
        assert old in text
        (self.path / name).write_text(text.replace(old, new, 1), "utf-8")

    def checksums(self):
        files = [*self.path.glob("figures/**/*.*"), *self.path.glob("results/**/*.*")]
        return {
            str(file.relative_to(self.path)): hashlib.sha256(file.read_bytes()).hexdigest()
            for file in files
            if not file.name.startswith(".")
        }


def snapshot(folder):
    """The content and date of every file but the state of Snakemake, Python and Hypothesis."""
    state = {".snakemake", "__pycache__", ".hypothesis"}
    return {
        str(file.relative_to(folder)): (file.read_bytes(), file.stat().st_mtime_ns)
        for file in folder.rglob("*")
        if file.is_file() and not state & set(file.parts)
    }
