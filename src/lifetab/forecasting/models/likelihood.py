"""Fitting and forecasting a declared likelihood model."""

from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy.special import gammaln, xlogy

from lifetab.arrays import Floats, Ints, expit, ratio
from lifetab.forecasting.declarations import LikelihoodModel, age_functions, age_terms
from lifetab.forecasting.fit import Fit, FitFailed, Random, poisson_loglik
from lifetab.forecasting.models.components import principal_components
from lifetab.forecasting.models.engine import HIGHEST_PREDICTOR, Problem, Terms, maximise
from lifetab.forecasting.models.time_series import Autoregression, fit_autoregression, walk
from lifetab.forecasting.surface import Surface
from lifetab.phrases import say

# These are all our own limits. The search stops when the log-likelihood gains less than TOLERANCE.
# Most fits need 3 to 7 iterations, and Renshaw-Haberman 10 to 30.
TOLERANCE = 1e-6
ITERATIONS = 300
# A fit that only gives another its start may be rough.
_START_TOLERANCE = 1e-2
_START_ITERATIONS = 60
# With fewer, the autoregression of the cohort effect has as many parameters as observations.
_FEWEST_COHORTS = 5
# A period or cohort term that moves ln m by more than this is being cancelled by the other.
_LARGEST_TERM = 30


def _log_rate_of(qx: Floats) -> Floats:
    """m = q / (1 - q/2), since the logit models count deaths among E + D/2."""
    return np.log(np.maximum(qx, 1e-300) / (1 - np.minimum(qx, 1) / 2))


def _qx_of(log_rates: Floats) -> Floats:
    return 1 / (np.exp(-log_rates) + 0.5)


