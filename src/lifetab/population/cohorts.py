"""Mid-year population from censuses, by following birth cohorts."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from lifetab.ages import AgeCounts
from lifetab.arrays import Floats, ratio
from lifetab.population.lexis import MONTHS, Cohorts, Toll
from lifetab.population.ungroup import rough_rates, ungroup_deaths, ungroup_population

_MAX_PASSES = 40
_SMOOTHING_PASSES = 3
_TOLERANCE = 1e-4


@dataclass(frozen=True)
class _Projection:
    cohorts: Cohorts
    censuses: Mapping[float, Floats]
    births: Mapping[int, float]
    hazard: Toll
    deaths: Toll

    def _counted(self, date: float) -> Floats:
        return self.cohorts.counted(date, self.censuses[date])

    def _backward(self, date: float, time: float) -> Floats:
        """Those counted, and those who died before the count: right even if none are left."""
        return self._counted(date) + self.deaths.between(time, date)

    def _forward(self, date: float, time: float) -> Floats:
        """By survival, not subtraction, which could leave fewer than nobody."""
        births = self.births or {int(date): self.censuses[date][0]}
        start = self._counted(date) + self.cohorts.births(births, date)
        return start * np.exp(-self.hazard.between(date, time))

    def _between(self, before: float, after: float, time: float) -> Floats:
        """What the later census finds beyond the survivors (migrants, errors) came evenly."""
        since = np.maximum(before, self.cohorts.born)
        weight = np.clip(ratio(time - since, after - since), 0, 1)
        sizes = self._forward(before, time) + weight * (
            self._counted(after) - self._forward(before, after)
        )
        if set(range(int(before), int(time) + 1)) <= set(self.births):
            return sizes
        return np.where(self.cohorts.edges[1:] > before, self._backward(after, time), sizes)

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
    deaths = deaths.closed_at(85)
    edges = deaths.edges
    keep = (edges % 5 == 0) | (edges == 1) | (edges == edges[-1])
    return deaths.regroup(edges[keep]) if keep.sum() > 10 else deaths


def _matched(rates: Floats, deaths: AgeCounts, alive: Floats) -> Floats:
    """The rates, scaled within each group to give its deaths."""
    end = deaths.edges[-1]
    expected = np.add.reduceat((rates * alive)[:end], deaths.starts)
    scale = np.repeat(ratio(deaths.values, expected, 1), np.diff(deaths.edges))
    return np.append(rates[:end] * scale, rates[end:])


def _smoothed(rates: Floats, deaths: AgeCounts, alive: Floats, sex: str) -> Floats:
    end, alive = deaths.edges[-1], np.maximum(alive, 1e-12)
    return np.append((ungroup_deaths(deaths, alive, sex) / alive)[:end], rates[end:])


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
        date: ungroup_population(
            census, deaths[min(years, key=lambda year: abs(year + 0.5 - date))]
        )
        for date, census in censuses.items()
    }
    cohorts = Cohorts(range(int(min(years[0], *censuses)), int(max(years[-1], *censuses)) + 1))
    to_all_years = np.array(
        [np.interp(cohorts.years, years, unit) for unit in np.eye(len(years))]
    ).T
    closest = [min(censuses, key=lambda date: abs(year + 0.5 - date)) for year in years]
    alive = np.array([counted[date] for date in closest])
    rates = np.array(
        [rough_rates(dead, censuses[date]) for dead, date in zip(grouped, closest, strict=True)]
    )
    for number in range(_MAX_PASSES):
        previous = rates.copy()
        for row, dead in enumerate(grouped):
            if 0 < number <= _SMOOTHING_PASSES:
                rates[row] = _smoothed(rates[row], dead, alive[row], sex)
            rates[row] = _matched(rates[row], dead, alive[row])
        dying, rates = rates * alive, np.minimum(rates, 1)
        if number > _SMOOTHING_PASSES and np.abs(rates - previous).max() < _TOLERANCE:
            break
        projection = _Projection(
            cohorts,
            counted,
            births,
            Toll(cohorts, to_all_years @ rates),
            Toll(cohorts, to_all_years @ dying / MONTHS),
        )
        alive = np.array([projection.at(year + 0.5) for year in years])
    return dict(zip(years, alive, strict=True))
