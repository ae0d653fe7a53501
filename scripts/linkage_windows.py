from lifetab.linkage.windows import COLUMNS, linkage_windows
from lifetab.pipeline.job import Job
from lifetab.pipeline.on_disk import run_script


def main(job: Job) -> None:
    job.write_part(linkage_windows(job.read("ingest/death_lists", COLUMNS)))


if __name__ == "__main__":
    run_script(main)
