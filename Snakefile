include: "workflow/rules/common.smk"


# A release is rebuilt from the tables that these stages left in it.
if not PLAN.release:

    include: "workflow/rules/ingest.smk"
    include: "workflow/rules/lists.smk"
    include: "workflow/rules/validate.smk"
    include: "workflow/rules/linkage.smk"


include: "workflow/rules/capture.smk"
include: "workflow/rules/exposure.smk"
include: "workflow/rules/completeness.smk"
include: "workflow/rules/tables.smk"
include: "workflow/rules/conformity.smk"
include: "workflow/rules/models.smk"
include: "workflow/rules/forecast.smk"
include: "workflow/rules/publish.smk"


rule all:
    default_target: True
    input:
        # Every output is named, so that a missing one is made again.
        [
            getattr(rules, stage).output
            for stage in PLAN.stages_until(config.get("last_stage"))
        ],
