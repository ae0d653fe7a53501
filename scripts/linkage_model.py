from lifetab.linkage.jobs import linkage_model
from lifetab.pipeline.job import job

with job() as this:
    this.write_part(linkage_model(this.read("ingest/death_lists"), this.settings, this.threads))
