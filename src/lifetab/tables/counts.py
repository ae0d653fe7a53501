"""Single-age counts of many populations as matrices, and their sums."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from typing import TypeVar

import numpy as np
import pandas as pd

from lifetab.ages import END, SINGLE_AGES, TOP_AGE, repeat_keys, split_counts
from lifetab.arrays import Floats, Ints, Mask, ratio
from lifetab.geography import Geography
from lifetab.keys import TABLE, PeriodKey, TableKey
from lifetab.plumbing.halves import in_halves
from lifetab.population.ungroup import ungroup_deaths
from lifetab.tables.doubts import from_completeness
from lifetab.tables.quality import marks

Group = TypeVar("Group", bound=Hashable)

# How the rows of a field make that of their sum, where it is not by adding them.
_COMBINED_BY = {"starts_group": np.all, "imposed": np.any}
_ROWS_AT_ONCE = 256  # Our own choice. It bounds the memory, and changes no figure.


def _lots(sums: list[list[int]]) -> Iterator[tuple[Ints, Ints]]:
    """Sums of equally many rows, some at a time: their places, and their rows as a matrix."""
    lengths = np.array([len(rows) for rows in sums])
    for length in np.unique(lengths):
        alike, at_once = np.flatnonzero(lengths == length), max(_ROWS_AT_ONCE // length, 1)
        for first in range(0, len(alike), at_once):
            places = alike[first : first + at_once]
            yield places, np.array([sums[place] for place in places])


@dataclass(frozen=True)
class SingleAgeCounts:
    """A row for each table, and a column for each age to 110+."""

    keys: list[PeriodKey]
    deaths: Floats  # corrected for completeness
    exposure: Floats
    starts_group: Mask  # a group of the input starts at this age
    imposed: Mask  # the rate is an outside estimate, which smoothing must leave alone
    doubts: Floats  # multiples of the rates, shaped (row, doubt, side, age): see doubts.py
    reasons: Floats  # the share of the deaths for which each reason holds: see quality.py
    # Deaths of all ages, as the completeness stage left them.
    all_corrected: Floats
    all_registered: Floats
    all_fewest: Floats
    all_most: Floats

    @classmethod
    def ungrouped(cls, counts: pd.DataFrame, single_ages: pd.DataFrame) -> "SingleAgeCounts":
        grouped = split_counts(counts, TableKey, "deaths")
        people = split_counts(single_ages, TableKey, "exposure")

        def by_single_age(key: TableKey) -> tuple[Floats, Floats, Mask]:
            dead = grouped[key]
            # Where the deaths have no open group, those above their last age were not counted.
            exposed = np.where(dead.edges[-1] > SINGLE_AGES, people[key].values, 0)
            starts = np.isin(SINGLE_AGES, dead.starts)
            return ungroup_deaths(dead, exposed, key.sex), exposed, starts

        rows = in_halves(by_single_age, list(grouped), "tables")
        deaths, exposure, starts_group = zip(*rows, strict=True)
        totals = counts.groupby(TABLE).sum(numeric_only=True).loc[list(grouped)]
        return cls(
            keys=[PeriodKey(*key, span=1) for key in grouped],
            deaths=np.array(deaths),
            exposure=np.array(exposure),
            starts_group=np.array(starts_group),
            imposed=np.zeros((len(grouped), END), bool),
            doubts=from_completeness(counts),
            reasons=marks(len(grouped)),
            all_corrected=totals["deaths"].to_numpy(),
            all_registered=totals["registered"].to_numpy(),
            all_fewest=totals["deaths_lower"].to_numpy(),
            all_most=totals["deaths_upper"].to_numpy(),
        )

    @cached_property
    def as_registered(self) -> tuple[Floats, Floats]:
        """Deaths and exposure that give the corrected rates with the registered deaths' noise."""
        completeness = ratio(self.all_registered, self.all_corrected, 1)[:, None]
        return self.deaths * completeness, self.exposure * completeness

    @property
    def open_ages(self) -> Ints:
        """Where the last group of each table's input starts."""
        return TOP_AGE - self.starts_group[:, ::-1].argmax(axis=1)

    def _arrays(self) -> dict[str, np.ndarray]:
        return {each.name: getattr(self, each.name) for each in fields(self) if each.name != "keys"}

    def summed(self, sums: Mapping[PeriodKey, list[int]]) -> "SingleAgeCounts":
        """A row for each list of rows to add up."""
        # Doubts and reasons are averaged over the deaths. A trace is added for ages without any.
        deaths = self.deaths + 1e-12
        weights = {"doubts": deaths[:, None, None, :], "reasons": deaths.sum(axis=1, keepdims=True)}
        lots, combined = list(_lots(list(sums.values()))), {}
        for name, array in self._arrays().items():
            combined[name] = np.empty((len(sums), *array.shape[1:]), array.dtype)
            for places, rows in lots:
                if name in weights:
                    own = weights[name][rows]
                    combined[name][places] = (array[rows] * own).sum(axis=1) / own.sum(axis=1)
                else:
                    combined[name][places] = _COMBINED_BY.get(name, np.sum)(array[rows], axis=1)
        return SingleAgeCounts(list(sums), **combined)

    def followed_by(self, other: "SingleAgeCounts") -> "SingleAgeCounts":
        theirs = other._arrays()
        joined = {
            name: np.concatenate([ours, theirs[name]]) for name, ours in self._arrays().items()
        }
        return SingleAgeCounts(self.keys + other.keys, **joined)

    def rows_by(self, groups_of: Callable[[PeriodKey], Iterable[Group]]) -> dict[Group, list[int]]:
        """The rows of each group. A row is in every group that `groups_of` names for its key."""
        rows: dict[Group, list[int]] = {}
        for row, key in enumerate(self.keys):
            for group in groups_of(key):
                rows.setdefault(group, []).append(row)
        return rows

    def with_totals(self, geography: Geography) -> "SingleAgeCounts":
        """Adds every sum of regions that has a name, and both sexes together."""
        wholes = self.rows_by(
            lambda key: [key._replace(region=whole) for whole in geography.wholes_of(key.region)]
        )
        counts = self.followed_by(self.summed(wholes))
        sexes = counts.rows_by(lambda key: [key._replace(sex="both")])
        pairs = {key: rows for key, rows in sexes.items() if len(rows) == 2}
        return counts.followed_by(counts.summed(pairs))

    def pooled(self, spans: Iterable[int]) -> "SingleAgeCounts":
        """Yearly rows summed over every run of consecutive years of these lengths."""

        def periods_with(key: PeriodKey) -> list[PeriodKey]:
            return [
                key._replace(year=key.year + ahead, span=span)
                for span in set(spans)
                for ahead in range(span)
            ]

        periods = self.rows_by(periods_with)
        return self.summed({key: rows for key, rows in periods.items() if len(rows) == key.span})

    def frame(self) -> pd.DataFrame:
        """Of yearly rows."""
        registered, _ = self.as_registered
        keys = [TableKey(key.region, key.sex, key.year) for key in self.keys]
        return repeat_keys(TableKey, keys, END).assign(
            age=np.tile(SINGLE_AGES, len(self.keys)),
            deaths=self.deaths.ravel(),
            registered=registered.ravel(),
            exposure=self.exposure.ravel(),
            starts_group=self.starts_group.ravel(),
        )
