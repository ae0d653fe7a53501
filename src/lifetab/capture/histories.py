"""Counts of people by the set of lists that they are on."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from numbers import Real

import numpy as np

from lifetab.arrays import Floats, Ints
from lifetab.errors import InputError

MOST_LISTS = 6  # our own limit: with more, the models are too many to search


@cache
def patterns(lists: int) -> Ints:
    """A row of 0s and 1s for each way to be seen: 001, 010, 011, ..."""
    return (np.arange(1, 2**lists)[:, None] >> np.arange(lists - 1, -1, -1)) & 1


@dataclass(frozen=True)
class Histories:
    """`counts` has a place for each of `patterns`, zeros included."""

    counts: Floats

    @classmethod
    def of(cls, counts: Mapping[str, float]) -> "Histories":
        """From counts by history, such as {"101": 280} for those on lists 1 and 3 only."""
        if not all(isinstance(history, str) for history in counts):
            raise InputError('write each history as text, such as "011", to keep its zeros.')
        lists = len(next(iter(counts), ""))
        if not 2 <= lists <= MOST_LISTS:
            raise InputError(f"capture-recapture takes 2 to {MOST_LISTS} lists.")
        table = np.zeros(2**lists - 1)
        for history, count in counts.items():
            if (
                len(history) != lists
                or set(history) - {"0", "1"}
                or "1" not in history
                or not (isinstance(count, Real) and 0 <= count < np.inf)
            ):
                raise InputError(
                    f"history {history} must be {lists} digits, 0 or 1 but not all 0, with a count"
                    " of 0 or more."
                )
            table[int(history, 2) - 1] += count
        return cls(table)

    @property
    def lists(self) -> int:
        return len(self.counts).bit_length()

    @property
    def seen(self) -> float:
        return float(self.counts.sum())

    @property
    def sizes(self) -> Floats:
        """How many people each list has."""
        return self.counts @ patterns(self.lists)
