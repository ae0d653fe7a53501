rule linkage:
    """Merge the lists' records into people."""
    input:
        parquet("ingest", "death_lists", "link_decisions"),
        # Waits for the checks, but does not rerun when only another input changed.
        ancient(parquet("validate", "deaths")),
    output:
        parquet("linkage", "clusters", "histories", "deaths"),
        PLAN.stamp("linkage"),
    log:
        "results/logs/linkage.log",
        findings("linkage"),
    threads: 2
    params:
        order=lambda _: PLAN.order("linkage"),
    shell:
        command("linkage")
