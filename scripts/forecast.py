from lifetab.forecasting.projection.stage import forecast_stage
from lifetab.pipeline.job import job

with job() as this:
    this.write(forecast_stage(this.read_all(), this.read_parts(), this.settings))
