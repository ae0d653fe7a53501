from lifetab.forecasting.stage import forecast_stage
from lifetab.pipeline.job import job

with job() as this:
    this.write(
        forecast_stage(this.read("tables/single_ages"), this.read("models/scores"), this.settings)
    )
