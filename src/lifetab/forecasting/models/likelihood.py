"""Fitting and forecasting a declared likelihood model."""

from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy.special import gammaln, xlogy

from lifetab.arrays import Floats, Ints, expit, ratio
from lifetab.forecasting.declarations import LikelihoodModel
from lifetab.forecasting.fit import Fit, FitFailed, Random, poisson_loglik
from lifetab.forecasting.models.engine import Problem, Terms, maximise
from lifetab.forecasting.models.log_models import principal_components
from lifetab.forecasting.models.time_series import Autoregression, fit_autoregression, walk
from lifetab.forecasting.surface import Surface

# A period or cohort term that moves ln m by more than this is being cancelled by the other.
_LARGEST_TERM = 30


def _rate_of(qx: Floats) -> Floats:
    return np.log(np.maximum(qx, 1e-300) / (1 - np.minimum(qx, 1) / 2))


class LikelihoodFit(Fit):
    def __init__(
        self,
        surface: Surface,
        model: LikelihoodModel,
        tolerance: float = 1e-6,
        iterations: int = 300,
    ) -> None:
        self.surface, self.model = surface, model
        born = surface.years - surface.ages[:, None]
        clip = 0 if model.cohort is None else model.clip
        self.cohorts: Ints = np.arange(born.min() + clip, born.max() - clip + 1)
        if len(self.cohorts) < 5 and model.cohort is not None:
            raise FitFailed("there are too few cohorts")
        self.used = (surface.exposure > 0) & (born >= self.cohorts[0]) & (born <= self.cohorts[-1])
        deaths, logit = surface.deaths * self.used, model.link == "logit"
        # One more place in g on either side takes the cells of the clipped cohorts.
        places = np.clip(born - self.cohorts[0] + 1, 0, len(self.cohorts) + 1)
        functions = [*model.period, *([] if model.cohort is None else [model.cohort])]
        self.problem = Problem(
            deaths=deaths,
            exposure=(
                np.maximum(surface.exposure * self.used + deaths / 2, deaths)
                if logit
                else surface.exposure * self.used
            ),
            logit=logit,
            cohort_of=None if model.cohort is None else places,
            age_level=model.age_level,
            free=[place for place, function in enumerate(functions) if isinstance(function, str)],
        )
        ages = surface.ages.astype(float)
        b = np.column_stack(
            [np.ones_like(ages) if isinstance(f, str) else f(ages) for f in functions]
        )
        terms, converged = maximise(self.problem, self._start(b, iterations), tolerance, iterations)
        self.terms = terms if model.cohort is None else self._identified(terms)
        self.parameters = self._count_parameters()
        if not converged:
            self.doubt = "it did not converge"
        elif (
            model.cohort is not None
            and self.problem.free
            and np.abs(self.terms.b[:, -1]).max() * np.ptp(self.terms.g) > _LARGEST_TERM
        ):
            self.doubt = "its period and cohort terms have grown huge in opposite directions"

    def _start(self, b: Floats, iterations: int) -> Terms:
        """Least squares on ln m. A free age term of the cohorts starts from the fit without it."""
        problem = self.problem
        periods = len(self.model.period)
        rest = self.surface.log_rates
        a = rest.mean(axis=1) * problem.age_level
        rest, k = rest - a[:, None], np.zeros((periods, rest.shape[1]))
        free = [place for place in problem.free if place < periods]
        if fixed := [place for place in range(periods) if place not in free]:
            root = np.sqrt(self.surface.deaths.mean(axis=1, keepdims=True) + 1)
            k[fixed] = np.linalg.lstsq(b[:, fixed] * root, rest * root)[0]
            rest = rest - b[:, fixed] @ k[fixed]
        if free:
            b[:, free], k[free] = principal_components(rest, len(free))
        if problem.cohort_of is None:
            return Terms(a, b, k, np.empty(0))
        terms = Terms(a, b, k, np.zeros(len(self.cohorts) + 2))
        if len(problem.free) > len(free):
            terms, _ = maximise(replace(problem, free=free), terms, 1e-2, min(iterations, 60))
        return terms

    def _identified(self, terms: Terms) -> Terms:
        """Moves the polynomial trend of g into the other terms, which changes no rate."""
        periods = len(terms.k)
        born = self.surface.years - self.surface.ages[:, None]
        seen = np.isin(self.cohorts, born[self.used])
        g = np.interp(self.cohorts, self.cohorts[seen], terms.g[1:-1][seen])
        trend = np.polynomial.Polynomial.fit(self.cohorts[seen], g[seen], self.model.cohort_trend)
        moved = terms.b[:, -1:] * trend(born)
        a = moved.mean(axis=1) * self.model.age_level
        k = np.linalg.lstsq(terms.b[:, :periods], moved - a[:, None])[0]
        if not np.allclose(a[:, None] + terms.b[:, :periods] @ k, moved, atol=1e-6):
            raise FitFailed(
                f"its other terms cannot absorb a cohort trend of degree {self.model.cohort_trend}"
            )
        return Terms(terms.a + a, terms.b, terms.k + k, g - trend(self.cohorts))

    def _count_parameters(self) -> int:
        (periods, years) = self.terms.k.shape
        ages = len(self.surface.ages)
        model = self.model
        count = (
            periods * years
            + model.age_level * (ages - periods)
            + len(self.problem.free) * (ages - 1)
        )
        return count + (model.cohort is not None) * (len(self.cohorts) - model.cohort_trend - 1)

    @cached_property
    def _cohort_process(self) -> Autoregression:
        if self.model.cohort_process == "ar2":
            return fit_autoregression(self.terms.g, 2, with_mean=True)
        return fit_autoregression(np.diff(self.terms.g), 1, with_mean=True)

    def _rates(self, k: Floats, years: Ints, rng: Random | None) -> Floats:
        terms = self.terms
        eta = terms.a[:, None] + terms.b[:, : len(terms.k)] @ k
        if self.model.cohort is not None:
            places = np.maximum(years - self.surface.ages[:, None] - self.cohorts[0], 0)
            unborn = max(places.max() + 1 - len(terms.g), 0)
            if self.model.cohort_process == "ar2":
                new = self._cohort_process.ahead(terms.g, unborn, len(k), rng)
            else:
                new = terms.g[-1] + np.cumsum(
                    self._cohort_process.ahead(np.diff(terms.g), unborn, len(k), rng), axis=1
                )
            eta = eta + terms.b[:, -1:] * np.hstack([np.tile(terms.g, (len(k), 1)), new])[:, places]
        return _rate_of(expit(eta)) if self.problem.logit else eta

    @cached_property
    def log_rates(self) -> Floats:
        # Cohorts left out of a fit that ran away can have any rate at all.
        return np.minimum(self._rates(self.terms.k[None], self.surface.years, None)[0], 50)

    def _ahead(self, horizon: int, paths: int, rng: Random | None) -> Floats:
        years = self.surface.years
        return self._rates(
            walk(self.terms.k, years, horizon, paths, rng),
            years[-1] + np.arange(1, horizon + 1),
            rng,
        )

    def _from_observed(self, ahead: Floats) -> Floats:
        if not self.problem.logit:
            return super()._from_observed(ahead)
        future, observed, fitted = (
            1 / (np.exp(-log_m) + 0.5)
            for log_m in (ahead, self.surface.log_rates[:, -1:], self.log_rates[:, -1:])
        )
        return _rate_of(future * observed / fitted)

    def _loglik(self, rates: Floats) -> float:
        deaths, exposure, rates = (
            each[self.used] for each in (self.problem.deaths, self.problem.exposure, rates)
        )
        if not self.problem.logit:
            return poisson_loglik(deaths, exposure * rates)
        qx = np.minimum(ratio(rates, 1 + rates / 2), 1)
        trials = exposure.round()
        died = deaths.round()
        ways = gammaln(trials + 1) - gammaln(died + 1) - gammaln(trials - died + 1)
        return float((xlogy(deaths, qx) + xlogy(exposure - deaths, 1 - qx) + ways).sum())
