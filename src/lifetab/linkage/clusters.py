"""From scored pairs to people."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from lifetab.arrays import Ints

# Our own judgement: pairs of one kind are taken for second names if there are this many across
# the lists, and relatives would explain under this share of them.
_FEWEST_SECOND_NAMES = 20
_LARGEST_SHARE_OF_RELATIVES = 0.4


class People:
    """Records merged into people, never across a pair that is known to be two."""

    def __init__(self, ids: Sequence[int]) -> None:
        """`ids` numbers each record's checked national id, with -1 for none."""
        self._parent, self._ids = list(range(len(ids))), list(ids)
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


def pairs_of(rows: pd.DataFrame) -> list[tuple[int, int]]:
    return list(zip(rows["left"].tolist(), rows["right"].tolist(), strict=True))


def weight_of(probability: float) -> float:
    """The match weight: log2 of the odds."""
    return float(np.log2(probability / (1 - probability)))


def are_kin(pairs: pd.DataFrame, list_of: Ints) -> pd.Series:
    """Which pairs with different given names to take for relatives, and not for a second name.

    Relatives turn up within one list as readily as across two; one person's two names turn
    up only across. So a kind of pair is linked only if it is plentiful, and far commoner
    across the lists than its number within them explains.
    """
    within = pd.Series(list_of[pairs["left"]] == list_of[pairs["right"]], pairs.index)
    sizes = np.bincount(list_of).astype(float)
    across_for_each_within = sizes.sum() ** 2 / (sizes**2).sum() - 1
    likely = (pairs["weight"] > 0) & ~pairs["vetoed"]
    inside = (likely & within).groupby(pairs["kin"]).transform("sum")
    across = (likely & ~within).groupby(pairs["kin"]).transform("sum")
    relatives_across = (inside + 1) * across_for_each_within
    second_names = (across >= _FEWEST_SECOND_NAMES) & (
        relatives_across < _LARGEST_SHARE_OF_RELATIVES * across
    )
    return (pairs["kin"] > 0) & (within | ~second_names)


def cluster(people: People, pairs: pd.DataFrame, thresholds: Iterable[float]) -> dict[float, Ints]:
    """Merges the likeliest pairs first, so one pass serves every threshold."""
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
