from lifetab.linkage.jobs import linkage_model
from lifetab.pipeline.job import Job
from lifetab.pipeline.on_disk import run_script


def main(job: Job) -> None:
    job.write_part(linkage_model(job.read("ingest/death_lists"), job.settings, job.threads))


if __name__ == "__main__":
    run_script(main)
