rule ingest:
    """Read every input file into a typed table.

    The files are not Snakemake inputs, which would go by their dates and take braces in
    their names for wildcards. Their SHA-256 is in the parameter and in the stamp.
    """
    output:
        parquet("ingest", *INPUTS),
        PLAN.stamp("ingest"),
    log:
        "results/logs/ingest.log",
        findings("ingest"),
    resources:
        mem_mb=4000,
        runtime=30,
    params:
        order=lambda _: PLAN.order("ingest"),
    shell:
        command("ingest")
