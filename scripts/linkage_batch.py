from lifetab.linkage.jobs import linkage_batch, windows_of
from lifetab.pipeline.job import Job
from lifetab.pipeline.on_disk import run_script


def main(job: Job) -> None:
    model = job.read_part("model")
    records = (job.read_part("records", window=each) for each in windows_of(model, job.batch))
    job.write_part(linkage_batch(records, model, job.threads))


if __name__ == "__main__":
    run_script(main)
