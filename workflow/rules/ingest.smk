rule ingest:
    """Read every input file into a typed table."""
    input:
        lambda _: [ancient(str(file.path)) for file in PLAN.files],
    output:
        parquet("ingest", "deaths", "population", "census", "births"),
        PLAN.stamp("ingest"),
    log:
        "results/logs/ingest.log",
        findings("ingest"),
    params:
        order=lambda _: PLAN.order("ingest"),
    shell:
        command("ingest")
