rule lists:
    """Read the death lists and decisions on links, or the capture counts."""
    output:
        parquet("ingest", "death_lists", "link_decisions"),
        parquet("lists", "histories", "deaths"),
        PLAN.stamp("lists"),
    log:
        "results/logs/lists.log",
        findings("lists"),
    resources:
        mem_mb=4000,
        runtime=30,
    params:
        order=lambda _: PLAN.order("lists"),
    shell:
        command("lists")
