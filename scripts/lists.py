from lifetab.intake.lists import lists_stage
from lifetab.pipeline.job import job

with job() as this:
    with this.files() as files:
        tables = lists_stage(
            files, this.settings.name, this.settings.completeness.register_, this.calendar
        )
    this.write(tables, stop_on_errors=False)
