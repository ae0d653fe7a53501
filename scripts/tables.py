from lifetab.pipeline.job import job
from lifetab.tables.stage import tables_stage

with job() as this:
    names = (
        "completeness/counts",
        "completeness/single_ages",
        "validate/births",
        "validate/child_mortality",
    )
    counts, single_ages, births, children = map(this.read, names)
    this.write(tables_stage(counts, single_ages, births, children, this.settings))
