"""Running Snakemake for a person: one line a stage, and a plain word on failure."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock, Timeout

from lifetab.errors import InputError, RunFailed
from lifetab.pipeline.bundle import BUNDLE
from lifetab.pipeline.plan import LOGS, REFUSED, RESULTS, Plan

Say = Callable[[str], None]


@contextmanager
def results_lock(directory: Path, say: Say) -> Iterator[None]:
    """Our lock replaces Snakemake's: the system frees it when its holders are killed."""
    try:
        (directory / LOGS).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"{directory}: cannot write results here ({error.strerror}). Name another folder with"
            " --directory."
        ) from None
    lock = FileLock(directory / RESULTS / ".lock")
    try:
        lock.acquire(timeout=0)
    except Timeout:
        say("Another run is using this folder; waiting for it to finish.")
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


def _command(
    config: Path, directory: Path, cores: int, until: str, extra: Sequence[str]
) -> list[str]:
    return [
        *(sys.executable, "-P", "-m", "snakemake"),
        *("--snakefile", str(BUNDLE / "Snakefile"), "--directory", str(directory)),
        # As a URI, because Snakemake reads the value as YAML.
        *("--config", f"settings_file={config.as_uri()}", f"last_stage={until}"),
        *("--cores", str(cores), "--scheduler", "greedy"),
        *("--nolock", "--rerun-incomplete", "--nocolor", *extra),
    ]


def _environment(directory: Path) -> dict[str, str]:
    """Under cron there may be no home, and Snakemake needs somewhere for its cache."""
    cache = directory / ".snakemake" / "cache"
    cache.mkdir(parents=True, exist_ok=True)
    home = {} if os.access(os.environ.get("HOME", ""), os.W_OK) else {"HOME": str(cache)}
    return {**os.environ, **home, "XDG_CACHE_HOME": str(cache), "PYTHONUTF8": "1"}


def _made(stamp: Path) -> int | None:
    try:
        return stamp.stat().st_mtime_ns
    except FileNotFoundError:
        return None


def _follow(process: subprocess.Popen[bytes], stamps: dict[str, Path], say: Say) -> list[str]:
    """Say a line for each stage as its stamp appears. Returns the stages that have one."""
    before = {stage: _made(stamp) for stage, stamp in stamps.items()}
    waiting, since = list(stamps), time.monotonic()
    while waiting:
        status = process.poll()
        fresh = [s for s in waiting if _made(stamps[s]) not in (None, before[s])]
        for stage in list(waiting):
            if stage in fresh:
                say(f"  {stage:<13}done in {time.monotonic() - since:.1f} s")
                since = time.monotonic()
                fresh.remove(stage)
            elif before[stage] and _made(stamps[stage]) == before[stage] and (fresh or status == 0):
                say(f"  {stage:<13}up to date")
            else:
                continue
            waiting.remove(stage)
        if status is not None:
            break
        time.sleep(0.05)
    return [stage for stage in stamps if stage not in waiting]


def run_workflow(
    plan: Plan,
    config: Path,
    directory: Path,
    cores: int,
    until: str | None,
    extra: Sequence[str],
    say: Say,
) -> list[str]:
    """Bring `results/` up to date and return the stages that are. Needs `results_lock`."""
    stages = plan.stages_until(until)
    stamps = {stage: directory / plan.stamp(stage) for stage in stages}
    command = _command(config, directory, cores, stages[-1], extra)
    log = directory / LOGS / "snakemake.log"
    started = {path: _made(path) for path in (directory / LOGS).glob("*.log")}
    with log.open("wb") as file:
        process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=file, stderr=file, env=_environment(directory)
        )
        try:
            finished = _follow(process, stamps, say)
        finally:
            status = process.wait()
    if status == 0:
        return finished
    for path in sorted((directory / LOGS).glob("*.log")):
        text = path.read_text(encoding="utf-8", errors="replace")
        if path != log and _made(path) != started.get(path) and text != "done\n":
            if text.startswith(REFUSED):
                raise InputError(text.removeprefix(REFUSED).strip())
            raise RunFailed(
                f"The {path.stem} stage failed: {text.strip().rpartition(chr(10))[2]}\nDetails:"
                f" {path}"
            )
    last = log.read_text(encoding="utf-8", errors="replace").strip().rpartition("\n")[2]
    if status == 2 and extra:
        raise InputError(f"Snakemake refused the arguments after `--`: {last}")
    raise RunFailed(f"Snakemake failed. Details: {log}")
