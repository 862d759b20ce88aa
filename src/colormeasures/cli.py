"""The `colormeasures` command. Each subcommand imports what it needs, to start quickly."""

import argparse
import difflib
import io
import os
import sys
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

from colormeasures._errors import InputError
from colormeasures._launch import joins_targets, reproduce
from colormeasures._outputs.files import plain_errors, refuse_the_table, write_text

__all__ = ["main"]


def _reproduce(args: argparse.Namespace) -> int:
    arguments, directory = args.given, Path(args.directory or ".")
    arguments.remove("reproduce")
    own = {"--cores": args.cores, "--directory": args.directory}
    own_first = [f"{name}={value}" for name, value in own.items() if value] + args.rest
    # Snakemake refuses targets on both sides of our options, but our releases allow that.
    may_be_split = own_first != args.rest and sum(not x.startswith("-") for x in args.rest) > 1
    if may_be_split and joins_targets(arguments, own_first):  # which is slow to find out
        arguments = own_first
    return reproduce(arguments, directory, is_whole_run=not args.rest)


def _audit(args: argparse.Namespace) -> int:
    from colormeasures.audit.claims import judge
    from colormeasures.audit.sections import SECTIONS

    claims = {claim.id: claim for section in SECTIONS.values() for claim in section}
    name = args.id.lower()
    if name.isdecimal():
        name = f"eq{name}"
    if name not in claims:
        near = [x for x in claims if name in x][:3] + difflib.get_close_matches(name, claims, 3, 0)
        raise InputError(
            f"no claim is called {args.id!r}. Nearest: {', '.join(dict.fromkeys(near))}"
        )
    if not 30 <= args.digits <= 1000:
        raise InputError(f"--digits is {args.digits}, not from 30 to 1000")
    finding = judge(claims[name], args.digits)
    print(finding.explain(args.digits))
    return int(finding.verdict == "unresolved")


def _listing() -> str:
    from colormeasures._outputs.markup import aligned
    from colormeasures.evaluation.datasets import DATASETS
    from colormeasures.evaluation.models.formulas import FORMULAS

    models = [
        [name, x.title, ",".join(f"{key}={value:.3g}" for key, value in x.parameters.items())]
        for name, x in FORMULAS.items()
    ]
    sets = [[name, x.credit] for name, x in DATASETS.items()]
    return (
        f"{aligned([['data set', 'what it is'], *sets])}\n"
        f"{aligned([['model', 'published as', 'parameters, with their defaults'], *models])}\n"
        "Give parameters after a colon, as in cmc:l=1,c=1. On pairs, any model takes power=0.7.\n"
        "A data set's viewing conditions replace the defaults of la and yb.\n"
        "Your own formula is FILE.py:FUNCTION, a function of (xyz_1, xyz_2, xyz_white).\n"
        "Add the parameters la and yb, without defaults, to get the viewing conditions.\n"
    )


def _check_saving(args: argparse.Namespace) -> None:
    if not args.two_step:
        raise InputError("--save-tensors needs --two-step")
    refuse_the_table(args.save_tensors, args.file)
    if args.save_tensors.exists():
        with args.save_tensors.open("rb") as file:
            header = file.readline(1000).rstrip()
        if not header.endswith(b",centre,pairs,residual"):
            raise InputError(
                f"{args.save_tensors} exists, and is no table of fitted tensors: "
                "choose another name"
            )


class _Label(argparse.Action):
    """Keeps each label at the position of the last model so far."""

    def __call__(
        self, parser: argparse.ArgumentParser, args: Any, label: Any, option: Any = None
    ) -> None:
        if len(args.label) == len(args.model):
            parser.error(f"--label {label} needs a --model of its own before it")
        if not label.strip():
            parser.error("--label is empty")
        unlabelled = len(args.model) - len(args.label) - 1
        args.label = [*args.label, *[None] * unlabelled, label]


