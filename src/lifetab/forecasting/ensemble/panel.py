"""The ensemble's members: one panel of models for the age pattern, another for the level.

Averaging log rates gives the best age pattern but too little gain in life expectancy, so
each year's pattern is shifted to a life expectancy halfway between a straight line in e0
and the median of the second panel.

The converging ensemble takes its first years from this forecast. With `forecast.method: straight`
it is published as it stands, with the paths that are simulated here.

The form and the constants are our own, and no publication's. The form was chosen by
benchmarks/backtest.py on Norway and France.
"""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lifetab.arrays import Floats, Ints
from lifetab.forecasting.candidates.apc import APC
from lifetab.forecasting.candidates.cbd import CBD
from lifetab.forecasting.candidates.hyndman_ullah import HyndmanUllah
from lifetab.forecasting.candidates.lee_carter import LeeCarter
from lifetab.forecasting.candidates.li_lee import LiLee
from lifetab.forecasting.fit import Fit, FitFailed, Random
from lifetab.forecasting.models.likelihood import LikelihoodFit
from lifetab.forecasting.models.smoothing import smooth_over_age
from lifetab.forecasting.models.time_series import walk
from lifetab.forecasting.models.trend import Trend, smooth_trend
from lifetab.forecasting.surface import Surface
from lifetab.phrases import say

REPLICATES = 12  # bootstrap refits; each costs a whole fit, and they give only a covariance
YEARS_USED = 20  # the longest window in the backtest
# Every cell gets this many deaths more, at the rate of the smooth trend. It leaves a large
# population as it is, and keeps the other members from chasing a small one's noise.
_PRIOR_DEATHS = 2.0
# The yearly shock to e0 is estimated with a prior: its standard deviation in years of life,
# and the number of years of data that it is worth.
USUAL_SHOCK = 0.15
_PRIOR_YEARS = 3
# The share of a shock's variance that lasts. The rest, such as a hard winter's, is gone in a year.
LASTING_SHARE = 0.6
# Years of e0 gained in a year: what is usual among countries, and how much they differ.
_USUAL_GAIN = 0.2
_SPREAD_OF_GAINS = 0.1
# The usual gain is that of a whole life, so it applies only to data from birth to this age or more.
WHOLE_LIFE = 80
# Looser than the defaults, for speed: in log-likelihood, and in years of e0 for a simulated path.
_MEMBER_TOLERANCE = 1e-3
_PATH_TOLERANCE = 5e-3
_NUDGE = 1e-4  # to ln m, to measure its effect on e0


class _Panels(NamedTuple):
    """The members' forecasts."""

    patterns: Floats  # ln m by (member, age, year)
    model_e0: Floats  # by (member, year)
    straight_e0: Floats  # by year, on a straight line through the first and the last observed


class PastOfE0(NamedTuple):
    by_year: Floats
    yearly_gain: float
    shock_variance: float  # of one year's change about that gain


class Shock(NamedTuple):
    variance: float  # in years of e0, squared
    freedom: float  # the degrees of freedom of that estimate


def _steadied(surface: Surface, trend: Trend) -> Surface:
    """The surface with a few deaths more in each cell, at the rate of this trend."""
    rates = np.exp(trend.level + trend.slope * (surface.years - surface.years[-1]))
    deaths = np.where(surface.exposure > 0, surface.deaths, 0)
    return replace(
        surface, deaths=deaths + _PRIOR_DEATHS, exposure=surface.exposure + _PRIOR_DEATHS / rates
    )


def draws_like(departures: Floats, paths: int, rng: Random) -> Floats:
    """Normal draws with the covariance of a few departures, along the first axis."""
    weights = rng.standard_normal((paths, len(departures)))
    return np.tensordot(weights, departures, 1) / np.sqrt(len(departures))


