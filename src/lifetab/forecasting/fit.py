"""What every fitted model offers."""

from abc import ABC, abstractmethod

import numpy as np
from scipy.special import gammaln, xlogy

from lifetab.arrays import Floats
from lifetab.choices import JumpOff
from lifetab.forecasting.surface import Surface

Random = np.random.Generator


class FitFailed(ArithmeticError):
    """A model cannot be fitted to these data; the message says why."""


def poisson_loglik(deaths: Floats, expected: Floats) -> float:
    return float((xlogy(deaths, expected) - expected - gammaln(deaths + 1)).sum())


class Fit(ABC):
    """A model fitted to a surface. Rates are ln m, shaped (age, year)."""

    surface: Surface
    parameters: int
    doubt: str | None = None  # why the fit should not be trusted, if it should not

    @property
    @abstractmethod
    def log_rates(self) -> Floats:
        """The fitted rates."""

    @abstractmethod
    def _ahead(self, horizon: int, paths: int, rng: Random | None) -> Floats:
        """Rates from the fitted jump-off, shaped (path, age, year). Without `rng`, the median."""

    def project(self, horizon: int, jump_off: JumpOff = "fitted") -> Floats:
        return self.simulate(horizon, 1, None, jump_off)[0]

    def simulate(
        self, horizon: int, paths: int, rng: Random | None, jump_off: JumpOff = "fitted"
    ) -> Floats:
        ahead = self._ahead(horizon, paths, rng)
        return self._from_observed(ahead) if jump_off == "observed" else ahead

    def _from_observed(self, ahead: Floats) -> Floats:
        return ahead + self.surface.log_rates[:, -1:] - self.log_rates[:, -1:]

    def _loglik(self, rates: Floats) -> float:
        used = self.surface.exposure > 0
        return poisson_loglik(self.surface.deaths[used], (self.surface.exposure * rates)[used])

    @property
    def loglik(self) -> float:
        return self._loglik(np.exp(self.log_rates))

    @property
    def deviance(self) -> float:
        crude = self.surface.deaths / np.maximum(self.surface.exposure, 1e-300)
        return 2 * (self._loglik(np.minimum(crude, 1e100)) - self.loglik)
