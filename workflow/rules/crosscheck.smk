SHARDS = 8 if CONFIG["crosscheck"] == "all" else 1


rule crosscheck:
    """The figures' values beside their defining averages in mpmath."""
    input:
        "results/crosscheck.parquet",


# The settings are in the path, so that a quick run in between keeps a long run's shards.
# The progress goes to standard error, which a brief run shows too.
rule crosscheck_shard:
    """Recompute a share of one figure's values in mpmath."""
    input:
        table="results/{figure}.parquet",
    output:
        "results/crosscheck/{figure}.{points}-points.{digits}-digits.{shard}-of-{shards}.parquet",
    log:
        "logs/crosscheck/{figure}.{points}-points.{digits}-digits.{shard}-of-{shards}.log",
    priority: 1
    resources:
        mem_mb=lambda w: 500 + int(w.digits) ** 2 // 20,
        runtime=lambda w: 10 + int(w.digits) ** 3 // 10**5,
    params:
        script=script("crosscheck_shard.py"),
        code=code("crosscheck_shard.py"),
    shell:
        "{params.script} {input.table:q} {wildcards.points}"
        " {wildcards.digits} {wildcards.shard} {wildcards.shards} {output:q}"
        " 2>&1 | tee {log:q} >&2"


rule crosscheck_merge:
    """Gather the shards, and fail if a value is out of tolerance."""
    input:
        shards=expand(
            "results/crosscheck/{figure}.{points}-points.{digits}-digits.{shard}-of-{shards}.parquet",
            figure=FIGURES,
            points=CONFIG["crosscheck"],
            digits=CONFIG["digits"],
            shard=range(1, SHARDS + 1),
            shards=SHARDS,
        ),
    output:
        "results/crosscheck.parquet",
    log:
        "logs/crosscheck.log",
    resources:
        mem_mb=1000,
        runtime=5,
    params:
        script=script("crosscheck_merge.py"),
        code=code("crosscheck_merge.py"),
    shell:
        "{params.script} {output:q} {input.shards:q} 2>&1 | tee {log:q}"
