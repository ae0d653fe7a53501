"""The small file in which a job says how far it has come, and what a stage's files add up to.

A file reaches the run from a cluster's nodes too. No result depends on one, so a file that cannot
be written, or that is read while it is being written, is passed over.
"""

import json
import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path
from typing import NamedTuple

from lifetab.pipeline.stages import STAGES
from lifetab.plumbing.steps import Step

_LEAST_SECONDS_APART = 0.2  # for counts of one kind: a country has thousands of tables


class JobProgress(NamedTuple):
    stage: str
    rule: str
    batches: int  # how many jobs share the rule's work
    step: Step


class StageProgress(NamedTuple):
    words: str  # such as "24 of 64 populations"; or none, if the stage counts nothing
    share: float | None  # of the things that are being counted


class ProgressFile:
    """A listener for `steps.listening`."""

    def __init__(self, path: Path, stage: str, rule: str, batches: int) -> None:
        self._path = path
        self._job = {"stage": stage, "rule": rule, "batches": batches}
        self._last: Step | None = None
        self._written_at = 0.0

    def __call__(self, step: Step) -> None:
        only_counts_on = self._last == replace(step, done=0) and step.done < step.of
        if only_counts_on and time.monotonic() - self._written_at < _LEAST_SECONDS_APART:
            return
        self._last, self._written_at = replace(step, done=0), time.monotonic()
        # Only `lifetab run` makes the folder. Under plain `snakemake` nobody would read the file.
        with suppress(OSError):
            self._path.write_text(json.dumps(self._job | {"step": asdict(step)}), encoding="utf-8")


def read_progress(folder: Path) -> dict[str, JobProgress]:
    """By the job's name."""
    jobs = {}
    for path in folder.glob("*"):
        with suppress(OSError, ValueError):
            job = json.loads(path.read_bytes())
            jobs[path.name] = JobProgress(**job | {"step": Step(**job["step"])})
    return jobs


def of_stage(jobs: Iterable[JobProgress]) -> StageProgress:
    """What one stage's jobs add up to. Its rules run in turn, so the last to have begun speaks."""
    jobs = list(jobs)
    rules = [rule.name for rule in STAGES[jobs[0].stage].rules]
    latest = max(jobs, key=lambda job: rules.index(job.rule))
    steps = [job.step for job in jobs if job.rule == latest.rule]
    counts = [step for step in steps if step.things]
    doing = next((step.doing for step in steps if step.doing), "")
    done, of = sum(step.done for step in counts), sum(step.of for step in counts)
    all_have_counted = len(counts) == latest.batches
    if not of or (of == 1 and all_have_counted):
        return StageProgress(doing, None)
    # A batch that has not begun has not said how many things it has.
    things = counts[0].things
    count = f"{done:,} of {of:,} {things}" if all_have_counted else f"{things} so far: {done:,}"
    share = sum(step.done / step.of if step.of else 1 for step in counts) / latest.batches
    return StageProgress(f"{count}; {doing}" if doing else count, share)
