from functools import partial

from lifetab.linkage.jobs import linkage_batch
from lifetab.pipeline.job import Job
from lifetab.pipeline.on_disk import run_script
from lifetab.plumbing.steps import with_progress


def main(job: Job) -> None:
    numbers = job.batch.share(job.read_part("windows")["window"])
    windows = (
        job.read_part("members", window=number) for number in with_progress(numbers, "years")
    )
    read_rows = partial(job.read, "ingest/death_lists", None)
    job.write_part(linkage_batch(windows, read_rows, job.settings))


if __name__ == "__main__":
    run_script(main)
