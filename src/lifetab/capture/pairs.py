"""Petersen's and Chapman's estimates, for each pair of lists and for merged lists."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from lifetab.capture.histories import Histories, patterns
from lifetab.capture.result import Total, log_interval


def _sides(lists: int) -> Iterator[tuple[list[int], list[int]]]:
    """Every pair; then each list against all the others as one (Wittes)."""
    yield from (([one], [other]) for one, other in combinations(range(lists), 2))
    if lists > 2:
        yield from (
            ([other for other in range(lists) if other != one], [one]) for one in range(lists)
        )


def pairwise(histories: Histories, level: float) -> Iterator[Total]:
    """Both assume that the two sides are independent. Chapman's is less biased in small lists."""
    on = patterns(histories.lists)
    for sides in _sides(histories.lists):
        name = "-".join("+".join(str(place + 1) for place in side) for side in sides)
        left, right = (on[:, side].any(axis=1) for side in sides)
        first, second, both = (
            float(histories.counts[cells].sum()) for cells in (left, right, left & right)
        )
        if both == 0:
            yield Total("petersen", name, "not_estimable")
        else:
            total = first * second / both
            se = np.sqrt(first * second * (first - both) * (second - both) / both**3)
            yield Total(
                "petersen",
                name,
                "ok",
                total,
                se,
                *log_interval(total, se, first + second - both, level),
            )
        total = (first + 1) * (second + 1) / (both + 1) - 1
        se = np.sqrt((total + 1) * (first - both) * (second - both) / ((both + 1) * (both + 2)))
        yield Total(
            "chapman",
            name,
            "ok" if both else "no_overlap",
            total,
            se,
            *log_interval(total, se, first + second - both, level),
        )
