from lifetab.linkage.review import write_review
from lifetab.linkage.stage import linkage_stage
from lifetab.pipeline.job import Job
from lifetab.pipeline.on_disk import run_script


def main(job: Job) -> None:
    lists, decisions = job.read("ingest/death_lists"), job.read("ingest/link_decisions")
    parts = {name: job.read_part(name) for name in ("model", "pairs")}
    parts["records"] = job.read_part("records", ["unique_id", "national_id", "id_valid"])
    tables = linkage_stage(lists, decisions, parts, job.settings)
    folder = job.results / "linkage"
    folder.mkdir(exist_ok=True)
    write_review(tables.pop("review"), folder / "review.xlsx")
    job.write(tables)


if __name__ == "__main__":
    run_script(main)
