from functools import partial

from lifetab.linkage.review import places_in, with_records, write_review
from lifetab.linkage.stage import linkage_stage, narrow_lists
from lifetab.pipeline.job import Job
from lifetab.pipeline.on_disk import run_script
from lifetab.plumbing.steps import doing


def main(job: Job) -> None:
    doing("merging records into people")
    tables = linkage_stage(
        narrow_lists(partial(job.read, "ingest/death_lists")),
        job.read("ingest/link_decisions"),
        {name: job.read_part(name) for name in ("pairs", "records", "tallies")},
        job.settings,
    )
    doing("writing the review file")
    review = tables.pop("review")
    records = job.read("ingest/death_lists", rows=places_in(review))
    folder = job.results / "linkage"
    folder.mkdir(exist_ok=True)
    cells = with_records(review, records, job.read("lists/further_columns"))
    write_review(cells, folder / "review.xlsx")
    job.write(tables)


if __name__ == "__main__":
    run_script(main)
