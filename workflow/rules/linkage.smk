# Generated from src/lifetab/pipeline/stages.py by `make generated`.
# The settings in this stage's order: name, calendar, year_starts, linkage, capture.age_bands,
# completeness.register, seed.


rule linkage_windows:
    """Part the records into years, which are linked one at a time."""
    input:
        ingest_death_lists=if_needed(
            "linkage_windows", "results/ingest/death_lists.parquet"
        ),
        validate_deaths=ancient("results/validate/deaths.parquet"),
    output:
        part=temp(directory(PLAN.part("linkage", "windows"))),
    log:
        text="results/logs/linkage.windows.log",
    threads: 1
    resources:
        mem_mb=growing(1500, per_megabyte=100),
        runtime=growing(10, per_megabyte=0.2),
    params:
        order=PLAN.order_file("linkage"),
    shell:
        command(
            "linkage_windows",
            "--order {params.order:q} --threads {threads} --into {output.part:q}",
        )


rule linkage_batch:
    """Learn the lists' rates of error in some years, and score their pairs."""
    input:
        ingest_death_lists=if_needed(
            "linkage_batch", "results/ingest/death_lists.parquet"
        ),
        linkage_windows=PLAN.part("linkage", "windows"),
    output:
        part=temp(directory(PLAN.part("linkage", "{scatteritem}"))),
    log:
        text="results/logs/linkage.{scatteritem}.log",
    priority: 1
    threads: 2
    resources:
        mem_mb=growing(1500, per_megabyte=100),
        runtime=growing(10, per_megabyte=0.2),
    params:
        order=PLAN.order_file("linkage"),
    shell:
        command(
            "linkage_batch",
            "--order {params.order:q} --threads {threads} --parts {input.linkage_windows:q} --into {output.part:q}",
        )


rule linkage:
    """Merge the lists' records into people."""
    input:
        ingest_death_lists=if_needed("linkage", "results/ingest/death_lists.parquet"),
        ingest_link_decisions=if_needed(
            "linkage", "results/ingest/link_decisions.parquet"
        ),
        lists_further_columns=if_needed(
            "linkage", "results/lists/further_columns.parquet"
        ),
        linkage_batch=gather.years(PLAN.part("linkage", "{scatteritem}")),
    output:
        clusters="results/linkage/clusters.parquet",
        histories="results/linkage/histories.parquet",
        unlinkable="results/linkage/unlinkable.parquet",
        errors="results/linkage/errors.parquet",
        scope="results/linkage/scope.parquet",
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
            "--order {params.order:q} --threads {threads} --parts {input.linkage_batch:q}",
        )