def _evaluate(args: argparse.Namespace) -> int:
    if args.list:
        print(_listing(), end="")
        return 0
    from colormeasures._outputs.markup import csv_table
    from colormeasures.evaluation.experiment import Note
    from colormeasures.evaluation.output import formats, grids, rows
    from colormeasures.evaluation.reading.options import Options
    from colormeasures.evaluation.running import run

    if args.save_tensors:
        _check_saving(args)
    dataset = args.dataset[-1] if args.dataset else None
    notes = []
    if len(set(args.dataset or ())) > 1:
        text = f"only the last --dataset, {dataset}, is scored. Run the command once for each."
        notes.append(Note(text, warning=True))
    scores = run(
        args.file,
        dataset,
        args.model,
        Options.of(args.model, args.white, args.columns, args.sheet, args.axes),
        two_step=args.two_step,
        one_lightness=args.one_lightness,
        intervals=args.intervals,
        parts=args.parts,
        labels=args.label,
        notes=notes,
        plot=args.plot,
    ).scores
    if args.save_tensors:
        write_text(args.save_tensors, csv_table(rows.fits(scores.first_step)))
    if args.format != "text":  # standard output is then for programs
        _configure_output(encoding="utf-8")
        print(*grids.remarks(scores), sep="\n", file=sys.stderr)
    print(formats.FORMATS[args.format](scores), end="")
    return 0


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
    reproduce.epilog = "Snakemake gets these, and any others such as a target or --config."
    reproduce.set_defaults(run=_reproduce)
    add("--cores", "-c", metavar="N", help="default: all")
    add("--directory", "-d", metavar="DIR", help="where figures/ and results/ go")

    audit = commands.add_parser("audit", help="rerun one claim of the paper")
    add = audit.add_argument
    audit.set_defaults(run=_audit)
    add("id", help="such as eq58; results/audit.md lists them")
    add("--digits", type=int, default=30, metavar="N", help="precision (default: 30)")

    evaluate = commands.add_parser("evaluate", help="score colour-difference models on a table")
    evaluate.set_defaults(run=_evaluate)
    add, source = evaluate.add_argument, evaluate.add_mutually_exclusive_group(required=True)
    source.add_argument(
        "file", nargs="?", metavar="FILE", help="CSV or other text, xlsx, xls, ods or parquet"
    )
    source.add_argument(
        "--dataset",
        action="append",
        metavar="NAME",
        help="a built-in set in place of FILE, such as combvd",
    )
    source.add_argument(
        "--list", action="store_true", help="show the data sets, models and parameters"
    )
    models = "a name such as ciede2000:kl=2, a column of ΔE, or FILE.py:FUNCTION; repeatable "
    models += "(default: cielab, ciede2000 and every column of ΔE)"
    add("--model", action="append", default=[], help=models)
    add("--label", action=_Label, default=[], metavar="NAME", help="labels the --model before it")
    add("--white", help="an illuminant such as D65 or D65/10, or X,Y,Z")
    columns = "our names for your headers, as in x=x_c,dV=visual; or, with no header, all in order"
    add("--columns", default=(), help=columns)
    add("--sheet", help="the sheet of a workbook that has several tables")
    add("--axes", help="of the tensors' elements, such as a,b,L or x,y,Y/100 or x,y,0.2log10Y")
    add("--two-step", action="store_true", help="also fit a tensor at each centre, and score those")
    add(
        "--one-lightness", action="store_true", help="with --two-step: fit ellipses whatever ΔL* is"
    )
    add("--save-tensors", type=Path, metavar="FILE", help="write the fitted tensors as CSV")
    add("--intervals", action="store_true", help="add 95%% intervals, by colour centre")
    add("--parts", action="store_true", help="add each subset or centre at its own scale")
    add("--format", choices=["text", "json", "csv", "latex"], default="text")
    add("--plot", type=Path, metavar="FILE", help="draw the models over the data: PDF, SVG or PNG")
    return parser


def _configure_output(encoding: str | None = None) -> None:
    """Δ and γ must not fail where the terminal's code page lacks them."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding=encoding, errors="backslashreplace")


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command.

    Parameters
    ----------
    argv : list of str, optional
        Its arguments. By default, those of the program, whose Matplotlib then draws only to files.

    Returns
    -------
    int
        The exit status. A user's mistake raises `SystemExit` with a message.

    Examples
    --------
    >>> main(["evaluate", "--list"])
    data set ...
    0
    """
    if argv is None:  # the process is ours, and a notebook hands down a backend that we may lack
        os.environ["MPLBACKEND"] = "agg"
    _configure_output()
    parser = _parser()
    args, rest = parser.parse_known_args(argv)
    if rest and args.run is not _reproduce:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    args.given, args.rest = list(sys.argv[1:] if argv is None else argv), rest
    with plain_errors():
        try:
            return int(args.run(args))
        except BrokenPipeError:  # as after `| head`
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 1
        except KeyboardInterrupt:
            return 130
