"""Allowing for the errors of linkage: missed links, false links, and unlinkable records."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from lifetab.arrays import Floats, ratio
from lifetab.capture.histories import Histories, patterns

# Our own judgement. A record that fails to link with one list fails with all of a person's other
# records this often. It would be 0 if the failures were independent, and a half if each were wholly
# the fault of one of its two records.
_FAILS_WITH_ALL = 1 / 3


class Links(NamedTuple):
    """The linkage stage's tables of these names."""

    errors: pd.DataFrame
    unlinkable: pd.DataFrame
    scope: pd.DataFrame


def _parting(errors: pd.DataFrame, column: str, lists: int) -> Floats:
    """The matrix that takes a table of histories to one in which some records have come away."""
    rates = np.zeros((lists, lists))
    rates[errors["first"] - 1, errors["second"] - 1] = errors[column]
    rates += rates.T
    matrix = np.eye(2**lists - 1)
    for place, on in enumerate(patterns(lists)):
        members = np.flatnonzero(on)
        if len(members) < 2:
            continue
        for leaving in members[: 1 if len(members) == 2 else None]:
            rate = rates[leaving, members[members != leaving]].min()
            if len(members) > 2:
                rate *= _FAILS_WITH_ALL
            alone = 2 ** (lists - 1 - leaving)  # a history's place is its binary number less 1
            matrix[place, place] -= rate
            matrix[[alone - 1, place - alone], place] += rate
    return matrix


def corrected(
    histories: Histories, errors: pd.DataFrame, missed: str = "missed", false: str = "false"
) -> Histories:
    """The histories that true links would give. `missed` and `false` are columns of `errors`.

    For two lists, the overlap is multiplied by the links' precision and divided by their recall
    (Ding and Fienberg 1994). Only duplicates change a list's size. The counts are rounded, because
    a small fraction of a person in an empty cell would give a total where the lists allow none.
    """
    if errors.empty:
        return histories
    # A duplicate that was missed is on no other list, since its person's other record is there.
    own = errors[errors["first"] == errors["second"]]
    alone = 2 ** (histories.lists - own["first"].to_numpy(int)) - 1
    counts = histories.counts.copy()
    counts[alone] += (own[false] - own[missed]) * histories.sizes[own["first"].to_numpy(int) - 1]
    without_false = _parting(errors, false, histories.lists) @ counts
    counts = np.linalg.lstsq(_parting(errors, missed, histories.lists), without_false)[0]
    return Histories(np.maximum(counts, 0).round())


def by_list(rows: pd.DataFrame, column: str, lists: int) -> Floats:
    """The sums of a column of `unlinkable`."""
    places = rows["history"].str.find("1").to_numpy(int)
    return np.bincount(places, rows[column], lists).astype(float)


def beyond_the_linkable(unlinkable: pd.DataFrame, histories: Histories, total: float) -> Floats:
    """The deaths that unlinkable records add to a total of the rest, and their two limits.

    If a list fails to name people whom another would have named, the total holds them already. If
    they are people whom nobody could name, such as unidentified bodies, it holds none of them, and
    they are taken to reach each list as others do. Which it is shows in how many have one like
    them on another list.
    """
    if unlinkable.empty:
        return np.zeros(3)
    counts, alike = (by_list(unlinkable, name, histories.lists) for name in ("count", "alike"))
    chances = np.minimum(histories.sizes / total, 1)
    # So many people would give each list's unlinkable records; at least two lists must show them.
    implied = np.sort(ratio(counts, chances))
    on_another = [1 - np.prod(np.delete(1 - chances, place)) for place in range(len(chances))]
    share = min(alike.sum() / max(counts @ on_another, 1e-9), 1)
    # Whatever else is so, there are as many deaths as the longest list has records.
    least = max((histories.sizes + counts).max() - total, 0)
    return np.maximum([share * implied[-2], 0, implied[-1]], least)
