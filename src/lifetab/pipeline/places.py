"""Where a run keeps things."""

from pathlib import Path

RESULTS = Path("results")

STAMPS = RESULTS / ".stamps"

ORDERS = RESULTS / ".orders"
LOCKS = RESULTS / ".locks"

LOGS = RESULTS / "logs"

SNAKEMAKE_LOG = LOGS / "snakemake.log"
PUBLISH = RESULTS / "publish"

REFUSED = "lifetab stopped:\n"  # opens the log of a job that refused its input

# Only their owner may read these: they can hold records of persons.
PRIVATE_FOLDERS = ("ingest", "validate", "linkage")


def path_of(table: str) -> Path:
    """The file of a table named like `tables/life_tables`."""
    return RESULTS / f"{table}.parquet"
