from lifetab.modeltables.stage import conformity_stage
from lifetab.pipeline.job import job

with job() as this:
    this.write(conformity_stage(this.read("tables/life_tables"), this.settings.conformity))
