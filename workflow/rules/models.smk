rule models:
    """Fit the candidates on the early years and score them on the late ones."""
    input:
        parquet("tables", "single_ages"),
    output:
        parquet("models", "fits", "scores", "origins", "residuals"),
        PLAN.stamp("models"),
    log:
        "results/logs/models.log",
        findings("models"),
    params:
        order=lambda _: PLAN.order("models"),
    shell:
        command("models")
