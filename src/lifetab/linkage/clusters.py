"""From scored pairs to people."""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from lifetab.arrays import Ints


class People:
    """Records merged into people, never across a pair that is known to be two."""

    def __init__(self, ids: Ints) -> None:
        """`ids` has each record's checked national id, with -1 for none."""
        # Arrays, because lists of Python's integers would take five times the memory.
        self._parent = array("q", np.arange(len(ids), dtype=np.int64).tobytes())
        self._ids = array("q", ids.astype(np.int64).tobytes())
        self._apart: dict[int, set[int]] = defaultdict(set)

    def _find(self, record: int) -> int:
        while self._parent[record] != record:
            record = self._parent[record]
        return record

    def merge(self, one: int, other: int, *, decided: bool = False) -> bool:
        """False if they must stay apart. A person's decision overrides differing ids."""
        first, second = sorted((self._find(one), self._find(other)))
        if first == second:
            return True
        first_id, second_id = self._ids[first], self._ids[second]
        ids_differ = first_id >= 0 and second_id >= 0 and first_id != second_id
        if ids_differ and not decided:
            return False
        if any(self._find(record) == first for record in self._apart.get(second, ())):
            return False
        self._parent[second] = first
        self._ids[first] = max(first_id, second_id)
        if second in self._apart:
            self._apart[first] |= self._apart.pop(second)
        return True

    def keep_apart(self, pairs: Iterable[tuple[int, int]]) -> None:
        for one, other in pairs:
            self._apart[self._find(one)].add(other)
            self._apart[self._find(other)].add(one)

    def numbers(self) -> Ints:
        """Each record's person, numbered from 1 in order of first record."""
        roots = np.array(self._parent)
        while (roots != roots[roots]).any():
            roots = roots[roots]
        return np.unique(roots, return_inverse=True)[1] + 1


def pairs_of(rows: pd.DataFrame) -> Iterator[tuple[int, int]]:
    return zip(map(int, rows["left"].to_numpy()), map(int, rows["right"].to_numpy()), strict=True)


def weight_of(probability: float) -> float:
    """The match weight: log2 of the odds."""
    return float(np.log2(probability / (1 - probability)))


def cluster(people: People, pairs: pd.DataFrame, thresholds: Iterable[float]) -> dict[float, Ints]:
    """Merges the likeliest pairs first, so one pass serves every threshold."""
    people.keep_apart(pairs_of(pairs[pairs["vetoed"]]))
    links = pairs[~pairs["vetoed"]].sort_values(
        ["weight", "left", "right"], ascending=[False, True, True]
    )
    results = {}
    merged_down_to = np.inf
    for threshold in sorted(set(thresholds), reverse=True):
        least = weight_of(threshold)
        new = links["weight"].between(least, merged_down_to, inclusive="left")
        for one, other in pairs_of(links[new]):
            people.merge(one, other)
        results[threshold] = people.numbers()
        merged_down_to = least
    return results
