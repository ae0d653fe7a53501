"""Lee and Carter (1992): ln m = a(x) + b(x) k(t), by singular value decomposition."""

from collections.abc import Callable

import numpy as np

from lifetab.arrays import Floats
from lifetab.choices import LeeCarterAdjustment
from lifetab.forecasting.fit import Fit, FitFailed, Random
from lifetab.forecasting.models.components import principal_components
from lifetab.forecasting.models.time_series import walk
from lifetab.forecasting.registry import Candidate
from lifetab.forecasting.surface import Surface
from lifetab.lifetable.conversion import Conversion
from lifetab.phrases import say

# Our own limits for Newton's method, which needs a few steps where there is a solution.
_MOST_STEPS = 50
_LONGEST_STEP = 2
_TOLERANCE = 1e-9
_NUDGE = 1e-5  # to k, to measure a slope


class LeeCarter(Fit):
    """`adjust` solves k again, to give each year's observed deaths or life expectancy."""

    def __init__(self, surface: Surface, adjust: LeeCarterAdjustment = "none") -> None:
        self.surface = surface
        self.parameters = 2 * len(surface.ages) + len(surface.years) - 2
        self.a = surface.log_rates.mean(axis=1, keepdims=True)
        self.b, self.k = principal_components(surface.log_rates - self.a, 1)
        if adjust == "deaths":
            self._solve_k(self._log_total_deaths, np.log(surface.deaths.sum(axis=0)))
        elif adjust == "e0":
            self._solve_k(self._e0, self._e0(surface.log_rates))

    @property
    def log_rates(self) -> Floats:
        return self.a + self.b @ self.k

    def from_fitted(self, horizon: int, paths: int, rng: Random | None) -> Floats:
        return self.a + self.b @ walk(self.k, self.surface.years, horizon, paths, rng)

    def _log_total_deaths(self, log_rates: Floats) -> Floats:
        return np.log((self.surface.exposure * np.exp(log_rates)).sum(axis=0))

    def _e0(self, log_rates: Floats) -> Floats:
        """By the life table of R's demography package, so that the two can be compared."""
        conversion = Conversion("uniform", "coale_demeny_m0")
        table = conversion.table(self.surface.ages, np.exp(log_rates.T), self.surface.sex)
        return table.ex[:, 0]

    def _solve_k(self, measure: Callable[[Floats], Floats], target: Floats) -> None:
        """Moves each year's k until the `measure` of its fitted rates meets the target."""
        for _ in range(_MOST_STEPS):
            now = measure(self.log_rates)
            if np.abs(now - target).max() < _TOLERANCE:
                return
            slope = (measure(self.log_rates + _NUDGE * self.b) - now) / _NUDGE
            self.k = self.k + np.clip((target - now) / slope, -_LONGEST_STEP, _LONGEST_STEP)
        raise FitFailed(say("unfit.no_index", "no period index gives the observed deaths or e0"))


CANDIDATE = Candidate(
    LeeCarter,
    options_in_run=lambda settings: {"adjust": settings.lee_carter_adjust},
    jump_off_in_run="observed",
)
