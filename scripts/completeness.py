from lifetab.completeness.stage import completeness_stage
from lifetab.pipeline.job import Job
from lifetab.pipeline.on_disk import run_script


def main(job: Job) -> None:
    job.write(completeness_stage(job.read_all(), job.settings, job.calendar))


if __name__ == "__main__":
    run_script(main)
