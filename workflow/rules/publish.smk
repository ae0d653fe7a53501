rule publish:
    """Replace results/publish/ in one step. It is not an output, which a failed run would delete."""
    input:
        parquet("exposure", "age_quality"),
        parquet("completeness", "estimates", "factors", "points"),
        parquet("tables", "life_tables", "indicators", "survivorship"),
        parquet("tables", "decomposition", "conversions"),
        parquet("conformity", "fits"),
        parquet("models", "fits", "scores", "origins", "residuals"),
        parquet("forecast", "life_tables", "cohort_tables"),
        parquet("forecast", "comparisons", "present_values"),
        findings("validate", "exposure", "completeness", "tables"),
        findings("conformity", "models", "forecast"),
    output:
        PLAN.stamp("publish"),
    log:
        "results/logs/publish.log",
    params:
        order=lambda _: PLAN.order("publish"),
    shell:
        command("publish")
