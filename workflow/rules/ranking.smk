RANKING = [
    "results/ranking.parquet",
    "results/ranking.md",
    *expand("figures/ranking.{x}", x=FORMATS),
]


rule ranking:
    """Every model on every built-in data set, with intervals."""
    input:
        RANKING,


rule ranking_scores:
    """Score every model on every built-in data set, directly and in two steps."""
    output:
        "results/ranking.parquet",
        report("results/ranking.md", caption=caption("ranking"), category="Experiments"),
    log:
        "logs/score/ranking.log",
    priority: 3
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        script=script("ranking.py"),
        code=code("ranking.py"),
    shell:
        "{params.script} {output:q} 2>&1 | tee {log:q}"


rule ranking_plot:
    """Draw the ranking as dots with intervals."""
    input:
        "results/ranking.parquet",
    output:
        "figures/ranking.pdf",
        "figures/ranking.svg",
        report("figures/ranking.png", caption=caption("ranking"), category="Experiments"),
    log:
        "logs/plot/ranking.log",
    priority: 1
    resources:
        mem_mb=500,
        runtime=5,
    params:
        script=script("plot.py"),
        code=code("plot.py", "colormeasures.evaluation.output.ranking_plot", data=STYLE),
    shell:
        "{params.script} evaluation.output.ranking_plot {{}} {input:q} {output:q}"
        " 2>&1 | tee {log:q}"
