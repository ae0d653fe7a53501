"""Telling a person how far a run has come."""

import subprocess
import time
from collections.abc import Callable
from pathlib import Path

Say = Callable[[str], None]


def time_written(stamp: Path) -> int | None:
    try:
        return stamp.stat().st_mtime_ns
    except FileNotFoundError:
        return None


def follow(process: subprocess.Popen[bytes], stamps: dict[str, Path], say: Say) -> dict[str, str]:
    """Say a line for each stage as its stamp appears. Returns the stages that have one."""
    before = {stage: time_written(stamp) for stage, stamp in stamps.items()}
    waiting, since = list(stamps), time.monotonic()
    while waiting:
        status = process.poll()
        fresh = [s for s in waiting if time_written(stamps[s]) not in (None, before[s])]
        for stage in list(waiting):
            if stage in fresh:
                say(f"  {stage:<13}done in {time.monotonic() - since:.1f} s")
                since = time.monotonic()
                fresh.remove(stage)
            elif (
                before[stage]
                and time_written(stamps[stage]) == before[stage]
                and (fresh or status == 0)
            ):
                say(f"  {stage:<13}up to date")
            else:
                continue
            waiting.remove(stage)
        if status is not None:
            break
        time.sleep(0.05)
    return {
        stage: "up to date" if time_written(stamp) == before[stage] else "done"
        for stage, stamp in stamps.items()
        if stage not in waiting
    }
