"""Forecasts that no population would follow. A run and Python warn of the same ones."""

import numpy as np

from lifetab.arrays import Floats, Ints
from lifetab.forecasting.contest.disqualification import why_implausible
from lifetab.forecasting.ensemble.panel import WHOLE_LIFE
from lifetab.forecasting.fit import Fit
from lifetab.phrases import say

# Our judgement of the incredible, by the age at which life expectancy is taken. The longest-lived
# population, Japan's women, has about 87 and 25.
_MOST_EXPECTANCY = {0: 100, 65: 38}
FARTHEST_FALL = 10  # years of e0 below the observed years' mean
AGES_LOOKED_AT = tuple(_MOST_EXPECTANCY)


def why_too_long_lived(age: int, expectancy: Floats, years: Ints) -> str | None:
    """`expectancy` is at `age`, in each of the `years`."""
    beyond = expectancy > _MOST_EXPECTANCY[age]
    if not beyond.any():
        return None
    return say(
        "forecast_runs_away.reason",
        "e{age} passes {limit} in {year}, and reaches {highest:.0f}",
        age=age,
        limit=_MOST_EXPECTANCY[age],
        year=years[beyond].min(),
        highest=expectancy.max(),
    )


def why_it_runs_away(fit: Fit, log_rates: Floats, years: Ints) -> str | None:
    """Of one model's forecast: any reason for which a run would disqualify it, or warn of it."""
    with np.errstate(all="ignore"):
        reason = why_implausible(fit, log_rates)
    surface = fit.surface
    # Without the old ages, the last rate stands for all of them, and life seems far too long.
    if reason or surface.ages[-1] < WHOLE_LIFE:
        return reason
    for age in AGES_LOOKED_AT:
        if age in surface.ages:
            older = surface.at_ages(age, surface.ages[-1])
            reason = why_too_long_lived(
                age, older.expectancy(log_rates[surface.ages >= age]), years
            )
            if reason:
                return reason
    usual, lowest = (
        surface.expectancy(surface.log_rates).mean(),
        surface.expectancy(log_rates).min(),
    )
    if lowest < usual - FARTHEST_FALL:
        return f"life expectancy falls to {lowest:.0f}, from about {usual:.0f}"
    return None
