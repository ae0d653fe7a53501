"""The published forecast: one panel of models for the age pattern, another for the level.

Averaging log rates gives the best age pattern but too little gain in life expectancy, so
each year's pattern is shifted to a life expectancy halfway between a straight line in e0
and the median of the second panel.
"""

from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np

from lifetab.arrays import Floats
from lifetab.forecasting.declarations import APC, CBD
from lifetab.forecasting.fit import Fit, FitFailed, Random
from lifetab.forecasting.models.likelihood import LikelihoodFit
from lifetab.forecasting.models.log_models import HyndmanUllah, LeeCarter, LiLee
from lifetab.forecasting.models.smoothing import smooth_over_age
from lifetab.forecasting.models.time_series import walk
from lifetab.forecasting.models.trend import smooth_trend
from lifetab.forecasting.surface import Surface

REPLICATES = 12
_YEARS_USED = 20
# Every cell gets this many deaths more, at the rate of the smooth trend. It leaves a large
# population as it is, and keeps the other members from chasing a small one's noise.
_PRIOR_DEATHS = 2.0
# The yearly shock to e0 is estimated with a prior worth this many years of data.
_PRIOR_SHOCK, _PRIOR_YEARS = 0.15, 3
# The rest of a shock, such as a hard winter's, is gone by the next year.
_LASTING_SHARE = 0.6
# Years of e0 gained in a year: what is usual among countries, and how much they differ.
_USUAL_GAIN, _SPREAD_OF_GAINS = 0.2, 0.1


def _steadied(surface: Surface, level: Floats, slope: Floats) -> Surface:
    trend = np.exp(level + slope * (surface.years - surface.years[-1]))
    deaths = np.where(surface.exposure > 0, surface.deaths, 0)
    return replace(
        surface, deaths=deaths + _PRIOR_DEATHS, exposure=surface.exposure + _PRIOR_DEATHS / trend
    )


def draws_like(departures: Floats, paths: int, rng: Random) -> Floats:
    """Normal draws with the covariance of a few departures, along the first axis."""
    return np.tensordot(rng.standard_normal((paths, len(departures))), departures, 1) / np.sqrt(
        len(departures)
    )


