rule forecast:
    """Make a life table for every year up to the target."""
    input:
        parquet("tables", "single_ages"),
        parquet("models", "fits", "scores"),
        parquet("validate", "comparison_tables"),
    output:
        parquet("forecast", "life_tables", "cohort_tables"),
        parquet("forecast", "comparisons", "present_values"),
        PLAN.stamp("forecast"),
    log:
        "results/logs/forecast.log",
        findings("forecast"),
    params:
        order=lambda _: PLAN.order("forecast"),
    shell:
        command("forecast")
