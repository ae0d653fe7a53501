from lifetab.capture.stage import capture_stage
from lifetab.pipeline.job import Job
from lifetab.pipeline.on_disk import run_script


def main(job: Job) -> None:
    # The capture histories come from linkage, unless the user gave them as counts.
    source = "linkage/histories" if "linkage/histories" in job.reads else "lists/histories"
    job.write(capture_stage(job.read(source), job.settings))


if __name__ == "__main__":
    run_script(main)
