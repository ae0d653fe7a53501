# Generated from src/lifetab/pipeline/stages.py by `make generated`.
# The settings in this stage's order: calendar, year_starts, completeness, capture.method, regions,
# level, intervals.


rule completeness:
    """Estimate the share of deaths registered, and correct for it."""
    input:
        exposure_counts="results/exposure/counts.parquet",
        exposure_single_ages="results/exposure/single_ages.parquet",
        exposure_census="results/exposure/census.parquet",
        exposure_births="results/exposure/births.parquet",
        validate_migration="results/validate/migration.parquet",
        validate_completeness="results/validate/completeness.parquet",
        validate_child_mortality="results/validate/child_mortality.parquet",
        capture_cells=if_needed("completeness", "results/capture/cells.parquet"),
    output:
        counts="results/completeness/counts.parquet",
        single_ages="results/completeness/single_ages.parquet",
        estimates="results/completeness/estimates.parquet",
        factors="results/completeness/factors.parquet",
        points="results/completeness/points.parquet",
        stamp=PLAN.stamp("completeness"),
    log:
        text="results/logs/completeness.log",
        findings="results/completeness/findings.parquet",
    threads: 1
    resources:
        mem_mb=growing(1000, per_megabyte=150),
        runtime=growing(10, per_megabyte=2),
    params:
        order=PLAN.order_file("completeness"),
    shell:
        command("completeness", "--order {params.order:q} --threads {threads}")
