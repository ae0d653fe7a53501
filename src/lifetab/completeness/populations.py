"""One region and sex's counts, and their sums over regions."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

from lifetab.ages import AgeCounts, added
from lifetab.calendars import Calendar
from lifetab.findings import Findings, some
from lifetab.geography import Geography, Moment
from lifetab.keys import CensusKey, SeriesKey, YearKey
from lifetab.phrases import say
from lifetab.population.boundaries import census_moments, yearly_moments

Dates = tuple[str, str]


@dataclass(frozen=True)
class Population:
    """One region and sex. Censuses are by date and the rest by year, in order of time."""

    deaths: dict[int, AgeCounts]
    exposure: dict[int, AgeCounts]
    censuses: dict[str, AgeCounts]
    migration: dict[int, AgeCounts]
    # If its boundaries changed: for each pair of censuses, the counts of the smallest area
    # around it whose boundaries did not; and its censuses on other boundaries than the deaths
    # of their time.
    same_land: dict[Dates, "Population"] | None = None
    other_boundaries: set[str] = field(default_factory=set)

    @property
    def years(self) -> list[int]:
        return list(self.deaths)

    @property
    def between_censuses(self) -> dict[Dates, "Population"]:
        """The counts that measure its completeness between each census and the next."""
        if self.same_land is None:
            return dict.fromkeys(pairwise(sorted(self.censuses)), self)
        return self.same_land


@dataclass(frozen=True)
class Country:
    """Every region's counts, from which those of any sum of regions are made."""

    populations: Mapping[SeriesKey, Population]  # of the regions that have deaths
    censuses: Mapping[SeriesKey, dict[str, AgeCounts]]  # also of those that only a census knows
    geography: Geography
    calendar: Calendar

    @cached_property
    def _years(self) -> dict[int, Moment]:
        return yearly_moments(
            YearKey(key.region, year, key.sex)
            for key, population in self.populations.items()
            for year in population.years
        )

    @cached_property
    def _dates(self) -> dict[str, Moment]:
        keys = [
            CensusKey(key.region, date, key.sex)
            for key, censuses in self.censuses.items()
            for date in censuses
        ]
        return census_moments(keys, self.calendar)

    def _added(self, parts: Mapping[str, dict], moments: Mapping[Any, Moment]) -> dict:
        """Sums, at the times when no part is missing."""
        sums = {}
        for time, moment in moments.items():
            given = [part[time] for part in parts.values() if time in part]
            absent = [region for region, part in parts.items() if time not in part]
            if given and not any(self.geography.is_expected(region, moment) for region in absent):
                sums[time] = added(given)
        return sums

    def _sum(self, regions: Collection[str], sex: str, years: Collection[int]) -> Population:
        nobody = Population({}, {}, {}, {})
        keys = {region: SeriesKey(region, sex) for region in regions}
        parts = {region: self.populations.get(key, nobody) for region, key in keys.items()}
        censuses = {region: self.censuses.get(key, {}) for region, key in keys.items()}
        moments = {year: self._years[year] for year in years}
        migration = {region: part.migration for region, part in parts.items()}
        # Migrants may be known for years that have no deaths.
        moved = yearly_moments(
            YearKey(region, year, sex) for region, own in migration.items() for year in own
        )
        return Population(
            deaths=self._added({region: part.deaths for region, part in parts.items()}, moments),
            exposure=self._added(
                {region: part.exposure for region, part in parts.items()}, moments
            ),
            censuses=self._added(censuses, self._dates),
            migration=self._added(migration, moved),
        )

    def _same_land(self, key: SeriesKey, years: list[int]) -> dict[Dates, Population]:
        found = {}
        for dates in pairwise(self._dates):
            first, second = (self._dates[date] for date in dates)
            if not first.year - 1 <= max(years) or not min(years) <= second.year + 1:
                continue
            between = [
                each for each in self._years.values() if first.year <= each.year <= second.year
            ]
            moments = [first, second, *between]
            land = self.geography.same_land(key.region, moments)
            on_this_land = [
                year
                for year, moment in self._years.items()
                if self.geography.same_land(key.region, [*moments, moment]) == land
            ]
            joined = self._sum(sorted(land), key.sex, on_this_land)
            if joined.deaths and set(dates) <= set(joined.censuses):
                found[dates] = joined
        return found

    def with_boundaries(self, key: SeriesKey) -> Population:
        """A region's counts, with what the censuses need if its boundaries changed."""
        population = self.populations[key]
        moments = [*self._years.values(), *self._dates.values()]
        if self.geography.is_unchanged(key.region, *moments):
            return population
        other_boundaries = set()
        for date in population.censuses:
            time = self.calendar.time(date)
            year = min(population.years, key=lambda year: abs(time - year - 0.5))
            if not self.geography.is_unchanged(key.region, self._dates[date], self._years[year]):
                other_boundaries.add(date)
        same_land = self._same_land(key, population.years)
        return replace(population, same_land=same_land, other_boundaries=other_boundaries)

    def _members(self, whole: str, sex: str) -> list[str]:
        with_deaths = [key.region for key in self.populations if key.sex == sex]
        only_in_censuses = sorted(self.geography.named.difference(with_deaths))
        members = self.geography.within(whole, [*with_deaths, *only_in_censuses])
        return members if set(members) & set(with_deaths) else []

    def wholes(self, findings: Findings) -> dict[SeriesKey, Population]:
        """The sums of regions that the settings name, each before its own parts."""
        wholes = {}
        for whole in self.geography.wholes:
            for sex in dict.fromkeys(key.sex for key in self.populations):
                key, members = SeriesKey(whole, sex), self._members(whole, sex)
                # A parent with deaths of its own in some years is judged as a region is.
                if key in self.populations or not members:
                    continue
                summed = self._sum([whole, *members], sex, self._years)
                if summed.deaths:
                    wholes[key] = summed
                if not self.geography.wholes_of(whole):
                    self._report_censuses(key, members, summed, findings)
        return wholes

    def _report_censuses(
        self, whole: SeriesKey, members: list[str], summed: Population, findings: Findings
    ) -> None:
        for date, moment in self._dates.items():
            absent = self.geography.lacking(members, moment)
            if date not in summed.censuses and absent and moment.present.intersection(members):
                findings.add(
                    "warning",
                    "region_missing_from_census",
                    say(
                        "region_missing_from_census",
                        "The census of {date} lacks {absent}, so it gives no estimate for"
                        " {region}. If boundaries changed, say how in regions.changes: otherwise"
                        " the exposure of the regions concerned is wrong.",
                        date=date,
                        absent=some(absent),
                        region=whole.region,
                    ),
                )
