rule exposure:
    """Spread unknown ages and sexes, and set person-years beside the deaths."""
    input:
        parquet("validate", "deaths", "population", "census", "births"),
        [] if PLAN.settings.inputs.deaths else needs("linkage", "deaths"),
    output:
        parquet("exposure", "counts", "single_ages", "census", "age_quality"),
        PLAN.stamp("exposure"),
    log:
        "results/logs/exposure.log",
        findings("exposure"),
    resources:
        mem_mb=growing(1000, 150),
        runtime=growing(10, 2),
    params:
        order=lambda _: PLAN.order("exposure"),
    shell:
        command("exposure")
