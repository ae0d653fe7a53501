"""Snakemake as `lifetab run` starts it: with a server from which its jobs start warm."""

import os
import runpy
import sys
import threading
from contextlib import ExitStack
from pathlib import Path

# Snakemake needs this to read our rules. Imported before the server is started, it serves both.
import lifetab.pipeline.rules  # noqa: F401
from lifetab.pipeline.locks import TURN, held_by_job
from lifetab.plumbing.warm_start import start_server

# What most jobs need. DuckDB must not be among them: a copied process has none of its threads.
FOR_THE_JOBS = (
    "lifetab.pipeline.on_disk",
    "pyarrow.dataset",
    "pyarrow.parquet",
)
# What several of the later jobs need, in the order in which they do.
FOR_LATER_JOBS = (
    # The libraries import these on first use. One that a later version lacks is passed over.
    "pandera.backends.pandas.builtin_checks",
    "pandera.backends.pandas.register",
    "pandas.core.arrays.arrow.extension_types",
    "pyarrow.pandas_compat",
    "scipy.optimize",
    "lifetab.intake.validate",
    "lifetab.population.stage",
    "lifetab.completeness.stage",
    "lifetab.tables.stage",
    "lifetab.modeltables.stage",
    "lifetab.forecasting.contest.stage",
    "lifetab.forecasting.projection.stage",
    "lifetab.publish.stage",
    "lifetab.publish.exports.report",
    "lifetab.publish.exports.workbook",
)


def _cancel_timers() -> None:
    """Snakemake's scheduler leaves one behind, for which Python would wait a second to end."""
    for thread in threading.enumerate():
        if isinstance(thread, threading.Timer):
            thread.cancel()


if __name__ == "__main__":
    job = start_server(FOR_THE_JOBS, FOR_LATER_JOBS)
    if job:
        sys.argv = job
        runpy.run_path(job[0], run_name="__main__")
        # Its files are closed and its stamp is written. The next job need not wait for Python to
        # take every library apart.
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(0)
    else:
        with ExitStack() as at_the_end:
            at_the_end.callback(_cancel_timers)
            if TURN in os.environ:  # It could not inherit the run's lock.
                directory = Path(sys.argv[sys.argv.index("--directory") + 1])
                at_the_end.enter_context(held_by_job("snakemake", directory))
            runpy.run_module("snakemake", run_name="__main__", alter_sys=True)
