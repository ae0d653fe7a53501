"""The periods, regions, ages and sexes that all the lists cover.

A list that does not cover a region has next to none of the deaths that the other lists have there.
That is judged by the links and not by the labels, so it does not matter whether two lists write a
region alike, or whether one's dates lag.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import xlogy

from lifetab.arrays import Floats, Ints, Mask

# These are our own judgement.
_NEXT_TO_NONE = 0.1  # of the share of the others' deaths that the list has elsewhere
_STRAYS = 0.02  # the same, as it is expected where the list does not reach
_BEYOND_CHANCE = 7  # the log of a likelihood ratio, before allowing for the many cells tried
# Whole months are tried before days, and age groups before single ages, because a list's scope
# mostly ends with one. A finer step then takes off only what the evidence calls for.
ORDERED = ("year", "month", "day", "age group", "age")
DIMENSIONS = ("year", "month", "day", "region", "sex", "age group", "age")


class Gap(NamedTuple):
    number: int  # of the list
    dimension: str
    values: list  # those that it does not cover; or, if they have an order, the first and the last


def dimensions_of(lists: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "year": lists["year"],
            "month": 12 * lists["year"].astype("Int32") + lists["month"] - 1,
            "day": lists["death_day"],
            "region": lists["region"],
            "sex": lists["sex"],
            "age group": lists["age"] // 5 * 5,
            "age": lists["age"],
        }
    )


def _log_likelihood(found: float, records: float) -> float:
    share = found / records
    return xlogy(found, share) + xlogy(records - found, 1 - share)


def _is_uncovered(chosen: np.ndarray, found: Floats, records: Floats, tries: int) -> bool:
    """Whether the list has far fewer of the records of some cells than of the rest."""
    inside = found[chosen].sum(), records[chosen].sum()
    outside = found.sum() - inside[0], records.sum() - inside[1]
    if not (inside[1] and outside[1]):
        return False
    if inside[0] / inside[1] >= _NEXT_TO_NONE * outside[0] / outside[1]:
        return False
    ratio = _log_likelihood(*inside) + _log_likelihood(*outside)
    ratio -= _log_likelihood(found.sum(), records.sum())
    return ratio > _BEYOND_CHANCE + np.log(tries)


def _emptiest_run(found: Floats, records: Floats) -> Ints:
    """The run of cells that most favours the list's being absent."""
    usual = min(found.sum() / records.sum(), 0.99)
    favour = found * np.log(_STRAYS) + (records - found) * np.log(
        (1 - _STRAYS * usual) / (1 - usual)
    )
    sums = np.append(0, np.cumsum(favour))
    end = int(np.argmax(sums - np.minimum.accumulate(sums)))
    return np.arange(np.argmin(sums[: end + 1]), end)


def _runs_uncovered(cells: pd.DataFrame) -> list[list]:
    runs = []
    while cells["sum"].any():
        found, records = cells["sum"].to_numpy(float), cells["size"].to_numpy(float)
        run = _emptiest_run(found, records)
        if not _is_uncovered(run, found, records, len(cells)):
            break
        runs.append(cells.index[[run[0], run[-1]]].tolist())
        cells = cells.drop(cells.index[run])
    return sorted(runs)


def _labels_uncovered(cells: pd.DataFrame, own_labels: pd.Series) -> list[list]:
    found, records = cells["sum"].to_numpy(float), cells["size"].to_numpy(float)
    uncovered = np.zeros(len(cells), bool)
    if found.any():
        for place in np.flatnonzero(found < _NEXT_TO_NONE * records):
            uncovered[place] = _is_uncovered(np.array([place]), found, records, len(cells))
        # Districts may each be too small to tell by, but not all those that the list never names.
        absent = ~cells.index.isin(own_labels)
        by_chance = (records * (1 - found.sum() / records.sum()) ** records).sum()
        if records[absent].sum() > 2 * by_chance and _is_uncovered(absent, found, records, 1):
            uncovered |= absent
    return [cells.index[uncovered].tolist()] if uncovered.any() else []


def lie_in(gap: Gap, values: pd.DataFrame) -> Mask:
    column = values[gap.dimension]
    inside = column.between(*gap.values) if gap.dimension in ORDERED else column.isin(gap.values)
    return inside.fillna(False).to_numpy(bool)


def gaps_of(values: pd.DataFrame, number: Ints, person: Ints, linkable: Mask) -> list[Gap]:
    """`values` are the records' `dimensions_of`, and `number` their lists'."""
    gaps = []
    for own in np.unique(number):
        is_on = np.zeros(person.max() + 1, bool)
        is_on[person[number == own]] = True
        others = linkable & (number != own)
        for dimension in DIMENSIONS:
            rows = pd.DataFrame(
                {"person": person[others], "value": values[dimension].array[others]}
            )
            # A person on two other lists is one witness, not two.
            rows = rows.dropna().drop_duplicates("person")
            cells = (
                pd.Series(is_on[rows["person"]]).groupby(rows["value"].array).agg(["sum", "size"])
            )
            if dimension in ORDERED:
                found = _runs_uncovered(cells)
            else:
                found = _labels_uncovered(cells, values.loc[number == own, dimension].unique())
            for each in found:
                gaps.append(Gap(int(own), dimension, each))
                others &= ~lie_in(gaps[-1], values)
    return gaps


def shares_inside(people: pd.DataFrame, history: Ints, gaps: list[Gap]) -> Floats:
    """1 for each person within what all the lists cover, and 0 for each outside.

    One whose date, region or age is not known counts as much as others of the same history do.
    """
    shares = np.ones(len(people))
    for dimension in dict.fromkeys(gap.dimension for gap in gaps):
        outside = np.any(
            [lie_in(gap, people) for gap in gaps if gap.dimension == dimension], axis=0
        )
        known = people[dimension].notna().to_numpy()
        counted = pd.Series(np.where(known, shares, 0)).groupby(history).transform("sum")
        inside = pd.Series(np.where(known & ~outside, shares, 0)).groupby(history).transform("sum")
        shares *= np.where(known, ~outside, (inside / counted).fillna(1))
    return shares
