from lifetab.forecasting.contest.stage import models_batch
from lifetab.pipeline.job import Job
from lifetab.pipeline.on_disk import run_script


def main(job: Job) -> None:
    job.write_part(models_batch(job.read("tables/single_ages"), job.settings, job.batch))


if __name__ == "__main__":
    run_script(main)
