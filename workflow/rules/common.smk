import json
import os
import re
from pathlib import Path

from colormeasures._errors import InputError
from colormeasures._outputs import provenance
from colormeasures.evaluation.models.predictors import file_of
from rulekit import figures as sources, fingerprint, run, settings

WORKFLOW = settings.WORKFLOW
FORMATS = ["pdf", "svg", "png"]
STYLE = ("_outputs/*.mplstyle",)
TEMPLATES = ("audit/templates/*",)


def refuse(errors):
    if errors := list(errors):
        raise WorkflowError("\n".join(errors))


CONFIG = settings.complete(config, as_module=not workflow.modifier.is_main_snakefile())
if workflow.is_main_process:
    refuse(settings.schema_errors(CONFIG))
    refuse(settings.meaning_errors(CONFIG))
FIGURES = list(CONFIG["figures"])
# MacAdam's ellipses and the user's tables go through the same two rules.
TABLES = {f"tables/{name}": given for name, given in CONFIG["tables"].items()}
EXPERIMENTS = {"macadam": CONFIG["macadam"]} | TABLES

if os.getenv("COLORMEASURES_BRIEF") and not workflow.output_settings.dryrun:
    run.be_brief(logger)
    # Jobs then speak through their logs, so that the cause of a failure comes once, and last.
    shell.prefix("set -euo pipefail; exec >/dev/null; ")


def script(name):
    return run.Script(WORKFLOW / "scripts" / name)


def code(name, *modules, data=()):
    """A parameter that changes with all that a script depends on."""
    return lambda wildcards: fingerprint.fingerprint(
        script(name).path, *(module.format(**wildcards) for module in modules), data=data
    )


def describe(name, text):
    """Rules made in a loop cannot be given a docstring in place."""
    if hasattr(rules, name):  # a module's user may have left it out
        getattr(rules, name).rule.docstring = text


def as_json(value):
    """As a function, since Snakemake would take its braces for wildcards."""
    return lambda wildcards: json.dumps(value, sort_keys=True)


def caption(name):
    return str(WORKFLOW / "report" / f"{name}.rst")


def experiment_outputs(names):
    tables = expand("results/{name}.{kind}", name=names, kind=["parquet", "fit.parquet", "md"])
    return tables + expand("figures/{name}.{format}", name=names, format=FORMATS)


def model_files(wildcards):
    """A user's own formulas. They are absolute, so that a module's prefix does not apply."""
    files = map(file_of, EXPERIMENTS[wildcards.experiment].get("models", []))
    return [str(path.absolute()) for path in files if path]


def checksums(wildcards):
    """By content, since a file can be replaced by one with an older date."""
    paths = [EXPERIMENTS[wildcards.experiment].get("path"), *model_files(wildcards)]
    return [provenance.sha256(path) for path in paths if path]


def declared_outputs():
    """As they will lie on disk, so with any prefix of a module."""
    return [workflow.modifier.path_modifier.modify(path) for path in EVERYTHING]


wildcard_constraints:
    figure="|".join(FIGURES),
    experiment="|".join(map(re.escape, EXPERIMENTS)),


onstart:
    try:
        workflow.folder_lock = run.lock(".snakemake/colormeasures.lock")
    except InputError as error:
        raise WorkflowError(str(error)) from None
