from lifetab.capture.stage import capture_stage
from lifetab.pipeline.job import job

with job() as this:
    source = "linkage" if "linkage" in this.order["stages"] else "lists"
    this.write(capture_stage(this.read(f"{source}/histories"), this.settings))
