REPORTED = [
    *FIGURE_OUTPUTS,
    "results/crosscheck.parquet",
    *RANKING,
    *experiment_outputs(list(EXPERIMENTS)),
    *expand("results/audit.{kind}", kind=["parquet", "md"]),
    *expand("results/table1.{kind}", kind=["parquet", "md", "tex"]),
    "results/corrigendum.md",
]
EVERYTHING = [*REPORTED, "results/report.html"]


rule audit:
    """The verdicts, Table 1 and the report, which needs everything else too."""
    input:
        EVERYTHING,


rule audit_claims:
    """Check each equation and claim of the paper, and compare with the pinned verdicts."""
    output:
        "results/audit.parquet",
        "results/table1.parquet",
    log:
        "logs/audit_claims.log",
    priority: 3
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        script=script("audit_claims.py"),
        verdicts=provenance.sha256(WORKFLOW / "verdicts.json"),
        code=code("audit_claims.py"),
    shell:
        "{params.script} {output:q}" " 2>&1 | tee {log:q}"


rule audit_summary:
    """Write the audit as Markdown and LaTeX."""
    input:
        "results/audit.parquet",
        "results/table1.parquet",
    output:
        report("results/audit.md", caption=caption("audit"), category="Audit"),
        report("results/table1.md", caption=caption("table1"), category="Audit"),
        "results/table1.tex",
        report("results/corrigendum.md", caption=caption("corrigendum"), category="Audit"),
    log:
        "logs/audit_summary.log",
    resources:
        mem_mb=500,
        runtime=5,
    params:
        script=script("audit_summary.py"),
        code=code("audit_summary.py", data=TEMPLATES),
    shell:
        "{params.script} {input:q} {output:q} 2>&1 | tee {log:q}"


rule report_html:
    """Gather everything in one HTML page."""
    input:
        REPORTED,
    output:
        report("results/report.html", caption=caption("audit"), category="Audit"),
    log:
        "logs/report.log",
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        script=script("report.py"),
        config=lambda w: json.dumps(CONFIG),
        captions=lambda w: json.dumps({x: sources.caption(x, ADDITIONS) for x in FIGURES}),
        defaults=as_json(settings.defaults()["figures"]),
        versions=lambda w: json.dumps(provenance.versions()),
        code=code("report.py", data=TEMPLATES + STYLE),
    shell:
        "{params.script} {output:q} {params.config:q} {params.captions:q}"
        " {params.defaults:q} {input:q} 2>&1 | tee {log:q}"
