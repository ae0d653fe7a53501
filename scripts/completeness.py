from lifetab.completeness.stage import completeness_stage
from lifetab.pipeline.job import job

with job() as this:
    this.write(completeness_stage(this.read_all(), this.settings, this.calendar))
