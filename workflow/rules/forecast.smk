# Generated from src/lifetab/pipeline/stages.py by `make generated`.
# The settings in this stage's order: forecast, tables, regions, level, seed.


rule forecast_batch:
    """Make a life table for every year up to the target."""
    input:
        tables_single_ages=if_needed(
            "forecast_batch", "results/tables/single_ages.parquet"
        ),
        tables_uncertainty=if_needed(
            "forecast_batch", "results/tables/uncertainty.parquet"
        ),
        models_chosen="results/models/chosen.parquet",
    output:
        part=temp(directory(PLAN.part("forecast", "{scatteritem}"))),
    log:
        text="results/logs/forecast.{scatteritem}.log",
    priority: 1
    threads: 1
    resources:
        mem_mb=growing(1000, per_megabyte=20),
        runtime=growing(10, per_megabyte=0.5),
    params:
        order=PLAN.order_file("forecast"),
    shell:
        command(
            "forecast_batch",
            "--order {params.order:q} --threads {threads} --into {output.part:q}",
        )


rule forecast:
    """Join the batches, check them, and compare them with other tables."""
    input:
        tables_single_ages=if_needed("forecast", "results/tables/single_ages.parquet"),
        validate_comparison_tables="results/validate/comparison_tables.parquet",
        forecast_batch=gather.regions(PLAN.part("forecast", "{scatteritem}")),
    output:
        life_tables="results/forecast/life_tables.parquet",
        cohort_tables="results/forecast/cohort_tables.parquet",
        variants="results/forecast/variants.parquet",
        annuities="results/forecast/annuities.parquet",
        commutation="results/forecast/commutation.parquet",
        generational_rates="results/forecast/generational_rates.parquet",
        excess_deaths="results/forecast/excess_deaths.parquet",
        comparisons="results/forecast/comparisons.parquet",
        present_values="results/forecast/present_values.parquet",
        stamp=PLAN.stamp("forecast"),
    log:
        text="results/logs/forecast.log",
        findings="results/forecast/findings.parquet",
    threads: 1
    resources:
        mem_mb=growing(1000, per_megabyte=20),
        runtime=growing(10, per_megabyte=0.5),
    params:
        order=PLAN.order_file("forecast"),
    shell:
        command(
            "forecast",
            "--order {params.order:q} --threads {threads} --parts {input.forecast_batch:q}",
        )
