"""The candidates."""

from collections.abc import Callable

import numpy as np

from lifetab.arrays import Floats, Ints
from lifetab.forecasting.surface import Fit, FitFailed, Surface


def walk(series: Floats, years: Ints, horizon: int) -> Floats:
    """The mean path of a random walk with drift, for each row."""
    drift = (series[..., -1:] - series[..., :1]) / (years[-1] - years[0])
    return series[..., -1:] + drift * np.arange(1, horizon + 1)


class RandomWalk(Fit):
    def __init__(self, surface: Surface) -> None:
        self.surface, self.log_rates = surface, surface.log_rates
        self.parameters = len(surface.ages)

    def project(self, horizon: int) -> Floats:
        return walk(self.log_rates, self.surface.years, horizon)


class LeeCarter(Fit):
    def __init__(self, surface: Surface) -> None:
        self.surface = surface
        self.a = surface.log_rates.mean(axis=1, keepdims=True)
        left, sizes, right = np.linalg.svd(surface.log_rates - self.a, full_matrices=False)
        self.b, self.k = left[:, :1], sizes[0] * right[0]
        self.parameters = 2 * len(surface.ages) + len(surface.years) - 2
        self.log_rates = self.a + self.b * self.k

    def project(self, horizon: int) -> Floats:
        return self.a + self.b * walk(self.k, self.surface.years, horizon)


class PoissonLeeCarter(LeeCarter):
    """Brouhns, Denuit and Vermunt's (2002) alternating Newton steps."""

    def __init__(self, surface: Surface) -> None:
        super().__init__(surface)
        for _ in range(5000):
            before = self.loglik
            self.a = self.a + self._step(np.ones(1), 1)
            self.k = self.k + self._step(self.b, 0)[0]
            self.b = self.b + self._step(self.k, 1)
            self.log_rates = self.a + self.b * self.k
            if abs(self.loglik - before) < 1e-7:
                return
        raise FitFailed("it did not converge")

    def _step(self, slope: Floats, axis: int) -> Floats:
        expected = self.surface.exposure * np.exp(self.a + self.b * self.k)
        score = ((self.surface.deaths - expected) * slope).sum(axis, keepdims=True)
        return np.clip(score / ((expected * slope**2).sum(axis, keepdims=True) + 1e-12), -1, 1)


MODELS: dict[str, Callable[[Surface], Fit]] = {
    "random_walk": RandomWalk,
    "lee_carter": LeeCarter,
    "lee_carter_poisson": PoissonLeeCarter,
}
