rule linkage_model:
    """Clean the records, part them into years, and learn the lists' rates of error."""
    input:
        parquet("ingest", "death_lists"),
        # Waits for the checks, but does not rerun when only another input changed.
        ancient(parquet("validate", "deaths")),
    output:
        temp(directory(PLAN.part("linkage", "model"))),
    log:
        "results/logs/linkage.model.log",
    threads: 2
    resources:
        mem_mb=growing(1500, 100),
        runtime=growing(10, 0.2),
    params:
        order=lambda _: PLAN.order("linkage"),
    shell:
        command("linkage_model", part=True)


rule linkage_batch:
    """Score the pairs of records of some years."""
    input:
        PLAN.part("linkage", "model"),
    output:
        temp(directory(PLAN.part("linkage"))),
    log:
        "results/logs/linkage.{scatteritem}.log",
    threads: 2
    resources:
        mem_mb=growing(1500, 100),
        runtime=growing(10, 0.2),
    params:
        order=lambda _: PLAN.order("linkage"),
    shell:
        command("linkage_batch", part=True)


rule linkage:
    """Merge the lists' records into people."""
    input:
        parquet("ingest", "death_lists", "link_decisions"),
        PLAN.part("linkage", "model"),
        gather.years(PLAN.part("linkage")),
    output:
        parquet("linkage", "clusters", "histories", "deaths"),
        PLAN.stamp("linkage"),
    log:
        "results/logs/linkage.log",
        findings("linkage"),
    resources:
        mem_mb=growing(1500, 100),
        runtime=growing(10, 0.2),
    params:
        order=lambda _: PLAN.order("linkage"),
    shell:
        command("linkage")
