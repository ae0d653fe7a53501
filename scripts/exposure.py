from lifetab.pipeline.job import job
from lifetab.population.stage import exposure_stage

with job() as this:
    this.write(
        exposure_stage(
            **this.read_all("validate"), settings=this.settings.exposure, calendar=this.calendar
        )
    )
