from lifetab.modeltables.stage import conformity_stage
from lifetab.pipeline.job import job

with job() as this:
    tables, counts, own = map(
        this.read, ("tables/life_tables", "tables/single_ages", "validate/model_coefficients")
    )
    this.write(conformity_stage(tables, counts, own, this.settings))
