from lifetab.pipeline.job import Job
from lifetab.pipeline.on_disk import run_script
from lifetab.tables.stage import tables_stage


def main(job: Job) -> None:
    job.write(tables_stage(job.read_all(), job.settings))


if __name__ == "__main__":
    run_script(main)
