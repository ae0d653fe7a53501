from lifetab.forecasting.projection.stage import forecast_batch
from lifetab.pipeline.job import Job
from lifetab.pipeline.on_disk import run_script


def main(job: Job) -> None:
    counts, models = job.read("tables/single_ages"), job.read("models/chosen")
    uncertainty = job.read("tables/uncertainty")
    job.write_part(forecast_batch(counts, uncertainty, models, job.settings, job.batch))


if __name__ == "__main__":
    run_script(main)
