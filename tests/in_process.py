"""The command line in the tests' own process, with the stages run in memory.

Starting Snakemake and its jobs takes most of a small project's run. So this is for a test of what
a command says and leaves behind. One of reruns or logs needs the real workflow, through
`lifetab_with_workflow`, and one of locks or the environment a process, through `support.lifetab`.
"""

import io
import sys
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path
from subprocess import CompletedProcess
from unittest.mock import patch

import pandas as pd
import pytest

from lifetab.cli.app import main
from lifetab.pipeline.places import RESULTS, path_of

from remembered import RememberingRun


class _RunOfPlannedStages(RememberingRun):
    def make(self, stage):
        """A rebuild takes its first stages' tables from the release."""
        if stage in self.plan.stages_until(None):
            super().make(stage)


def _run_workflow(plan, directory, lock, say, cores=2, until=None, extra=(), meanwhile=None):
    """Every stage counts as done, and its tables are saved where the workflow would put them."""
    assert not extra, "arguments for Snakemake need the real workflow"
    run = _RunOfPlannedStages(plan, directory / RESULTS)
    if plan.release:
        for path in run.results.glob("*/*.parquet"):
            run.tables[f"{path.parent.name}/{path.stem}"] = pd.read_parquet(path)
    stages = plan.stages_until(until)
    for stage in stages:
        run.make(stage)
    for name, table in run.tables.items():
        path = directory / path_of(name)
        path.parent.mkdir(exist_ok=True)
        table.to_parquet(path, index=False)
    return dict.fromkeys(stages, "done")


def lifetab_in_process(*arguments, cwd=None, status=0):
    with (
        patch("lifetab.cli.run.run_workflow", _run_workflow),
        patch("lifetab.pipeline.rebuild.run_workflow", _run_workflow),
    ):
        return lifetab_with_workflow(*arguments, cwd=cwd, status=status)


def lifetab_with_workflow(*arguments, cwd=None, status=0):
    """The command is in this process, and Snakemake and its jobs are the real ones."""
    command = ["lifetab", *map(str, arguments)]
    with (
        patch.object(sys, "argv", command),
        chdir(cwd or Path.cwd()),
        redirect_stdout(io.StringIO()) as stdout,
        redirect_stderr(io.StringIO()) as stderr,
        pytest.raises(SystemExit) as ending,
    ):
        main()
    done = CompletedProcess(command, ending.value.code, stdout.getvalue(), stderr.getvalue())
    assert done.returncode == status, done.stdout + done.stderr
    return done
