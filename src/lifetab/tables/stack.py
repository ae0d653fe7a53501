"""Single-age counts of many populations as matrices, and their sums."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np
import pandas as pd

from lifetab.ages import END, SINGLE_AGES, repeat_keys, split_counts
from lifetab.arrays import Floats, Mask, ratio
from lifetab.keys import TABLE, PeriodKey, TableKey
from lifetab.population.ungroup import ungroup_deaths

_TOTALS = ["deaths", "registered", "deaths_lower", "deaths_upper"]


@dataclass(frozen=True)
class Stack:
    """A row for each (region, sex, year, span), and a column for each age to 110+."""

    keys: list[PeriodKey]
    deaths: Floats  # corrected for completeness
    exposure: Floats
    totals: Floats  # deaths of all ages: corrected, registered, and the correction's limits
    starts_group: Mask  # a group of the input starts at this age
    imposed: Mask  # the rate is an outside estimate, which smoothing must leave alone

    @classmethod
    def ungrouped(cls, counts: pd.DataFrame, single_ages: pd.DataFrame) -> "Stack":
        deaths = split_counts(counts, TableKey, "deaths")
        exposures = split_counts(single_ages, TableKey, "exposure")
        exposure = np.array(
            [
                np.where(dead.edges[-1] > SINGLE_AGES, exposures[key].values, 0)
                for key, dead in deaths.items()
            ]
        )
        by_age = [
            ungroup_deaths(dead, exposed, key[1])
            for (key, dead), exposed in zip(deaths.items(), exposure, strict=True)
        ]
        return cls(
            keys=[(*key, 1) for key in deaths],
            deaths=np.array(by_age),
            exposure=exposure,
            totals=counts.groupby(TABLE)[_TOTALS].sum().loc[list(deaths)].to_numpy(),
            starts_group=np.array([np.isin(SINGLE_AGES, dead.starts) for dead in deaths.values()]),
            imposed=np.zeros(exposure.shape, bool),
        )

    @property
    def completeness(self) -> Floats:
        """As a column."""
        return ratio(self.totals[:, 1:2], self.totals[:, :1], 1)

    @cached_property
    def as_registered(self) -> tuple[Floats, Floats]:
        """Deaths and exposure that give the corrected rates with the registered deaths' noise."""
        return self.deaths * self.completeness, self.exposure * self.completeness

    @property
    def level_limits(self) -> Floats:
        """The least and the most that the rates could be, for completeness, as multiples."""
        return ratio(self.totals[:, 2:], self.totals[:, :1], 1)

    def summed(self, sums: Mapping[PeriodKey, list[int]]) -> "Stack":
        """A stack with a row for each list of rows to add up."""

        def combined(name: str) -> np.ndarray:
            matrix = getattr(self, name)
            combine = {"starts_group": np.all, "imposed": np.any}.get(name, np.sum)
            return np.array(
                [combine(matrix[rows], axis=0) for rows in sums.values()], matrix.dtype
            ).reshape(-1, matrix.shape[1])

        return Stack(list(sums), *(combined(field.name) for field in fields(self)[1:]))

    def __add__(self, other: "Stack") -> "Stack":
        matrices = (
            np.vstack([getattr(self, f.name), getattr(other, f.name)]) for f in fields(self)[1:]
        )
        return Stack(self.keys + other.keys, *matrices)

    def rows_by(self, targets: Callable[..., Iterable[PeriodKey]]) -> dict[PeriodKey, list[int]]:
        """The rows that go into each target that `targets(region, sex, year, span)` names."""
        rows: dict[PeriodKey, list[int]] = {}
        for row, key in enumerate(self.keys):
            for target in targets(*key):
                rows.setdefault(target, []).append(row)
        return rows

    def with_totals(self, total: str | None) -> "Stack":
        """Adds the sum of the regions, if it has a name, and both sexes together."""
        stack = self + self.summed(self.rows_by(lambda _, *rest: [(total, *rest)] if total else []))
        pairs = stack.rows_by(lambda region, _, *rest: [(region, "both", *rest)])
        return stack + stack.summed({key: rows for key, rows in pairs.items() if len(rows) == 2})

    def pooled(self, spans: Iterable[int]) -> "Stack":
        """Yearly rows summed over every run of consecutive years of these lengths."""
        runs = self.rows_by(
            lambda region, sex, year, _: [
                (region, sex, year + ahead, span) for span in set(spans) for ahead in range(span)
            ]
        )
        return self.summed({key: rows for key, rows in runs.items() if len(rows) == key[3]})

    def frame(self) -> pd.DataFrame:
        return repeat_keys(TableKey, [key[:3] for key in self.keys], END).assign(
            age=np.tile(SINGLE_AGES, len(self.keys)),
            deaths=self.deaths.ravel(),
            registered=self.as_registered[0].ravel(),
            exposure=self.exposure.ravel(),
            starts_group=self.starts_group.ravel(),
        )
