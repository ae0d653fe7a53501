from lifetab.completeness.stage import completeness_stage
from lifetab.pipeline.job import job

with job() as this:
    this.write(
        completeness_stage(
            **this.read_all("exposure"),
            **this.read_all("validate"),
            settings=this.settings.completeness,
            calendar=this.calendar,
        )
    )