class Panel(Fit):
    def __init__(self, surface: Surface) -> None:
        surface = surface.during(slice(-YEARS_USED, None))
        self.surface = surface
        trend = smooth_trend(surface)
        if not trend.converged:
            self.doubt = say("unfit.trend", "its trend did not converge")
        self.level, self.slope = trend.level, trend.slope
        self.steady = _steadied(surface, trend)
        self.lee_carter: Fit  # in Li and Lee's form if there is a group
        if surface.group is None:
            self.lee_carter = LeeCarter(self.steady)
        else:
            group_trend = smooth_trend(surface.group)
            if not group_trend.converged:
                self.doubt = say("unfit.trend_of_group", "the trend of its group did not converge")
            group = _steadied(surface.group, group_trend)
            self.steady = replace(self.steady, group=group)
            self.lee_carter = LiLee(self.steady)
        self.apc = LikelihoodFit(self.steady, APC, tolerance=_MEMBER_TOLERANCE)
        self.cbd = LikelihoodFit(self.steady, CBD, tolerance=_MEMBER_TOLERANCE)
        self.parameters = self.lee_carter.parameters + self.apc.parameters + self.cbd.parameters

    def _trend(self, years_ahead: Ints) -> Floats:
        return self.level + self.slope * years_ahead

    @cached_property
    def log_rates(self) -> Floats:
        trend = self._trend(self.surface.years - self.surface.years[-1])
        mean = (2 * trend + self.lee_carter.log_rates + self.apc.log_rates) / 4
        pattern = smooth_over_age(self.surface.ages, mean)
        return self.surface.levelled(pattern, self.past.by_year)

    def _panels(self, horizon: int) -> _Panels:
        trend = self._trend(np.arange(1, horizon + 1))
        # The trend counts twice.
        for_pattern = [trend, trend, self.lee_carter.project(horizon), self.apc.project(horizon)]
        for_level = [
            trend,
            self.apc.project(horizon, "observed"),
            self.cbd.project(horizon, "observed"),
        ]
        return _Panels(
            patterns=smooth_over_age(self.surface.ages, np.array(for_pattern)),
            model_e0=self.surface.expectancy(np.array(for_level)),
            straight_e0=walk(self.past.by_year[None], self.surface.years, horizon)[0, 0],
        )

    @cached_property
    def past(self) -> PastOfE0:
        gaps = np.diff(self.surface.years)
        e0 = self.surface.expectancy(self.steady.log_rates)
        gain = (e0[-1] - e0[0]) / gaps.sum()
        shocks = np.diff(e0) - gaps * gain
        return PastOfE0(e0, gain, shock_variance=(shocks**2 / gaps).sum() / (len(gaps) - 1))

    def _shrinkage_of_gain(self) -> float:
        """What to add to the yearly gain in e0: the less sure it is, the nearer to the usual."""
        if self.surface.ages[0] > 0 or self.surface.ages[-1] < WHOLE_LIFE:
            return 0.0
        gain_variance = LASTING_SHARE * self.past.shock_variance / np.ptp(self.surface.years)
        to_usual = _USUAL_GAIN - self.past.yearly_gain
        return to_usual * gain_variance / (gain_variance + _SPREAD_OF_GAINS**2)

    def _central(self, panels: _Panels) -> Floats:
        halfway = (np.median(panels.model_e0, axis=0) + panels.straight_e0) / 2
        steps = np.arange(1, len(halfway) + 1)
        e0 = halfway + self._shrinkage_of_gain() * steps
        return self.surface.levelled(panels.patterns.mean(axis=0), e0)

    def poisson_variance_of_e0(self) -> float:
        """In the last year, by the delta method."""
        # Each column is the last year's rates, with one age nudged.
        nudged = self.steady.log_rates[:, -1:] + _NUDGE * np.eye(len(self.surface.ages))
        slopes = (self.surface.expectancy(nudged) - self.past.by_year[-1]) / _NUDGE
        log_rate_variances = self.surface.deaths[:, -1] / self.steady.deaths[:, -1] ** 2
        return slopes**2 @ log_rate_variances

    def yearly_shock(self) -> Shock:
        """What moves e0 from one year to the next, with the Poisson noise taken out."""
        gaps = np.diff(self.surface.years)
        # A change from one year to the next has the noise of both.
        noise = 2 * self.poisson_variance_of_e0()
        measured = max(self.past.shock_variance - noise, 0)
        # Years of data count for less the more of their scatter is noise.
        years_worth = (len(gaps) - 1) * (USUAL_SHOCK**2 / (USUAL_SHOCK**2 + noise)) ** 2
        freedom = years_worth + _PRIOR_YEARS
        return Shock((years_worth * measured + _PRIOR_YEARS * USUAL_SHOCK**2) / freedom, freedom)

    def _shocks_to_e0(self, horizon: int, paths: int, rng: Random) -> Floats:
        """A random walk in life expectancy."""
        gaps = np.diff(self.surface.years)
        variance, freedom = self.yearly_shock()
        # Each path's first draw is for the past: the error of the drift, and the passing shock
        # in the last observed year.
        lasting_draws, passing_draws = rng.standard_normal((2, paths, horizon + 1))
        steps = np.arange(1, horizon + 1)
        drift_error = lasting_draws[:, :1] * steps / np.sqrt(gaps.sum())
        lasting = np.cumsum(lasting_draws[:, 1:], axis=1) + drift_error
        passing = (passing_draws[:, 1:] - passing_draws[:, :1]) / np.sqrt(2)
        wander = np.sqrt(LASTING_SHARE) * lasting + np.sqrt(1 - LASTING_SHARE) * passing
        # The variance is itself an estimate, which makes the paths Student's t.
        return wander * np.sqrt(variance * freedom / rng.chisquare(freedom, (paths, 1)))

    def _bootstrap_forecasts(self, horizon: int, rng: Random) -> list[Floats]:
        forecasts = []
        for _ in range(REPLICATES):
            try:
                replicate = Panel(self.surface.resampled(rng))
                if replicate.doubt is None:
                    forecasts.append(replicate.project(horizon))
            except FitFailed:
                continue
        return forecasts

    def from_fitted(self, horizon: int, paths: int, rng: Random | None) -> Floats:
        panels = self._panels(horizon)
        central = self._central(panels)
        if rng is None:
            return central[None]

        # The age pattern takes Hyndman-Ullah's shocks, and its own panel's disagreement.
        curves = HyndmanUllah(self.steady, components=3)
        shocks = curves.simulate(horizon, paths, rng) - curves.project(horizon)
        disagreement = panels.patterns - panels.patterns.mean(axis=0)
        log_rates: Floats = central + shocks + draws_like(disagreement, paths, rng)

        # The level takes shocks of its own, and the other panel's disagreement.
        e0 = self.surface.expectancy(central)
        disagreement = np.vstack([panels.model_e0, panels.straight_e0]) - e0
        path_e0 = e0 + self._shocks_to_e0(horizon, paths, rng)
        path_e0 = path_e0 + draws_like(disagreement, paths, rng)
        # The heavy tail of a tiny population must not reach a life expectancy of zero.
        path_e0 = np.maximum(path_e0, e0 / 2)
        log_rates = self.surface.levelled(log_rates, path_e0, tolerance=_PATH_TOLERANCE)

        refits = self._bootstrap_forecasts(horizon, rng)
        if refits:
            log_rates = log_rates + draws_like(np.array(refits) - central, paths, rng)
        return log_rates
