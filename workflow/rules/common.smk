from lifetab.pipeline.plan import PUBLISHED_TABLES
from lifetab.pipeline.rules import command, findings, parquet, plan_for
from lifetab.settings.model import INPUTS

PLAN = plan_for(config, workflow.configfiles)


def needs(stage, *names):
    """Tables of a stage, if it is part of this run."""
    return parquet(stage, *names) if stage in PLAN.stages else []
