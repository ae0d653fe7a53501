from functools import partial

from lifetab.pipeline.rules import (
    choose_shell,
    command,
    growing,
    input_if_needed,
    plan_for,
)

choose_shell(shell)
PLAN = plan_for(config, workflow.configfiles, workflow.is_main_process)
if_needed = partial(input_if_needed, PLAN)


# Numbers of jobs, which never change a result: --set-scatter regions=40 years=10
scattergather:
    regions=2,
    years=1,


wildcard_constraints:
    scatteritem=r"\d+-of-\d+",
