# Generated from src/lifetab/pipeline/stages.py by `make generated`.
# The settings in this stage's order: conformity, model_tables.


rule conformity:
    """Compare the observed tables with model life tables."""
    input:
        tables_life_tables=if_needed("conformity", "results/tables/life_tables.parquet"),
        tables_single_ages=if_needed("conformity", "results/tables/single_ages.parquet"),
        validate_model_coefficients="results/validate/model_coefficients.parquet",
    output:
        fits="results/conformity/fits.parquet",
        systems="results/conformity/systems.parquet",
        residuals="results/conformity/residuals.parquet",
        stamp=PLAN.stamp("conformity"),
    log:
        text="results/logs/conformity.log",
        findings="results/conformity/findings.parquet",
    threads: 1
    resources:
        mem_mb=growing(1000, per_megabyte=150),
        runtime=growing(10, per_megabyte=2),
    params:
        order=PLAN.order_file("conformity"),
    shell:
        command("conformity", "--order {params.order:q} --threads {threads}")
