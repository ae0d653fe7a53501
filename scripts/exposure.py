from lifetab.pipeline.job import Job
from lifetab.pipeline.on_disk import run_script
from lifetab.population.stage import exposure_stage


def main(job: Job) -> None:
    geography = job.settings.regions.geography
    publish = job.settings.publish
    replace_below = publish.withhold_below if publish.protection == "strict" else 0
    tables = job.read_all()
    job.write(exposure_stage(tables, job.settings.exposure, job.calendar, geography, replace_below))


if __name__ == "__main__":
    run_script(main)
