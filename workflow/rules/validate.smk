rule validate:
    """Find every problem in the inputs, or pass them on clean."""
    input:
        parquet("ingest", *INPUTS),
        findings("ingest"),
        needs("lists", "findings", "deaths"),
    output:
        parquet("validate", *INPUTS),
        PLAN.stamp("validate"),
    log:
        "results/logs/validate.log",
        findings("validate"),
    resources:
        mem_mb=growing(1000, 150),
        runtime=growing(10, 2),
    params:
        order=lambda _: PLAN.order("validate"),
    shell:
        command("validate")
