from lifetab.intake.validate import validate_stage
from lifetab.pipeline.job import job

with job() as this:
    this.write(
        validate_stage(
            this.read_all(), this.calendar, this.settings.regions.total, this.settings.checks
        )
    )
