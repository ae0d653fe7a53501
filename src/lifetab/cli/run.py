"""`lifetab run`: the workflow, and what a person or a scheduler wants to know when it ends."""

import datetime as dt
import json
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from types import ModuleType
from typing import Any

from lifetab.cli.output import heedless_of_a_closed_pipe
from lifetab.errors import InputError, RunFailed
from lifetab.findings import Findings
from lifetab.pipeline.destination import check_destination, displaced_link
from lifetab.pipeline.failures import as_refusal, cause_of, crash_report
from lifetab.pipeline.places import LOGS, PUBLISH, RESULTS, SNAKEMAKE_LOG
from lifetab.pipeline.plan import Plan
from lifetab.pipeline.privacy import privacy_warning
from lifetab.pipeline.receipt import Receipt
from lifetab.pipeline.runner import Terminated, results_lock, run_workflow
from lifetab.plumbing.open_files import patiently

_INTERRUPTED, _TERMINATED = 130, 143  # the exit statuses that shells give for Ctrl-C and `kill`


def _write_summary(directory: Path, **summary: Any) -> None:
    draft = directory / RESULTS / ".run_summary.json"
    summary = {"time": dt.datetime.now(dt.UTC).isoformat(timespec="seconds"), **summary}
    draft.write_bytes(json.dumps(summary, indent=1, ensure_ascii=False).encode())
    patiently(lambda: draft.replace(draft.with_name("run_summary.json")))


def _look_at_destination(directory: Path) -> None:
    """Before any work is done, and before the publish stage clears away what was left over."""
    check_destination(directory / PUBLISH)
    displaced = displaced_link(directory / PUBLISH)
    if displaced:
        print(f"warning: {displaced}", file=sys.stderr)


def _explained(error: Exception, directory: Path) -> InputError | RunFailed:
    """For an error of this process, where no job has put it into words."""
    if isinstance(error, InputError | RunFailed):
        return error
    refusal = as_refusal(error)
    if refusal:
        return refusal
    message = f"The run failed because {cause_of(error, may_quote=True)}"
    if isinstance(error, FileExistsError | NotADirectoryError | PermissionError):
        return InputError(message)  # The user named a place that cannot be used.
    log = directory / LOGS / "lifetab.log"
    with suppress(OSError):
        log.write_text(crash_report(error, may_quote=True), encoding="utf-8")
        message += f"\nThe log is {log}"
    return RunFailed(message)


def _headline() -> ModuleType:
    """It needs pandas, for which the start of the workflow should not wait."""
    from lifetab.cli import headline

    return headline


def _summarised(plan: Plan, directory: Path, stages: list[str]) -> dict[str, Any]:
    own = None
    if "publish" in stages:
        own = Findings(Receipt.read(directory / plan.stamp("publish")).warnings).frame()
    return _headline().summarise(plan.settings, directory, stages, own)


@heedless_of_a_closed_pipe()
def run_pipeline(
    config: Path,
    directory: Path,
    cores: int,
    until: str | None = None,
    extra: Sequence[str] = (),
    then: Callable[[Plan], None] | None = None,
) -> None:
    """`then` is called while the results are still locked."""
    has_lock = finished = False
    try:
        plan = Plan.of_file(config, directory)
        if until is not None and until not in plan.stages:
            raise InputError(f"--until {until}: this run's stages are {', '.join(plan.stages)}.")
        print(plan.settings.title)
        with results_lock(directory, print) as lock:
            has_lock = True
            _write_summary(directory, status="running")
            # Planned again: the inputs may have changed while we waited for the lock.
            plan = Plan.of_file(config, directory)
            if "publish" in plan.stages_until(until):
                _look_at_destination(directory)
            not_private = privacy_warning(directory, plan.stages_until(until))
            if not_private:
                print(f"warning: {not_private}", file=sys.stderr)
            stages = run_workflow(
                plan, directory.absolute(), lock, print, cores, until, extra, meanwhile=_headline
            )
            finished = True
            unmade = [stage for stage in plan.stages_until(until) if stage not in stages]
            if unmade:
                _write_summary(directory, status="unfinished", exit_status=0, stages=stages)
                print(
                    f"Not made, by the arguments after `--`: {', '.join(unmade)}.\nSnakemake's"
                    f" output: {directory / SNAKEMAKE_LOG}"
                )
                return
            summary = _summarised(plan, directory, list(stages))
            _write_summary(directory, status="done", exit_status=0, stages=stages, **summary)
            if then:
                then(plan)
    except KeyboardInterrupt as cause:
        status = _TERMINATED if isinstance(cause, Terminated) else _INTERRUPTED
        if has_lock:  # Else the summary is that of the run for which this one was waiting.
            with suppress(OSError):
                _write_summary(directory, status="interrupted", exit_status=status)
        print("\nInterrupted. Run the same command again to go on from here.", file=sys.stderr)
        sys.exit(status)
    except Exception as unexplained:
        error = _explained(unexplained, directory)
        with suppress(OSError):  # A full disk must not hide the error itself.
            if isinstance(error, InputError):
                _write_summary(directory, status="refused", exit_status=2, error=str(error))
            else:
                _write_summary(directory, status="failed", exit_status=1, error=str(error))
        if not finished and any((directory / PUBLISH).glob("datapackage.json")):
            raise type(error)(
                f"{error}\nNothing was published: {directory / PUBLISH} still holds the last good"
                " run."
            ) from None
        raise error from None
