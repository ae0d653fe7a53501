"""Deaths and exposure by age and year, and what every fitted model offers."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import gammaln, xlogy

from lifetab.arrays import Floats, Ints, Mask, ratio


class FitFailed(ArithmeticError):
    """A model cannot be fitted to these data; the message says why."""


@dataclass(frozen=True)
class Surface:
    """Matrices with a row an age and a column a year. Years may have gaps."""

    ages: Ints
    years: Ints
    deaths: Floats
    exposure: Floats

    def during(self, chosen: slice | Mask) -> "Surface":
        return replace(
            self,
            years=self.years[chosen],
            deaths=self.deaths[:, chosen],
            exposure=self.exposure[:, chosen],
        )

    @cached_property
    def log_rates(self) -> Floats:
        """ln m. A cell without deaths takes the mean of the nearest earlier and later rates."""
        rates = ratio(self.deaths, self.exposure)
        for age in np.flatnonzero((rates == 0).any(axis=1)):
            row, known = rates[age], np.flatnonzero(rates[age])
            if known.size:
                later = np.searchsorted(known, np.arange(len(row)))
                neighbours = known[np.clip([later - 1, later], 0, len(known) - 1)]
                rates[age] = np.where(row > 0, row, row[neighbours].mean(axis=0))
            elif self.exposure[age].any():
                rates[age] = min(0.5 / self.exposure[age].sum(), 1)
            else:
                rates[age] = rates[age - 1] if age else 1
        return np.log(rates)


def poisson_loglik(deaths: Floats, expected: Floats) -> float:
    return float((xlogy(deaths, expected) - expected - gammaln(deaths + 1)).sum())


class Fit(ABC):
    """A model fitted to a surface."""

    surface: Surface
    log_rates: Floats
    parameters: int

    @abstractmethod
    def project(self, horizon: int) -> Floats:
        """Central ln m for each of the next years."""

    @property
    def _cells(self) -> tuple[Floats, Floats]:
        used = self.surface.exposure > 0
        return self.surface.deaths[used], (self.surface.exposure * np.exp(self.log_rates))[used]

    @property
    def loglik(self) -> float:
        return poisson_loglik(*self._cells)

    @property
    def deviance(self) -> float:
        deaths, _ = self._cells
        return 2 * (poisson_loglik(deaths, deaths) - self.loglik)
