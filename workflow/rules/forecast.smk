rule forecast_batch:
    """Make a life table for every year up to the target."""
    input:
        parquet("tables", "single_ages"),
        parquet("models", "chosen"),
    output:
        temp(directory(PLAN.part("forecast"))),
    log:
        "results/logs/forecast.{scatteritem}.log",
    threads: 1
    resources:
        mem_mb=growing(1000, 20),
        runtime=growing(10, 0.5),
    params:
        order=lambda _: PLAN.order("forecast"),
    shell:
        command("forecast_batch", part=True)


rule forecast:
    """Join the batches, check them, and compare them with other tables."""
    input:
        parquet("tables", "single_ages"),
        parquet("validate", "comparison_tables"),
        gather.regions(PLAN.part("forecast")),
    output:
        parquet("forecast", "life_tables", "cohort_tables"),
        parquet("forecast", "comparisons", "present_values"),
        PLAN.stamp("forecast"),
    log:
        "results/logs/forecast.log",
        findings("forecast"),
    resources:
        mem_mb=growing(1000, 20),
        runtime=growing(10, 0.5),
    params:
        order=lambda _: PLAN.order("forecast"),
    shell:
        command("forecast")
