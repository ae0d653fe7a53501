from lifetab.pipeline.job import job
from lifetab.population.stage import exposure_stage

with job() as this:
    this.write(exposure_stage(this.read_all(), this.settings.exposure, this.calendar))
