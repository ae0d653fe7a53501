rule tables:
    """Build the observed life tables."""
    input:
        needs("completeness", "counts", "single_ages"),
        parquet(
            "validate", "births", "child_mortality", "indices", "model_coefficients"
        ),
    output:
        parquet("tables", "life_tables", "single_ages", "indicators"),
        parquet("tables", "survivorship", "decomposition", "conversions"),
        PLAN.stamp("tables"),
    log:
        "results/logs/tables.log",
        findings("tables"),
    resources:
        mem_mb=growing(1000, 150),
        runtime=growing(10, 2),
    params:
        order=lambda _: PLAN.order("tables"),
    shell:
        command("tables")
