from lifetab.linkage.review import write_review
from lifetab.linkage.stage import linkage_stage
from lifetab.pipeline.job import job
from lifetab.pipeline.plan import RESULTS

with job() as this:
    lists, decisions = this.read("ingest/death_lists"), this.read("ingest/link_decisions")
    tables = linkage_stage(lists, decisions, this.read_parts(), this.settings)
    write_review(tables.pop("review"), RESULTS / "linkage" / "review.xlsx")
    this.write(tables)
