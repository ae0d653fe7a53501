from pathlib import Path

from lifetab.calendars import Calendar
from lifetab.intake.ingest import ingest_stage
from lifetab.pipeline.job import job
from lifetab.pipeline.plan import Plan

with job() as this:
    plan = Plan(this.settings, Path(this.order["base"]))
    tables = ingest_stage(plan.files, this.settings.name, Calendar(this.settings.calendar))
    plan.confirm_inputs(this.order["files"])
    this.write(tables, stop_on_errors=False)
