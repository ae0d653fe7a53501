from lifetab.forecasting.forecast_stage import forecast_batch
from lifetab.pipeline.job import job

with job() as this:
    counts, fits, scores = map(this.read, ("tables/single_ages", "models/fits", "models/scores"))
    this.write_part(forecast_batch(counts, fits, scores, this.settings, this.batch))
