rule completeness:
    """Estimate the share of deaths registered, and correct for it."""
    input:
        parquet("exposure", "counts", "single_ages", "census"),
        parquet("validate", "births", "migration", "completeness", "child_mortality"),
        needs("capture", "cells"),
    output:
        parquet(
            "completeness", "counts", "single_ages", "estimates", "factors", "points"
        ),
        PLAN.stamp("completeness"),
    log:
        "results/logs/completeness.log",
        findings("completeness"),
    resources:
        mem_mb=growing(1000, 150),
        runtime=growing(10, 2),
    params:
        order=lambda _: PLAN.order("completeness"),
    shell:
        command("completeness")
