from lifetab.forecasting.projection.stage import forecast_stage
from lifetab.pipeline.job import Job
from lifetab.pipeline.on_disk import run_script


def main(job: Job) -> None:
    job.write(forecast_stage(job.read_all(), job.read_parts(), job.settings))


if __name__ == "__main__":
    run_script(main)
