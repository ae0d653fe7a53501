from lifetab.forecasting.contest.stage import models_stage
from lifetab.pipeline.job import job

with job() as this:
    this.write(models_stage(this.read("tables/single_ages"), this.read_parts(), this.settings))
