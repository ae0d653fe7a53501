from lifetab.linkage.review import write_review
from lifetab.linkage.stage import linkage_stage
from lifetab.pipeline.job import job
from lifetab.pipeline.places import RESULTS

with job() as this:
    lists, decisions = this.read("ingest/death_lists"), this.read("ingest/link_decisions")
    parts = {name: this.read_part(name) for name in ("model", "pairs")}
    parts["records"] = this.read_part("records", ["unique_id", "national_id", "id_valid"])
    tables = linkage_stage(lists, decisions, parts, this.settings)
    write_review(tables.pop("review"), RESULTS / "linkage" / "review.xlsx")
    this.write(tables)
