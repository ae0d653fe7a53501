"""Monthly birth cohorts on the Lexis diagram.

Time is in reporting years: year Y is [Y, Y + 1). Cohorts a month wide let a census taken
on any day line up with any mid-year after a single interpolation.
"""

from collections.abc import Mapping

import numpy as np

from lifetab.ages import END, SINGLE_EDGES
from lifetab.arrays import Floats

MONTHS = 12
# Infants die early. Our own round figures: 60% of the first year's deaths come within a week
# of birth, and 85% within three months.
_INFANT_AGES, _INFANT_SHARES = [0, 0.02, 0.25], [0, 0.6, 0.85]
_AGES = np.append(_INFANT_AGES, SINGLE_EDGES[1:])


class Cohorts:
    """Everyone alive at some time in the given years, oldest cohort first.

    `edges` are the moments between which each cohort was born, and `born` their middles.
    """

    def __init__(self, years: range) -> None:
        self.years = years
        earliest_birth = years[0] - END - 0.5
        count = (END + len(years) + 1) * MONTHS
        self.edges = earliest_birth + np.arange(count + 1) / MONTHS
        self.born = (self.edges[:-1] + self.edges[1:]) / 2

    def counted(self, time: float, by_age: Floats) -> Floats:
        """The size of each cohort in a count by single age."""
        below = np.append(0, np.cumsum(by_age))
        return -np.diff(np.interp(time - self.edges, SINGLE_EDGES, below))

    def births(self, by_year: Mapping[int, float], after: float) -> Floats:
        """Births since a moment. Years not in `by_year` are interpolated."""
        years = np.arange(int(after), self.years[-1] + 3)
        known = sorted(by_year)
        yearly = np.interp(years[:-1], known, [by_year[year] for year in known])
        born_before = np.append(0, np.cumsum(yearly))
        return np.diff(np.interp(np.maximum(self.edges, after), years, born_before))

    def by_age(self, sizes: Floats, mid_year: float) -> Floats:
        """The reverse of `counted`: the cohorts' sizes, added up by single age."""
        stop = round((mid_year - self.edges[0]) * MONTHS)
        return sizes[stop - END * MONTHS : stop].reshape(END, MONTHS).sum(axis=1)[::-1]


class SumAlongCohorts:
    """A quantity given by year and age, such as the hazard, summed along each cohort's life."""

    def __init__(self, cohorts: Cohorts, by_year_and_age: Floats) -> None:
        self._cohorts = cohorts
        # For each year, the sum from birth to each of `_AGES`.
        self._up_to_age = np.hstack(
            [by_year_and_age[:, :1] * _INFANT_SHARES, np.cumsum(by_year_and_age, axis=1)]
        )
        self._at_new_year: list[Floats] = [np.zeros(len(cohorts.born))]
        for row, year in enumerate(cohorts.years):
            self._at_new_year.append(self._up_to(year + 1, row))

    def _up_to(self, time: float, row: int) -> Floats:
        """Each cohort's sum from the start of the first year to a time in the year of `row`."""
        age_now = time - self._cohorts.born
        age_at_new_year = self._cohorts.years[row] - self._cohorts.born
        now = np.interp(age_now, _AGES, self._up_to_age[row])
        then = np.interp(age_at_new_year, _AGES, self._up_to_age[row])
        return self._at_new_year[row] + now - then

    def between(self, start: float, stop: float) -> Floats:
        first_year = self._cohorts.years[0]
        at_start = self._up_to(start, int(start) - first_year)
        at_stop = self._up_to(stop, int(stop) - first_year)
        return at_stop - at_start
