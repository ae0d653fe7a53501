"""Mid-year population from censuses, by following birth cohorts."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from lifetab.ages import AgeCounts
from lifetab.arrays import Floats, ratio
from lifetab.population.lexis import MONTHS, Cohorts, SumAlongCohorts
from lifetab.population.ungroup import rough_rates, ungroup_deaths, ungroup_population

# Our own choices. The deaths are ungrouped afresh in this many passes, while the population
# still moves. Later passes only rescale the rates, until none changes by `_TOLERANCE`.
_SMOOTHING_PASSES = 3
_TOLERANCE = 1e-4
_MAX_PASSES = 40
# Also our own: ages from here are the most misreported, so their deaths count as one group.
_OPEN_AGE = 85
_FEWEST_EDGES = 11  # deaths in fewer groups are coarse enough as they are


@dataclass(frozen=True)
class _Projection:
    """The cohorts' sizes at any time, given the censuses and one schedule of mortality."""

    cohorts: Cohorts
    censuses: Mapping[float, Floats]
    births: Mapping[int, float]
    hazard: SumAlongCohorts
    deaths: SumAlongCohorts

    def _counted(self, date: float) -> Floats:
        return self.cohorts.counted(date, self.censuses[date])

    def _backward(self, date: float, time: float) -> Floats:
        """Those counted, and those who died before the count: right even if none are left."""
        return self._counted(date) + self.deaths.between(time, date)

    def _forward(self, date: float, time: float) -> Floats:
        """By survival, not subtraction, which could leave fewer than nobody."""
        # Without births, each later year is taken to have as many as the census has infants.
        births = self.births or {int(date): self.censuses[date][0]}
        start = self._counted(date) + self.cohorts.births(births, date)
        return start * np.exp(-self.hazard.between(date, time))

    def _between(self, before: float, after: float, time: float) -> Floats:
        """What the later census finds beyond the survivors (migrants, errors) came evenly."""
        since = np.maximum(before, self.cohorts.born)
        weight = np.clip(ratio(time - since, after - since), 0, 1)
        gap = self._counted(after) - self._forward(before, after)
        sizes = self._forward(before, time) + weight * gap
        births_are_known = set(range(int(before), int(time) + 1)) <= set(self.births)
        if births_are_known:
            return sizes
        born_since = self.cohorts.edges[1:] > before
        return np.where(born_since, self._backward(after, time), sizes)

    def at(self, time: float) -> Floats:
        before = max((date for date in self.censuses if date <= time), default=None)
        after = min((date for date in self.censuses if date > time), default=None)
        if before is None:
            sizes = self._backward(min(self.censuses), time)
        elif after is None:
            sizes = self._forward(before, time)
        else:
            sizes = self._between(before, after, time)
        return np.maximum(self.cohorts.by_age(sizes, time), 0)


def _robust_groups(deaths: AgeCounts) -> AgeCounts:
    """Wide groups keep one misreported age from emptying its cohort."""
    deaths = deaths.closed_at(_OPEN_AGE)
    edges = deaths.edges
    keep = (edges % 5 == 0) | (edges == 1) | (edges == edges[-1])
    if keep.sum() < _FEWEST_EDGES:
        return deaths
    return deaths.regroup(edges[keep])


def _rescaled(rates: Floats, deaths: AgeCounts, alive: Floats) -> Floats:
    """The rates, scaled within each group to give its deaths."""
    end = deaths.edges[-1]
    expected = np.add.reduceat((rates * alive)[:end], deaths.starts)
    scale = np.repeat(ratio(deaths.values, expected, 1), np.diff(deaths.edges))
    return np.append(rates[:end] * scale, rates[end:])


def _smoothed(rates: Floats, deaths: AgeCounts, alive: Floats, sex: str) -> Floats:
    """The rates of the ungrouped deaths. Beyond the deaths' last age they stay as they are."""
    end = deaths.edges[-1]
    alive = np.maximum(alive, 1e-12)
    ungrouped = ungroup_deaths(deaths, alive, sex) / alive
    return np.append(ungrouped[:end], rates[end:])


def _nearest_year(date: float, years: list[int]) -> int:
    return min(years, key=lambda year: abs(year + 0.5 - date))


def _nearest_census(year: int, dates: Iterable[float]) -> float:
    return min(dates, key=lambda date: abs(year + 0.5 - date))


def mid_year_population(
    censuses: Mapping[float, AgeCounts],
    deaths: Mapping[int, AgeCounts],
    births: Mapping[int, float],
    sex: str,
) -> dict[int, Floats]:
    """Population by single age in the middle of each year that has deaths.

    A cohort is carried from the census before, or from birth, with the rates that its
    deaths imply; its gap to the next census is spread evenly over time, as in the HMD's
    intercensal method. Rates and population depend on each other, so the two are
    iterated. Years without deaths are interpolated from the others.
    """
    years = sorted(deaths)
    grouped = [_robust_groups(deaths[year]) for year in years]
    counted = {
        date: ungroup_population(census, deaths[_nearest_year(date, years)])
        for date, census in censuses.items()
    }
    first_year = int(min(years[0], *censuses))
    last_year = int(max(years[-1], *censuses))
    cohorts = Cohorts(range(first_year, last_year + 1))
    # A matrix that interpolates from the years with deaths to every year.
    to_all_years = np.array(
        [np.interp(cohorts.years, years, unit) for unit in np.eye(len(years))]
    ).T
    # The first guess at each year's population is the nearest census.
    closest = [_nearest_census(year, censuses) for year in years]
    alive = np.array([counted[date] for date in closest])
    rates = np.array(
        [rough_rates(dead, censuses[date]) for dead, date in zip(grouped, closest, strict=True)]
    )
    for number in range(_MAX_PASSES):
        previous = rates.copy()
        for row, dead in enumerate(grouped):
            if 0 < number <= _SMOOTHING_PASSES:
                rates[row] = _smoothed(rates[row], dead, alive[row], sex)
            rates[row] = _rescaled(rates[row], dead, alive[row])
        dying = rates * alive
        rates = np.minimum(rates, 1)
        if number > _SMOOTHING_PASSES and np.abs(rates - previous).max() < _TOLERANCE:
            break
        projection = _Projection(
            cohorts,
            counted,
            births,
            hazard=SumAlongCohorts(cohorts, to_all_years @ rates),
            deaths=SumAlongCohorts(cohorts, to_all_years @ dying / MONTHS),
        )
        alive = np.array([projection.at(year + 0.5) for year in years])
    return dict(zip(years, alive, strict=True))
