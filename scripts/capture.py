from lifetab.capture.links import Links
from lifetab.capture.stage import capture_stage
from lifetab.pipeline.job import Job
from lifetab.pipeline.on_disk import run_script


def main(job: Job) -> None:
    # The capture histories come from linkage, unless the user gave them as counts.
    if "linkage/histories" in job.reads:
        links = Links(*(job.read(f"linkage/{name}") for name in Links._fields))
        job.write(capture_stage(job.read("linkage/histories"), job.settings, links))
    else:
        job.write(capture_stage(job.read("lists/histories"), job.settings))


if __name__ == "__main__":
    run_script(main)
