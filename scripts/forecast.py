from lifetab.forecasting.forecast_stage import forecast_stage
from lifetab.pipeline.job import job

with job() as this:
    names = ("tables/single_ages", "models/fits", "models/scores", "validate/comparison_tables")
    counts, fits, scores, others = map(this.read, names)
    this.write(forecast_stage(counts, fits, scores, others, this.settings))
