"""Years that break the trend, and would bend a forecast fitted through them."""

from collections.abc import Collection

import numpy as np

from lifetab.arrays import Floats, Ints
from lifetab.forecasting.models.time_series import robust_deviation
from lifetab.forecasting.surface import Surface

# All that follow are our own judgement. They decide only a warning, never a figure.
# A year is judged by a line through the ordinary years before it. If those are too few, it is
# judged by the first years of the data.
_MOST_NEIGHBOURS = 8
_FEWEST_NEIGHBOURS = 3
_FIRST_YEARS = 6
# After this many years a shock counts as ordinary again: it has become the new level.
_LONGEST_SHOCK = 4
# The line's slope is kept within these, in years of e0 a year.
_LOWEST_GAIN = -0.2
_HIGHEST_GAIN = 0.4
# Roughly the standard deviation of age at death. Over the root of the deaths, it is e0's noise.
_SPREAD_OF_LIFETIMES = 16
# A shock is a fall of more than so many years of e0, and more than so many of its usual changes.
_FALL_IN_YEARS = 0.8
_FALL_IN_DEVIATIONS = 4
_SUSPECTED_FALL_IN_YEARS = 0.3
_SUSPECTED_FALL_IN_DEVIATIONS = 2


def shock_years(surface: Surface, suspected: Collection[int] = ()) -> list[int]:
    """Where e0 falls well below a robust line through the ordinary years before.

    A smaller fall is enough in a `suspected` year. The first years are judged by later ones.
    """
    years = surface.years
    e0 = surface.expectancy(surface.log_rates)
    fewest_deaths = max(surface.deaths.sum(axis=0).min(), 1)
    noise = _SPREAD_OF_LIFETIMES / np.sqrt(fewest_deaths)
    deviation = max(robust_deviation(np.diff(e0)), noise)
    shocks: list[int] = []
    for place, year in enumerate(years):
        if year in suspected:
            least_fall = max(_SUSPECTED_FALL_IN_YEARS, _SUSPECTED_FALL_IN_DEVIATIONS * deviation)
        else:
            least_fall = max(_FALL_IN_YEARS, _FALL_IN_DEVIATIONS * deviation)
        near = _neighbours(years, place, shocks)
        fall = _robust_line_at(year, years[near], e0[near]) - e0[place]
        # A slow slide is a change of trend, not a shock.
        sudden = (
            place == 0
            or year in suspected
            or year - 1 in shocks
            or e0[place - 1] - e0[place] > least_fall / 2
        )
        if sudden and fall > least_fall:
            shocks.append(int(year))
    return shocks


def _neighbours(years: Ints, place: int, shocks: list[int]) -> list[int]:
    """The places of the years by which the one at `place` is judged."""
    ordinary = [
        other
        for other in range(place)
        if years[other] not in shocks or years[other] < years[place] - _LONGEST_SHOCK
    ]
    if len(ordinary) >= _FEWEST_NEIGHBOURS:
        return ordinary[-_MOST_NEIGHBOURS:]
    return [other for other in range(min(_FIRST_YEARS, len(years))) if other != place]


def _robust_line_at(year: int, years: Ints, e0: Floats) -> float:
    """Theil and Sen's line: its slope is the median of the slopes between all pairs of years."""
    first, second = np.triu_indices(len(years), 1)
    slope = np.median((e0[second] - e0[first]) / (years[second] - years[first]))
    return float(np.median(e0 + np.clip(slope, _LOWEST_GAIN, _HIGHEST_GAIN) * (year - years)))
