from lifetab.linkage.jobs import linkage_batch, windows_of
from lifetab.pipeline.job import job

with job() as this:
    model = this.read_part("model")
    records = (this.read_part("records", window=each) for each in windows_of(model, this.batch))
    this.write_part(linkage_batch(records, model, this.threads))
