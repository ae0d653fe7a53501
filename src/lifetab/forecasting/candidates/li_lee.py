"""Li and Lee (2005): the group's Lee-Carter trend, and a departure from it that fades."""

import numpy as np

from lifetab.arrays import Floats
from lifetab.forecasting.candidates.lee_carter import LeeCarter
from lifetab.forecasting.fit import Fit, FitFailed, Random
from lifetab.forecasting.models.components import principal_components
from lifetab.forecasting.models.time_series import fit_autoregression
from lifetab.forecasting.registry import Candidate
from lifetab.forecasting.surface import Surface
from lifetab.phrases import say


class LiLee(Fit):
    """ln m = a(x) + B(x) K(t) + b(x) k(t). B and K are the group's, and k follows an AR(1)."""

    def __init__(self, surface: Surface) -> None:
        if surface.group is None:
            raise FitFailed(
                say("unfit.no_group", "it needs a group: both sexes, or regions under a total")
            )
        self.surface = surface
        self.common = LeeCarter(surface.group)
        self.a = surface.log_rates.mean(axis=1, keepdims=True)
        departure = surface.log_rates - self.a - self.common.b @ self.common.k
        self.b, self.k = principal_components(departure, 1)
        self.parameters = 3 * len(surface.ages) + 2 * len(surface.years) - 4

    @property
    def log_rates(self) -> Floats:
        return self.a + self.common.log_rates - self.common.a + self.b @ self.k

    def from_fitted(self, horizon: int, paths: int, rng: Random | None) -> Floats:
        years = self.surface.years
        # An autoregression needs every year, so gaps are bridged by straight lines.
        k = np.interp(np.arange(years[0], years[-1] + 1), years, self.k[0])
        future_k = fit_autoregression(k, 1, with_mean=False).ahead(k, horizon, paths, rng)
        future_common = self.common.simulate(horizon, paths, rng)
        return self.a + future_common - self.common.a + self.b * future_k[:, None, :]


CANDIDATE = Candidate(LiLee, jump_off_in_run="observed", uses_group=True)
