"""Counts by age group, and their passage to and from tidy frames."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

import numpy as np
import pandas as pd
from pandas.api.extensions import ExtensionArray

from lifetab.arrays import Floats, Ints
from lifetab.keys import CensusKey, SeriesKey, YearKey

TOP_AGE = 110
END = TOP_AGE + 1
SINGLE_AGES = np.arange(END)
SINGLE_EDGES = np.arange(END + 1)
Key = TypeVar("Key", bound=NamedTuple)  # one of those in keys.py
Value = TypeVar("Value")


@dataclass(frozen=True)
class AgeCounts:
    """Counts in adjoining groups. An open last group ends at `END`."""

    edges: Ints
    values: Floats

    @classmethod
    def from_groups(cls, ages: Ints, widths: Floats, values: Floats) -> "AgeCounts":
        """Groups in order of age. Those past 110 join the group 110+."""
        end = END if np.isnan(widths[-1]) else min(END, int(ages[-1] + widths[-1]))
        kept = int(np.searchsorted(ages, TOP_AGE, side="right"))
        return cls(np.append(ages[:kept], end), np.add.reduceat(values, np.arange(kept)))

    @property
    def starts(self) -> Ints:
        return self.edges[:-1]

    @property
    def is_open(self) -> bool:
        return bool(self.edges[-1] == END)

    @property
    def widths(self) -> Floats:
        widths = np.diff(self.edges).astype(float)
        if self.is_open:
            widths[-1] = np.nan
        return widths

    def regroup(self, edges: Ints) -> "AgeCounts":
        """The same counts in coarser groups; `edges` are among our own."""
        places = np.searchsorted(self.edges, edges)
        return AgeCounts(edges, np.add.reduceat(self.values[: places[-1]], places[:-1]))

    def closed_at(self, open_age: int) -> "AgeCounts":
        """With the last group starting no later than `open_age`."""
        starts = self.starts[self.starts <= open_age]
        return self.regroup(np.append(starts, self.edges[-1]))

    def times(self, factor: float | Floats) -> "AgeCounts":
        return AgeCounts(self.edges, self.values * factor)


def single(values: Floats) -> AgeCounts:
    return AgeCounts(SINGLE_EDGES, values)


def shared_edges(parts: Sequence[AgeCounts]) -> Ints:
    distinct = {part.edges.tobytes(): part.edges for part in parts}  # Most parts are alike.
    return reduce(np.intersect1d, distinct.values())


def added(parts: Sequence[AgeCounts]) -> AgeCounts:
    """The sum, in the groups that all the parts share."""
    edges = shared_edges(parts)
    return AgeCounts(edges, np.sum([part.regroup(edges).values for part in parts], axis=0))


def abridged_ages(first: int, open_age: int) -> Ints:
    """0, 1, 5, 10, ... from `first` to the last such age up to `open_age`."""
    ages = np.append([0, 1], np.arange(5, open_age + 1, 5))
    return np.append(first, ages[(ages > first) & (ages <= open_age)])


def widths_of(ages: Ints) -> Floats:
    """Widths of groups whose last is open."""
    return np.append(np.diff(ages), np.nan)


def age_label(age: Any, width: Any) -> str:
    if pd.isna(age):
        return "unknown"
    if pd.isna(width):
        return f"{int(age)}+"
    return str(int(age)) if width == 1 else f"{int(age)}-{int(age + width - 1)}"


YearlyCounts = dict[YearKey, AgeCounts]
CensusCounts = dict[CensusKey, AgeCounts]


def ranks_by(columns: Sequence[pd.Series]) -> Ints:
    """A number for each row, which sorts as its values in these columns do, missing ones last.

    One sort of these numbers is much quicker than a sort for each column.
    """
    ranks, distinct = zip(
        *(column.factorize(sort=True, use_na_sentinel=False) for column in columns), strict=True
    )
    return np.ravel_multi_index(ranks, [max(len(values), 1) for values in distinct])


def split_rows(
    frame: pd.DataFrame, key: type[Key], columns: Sequence[str]
) -> dict[Key, list[Floats]]:
    """Numeric columns for each key, in order of age. Much quicker than groupby."""
    keys = [frame[field] for field in key._fields]
    of_key, of_age = ranks_by(keys), ranks_by([frame["age"]])
    order = np.argsort(of_key * (of_age.max(initial=0) + 1) + of_age, kind="stable")
    firsts = np.flatnonzero(np.diff(of_key[order], prepend=-1))
    names = zip(
        *(each.array[order[firsts]].to_numpy(object).tolist() for each in keys), strict=True
    )
    arrays = [frame[column].to_numpy(float, na_value=np.nan)[order] for column in columns]
    return {
        key._make(name): [array[start:stop] for array in arrays]
        for name, (start, stop) in zip(names, pairwise([*firsts, len(frame)]), strict=True)
    }


def split_counts(frame: pd.DataFrame, key: type[Key], column: str) -> dict[Key, AgeCounts]:
    """One column of a tidy frame that has no unknown ages, for each key."""
    parts = split_rows(frame, key, ["age", "width", column])
    return {
        name: AgeCounts.from_groups(age.astype(int), width, values)
        for name, (age, width, values) in parts.items()
    }


def join_counts(key: type[Key], **columns: Mapping[Key, AgeCounts]) -> pd.DataFrame:
    """The reverse of `split_counts`. All columns share their keys and groups."""
    first = next(iter(columns.values()))
    names = sorted(first)
    if not names:
        return pd.DataFrame(columns=[*key._fields, "age", "width", *columns])
    frame: dict[str, Any] = key_columns(key, names, [len(first[name].values) for name in names])
    frame["age"] = np.concatenate([first[name].starts for name in names])
    frame["width"] = np.concatenate([first[name].widths for name in names])
    for column, counts in columns.items():
        frame[column] = np.concatenate([counts[name].values for name in names])
    return pd.DataFrame(frame)


def key_columns(
    key: type[Key], names: Sequence[Key], times: int | Sequence[int]
) -> dict[str, ExtensionArray | np.ndarray]:
    """The columns of `repeat_keys`, for a caller that has more to put beside them."""
    rows = np.repeat(np.arange(len(names)), times)
    columns = {}
    for place, field in enumerate(key._fields):
        values = [name[place] for name in names]
        is_text = not values or isinstance(values[0], str)
        columns[field] = (pd.array(values, "str") if is_text else np.array(values)).take(rows)
    return columns


def repeat_keys(key: type[Key], names: Sequence[Key], times: int | Sequence[int]) -> pd.DataFrame:
    """A frame of key columns in which each key fills `times` rows."""
    return pd.DataFrame(key_columns(key, names, times))


def by_series(
    counts: Mapping[YearKey, Value] | Mapping[CensusKey, Value],
) -> dict[SeriesKey, dict[Any, Value]]:
    """For each region and sex, its values by year or by census date, in order of time."""
    series: dict[SeriesKey, dict[Any, Value]] = {}
    # No two keys are equal, so the values are never compared.
    for (region, time, sex), value in sorted(counts.items()):
        series.setdefault(SeriesKey(region, sex), {})[time] = value
    return series