class LikelihoodFit(Fit):
    def __init__(
        self,
        surface: Surface,
        model: LikelihoodModel,
        tolerance: float = TOLERANCE,
        iterations: int = ITERATIONS,
    ) -> None:
        self.surface = surface
        self.model = model
        self.born = surface.years - surface.ages[:, None]
        clip = 0 if model.cohort is None else model.clip
        self.cohorts: Ints = np.arange(self.born.min() + clip, self.born.max() - clip + 1)
        if model.cohort is not None and len(self.cohorts) < _FEWEST_COHORTS:
            raise FitFailed(say("unfit.few_cohorts", "there are too few cohorts"))
        if len(model.period) > len(surface.ages) or model.period.count("free") > len(surface.years):
            raise FitFailed(
                say(
                    "unfit.many_terms",
                    "it has more period terms than the ages and years can tell apart",
                )
            )
        self.used = (surface.exposure > 0) & np.isin(self.born, self.cohorts)
        self.problem = self._problem()

        terms, converged = maximise(self.problem, self._start(iterations), tolerance, iterations)
        self.terms = terms if model.cohort is None else self._without_cohort_trend(terms)
        self.parameters = self._count_parameters()
        if not converged:
            self.doubt = say("unfit.not_converged", "it did not converge")
        elif self._terms_cancel():
            self.doubt = say(
                "unfit.terms_cancel",
                "its period and cohort terms have grown huge in opposite directions",
            )

    def _problem(self) -> Problem:
        deaths = self._only_used(self.surface.deaths)
        exposure = self._only_used(self.surface.exposure)
        logit = self.model.link == "logit"
        if logit:
            # Those alive at the start of the year, who cannot be fewer than those who die.
            exposure = np.maximum(exposure + deaths / 2, deaths)
        cohort_of = None
        if self.model.cohort is not None:
            # One more place in g on either side takes the cells of the clipped cohorts.
            cohort_of = np.clip(self.born - self.cohorts[0] + 1, 0, len(self.cohorts) + 1)
        functions = age_functions(self.model)
        return Problem(
            deaths=deaths,
            exposure=exposure,
            logit=logit,
            cohort_of=cohort_of,
            age_level=self.model.age_level,
            free=[column for column, function in enumerate(functions) if function == "free"],
        )

    def _only_used(self, counts: Floats) -> Floats:
        return np.where(self.used, counts, 0.0)

    def _age_level_in(self, log_rates: Floats) -> Floats:
        """The part that a(x) takes: each age's mean, or nothing if the model has no a(x)."""
        if self.model.age_level:
            return log_rates.mean(axis=1)
        return np.zeros(len(log_rates))

    def _start(self, iterations: int) -> Terms:
        """Least squares on ln m. A free age term of the cohorts starts from the fit without it."""
        periods = len(self.model.period)
        free = [column for column in range(periods) if column in self.problem.free]
        fixed = [column for column in range(periods) if column not in free]
        a = self._age_level_in(self.surface.log_rates)
        b = age_terms(self.model, self.surface.ages)
        k = np.zeros((periods, len(self.surface.years)))
        rest = self.surface.log_rates - a[:, None]
        if fixed:
            root_weight = np.sqrt(self.surface.deaths.mean(axis=1, keepdims=True) + 1)
            k[fixed] = np.linalg.lstsq(b[:, fixed] * root_weight, rest * root_weight)[0]
            rest = rest - b[:, fixed] @ k[fixed]
        if free:
            b[:, free], k[free] = principal_components(rest, len(free))
        if self.model.cohort is None:
            return Terms(a, b, k, g=np.empty(0))
        terms = Terms(a, b, k, g=np.zeros(len(self.cohorts) + 2))
        if self.model.cohort == "free":
            simpler = replace(self.problem, free=free)
            terms, _ = maximise(
                simpler, terms, _START_TOLERANCE, min(iterations, _START_ITERATIONS)
            )
        return terms

    def _without_cohort_trend(self, terms: Terms) -> Terms:
        """Moves the polynomial trend of g into the other terms, which changes no rate."""
        period_b = terms.b[:, : len(terms.k)]
        seen = np.isin(self.cohorts, self.born[self.used])
        g = np.interp(self.cohorts, self.cohorts[seen], terms.g[1:-1][seen])
        trend = np.polynomial.Polynomial.fit(self.cohorts[seen], g[seen], self.model.cohort_trend)
        moved = terms.b[:, -1:] * trend(self.born)
        a = self._age_level_in(moved)
        k = np.linalg.lstsq(period_b, moved - a[:, None])[0]
        if not np.allclose(a[:, None] + period_b @ k, moved, atol=1e-6):
            raise FitFailed(
                say(
                    "unfit.cohort_trend",
                    "its other terms cannot absorb a cohort trend of degree {degree}",
                    degree=self.model.cohort_trend,
                )
            )
        return Terms(terms.a + a, terms.b, terms.k + k, g - trend(self.cohorts))

    def _terms_cancel(self) -> bool:
        """Whether the search has run far out on the ridge that free age terms give to cohorts."""
        if self.model.cohort is None or not self.problem.free:
            return False
        return bool(np.abs(self.terms.b[:, -1]).max() * np.ptp(self.terms.g) > _LARGEST_TERM)

    def _count_parameters(self) -> int:
        """The parameters, less the constraints that it takes to identify them."""
        periods, years = self.terms.k.shape
        ages = len(self.surface.ages)
        count = periods * years + len(self.problem.free) * (ages - 1)
        if self.model.age_level:
            count += ages - periods
        if self.model.cohort is not None:
            count += len(self.cohorts) - (self.model.cohort_trend + 1)
        return count

    @cached_property
    def _cohort_process(self) -> Autoregression:
        if self.model.cohort_process == "ar2":
            return fit_autoregression(self.terms.g, 2, with_mean=True)
        return fit_autoregression(np.diff(self.terms.g), 1, with_mean=True)

    def _cohort_effects(self, years: Ints, paths: int, rng: Random | None) -> Floats:
        """g by (path, age, year). Cohorts younger than those that were fitted are forecast."""
        g = self.terms.g
        # The clipped oldest cohorts take the effect of the oldest that was fitted.
        places = np.maximum(years - self.surface.ages[:, None] - self.cohorts[0], 0)
        new_cohorts = max(places.max() + 1 - len(g), 0)
        if self.model.cohort_process == "ar2":
            new_g = self._cohort_process.ahead(g, new_cohorts, paths, rng)
        else:
            changes = self._cohort_process.ahead(np.diff(g), new_cohorts, paths, rng)
            new_g = g[-1] + np.cumsum(changes, axis=1)
        return np.hstack([np.tile(g, (paths, 1)), new_g])[:, places]

    def _log_rates_given(self, k: Floats, years: Ints, rng: Random | None) -> Floats:
        """From period indexes by (path, index, year) to ln m by (path, age, year)."""
        terms = self.terms
        predictor = terms.a[:, None] + terms.b[:, : len(terms.k)] @ k
        if self.model.cohort is not None:
            predictor = predictor + terms.b[:, -1:] * self._cohort_effects(years, len(k), rng)
        return _log_rate_of(expit(predictor)) if self.problem.logit else predictor

    @cached_property
    def log_rates(self) -> Floats:
        log_rates = self._log_rates_given(self.terms.k[None], self.surface.years, None)[0]
        # Cohorts left out of a fit that ran away can have any rate at all.
        return np.minimum(log_rates, HIGHEST_PREDICTOR)

    def from_fitted(self, horizon: int, paths: int, rng: Random | None) -> Floats:
        years = self.surface.years
        future_k = walk(self.terms.k, years, horizon, paths, rng)
        return self._log_rates_given(future_k, years[-1] + np.arange(1, horizon + 1), rng)

    def from_observed(self, horizon: int, paths: int, rng: Random | None) -> Floats:
        """As in StMoMo, a logit model scales q, and not m, by observed over fitted."""
        if not self.problem.logit:
            return super().from_observed(horizon, paths, rng)
        future = _qx_of(self.from_fitted(horizon, paths, rng))
        observed = _qx_of(self.surface.log_rates[:, -1:])
        fitted = _qx_of(self.log_rates[:, -1:])
        return _log_rate_of(future * observed / fitted)

    def _loglik(self, rates: Floats) -> float:
        deaths = self.problem.deaths[self.used]
        exposure = self.problem.exposure[self.used]
        rates = rates[self.used]
        if not self.problem.logit:
            return poisson_loglik(deaths, exposure * rates)
        qx = np.minimum(ratio(rates, 1 + rates / 2), 1)
        # The binomial coefficient is of the rounded counts, as in StMoMo.
        trials = exposure.round()
        died = deaths.round()
        log_ways = gammaln(trials + 1) - gammaln(died + 1) - gammaln(trials - died + 1)
        return float((xlogy(deaths, qx) + xlogy(exposure - deaths, 1 - qx) + log_ways).sum())
