rule capture:
    """Estimate the deaths that no list recorded."""
    input:
        needs("linkage", "histories") or parquet("lists", "histories"),
        ancient(parquet("validate", "deaths")),
    output:
        parquet("capture", "estimates", "lists", "thresholds", "cells", "histories"),
        PLAN.stamp("capture"),
    log:
        "results/logs/capture.log",
        findings("capture"),
    resources:
        mem_mb=growing(1000, 150),
        runtime=growing(10, 2),
    params:
        order=lambda _: PLAN.order("capture"),
    shell:
        command("capture")
