"""Which counts of deaths are withheld, and which figures must not follow from them.

The rates of the parts and of their sum fix the ratio of the parts' populations. So one published
count gives every other count of that age group: the other sex's, those of the years pooled with
it, and those of the regions summed with it. Such partners are withheld with a small count.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from lifetab.ages import END
from lifetab.arrays import Floats, Mask
from lifetab.geography import Geography
from lifetab.keys import TABLE
from lifetab.lifetable.old_age import LATEST_START
from lifetab.population.stand_ins import is_small
from lifetab.publish.pooling import years_of
from lifetab.settings.model import Settings

CELL = [*TABLE, "age"]
# A sum's rates and limits give its deaths and its people of each sex.
_EQUATIONS_A_YEAR = 4
# A published sum must hide at least this many unknown counts, as is usual in disclosure control.
_FEWEST_IN_A_SUM = 3
_GUARDED_COLUMNS = ["region", "year", "age", "end"]


def hide_each_other(counts: Floats, threshold: int) -> bool:
    """Whether the sum of these withheld counts says little of any one.

    They must be several, and well above the least that they could be, which is 1 each.
    """
    counts = counts[counts > 0]
    return len(counts) >= _FEWEST_IN_A_SUM and counts.sum() - len(counts) >= threshold


@dataclass(frozen=True)
class Withholding:
    """What is withheld of the deaths."""

    cells: pd.DataFrame  # region, sex, year, age, width, deaths, small, withheld
    # Region, year, age and end: the ages of which nothing may show how many lived or died. It
    # holds for each sex, and sums of regions have rows of their own.
    guarded: pd.DataFrame
    settings: Settings

    @cached_property
    def regions_with_own_rates(self) -> set[str]:
        """Those that are guarded at an age whose rate may be its own deaths over its people."""
        return set(self.guarded.loc[self.guarded["age"] < _law_age(self.settings), "region"])

    def ages_guarded(self, periods: pd.DataFrame) -> Mask:
        """Shaped (period, single age). A pooled period is guarded wherever one of its years is."""
        found = years_of(periods).merge(self.guarded, on=["region", "year"])
        steps = np.zeros((len(periods), END + 1), np.int16)
        np.add.at(steps, (found["place"], found["age"]), 1)
        np.add.at(steps, (found["place"], found["end"]), -1)
        return steps.cumsum(axis=1, dtype=np.int16)[:, :END] > 0

    def covers(self, rows: pd.DataFrame) -> Mask:
        """Which rows, each of an `age` and a `width`, take in a guarded age."""
        keys = [name for name in ("region", "year", "span") if name in rows]
        place = rows.groupby(keys, sort=False).ngroup().to_numpy()
        guarded = self.ages_guarded(rows[keys].drop_duplicates())
        below = np.pad(guarded.cumsum(axis=1), ((0, 0), (1, 0)))
        ends = np.minimum(_ends(rows), END)
        return below[place, ends] > below[place, rows["age"].to_numpy(int)]

    def may_be_added_up(self, cells: pd.DataFrame) -> bool:
        """Whether a total over these of the `cells` leaves the withheld ones unknown.

        Those that the rates tie together count as one, since any one of them gives the rest.
        """
        withheld = cells[cells["withheld"]]
        if withheld.empty:
            return True
        apart = ["age"] if _pools_years(self.settings) else ["age", "year"]
        sums = withheld.groupby(apart)["deaths"].sum().to_numpy()
        threshold = self.settings.publish.withhold_below
        above_the_least = withheld["deaths"].sum() - len(withheld)
        return hide_each_other(sums, threshold) and above_the_least >= threshold


def _ends(rows: pd.DataFrame) -> np.ndarray:
    return (rows["age"] + rows["width"]).fillna(END).to_numpy(int)


def _pools_years(settings: Settings) -> bool:
    return max(settings.tables.spans) > 1


def _law_age(settings: Settings) -> int:
    """From this age on, every table's rates are a law's, and tie no counts together."""
    return settings.tables.old_age_from or LATEST_START


@dataclass
class _AgeGroup:
    """The deaths of one age group, in years that the tables tie together.

    Each region has an array with a place for each sex and year.
    """

    deaths: dict[str, Floats]
    small: dict[str, Mask]
    years: int
    threshold: int
    takes_partners: bool

    def _is_covered(self, unknown: list[str]) -> bool:
        """Whether a sum may be known in full without giving away these parts of it."""
        deaths = np.array([self.deaths[part] for part in unknown])
        if self.takes_partners and deaths.any(axis=1).sum() <= _EQUATIONS_A_YEAR * self.years:
            return False
        at_risk = np.any([self.small[part] for part in unknown], axis=0)
        return all(hide_each_other(column, self.threshold) for column in deaths.T[at_risk])

    def guarded_regions(self, geography: Geography) -> set[str]:
        """Those with a small count, the partners that they need, and the sums that stay at risk."""
        guarded = {region for region, small in self.small.items() if small.any()}
        parts_of: dict[str, list[str]] = {}
        for region in [*self.deaths, *geography.wholes]:
            for whole in geography.wholes_of(region)[:1]:
                parts_of.setdefault(whole, []).append(region)
        for whole in reversed(geography.wholes):  # each after its own parts
            parts = [part for part in parts_of.get(whole, []) if part in self.deaths]
            if not parts:
                continue
            # A province can have counts of its own, in years for which its districts have none.
            summed = [*parts, whole] if whole in self.deaths else parts
            self.deaths[whole] = np.sum([self.deaths[each] for each in summed], axis=0)
            self.small[whole] = np.any([self.small[each] for each in summed], axis=0)
            unknown = [part for part in parts if part in guarded]
            if not unknown:
                continue
            others = [part for part in parts if part not in guarded] if self.takes_partners else []
            # The smallest first, which costs the least. One without deaths hides nothing.
            others.sort(key=lambda part: self.deaths[part].sum() or np.inf, reverse=True)
            while others and not self._is_covered(unknown):
                partner = others.pop()
                unknown.append(partner)
                guarded.update([partner, *geography.within(partner, self.deaths)])
            if not self._is_covered(unknown):
                guarded.add(whole)
        return guarded


def _tied_groups(
    cells: pd.DataFrame, settings: Settings
) -> Iterator[tuple[int, int, pd.DataFrame]]:
    """For each age group with a small count: its start, its end, and the cells tied to it."""
    ends = _ends(cells)
    groups = cells.assign(end=ends).loc[cells["small"], ["age", "end"]].drop_duplicates()
    for start, end in groups.itertuples(index=False):
        overlapping = cells[(cells["age"] < end) & (ends > start)]
        is_own = (overlapping["age"] == start) & (_ends(overlapping) == end)
        overlapping = overlapping.assign(small=overlapping["small"] & is_own)
        if _pools_years(settings):
            yield start, end, overlapping
            continue
        for _, of_year in overlapping.groupby("year"):
            if of_year["small"].any():
                yield start, end, of_year


def _age_group(tied: pd.DataFrame, start: int, settings: Settings) -> _AgeGroup:
    rows, regions = pd.factorize(tied["region"])
    columns = tied.groupby(["sex", "year"]).ngroup().to_numpy()
    deaths, small = np.zeros((2, len(regions), columns.max() + 1))
    np.add.at(deaths, (rows, columns), tied["deaths"].to_numpy())
    np.add.at(small, (rows, columns), tied["small"].to_numpy(float))
    return _AgeGroup(
        deaths=dict(zip(regions.tolist(), deaths, strict=True)),
        small=dict(zip(regions.tolist(), small > 0, strict=True)),
        years=tied["year"].nunique(),
        threshold=settings.publish.withhold_below,
        takes_partners=start < _law_age(settings),
    )


def withholding(registered: pd.DataFrame, settings: Settings) -> Withholding:
    """`registered` has the columns of `exposure/registered`."""
    cells = registered.sort_values(CELL, ignore_index=True)
    cells["small"] = is_small(cells["deaths"], settings.publish.withhold_below) | cells["stand_in"]
    withheld = cells["small"].to_numpy(copy=True)
    guarded = []
    # Under `strict` the stand-ins are all that could be worked out, and they tell nothing.
    if settings.publish.protection == "standard":
        geography = settings.regions.geography
        for start, end, tied in _tied_groups(cells, settings):
            group = _age_group(tied, start, settings)
            regions = sorted(group.guarded_regions(geography))
            years = tied["year"].unique()
            guarded += [(region, year, start, end) for region in regions for year in years]
            if group.takes_partners:
                # A count of 0 says nothing of how many people there are, and so it stays.
                withheld[tied.index[tied["region"].isin(regions) & (tied["deaths"] > 0)]] = True
    types = dict.fromkeys(_GUARDED_COLUMNS, "int64") | {"region": "str"}
    ranges = pd.DataFrame(guarded, columns=_GUARDED_COLUMNS).astype(types)
    return Withholding(cells.assign(withheld=withheld), ranges, settings)
