"""Running Snakemake for a person: one line a stage, and a plain word on failure."""

import os
import shutil
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path

from lifetab.errors import InputError
from lifetab.pipeline.destination import check_writable
from lifetab.pipeline.failures import failure_of
from lifetab.pipeline.locks import TURN, held_by_run, turn_of
from lifetab.pipeline.places import LOGS, PROGRESS, RESULTS, SNAKEMAKE_LOG
from lifetab.pipeline.plan import Plan
from lifetab.pipeline.progress import Follower, Say, time_written
from lifetab.plumbing import windows
from lifetab.plumbing.bundle import BUNDLE


class Terminated(KeyboardInterrupt):
    """The run was asked to end by a signal, as `kill` and schedulers do it."""


@contextmanager
def _ending_together(snakemake: subprocess.Popen[bytes]) -> Iterator[None]:
    """Ctrl-C reaches every process, but `kill` only ours, and Snakemake would go on to publish."""

    def pass_on(*_: object) -> None:
        snakemake.terminate()  # It lets the jobs at work finish, and starts no other.
        raise Terminated

    if threading.current_thread() is not threading.main_thread():  # Only that one gets signals.
        yield
        return
    earlier = signal.signal(signal.SIGTERM, pass_on)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, earlier)


@contextmanager
def results_lock(directory: Path, say: Say) -> Iterator[int]:
    """Our lock replaces Snakemake's: the system frees it when its holders are killed.

    Yields its descriptor, so that Snakemake holds it too and outlives us safely.
    """
    check_writable(directory / RESULTS)
    (directory / LOGS).mkdir(parents=True, exist_ok=True)
    with held_by_run(
        directory, lambda: say("Another run is using this folder; waiting for it to finish.")
    ) as lock:
        yield lock


def slurm_arguments() -> list[str]:
    if not find_spec("snakemake_executor_plugin_slurm"):
        raise InputError(
            "--slurm needs the extra of that name. In the clone, run: pip install -c"
            " requirements.lock -e '.[slurm]'"
        )
    if not shutil.which("sbatch"):
        raise InputError("--slurm: there is no sbatch here. Run this on the cluster's login node.")
    return ["--workflow-profile", str(BUNDLE / "workflow" / "profiles" / "slurm")]


def _command(
    plan: Plan, directory: Path, cores: int, until: str, extra: Sequence[str]
) -> list[str]:
    # As a URI, because Snakemake reads the value as YAML.
    source = f"{'release' if plan.release else 'settings_file'}={plan.source.as_uri()}"
    return [
        *(sys.executable, "-P", "-m", "lifetab.plumbing.launch"),
        *("-m", "lifetab.pipeline.snakemake_process"),
        *("--snakefile", str(BUNDLE / "Snakefile"), "--directory", str(directory)),
        # Snakemake makes the plan again, and must come to the same one.
        *("--config", source, f"last_stage={until}", f"expected={plan.stamp(until)}"),
        *("--workflow-profile", "none"),
        *("--cores", str(cores), "--scheduler", "greedy", "--nocolor"),
        # The stamps know all that Snakemake's records would, and survive any crash whole.
        *("--nolock", "--rerun-incomplete", "--drop-metadata", *extra),
    ]


def _environment(directory: Path) -> dict[str, str]:
    """Under cron there may be no home, and Snakemake needs somewhere for its cache."""
    cache = directory / ".snakemake" / "cache"
    cache.mkdir(parents=True, exist_ok=True)
    home = {} if os.access(os.environ.get("HOME", ""), os.W_OK) else {"HOME": str(cache)}
    # A profile meant for other workflows could make this a dry run, or send it to a cluster.
    inherited = {name: value for name, value in os.environ.items() if name != "SNAKEMAKE_PROFILE"}
    # Jobs that are copies of Snakemake's process have its seed, and not that of their command.
    python = {"PYTHONUTF8": "1", "PYTHONHASHSEED": "0"}
    turn = {TURN: turn_of(directory)} if windows.ON_WINDOWS else {}
    return {**inherited, **home, **python, **turn, "XDG_CACHE_HOME": str(cache)}


def run_workflow(
    plan: Plan,
    directory: Path,
    lock: int,
    say: Say,
    cores: int = 2,
    until: str | None = None,
    extra: Sequence[str] = (),
    meanwhile: Callable[[], object] | None = None,
) -> dict[str, str]:
    """Bring `results/` up to date. Returns what became of each stage that now is.

    That is every stage, unless `extra` keeps Snakemake from making them, as a dry run does.
    `meanwhile` is called while Snakemake starts, which leaves a core free.
    """
    # --drop-metadata writes no records, but still trusts those that plain `snakemake` left.
    for records in ("incomplete", "metadata"):
        shutil.rmtree(directory / ".snakemake" / records, ignore_errors=True)
    stages = plan.stages_until(until)
    stamps = {stage: directory / plan.stamp(stage) for stage in stages}
    command = _command(plan, directory, cores, stages[-1], extra)
    log = directory / SNAKEMAKE_LOG
    started = {path: time_written(path) for path in (directory / LOGS).glob("*.log")}
    follower = Follower(stamps, directory / PROGRESS)
    with log.open("wb") as file:
        process = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=file,
            stderr=file,
            env=_environment(directory),
            pass_fds=[] if windows.ON_WINDOWS else [lock],
        )
        try:
            with _ending_together(process):
                if meanwhile:
                    meanwhile()
                finished = follower.follow(process, say)
        finally:
            status = process.wait()
    if status == 0 and (extra or len(finished) == len(stages)):
        return finished
    written = [
        path
        for path in sorted(log.parent.glob("*.log"))
        if path != log and time_written(path) != started.get(path)
    ]
    raise failure_of(log, written, status, has_extra=bool(extra))
