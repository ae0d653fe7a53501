rule publish:
    """Replace results/publish/ in one step. It is no output, which a failed run would delete."""
    input:
        [needs(stage, *names) for stage, names in PUBLISHED_TABLES.items()],
    output:
        PLAN.stamp("publish"),
    log:
        "results/logs/publish.log",
    resources:
        mem_mb=growing(1500, 40),
        runtime=growing(10, 0.2),
    params:
        order=lambda _: PLAN.order("publish"),
    shell:
        command("publish")
