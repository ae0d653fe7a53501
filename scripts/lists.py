from lifetab.intake.lists import lists_stage
from lifetab.pipeline.job import Job
from lifetab.pipeline.on_disk import run_script


def main(job: Job) -> None:
    with job.files() as files:
        tables = lists_stage(
            files,
            job.settings.name,
            job.settings.completeness.register_,
            job.calendar,
            job.settings.regions,
            job.settings.linkage.further_columns,
        )
    job.write(tables, stop_on_errors=False)


if __name__ == "__main__":
    run_script(main)
