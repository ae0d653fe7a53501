rule tables:
    """Build the observed life tables."""
    input:
        parquet("completeness", "counts", "single_ages"),
    output:
        parquet("tables", "life_tables", "single_ages"),
        PLAN.stamp("tables"),
    log:
        "results/logs/tables.log",
        findings("tables"),
    params:
        order=lambda _: PLAN.order("tables"),
    shell:
        command("tables")
