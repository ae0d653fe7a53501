from lifetab.intake.ingest import ingest_stage
from lifetab.pipeline.job import job

with job() as this:
    with this.files() as files:
        tables = ingest_stage(files, this.settings.name, this.calendar)
    this.write(tables, stop_on_errors=False)
