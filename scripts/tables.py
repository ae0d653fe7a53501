from lifetab.pipeline.job import job
from lifetab.tables.stage import tables_stage

with job() as this:
    this.write(tables_stage(this.read_all(), this.settings))
