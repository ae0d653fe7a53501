from lifetab.lifetable.stage import tables_stage
from lifetab.pipeline.job import job

with job() as this:
    this.write(tables_stage(**this.read_all("completeness"), settings=this.settings))
