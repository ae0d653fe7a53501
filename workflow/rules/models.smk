rule models_batch:
    """Fit the candidates on the early years and score them on the late ones."""
    input:
        parquet("tables", "single_ages"),
    output:
        temp(directory(PLAN.part("models"))),
    log:
        "results/logs/models.{scatteritem}.log",
    threads: 1
    resources:
        mem_mb=growing(1000, 20),
        runtime=growing(10, 0.5),
    params:
        order=lambda _: PLAN.order("models"),
    shell:
        command("models_batch", part=True)


rule models:
    """Join the batches, and choose the model to publish."""
    input:
        parquet("tables", "single_ages"),
        gather.regions(PLAN.part("models")),
    output:
        parquet("models", "fits", "scores", "origins", "residuals", "shocks", "chosen"),
        PLAN.stamp("models"),
    log:
        "results/logs/models.log",
        findings("models"),
    resources:
        mem_mb=growing(1000, 20),
        runtime=growing(10, 0.5),
    params:
        order=lambda _: PLAN.order("models"),
    shell:
        command("models")
