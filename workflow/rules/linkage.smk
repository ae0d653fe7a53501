# Generated from src/lifetab/pipeline/stages.py by `make generated`.
# The settings in this stage's order: name, linkage, capture.age_bands, completeness.register, seed.


rule linkage_model:
    """Clean the records, part them into years, and learn the lists' rates of error."""
    input:
        ingest_death_lists=if_needed(
            "linkage_model", "results/ingest/death_lists.parquet"
        ),
        validate_deaths=ancient("results/validate/deaths.parquet"),
    output:
        part=temp(directory(PLAN.part("linkage", "model"))),
    log:
        text="results/logs/linkage.model.log",
    threads: 2
    resources:
        mem_mb=growing(1500, per_megabyte=100),
        runtime=growing(10, per_megabyte=0.2),
    params:
        order=PLAN.order_file("linkage"),
    shell:
        command(
            "linkage_model",
            "--order {params.order:q} --threads {threads} --into {output.part:q}",
        )


rule linkage_batch:
    """Score the pairs of records of some years."""
    input:
        linkage_model=PLAN.part("linkage", "model"),
    output:
        part=temp(directory(PLAN.part("linkage", "{scatteritem}"))),
    log:
        text="results/logs/linkage.{scatteritem}.log",
    threads: 2
    resources:
        mem_mb=growing(1500, per_megabyte=100),
        runtime=growing(10, per_megabyte=0.2),
    params:
        order=PLAN.order_file("linkage"),
    shell:
        command(
            "linkage_batch",
            "--order {params.order:q} --threads {threads} --parts {input.linkage_model:q} --into {output.part:q}",
        )


rule linkage:
    """Merge the lists' records into people."""
    input:
        ingest_death_lists=if_needed("linkage", "results/ingest/death_lists.parquet"),
        ingest_link_decisions=if_needed(
            "linkage", "results/ingest/link_decisions.parquet"
        ),
        linkage_model=PLAN.part("linkage", "model"),
        linkage_batch=gather.years(PLAN.part("linkage", "{scatteritem}")),
    output:
        clusters="results/linkage/clusters.parquet",
        histories="results/linkage/histories.parquet",
        deaths="results/linkage/deaths.parquet",
        stamp=PLAN.stamp("linkage"),
    log:
        text="results/logs/linkage.log",
        findings="results/linkage/findings.parquet",
    threads: 1
    resources:
        mem_mb=growing(1500, per_megabyte=100),
        runtime=growing(10, per_megabyte=0.2),
    params:
        order=PLAN.order_file("linkage"),
    shell:
        command(
            "linkage",
            "--order {params.order:q} --threads {threads} --parts {input.linkage_model:q} {input.linkage_batch:q}",
        )
