"""Single-age counts of many populations as matrices, and their sums."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from lifetab.ages import END, SINGLE_AGES, Key, repeat_keys, split_counts
from lifetab.arrays import Floats, Mask, ratio
from lifetab.population.ungroup import ungroup_deaths

KEYS = ("region", "sex", "year", "span")


@dataclass(frozen=True)
class Stack:
    """A row for each (region, sex, year, span), and a column for each age to 110+."""

    keys: list[Key]
    deaths: Floats  # corrected for completeness
    registered: Floats
    exposure: Floats
    starts_group: Mask  # whether a group of the input starts at this age

    @classmethod
    def ungrouped(cls, counts: pd.DataFrame, single_ages: pd.DataFrame) -> "Stack":
        yearly = KEYS[:3]
        deaths, registered = (
            split_counts(counts, yearly, name) for name in ("deaths", "registered")
        )
        exposures = split_counts(single_ages, yearly, "exposure")
        rows = []
        for key, dead in deaths.items():
            exposure = np.where(dead.edges[-1] > SINGLE_AGES, exposures[key].values, 0)
            by_age = ungroup_deaths(dead, exposure, key[1])
            group = np.searchsorted(dead.starts, SINGLE_AGES, side="right") - 1
            completeness = ratio(registered[key].values, dead.values, 1)[group]
            rows.append(
                (by_age, by_age * completeness, exposure, np.isin(SINGLE_AGES, dead.starts))
            )
        return cls([(*key, 1) for key in deaths], *map(np.array, zip(*rows, strict=True)))

    def with_sums(self, sums: Mapping[Key, list[int]]) -> "Stack":
        """This stack and a new row for each list of rows to add up."""

        def extended(matrix: np.ndarray, combine: Callable[..., np.ndarray]) -> np.ndarray:
            return np.vstack([matrix, *(combine(matrix[rows], axis=0) for rows in sums.values())])

        counts = (extended(m, np.sum) for m in (self.deaths, self.registered, self.exposure))
        deaths, registered, exposure = counts
        return Stack(
            [*self.keys, *sums], deaths, registered, exposure, extended(self.starts_group, np.all)
        )

    def rows_by(self, targets: Callable[..., Iterable[Key]]) -> dict[Key, list[int]]:
        """The rows that go into each target that `targets(region, sex, year, span)` names."""
        rows: dict[Key, list[int]] = {}
        for row, key in enumerate(self.keys):
            for target in targets(*key):
                rows.setdefault(target, []).append(row)
        return rows

    def with_totals(self, total: str | None) -> "Stack":
        """Adds the sum of the regions, if it has a name, and both sexes together."""
        stack = self.with_sums(self.rows_by(lambda _, *rest: [(total, *rest)] if total else []))
        pairs = stack.rows_by(lambda region, _, *rest: [(region, "both", *rest)])
        return stack.with_sums({key: rows for key, rows in pairs.items() if len(rows) == 2})

    def frame(self) -> pd.DataFrame:
        frame = repeat_keys(KEYS, self.keys, END).assign(
            age=np.tile(SINGLE_AGES, len(self.keys)),
            deaths=self.deaths.ravel(),
            registered=self.registered.ravel(),
            exposure=self.exposure.ravel(),
            starts_group=self.starts_group.ravel(),
        )
        return frame[frame["span"] == 1].drop(columns="span")