class Ensemble(Fit):
    def __init__(self, surface: Surface) -> None:
        self.surface = surface = surface.during(slice(-_YEARS_USED, None))
        self.level, self.slope = smooth_trend(surface)
        steady = _steadied(surface, self.level, self.slope)
        if surface.group is not None:
            steady = replace(steady, group=_steadied(surface.group, *smooth_trend(surface.group)))
        self.steady = steady
        self.common: Fit = LeeCarter(steady) if surface.group is None else LiLee(steady)
        self.cohort, self.logistic = (
            LikelihoodFit(steady, model, tolerance=1e-3) for model in (APC, CBD)
        )
        self.parameters = self.common.parameters + self.cohort.parameters + self.logistic.parameters

    def _trend(self, years_ahead: np.ndarray) -> Floats:
        return self.level + self.slope * years_ahead

    @cached_property
    def log_rates(self) -> Floats:
        trend = self._trend(self.surface.years - self.surface.years[-1])
        pattern = smooth_over_age(
            self.surface.ages, (2 * trend + self.common.log_rates + self.cohort.log_rates) / 4
        )
        return self.surface.levelled(pattern, self.surface.expectancy(self.steady.log_rates))

    def _panels(self, horizon: int) -> tuple[Floats, Floats]:
        """The members' log rates, and life expectancies, of which the straight line's is last."""
        trend = self._trend(np.arange(1, horizon + 1))
        expectancy = self.surface.expectancy
        patterns = np.array(
            [trend, trend, self.common.project(horizon), self.cohort.project(horizon)]
        )
        levels = expectancy(
            np.array(
                [trend, *(fit.project(horizon, "observed") for fit in (self.cohort, self.logistic))]
            )
        )
        straight = walk(expectancy(self.steady.log_rates)[None], self.surface.years, horizon)[0]
        return smooth_over_age(self.surface.ages, patterns), np.vstack([levels, straight])

    @cached_property
    def _history(self) -> tuple[Floats, float, float]:
        """Life expectancy by year, its yearly gain, and the variance of a year's shock."""
        gaps = np.diff(self.surface.years)
        e0 = self.surface.expectancy(self.steady.log_rates)
        gain = (e0[-1] - e0[0]) / gaps.sum()
        return e0, gain, ((np.diff(e0) - gaps * gain) ** 2 / gaps).sum() / (len(gaps) - 1)

    @property
    def _pull(self) -> float:
        """What to add to the yearly gain in e0: the less sure it is, the nearer to the usual."""
        _, gain, variance = self._history
        doubt = _LASTING_SHARE * variance / np.ptp(self.surface.years)
        from_birth = self.surface.ages[0] == 0 and self.surface.ages[-1] >= 80
        return from_birth * (_USUAL_GAIN - gain) * doubt / (doubt + _SPREAD_OF_GAINS**2)

    def _central(self, horizon: int) -> Floats:
        patterns, levels = self._panels(horizon)
        e0 = (np.median(levels[:-1], axis=0) + levels[-1]) / 2 + self._pull * np.arange(
            1, horizon + 1
        )
        return self.surface.levelled(patterns.mean(axis=0), e0)

    def _shocks_to_e0(self, horizon: int, paths: int, rng: Random) -> Floats:
        """A random walk in life expectancy, with the Poisson noise taken out of its variance."""
        years = self.surface.years
        log_rates = self.steady.log_rates
        expectancy = self.surface.expectancy
        gaps, (e0, _, observed) = np.diff(years), self._history
        nudged = log_rates[:, -1:] + 1e-4 * np.eye(len(log_rates))
        noise = ((expectancy(nudged) - e0[-1]) / 1e-4) ** 2 @ (
            self.surface.deaths[:, -1] / self.steady.deaths[:, -1] ** 2
        )
        # Years of data count for less the more of their scatter is noise.
        worth = (len(gaps) - 1) * (_PRIOR_SHOCK**2 / (_PRIOR_SHOCK**2 + 2 * noise)) ** 2
        freedom = worth + _PRIOR_YEARS
        variance = (worth * max(observed - 2 * noise, 0) + _PRIOR_YEARS * _PRIOR_SHOCK**2) / freedom
        draws = rng.standard_normal((2, paths, horizon + 1))
        steps = np.arange(1, horizon + 1)
        lasting = np.cumsum(draws[0, :, 1:], axis=1) + draws[0, :, :1] * steps / np.sqrt(gaps.sum())
        passing = (draws[1, :, 1:] - draws[1, :, :1]) / np.sqrt(2)
        wander = np.sqrt(_LASTING_SHARE) * lasting + np.sqrt(1 - _LASTING_SHARE) * passing
        return wander * np.sqrt(variance * freedom / rng.chisquare(freedom, (paths, 1)))

    def _ahead(self, horizon: int, paths: int, rng: Random | None) -> Floats:
        central = self._central(horizon)
        if rng is None:
            return central[None]
        patterns, levels = self._panels(horizon)
        e0 = self.surface.expectancy(central)
        curves = HyndmanUllah(self.steady, components=3)
        shocks = curves.simulate(horizon, paths, rng) - curves.project(horizon)
        rates: Floats = central + shocks + draws_like(patterns - patterns.mean(axis=0), paths, rng)
        target = e0 + self._shocks_to_e0(horizon, paths, rng) + draws_like(levels - e0, paths, rng)
        refits = []
        for _ in range(REPLICATES):
            with suppress(FitFailed):
                refits.append(Ensemble(self.surface.resampled(rng)).project(horizon) - central)
        rates = self.surface.levelled(rates, np.maximum(target, e0 / 2), tolerance=5e-3)
        return rates + draws_like(np.array(refits), paths, rng) if refits else rates
