from lifetab.forecasting.contest.stage import models_batch
from lifetab.pipeline.job import job

with job() as this:
    this.write_part(models_batch(this.read("tables/single_ages"), this.settings, this.batch))
