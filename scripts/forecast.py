from lifetab.forecasting.forecast_stage import forecast_stage
from lifetab.pipeline.job import job

with job() as this:
    counts = this.read("tables/single_ages")
    this.write(
        forecast_stage(
            counts, **this.read_all("models"), **this.read_all("validate"), settings=this.settings
        )
    )
