# Generated from src/lifetab/pipeline/stages.py by `make generated`.
# The settings in this stage's order: tables, model_tables, regions, level, intervals, calendar,
# checks, completeness.method.


rule tables:
    """Build the observed life tables."""
    input:
        completeness_counts=if_needed("tables", "results/completeness/counts.parquet"),
        completeness_single_ages=if_needed(
            "tables", "results/completeness/single_ages.parquet"
        ),
        completeness_factors=if_needed("tables", "results/completeness/factors.parquet"),
        completeness_estimates=if_needed(
            "tables", "results/completeness/estimates.parquet"
        ),
        exposure_births=if_needed("tables", "results/exposure/births.parquet"),
        validate_child_mortality="results/validate/child_mortality.parquet",
        validate_indices="results/validate/indices.parquet",
        validate_model_coefficients="results/validate/model_coefficients.parquet",
        validate_benchmarks="results/validate/benchmarks.parquet",
    output:
        life_tables="results/tables/life_tables.parquet",
        single_ages="results/tables/single_ages.parquet",
        indicators="results/tables/indicators.parquet",
        survivorship="results/tables/survivorship.parquet",
        decomposition="results/tables/decomposition.parquet",
        conversions="results/tables/conversions.parquet",
        uncertainty="results/tables/uncertainty.parquet",
        quality="results/tables/quality.parquet",
        benchmarks="results/tables/benchmarks.parquet",
        stamp=PLAN.stamp("tables"),
    log:
        text="results/logs/tables.log",
        findings="results/tables/findings.parquet",
    threads: 2
    resources:
        mem_mb=growing(1000, per_megabyte=150),
        runtime=growing(10, per_megabyte=2),
    params:
        order=PLAN.order_file("tables"),
    shell:
        command("tables", "--order {params.order:q} --threads {threads}")
