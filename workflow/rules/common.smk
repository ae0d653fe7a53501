from lifetab.pipeline.stages import PUBLISHED_TABLES
from lifetab.pipeline.rules import command, findings, growing, parquet, plan_for
from lifetab.settings.inputs import INPUTS

PLAN = plan_for(config, workflow.configfiles, workflow.is_main_process)


# Numbers of jobs, which never change a result: --set-scatter regions=40 years=10
scattergather:
    regions=2,
    years=1,


wildcard_constraints:
    scatteritem=r"\d+-of-\d+",


def needs(stage, *names):
    """Tables of a stage, if it is part of this run."""
    return parquet(stage, *names) if stage in PLAN.stages else []
