"""A long loop of small fits, of which a copy of the job's process does half.

Threads would gain nothing, as such a loop spends its time in Python. The copy only saves time:
whatever it does not deliver is done here, so every warning and error is raised in this process.
Copies are made on Linux alone, as in warm_start.py.
"""

import multiprocessing
import sys
import warnings
from collections.abc import Callable, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import TypeVar

from lifetab.plumbing.cores import cores
from lifetab.plumbing.steps import with_progress

Item = TypeVar("Item")
Result = TypeVar("Result")

FEWEST_SHARED = 200  # items. Our own choice: fewer do not repay the making of a copy.


def _do_the_odd_ones(
    work: Callable[[Item], Result], items: Sequence[Item], ours: Connection, theirs: Connection
) -> None:
    theirs.close()  # so that sending fails, and the copy ends, if the job is killed
    warnings.simplefilter("error")
    results = {}
    for place in range(1, len(items), 2):
        with suppress(Exception):
            results[place] = work(items[place])
    with suppress(OSError):
        ours.send(results)


def in_halves(work: Callable[[Item], Result], items: Sequence[Item], things: str) -> list[Result]:
    """The result of `work` for each item. It must change nothing, and only return its result."""
    if cores() < 2 or len(items) < FEWEST_SHARED or sys.platform != "linux":
        return [work(item) for item in with_progress(items, things)]
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    copy = context.Process(target=_do_the_odd_ones, args=(work, items, sender, receiver))
    with receiver:
        with sender, suppress(OSError):  # The system may have no room for another process.
            copy.start()
        try:
            places = with_progress(range(len(items)), things)
            results = {place: work(items[place]) for place in places if place % 2 == 0}
            with suppress(EOFError, OSError):  # The copy was killed, or never began.
                results |= receiver.recv()
        finally:
            if copy.pid:
                copy.kill()
                copy.join()
    return [results[place] if place in results else work(item) for place, item in enumerate(items)]
