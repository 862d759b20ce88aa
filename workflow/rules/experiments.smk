rule macadam:
    """The models scored and drawn on MacAdam's ellipses."""
    input:
        experiment_outputs(["macadam"]),


rule tables:
    """The same for your own tables, listed in the config."""
    input:
        experiment_outputs(list(TABLES)),


rule score:
    """Score the models on one experiment."""
    input:
        model_files,
    output:
        "results/{experiment}.parquet",
        "results/{experiment}.fit.parquet",
        report(
            "results/{experiment}.md",
            caption=caption("ranking"),
            category="Experiments",
            labels={"data": "{experiment}", "shows": "ranking"},
        ),
    log:
        "logs/score/{experiment}.log",
    priority: 2
    resources:
        mem_mb=lambda w: 1000 if w.experiment == "macadam" else 4000,
        runtime=lambda w: 5 if w.experiment == "macadam" else 60,
    params:
        script=script("score.py"),
        settings=lambda w: json.dumps(EXPERIMENTS[w.experiment], sort_keys=True),
        data=checksums,
        code=code("score.py"),
    shell:
        "{params.script} {wildcards.experiment:q} {params.settings:q} {output:q}"
        " 2>&1 | tee {log:q}"


rule plot_overlay:
    """Draw each model over one experiment."""
    input:
        table="results/{experiment}.fit.parquet",
    output:
        "figures/{experiment}.pdf",
        "figures/{experiment}.svg",
        report(
            "figures/{experiment}.png",
            caption=caption("overlay"),
            category="Experiments",
            labels={"data": "{experiment}", "shows": "overlay"},
        ),
    log:
        "logs/plot/{experiment}.log",
    priority: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        script=script("plot.py"),
        code=code("plot.py", "colormeasures.evaluation.output.overlay_plot", data=STYLE),
    shell:
        "{params.script} evaluation.output.overlay_plot {{}} {input.table:q} {output:q}"
        " 2>&1 | tee {log:q}"
