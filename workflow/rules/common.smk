from lifetab.settings.model import INPUTS
from lifetab.pipeline.plan import STAGE_SETTINGS
from lifetab.pipeline.rules import command, findings, parquet, plan_for

PLAN = plan_for(config, workflow.configfiles)
