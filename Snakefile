configfile: f"{workflow.current_basedir}/workflow/config.yaml"


include: "workflow/rules/common.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/crosscheck.smk"
include: "workflow/rules/experiments.smk"
include: "workflow/rules/ranking.smk"
include: "workflow/rules/audit.smk"


rule all:
    """Everything: the figures, the cross-check, the experiments, the audit and the report."""
    default_target: True
    input:
        EVERYTHING,


refuse(settings.overwritten(CONFIG, declared_outputs()))
