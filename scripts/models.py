from lifetab.forecasting.contest.stage import models_stage
from lifetab.pipeline.job import Job
from lifetab.pipeline.on_disk import run_script


def main(job: Job) -> None:
    job.write(models_stage(job.read("tables/single_ages"), job.read_parts(), job.settings))


if __name__ == "__main__":
    run_script(main)
