"""Locks that the system frees when their holders die.

A run holds the lock `run`, and each of its jobs holds one of its own. The next run waits for them
all, since Snakemake and its jobs can outlive a `lifetab` that is killed.

Snakemake inherits the run's lock, except on Windows, where no lock is inherited. There it takes one
as a job does. That leaves a gap while it starts, which the *turn* closes: each run names a new
turn before it waits, and a process that finds another turn than its own gives up.
"""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from filelock import lock_descriptor, unlock_descriptor

from lifetab.pipeline.places import LOCKS
from lifetab.plumbing import windows

TURN = "LIFETAB_TURN"  # the environment variable that tells a process whose it is
_TURN_FILE = LOCKS / "turn"


@contextmanager
def held(path: Path, on_waiting: Callable[[], None] = lambda: None) -> Iterator[int]:
    path.parent.mkdir(parents=True, exist_ok=True)
    # We open the file ourselves, as a child must inherit it. Nor can filelock then fall back on a
    # lock that is only a file's presence, which a kill would leave behind.
    with path.open("ab") as file:
        if not lock_descriptor(file.fileno(), blocking=False):
            on_waiting()
            lock_descriptor(file.fileno())
        try:
            yield file.fileno()
        finally:
            # Windows may be slow to free a closed file's lock. Elsewhere this would take the lock
            # from a child that still has it.
            if windows.ON_WINDOWS:
                unlock_descriptor(file.fileno())


@contextmanager
def held_by_run(directory: Path, on_waiting: Callable[[], None]) -> Iterator[int]:
    """Yields the lock's descriptor, once nothing of an earlier run is at work."""
    once = cache(on_waiting)
    with held(directory / LOCKS / "run", once) as lock:
        if windows.ON_WINDOWS:
            (directory / _TURN_FILE).write_bytes(os.urandom(16).hex().encode())
        for path in (directory / LOCKS).glob("job.*"):
            with held(path, once):
                pass
        yield lock


def turn_of(directory: Path) -> str:
    return (directory / _TURN_FILE).read_bytes().decode(errors="replace")


@contextmanager
def held_by_job(name: str, directory: Path = Path()) -> Iterator[None]:
    with held(directory / LOCKS / f"job.{name}"):
        if TURN in os.environ and os.environ[TURN] != turn_of(directory):
            sys.exit(1)  # In silence, for the logs are now the later run's.
        yield
