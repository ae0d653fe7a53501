# Generated from src/lifetab/pipeline/stages.py by `make generated`.
# The settings in this stage's order: forecast, regions, tables.old_age.


rule models_batch:
    """Fit the candidates on the early years and score them on the late ones."""
    input:
        tables_single_ages=if_needed(
            "models_batch", "results/tables/single_ages.parquet"
        ),
    output:
        part=temp(directory(PLAN.part("models", "{scatteritem}"))),
    log:
        text="results/logs/models.{scatteritem}.log",
    priority: 1
    threads: 1
    resources:
        mem_mb=growing(1000, per_megabyte=20),
        runtime=growing(10, per_megabyte=0.5),
    params:
        order=PLAN.order_file("models"),
    shell:
        command(
            "models_batch",
            "--order {params.order:q} --threads {threads} --into {output.part:q}",
        )


rule models:
    """Join the batches, and choose the model to publish."""
    input:
        tables_single_ages=if_needed("models", "results/tables/single_ages.parquet"),
        models_batch=gather.regions(PLAN.part("models", "{scatteritem}")),
    output:
        fits="results/models/fits.parquet",
        scores="results/models/scores.parquet",
        pension_scores="results/models/pension_scores.parquet",
        origins="results/models/origins.parquet",
        residuals="results/models/residuals.parquet",
        shocks="results/models/shocks.parquet",
        chosen="results/models/chosen.parquet",
        stamp=PLAN.stamp("models"),
    log:
        text="results/logs/models.log",
        findings="results/models/findings.parquet",
    threads: 1
    resources:
        mem_mb=growing(1000, per_megabyte=20),
        runtime=growing(10, per_megabyte=0.5),
    params:
        order=PLAN.order_file("models"),
    shell:
        command(
            "models",
            "--order {params.order:q} --threads {threads} --parts {input.models_batch:q}",
        )
