LOOK = CONFIG.get("style", {})
ADDITIONS = LOOK.get("additions", True)
FIGURE_OUTPUTS = expand("results/{figure}.parquet", figure=FIGURES) + expand(
    "figures/{figure}.{format}", figure=FIGURES, format=FORMATS
)


rule figures:
    """Every figure as PDF, SVG and PNG, with its table."""
    input:
        FIGURE_OUTPUTS,


for figure in FIGURES:

    rule:
        name:
            figure
        output:
            f"results/{figure}.parquet",
        log:
            f"logs/table/{figure}.log",
        # Tables, then the long checks and plots, so that short plots fill the cores at the end.
        priority: 2
        resources:
            mem_mb=500,
            runtime=5,
        params:
            script=script("table.py"),
            figure=figure,
            parameters=as_json(CONFIG["figures"][figure]),
            code=code("table.py", f"colormeasures.paper.curves.{figure}"),
        shell:
            "{params.script} {params.figure} {params.parameters:q} {output:q} 2>&1 | tee {log:q}"

    describe(figure, sources.docstring("curves", figure))


rule plot:
    """Draw one figure from its table alone."""
    input:
        "results/{figure}.parquet",
    output:
        "figures/{figure}.pdf",
        "figures/{figure}.svg",
        report(
            "figures/{figure}.png",
            caption=caption("figure"),
            category="Figures",
            labels={"figure": "{figure}"},
        ),
    log:
        "logs/plot/{figure}.log",
    resources:
        mem_mb=500,
        runtime=5,
    params:
        script=script("plot.py"),
        caption=lambda w: sources.caption(w.figure, ADDITIONS),
        style=as_json(LOOK),
        code=code("plot.py", "colormeasures.paper.plots.{figure}", data=STYLE),
    shell:
        "{params.script} paper.plots.{wildcards.figure} {params.style:q} {input:q} {output:q}"
        " 2>&1 | tee {log:q}"
