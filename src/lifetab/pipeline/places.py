"""Where a run keeps things."""

from pathlib import Path

RESULTS = Path("results")

STAMPS = RESULTS / ".stamps"

ORDERS = RESULTS / ".orders"
LOCKS = RESULTS / ".locks"
PROGRESS = RESULTS / ".progress"  # only while `lifetab run` is at work

LOGS = RESULTS / "logs"

SNAKEMAKE_LOG = LOGS / "snakemake.log"
PUBLISH = RESULTS / "publish"

# How a job's log begins. One that still says "started" when the run ends is of a killed job.
STARTED = "started\n"
DONE = "done\n"
REFUSED = "lifetab stopped:\n"  # The input is at fault.
FAILED = "This job failed because "

# Only their owner may read these: they can hold records of persons.
PRIVATE_FOLDERS = ("ingest", "validate", "linkage")


def path_of(table: str) -> Path:
    """The file of a table named like `tables/life_tables`."""
    return RESULTS / f"{table}.parquet"
