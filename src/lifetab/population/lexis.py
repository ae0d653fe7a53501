"""Monthly birth cohorts on the Lexis diagram.

Time is in reporting years: year Y is [Y, Y + 1). Cohorts a month wide let a census taken
on any day line up with any mid-year after a single interpolation.
"""

from collections.abc import Mapping

import numpy as np

from lifetab.ages import END, SINGLE_EDGES
from lifetab.arrays import Floats

MONTHS = 12
# Infants die early: the share of the first year's toll that is taken by these ages.
_INFANT_AGES, _INFANT_SHARES = [0, 0.02, 0.25], [0, 0.6, 0.85]
_AGES = np.append(_INFANT_AGES, SINGLE_EDGES[1:])


class Cohorts:
    """Everyone alive at some time in the given years, oldest cohort first."""

    def __init__(self, years: range) -> None:
        self.years = years
        self.edges = years[0] - END - 0.5 + np.arange((END + len(years) + 1) * MONTHS + 1) / MONTHS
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
        return np.diff(
            np.interp(np.maximum(self.edges, after), years, np.append(0, np.cumsum(yearly)))
        )

    def by_age(self, sizes: Floats, mid_year: float) -> Floats:
        stop = round((mid_year - self.edges[0]) * MONTHS)
        return sizes[stop - END * MONTHS : stop].reshape(END, MONTHS).sum(axis=1)[::-1]


class Toll:
    """Something given by year and age, such as the hazard, summed along each cohort's life."""

    def __init__(self, cohorts: Cohorts, by_year_and_age: Floats) -> None:
        self._cohorts = cohorts
        self._by_age = np.hstack(
            [by_year_and_age[:, :1] * _INFANT_SHARES, np.cumsum(by_year_and_age, axis=1)]
        )
        self._at_new_year: list[Floats] = [np.zeros(len(cohorts.born))]
        for row, year in enumerate(cohorts.years):
            self._at_new_year.append(self._in_year(row, year + 1))

    def _in_year(self, row: int, time: float) -> Floats:
        now, then = (
            np.interp(moment - self._cohorts.born, _AGES, self._by_age[row])
            for moment in (time, self._cohorts.years[row])
        )
        return self._at_new_year[row] + now - then

    def between(self, start: float, stop: float) -> Floats:
        first, last = (
            self._in_year(int(time) - self._cohorts.years[0], time) for time in (start, stop)
        )
        return last - first
