# Generated from src/lifetab/pipeline/stages.py by `make generated`.
# The settings in this stage's order: name, calendar, year_starts, regions, completeness.register,
# linkage.further_columns, inputs.death_lists, inputs.link_decisions, inputs.capture_counts. The
# user's files are not Snakemake inputs, which would go by their dates and take braces in their
# names for wildcards. Their SHA-256 is in the order and in the stamp.


rule lists:
    """Read the death lists and decisions on links, or the capture counts."""
    output:
        death_lists="results/ingest/death_lists.parquet",
        link_decisions="results/ingest/link_decisions.parquet",
        further_columns="results/lists/further_columns.parquet",
        histories="results/lists/histories.parquet",
        deaths="results/lists/deaths.parquet",
        stamp=PLAN.stamp("lists"),
    log:
        text="results/logs/lists.log",
        findings="results/lists/findings.parquet",
    threads: 1
    resources:
        mem_mb=4000,
        runtime=30,
    params:
        order=PLAN.order_file("lists"),
    shell:
        command("lists", "--order {params.order:q} --threads {threads}")
