from lifetab.linkage.stage import linkage_batch
from lifetab.pipeline.job import job

with job() as this:
    lists, model = this.read("ingest/death_lists"), this.read_parts()
    this.write_part(linkage_batch(lists, model, this.settings, this.batch, this.threads))
