from lifetab.forecasting.projection.stage import forecast_batch
from lifetab.pipeline.job import job

with job() as this:
    counts, models = this.read("tables/single_ages"), this.read("models/chosen")
    this.write_part(forecast_batch(counts, models, this.settings, this.batch))
