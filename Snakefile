include: "workflow/rules/common.smk"


# Only the stages that these inputs call for.
for stage in PLAN.stages_until(None):

    include: f"workflow/rules/{stage}.smk"


rule all:
    default_target: True
    input:
        # Every output is named, so that a missing one is made again.
        [
            getattr(rules, stage).output
            for stage in PLAN.stages_until(config.get("last_stage"))
        ],
