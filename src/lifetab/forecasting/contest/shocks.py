"""Years that break the trend, and would bend a forecast fitted through them."""

from collections.abc import Collection

import numpy as np

from lifetab.forecasting.surface import Surface

_NEIGHBOURS = 8
_LONGEST_SHOCK = 4
PANDEMIC = range(2020, 2023)


def shock_years(surface: Surface, suspected: Collection[int] = ()) -> list[int]:
    """Where e0 falls well below a robust line through the ordinary years before.

    A smaller fall is enough in a `suspected` year. The first years are judged by later ones.
    """
    years, e0 = surface.years, surface.expectancy(surface.log_rates)
    scatter = 1.4826 * np.median(np.abs(np.diff(e0) - np.median(np.diff(e0))))
    noise = 16 / np.sqrt(max(surface.deaths.sum(axis=0).min(), 1))
    shocks: list[int] = []
    for place, year in enumerate(years):
        recent = [
            other
            for other in range(place)
            if years[other] not in shocks or years[other] < year - _LONGEST_SHOCK
        ]
        near = np.array(
            recent[-_NEIGHBOURS:]
            if len(recent) >= 3
            else [other for other in range(min(6, len(years))) if other != place]
        )
        first, second = np.triu_indices(len(near), 1)
        slope = np.median(
            (e0[near][second] - e0[near][first]) / (years[near][second] - years[near][first])
        )
        expected = np.median(e0[near] + np.clip(slope, -0.2, 0.4) * (year - years[near]))
        usual = max(scatter, noise)
        least = max(0.3, 2 * usual) if year in suspected else max(0.8, 4 * usual)
        # A slow slide is a change of trend, not a shock.
        sudden = (
            place == 0
            or year in suspected
            or year - 1 in shocks
            or e0[place - 1] - e0[place] > least / 2
        )
        if sudden and expected - e0[place] > least:
            shocks.append(int(year))
    return shocks
