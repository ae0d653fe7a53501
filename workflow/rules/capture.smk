# Generated from src/lifetab/pipeline/stages.py by `make generated`.
# The settings in this stage's order: capture, completeness.register, level, seed.


rule capture:
    """Estimate the deaths that no list recorded."""
    input:
        linkage_histories=if_needed("capture", "results/linkage/histories.parquet"),
        linkage_unlinkable=if_needed("capture", "results/linkage/unlinkable.parquet"),
        linkage_errors=if_needed("capture", "results/linkage/errors.parquet"),
        linkage_scope=if_needed("capture", "results/linkage/scope.parquet"),
        lists_histories="results/lists/histories.parquet",
        validate_deaths=ancient("results/validate/deaths.parquet"),
    output:
        estimates="results/capture/estimates.parquet",
        lists="results/capture/lists.parquet",
        thresholds="results/capture/thresholds.parquet",
        cells="results/capture/cells.parquet",
        histories="results/capture/histories.parquet",
        link_errors="results/capture/link_errors.parquet",
        stamp=PLAN.stamp("capture"),
    log:
        text="results/logs/capture.log",
        findings="results/capture/findings.parquet",
    threads: 1
    resources:
        mem_mb=growing(1000, per_megabyte=150),
        runtime=growing(10, per_megabyte=2),
    params:
        order=PLAN.order_file("capture"),
    shell:
        command("capture", "--order {params.order:q} --threads {threads}")
