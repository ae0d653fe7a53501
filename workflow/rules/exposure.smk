# Generated from src/lifetab/pipeline/stages.py by `make generated`.
# The settings in this stage's order: calendar, year_starts, exposure, regions, publish.protection,
# publish.withhold_below.


rule exposure:
    """Spread unknown ages and sexes, and set person-years beside the deaths."""
    input:
        validate_deaths="results/validate/deaths.parquet",
        validate_population="results/validate/population.parquet",
        validate_census="results/validate/census.parquet",
        validate_births="results/validate/births.parquet",
        linkage_deaths=if_needed("exposure", "results/linkage/deaths.parquet"),
    output:
        counts="results/exposure/counts.parquet",
        single_ages="results/exposure/single_ages.parquet",
        census="results/exposure/census.parquet",
        births="results/exposure/births.parquet",
        age_quality="results/exposure/age_quality.parquet",
        registered="results/exposure/registered.parquet",
        stamp=PLAN.stamp("exposure"),
    log:
        text="results/logs/exposure.log",
        findings="results/exposure/findings.parquet",
    threads: 2
    resources:
        mem_mb=growing(1000, per_megabyte=150),
        runtime=growing(10, per_megabyte=2),
    params:
        order=PLAN.order_file("exposure"),
    shell:
        command("exposure", "--order {params.order:q} --threads {threads}")
