"""Petersen's and Chapman's estimates, for each pair of lists and for merged lists."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from lifetab.capture.histories import Histories, patterns
from lifetab.capture.result import Total, log_interval


def _sides(lists: int) -> Iterator[tuple[list[int], list[int]]]:
    """Every pair; then each list against all the others as one (Wittes)."""
    for one, other in combinations(range(lists), 2):
        yield [one], [other]
    if lists > 2:
        for one in range(lists):
            yield [other for other in range(lists) if other != one], [one]


def _side_name(side: list[int]) -> str:
    return "+".join(str(place + 1) for place in side)


def pairwise(histories: Histories, level: float) -> Iterator[Total]:
    """Both assume that the two sides are independent. Chapman's is less biased in small lists."""
    on = patterns(histories.lists)
    for left, right in _sides(histories.lists):
        name = f"{_side_name(left)}-{_side_name(right)}"
        on_left = on[:, left].any(axis=1)
        on_right = on[:, right].any(axis=1)
        first = float(histories.counts[on_left].sum())
        second = float(histories.counts[on_right].sum())
        both = float(histories.counts[on_left & on_right].sum())
        seen = first + second - both
        if both == 0:
            yield Total("petersen", name, "not_estimable")
        else:
            total = first * second / both
            se = np.sqrt(first * second * (first - both) * (second - both) / both**3)
            yield Total("petersen", name, "ok", total, se, *log_interval(total, se, seen, level))
        total = (first + 1) * (second + 1) / (both + 1) - 1
        se = np.sqrt((total + 1) * (first - both) * (second - both) / ((both + 1) * (both + 2)))
        status = "ok" if both else "no_overlap"
        yield Total("chapman", name, status, total, se, *log_interval(total, se, seen, level))
