rule conformity:
    """Compare the observed tables with model life tables."""
    input:
        parquet("tables", "life_tables", "single_ages"),
        parquet("validate", "model_coefficients"),
    output:
        parquet("conformity", "fits", "systems", "residuals"),
        PLAN.stamp("conformity"),
    log:
        "results/logs/conformity.log",
        findings("conformity"),
    resources:
        mem_mb=growing(1000, 150),
        runtime=growing(10, 2),
    params:
        order=lambda _: PLAN.order("conformity"),
    shell:
        command("conformity")
