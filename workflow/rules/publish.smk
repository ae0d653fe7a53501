# Generated from src/lifetab/pipeline/stages.py by `make generated`.
# The settings in this stage's order: name, simulated, language, calendar, year_starts, inputs,
# regions, linkage, capture, exposure, completeness, tables, model_tables, conformity, forecast,
# publish, report, checks, level, intervals, seed.


rule publish:
    """Replace results/publish/ in one step."""
    input:
        validate_findings="results/validate/findings.parquet",
        linkage_findings=if_needed("publish", "results/linkage/findings.parquet"),
        capture_findings=if_needed("publish", "results/capture/findings.parquet"),
        exposure_findings=if_needed("publish", "results/exposure/findings.parquet"),
        completeness_findings=if_needed(
            "publish", "results/completeness/findings.parquet"
        ),
        tables_findings=if_needed("publish", "results/tables/findings.parquet"),
        conformity_findings=if_needed("publish", "results/conformity/findings.parquet"),
        models_findings=if_needed("publish", "results/models/findings.parquet"),
        forecast_findings=if_needed("publish", "results/forecast/findings.parquet"),
        tables_life_tables=if_needed("publish", "results/tables/life_tables.parquet"),
        forecast_life_tables=if_needed(
            "publish", "results/forecast/life_tables.parquet"
        ),
        forecast_cohort_tables=if_needed(
            "publish", "results/forecast/cohort_tables.parquet"
        ),
        tables_indicators=if_needed("publish", "results/tables/indicators.parquet"),
        tables_survivorship=if_needed("publish", "results/tables/survivorship.parquet"),
        tables_decomposition=if_needed(
            "publish", "results/tables/decomposition.parquet"
        ),
        tables_conversions=if_needed("publish", "results/tables/conversions.parquet"),
        completeness_estimates=if_needed(
            "publish", "results/completeness/estimates.parquet"
        ),
        completeness_factors=if_needed(
            "publish", "results/completeness/factors.parquet"
        ),
        exposure_age_quality=if_needed(
            "publish", "results/exposure/age_quality.parquet"
        ),
        conformity_fits=if_needed("publish", "results/conformity/fits.parquet"),
        conformity_systems=if_needed("publish", "results/conformity/systems.parquet"),
        conformity_residuals=if_needed(
            "publish", "results/conformity/residuals.parquet"
        ),
        models_scores=if_needed("publish", "results/models/scores.parquet"),
        models_fits=if_needed("publish", "results/models/fits.parquet"),
        forecast_comparisons=if_needed(
            "publish", "results/forecast/comparisons.parquet"
        ),
        forecast_present_values=if_needed(
            "publish", "results/forecast/present_values.parquet"
        ),
        capture_estimates=if_needed("publish", "results/capture/estimates.parquet"),
        capture_lists=if_needed("publish", "results/capture/lists.parquet"),
        capture_link_errors=if_needed("publish", "results/capture/link_errors.parquet"),
        tables_quality=if_needed("publish", "results/tables/quality.parquet"),
        tables_benchmarks=if_needed("publish", "results/tables/benchmarks.parquet"),
        forecast_variants=if_needed("publish", "results/forecast/variants.parquet"),
        forecast_annuities=if_needed("publish", "results/forecast/annuities.parquet"),
        forecast_commutation=if_needed(
            "publish", "results/forecast/commutation.parquet"
        ),
        forecast_generational_rates=if_needed(
            "publish", "results/forecast/generational_rates.parquet"
        ),
        forecast_excess_deaths=if_needed(
            "publish", "results/forecast/excess_deaths.parquet"
        ),
        models_pension_scores=if_needed(
            "publish", "results/models/pension_scores.parquet"
        ),
        completeness_points=if_needed("publish", "results/completeness/points.parquet"),
        models_residuals=if_needed("publish", "results/models/residuals.parquet"),
        validate_deaths="results/validate/deaths.parquet",
        validate_population="results/validate/population.parquet",
        exposure_registered=if_needed("publish", "results/exposure/registered.parquet"),
        capture_histories=if_needed("publish", "results/capture/histories.parquet"),
        exposure_counts=if_needed("publish", "results/exposure/counts.parquet"),
        completeness_counts=if_needed("publish", "results/completeness/counts.parquet"),
        tables_single_ages=if_needed("publish", "results/tables/single_ages.parquet"),
    output:
        stamp=PLAN.stamp("publish"),
    log:
        text="results/logs/publish.log",
    threads: 2
    resources:
        mem_mb=growing(1500, per_megabyte=40),
        runtime=growing(10, per_megabyte=0.2),
    params:
        order=PLAN.order_file("publish"),
    shell:
        command("publish", "--order {params.order:q} --threads {threads}")
