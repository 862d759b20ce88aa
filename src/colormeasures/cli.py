"""The `colormeasures` command. Each subcommand imports what it needs, to start quickly."""

import argparse
import difflib
import os
import subprocess
import sys
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from colormeasures._outputs.files import plain_errors
from colormeasures.evaluation.models import MODELS

__all__ = ["main"]


def _reproduce(args: argparse.Namespace) -> int:
    package = Path(__file__).parent
    root = package if (package / "Snakefile").exists() else package.parents[1]  # or a checkout
    command = [sys.executable, "-m", "snakemake", "--snakefile", str(root / "Snakefile")]
    command += ["--profile", str(root / "workflow/profiles/local"), "--directory", args.directory]
    report = Path(args.directory, "results/report.html")
    before = report.exists() and report.stat().st_mtime_ns
    brief = os.environ | {"COLORMEASURES_BRIEF": "1"}
    status = subprocess.call([*command, f"--cores={args.cores}", *args.rest], env=brief)
    # After a dry run or a single target, an old report would not be this run's outcome.
    if not status and report.exists() and (not args.rest or report.stat().st_mtime_ns != before):
        from colormeasures.audit.summary import closing

        print(f"\n{closing(Path(args.directory))}")
    return status


def _audit(args: argparse.Namespace) -> int:
    from colormeasures.audit.claims import judge
    from colormeasures.audit.sections import SECTIONS

    claims = {claim.id: claim for section in SECTIONS.values() for claim in section}
    name = args.id.lower()
    if name not in claims:
        near = [x for x in claims if name in x][:3] + difflib.get_close_matches(name, claims, 3, 0)
        raise ValueError(
            f"no claim is called {args.id!r}. Nearest: {', '.join(dict.fromkeys(near))}"
        )
    if not 30 <= args.digits <= 1000:
        raise ValueError(f"--digits is {args.digits}, not from 30 to 1000")
    finding = judge(claims[name], args.digits)
    print(finding.explain(args.digits))
    return int(finding.verdict == "unresolved")


def _evaluate(args: argparse.Namespace) -> int:
    from colormeasures.evaluation import datasets, formats, scoring

    if args.plot and args.plot.suffix.lower() not in (".pdf", ".svg", ".png"):
        raise ValueError(f"--plot {args.plot} must end in .pdf, .svg or .png")
    if args.dataset:
        if args.columns or args.sheet:
            raise ValueError("--columns and --sheet describe a FILE, not --dataset")
        data = datasets.macadam1942(args.white or "C")
    else:
        data = datasets.from_file(args.file, args.model, args.white, args.columns, args.sheet)
    predicted = scoring.predictions(data, args.model)
    scores = scoring.score(data, predicted)
    if args.plot:
        from colormeasures._outputs.style import save
        from colormeasures.evaluation.overlay import overlay
        from colormeasures.evaluation.plots.overlay import draw

        save(draw, overlay(data, predicted), [args.plot])
    if args.format != "text":  # standard output is then for programs
        print("\n".join(formats.notes(scores)), file=sys.stderr)
    print(formats.FORMATS[args.format](scores), end="")
    return 0


def _white(text: str) -> str | list[float]:
    try:
        return [float(x) for x in text.replace(",", " ").split()]
    except ValueError:
        return text


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="colormeasures",
        description="Colour-difference measures, and an audit of a review of them.",
    )
    parser.add_argument(
        "--version", action="version", version=f"%(prog)s {version('colormeasures')}"
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    reproduce = commands.add_parser("reproduce", help="run the whole workflow")
    add = reproduce.add_argument
    reproduce.epilog = "Other arguments, such as a target or --config, go to Snakemake."
    reproduce.set_defaults(run=_reproduce)
    add("--cores", default="all", metavar="N", help="default: all")
    add("--directory", default=".", metavar="DIR", help="where figures/ and results/ go")

    audit = commands.add_parser("audit", help="rerun one claim of the paper")
    add = audit.add_argument
    audit.set_defaults(run=_audit)
    add("id", help="such as eq58; results/audit.md lists them")
    add("--digits", type=int, default=30, metavar="N", help="precision (default: 30)")

    evaluate = commands.add_parser("evaluate", help="score colour-difference models on a table")
    evaluate.set_defaults(run=_evaluate)
    add, source = evaluate.add_argument, evaluate.add_mutually_exclusive_group(required=True)
    source.add_argument("file", nargs="?", metavar="FILE", help="CSV, TSV, text, xlsx or parquet")
    source.add_argument("--dataset", choices=["macadam1942"], help="in place of FILE")
    models = f"{', '.join(MODELS)} or a column of ΔE; repeatable "
    models += "(default: cielab, ciede2000 and every column of ΔE)"
    add("--model", action="append", default=[], help=models)
    add("--white", type=_white, help="an illuminant such as D65, or X,Y,Z")
    add(
        "--columns",
        type=lambda x: x.split(","),
        default=[],
        help="for a file with no header: x,y,a,b,angle",
    )
    add("--sheet", help="the sheet of a workbook that has several tables")
    add("--format", choices=["text", "json", "csv", "latex"], default="text")
    add(
        "--plot",
        type=Path,
        metavar="FILE",
        help="draw the models over the data, as .pdf, .svg or .png",
    )
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    parser = _parser()
    args, rest = parser.parse_known_args(argv)
    if rest and args.run is not _reproduce:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    args.rest = rest
    if hasattr(sys.stdout, "reconfigure"):  # Δ and γ must not fail in an ASCII locale
        sys.stdout.reconfigure(errors="backslashreplace")
    with plain_errors():
        try:
            return int(args.run(args))
        except BrokenPipeError:  # as after `| head`
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 1
        except KeyboardInterrupt:
            return 130
