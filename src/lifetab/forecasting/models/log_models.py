"""Models fitted to log death rates: the random walk, Lee-Carter, Li-Lee and Hyndman-Ullah."""

from collections.abc import Callable

import numpy as np
from scipy.optimize import isotonic_regression

from lifetab.arrays import Floats, Mask
from lifetab.choices import LeeCarterAdjustment
from lifetab.forecasting.fit import Fit, FitFailed, Random
from lifetab.forecasting.models.smoothing import smooth_log_rates
from lifetab.forecasting.models.time_series import fit_autoregression, walk
from lifetab.forecasting.surface import Surface
from lifetab.lifetable.conversion import Conversion


def principal_components(centred: Floats, count: int) -> tuple[Floats, Floats]:
    """Age patterns of unit length, as columns, and their scores by year, as rows."""
    patterns = np.linalg.svd(centred, full_matrices=False)[0][:, :count]
    return patterns, patterns.T @ centred


class _Factors(Fit):
    """ln m = a + b k, with the rows of k on a random walk with drift."""

    a: Floats
    b: Floats
    k: Floats

    @property
    def log_rates(self) -> Floats:
        return self.a + self.b @ self.k

    def _ahead(self, horizon: int, paths: int, rng: Random | None) -> Floats:
        return self.a + self.b @ walk(self.k, self.surface.years, horizon, paths, rng)


class RandomWalk(Fit):
    """Each age's ln m on a walk of its own."""

    def __init__(self, surface: Surface) -> None:
        self.surface, self.parameters = surface, len(surface.ages)

    @property
    def log_rates(self) -> Floats:
        return self.surface.log_rates

    def _ahead(self, horizon: int, paths: int, rng: Random | None) -> Floats:
        return walk(self.log_rates, self.surface.years, horizon, paths, rng)


class LeeCarter(_Factors):
    """Lee and Carter (1992), by SVD. `adjust` solves k again, to give each year's deaths or e0."""

    def __init__(self, surface: Surface, adjust: LeeCarterAdjustment = "none") -> None:
        self.surface = surface
        self.parameters = 2 * len(surface.ages) + len(surface.years) - 2
        self.a = surface.log_rates.mean(axis=1, keepdims=True)
        self.b, self.k = principal_components(surface.log_rates - self.a, 1)
        if adjust == "deaths":
            self._match(
                lambda log_m: np.log((surface.exposure * np.exp(log_m)).sum(axis=0)),
                np.log(surface.deaths.sum(axis=0)),
            )
        elif adjust == "e0":
            self._match(self._e0, self._e0(surface.log_rates))

    def _e0(self, log_rates: Floats) -> Floats:
        return (
            Conversion("uniform", "coale_demeny_m0")
            .table(self.surface.ages, np.exp(log_rates.T), self.surface.sex)
            .ex[:, 0]
        )

    def _match(self, measure: Callable[[Floats], Floats], target: Floats) -> None:
        for _ in range(50):
            now = measure(self.log_rates)
            if np.abs(now - target).max() < 1e-9:
                return
            slope = (measure(self.log_rates + 1e-5 * self.b) - now) / 1e-5
            self.k = self.k + np.clip((target - now) / slope, -2, 2)
        raise FitFailed("no period index gives the observed deaths or e0")


class LiLee(Fit):
    """Li and Lee (2005): the group's Lee-Carter trend, and a departure from it that fades."""

    def __init__(self, surface: Surface) -> None:
        if surface.group is None:
            raise FitFailed("it needs a group: both sexes, or regions under a total")
        self.surface, self.common = surface, LeeCarter(surface.group)
        self.a = surface.log_rates.mean(axis=1, keepdims=True)
        self.b, self.k = principal_components(
            surface.log_rates - self.a - self.common.b @ self.common.k, 1
        )
        self.parameters = 3 * len(surface.ages) + 2 * len(surface.years) - 4

    @property
    def log_rates(self) -> Floats:
        return self.a + self.common.log_rates - self.common.a + self.b @ self.k

    def _ahead(self, horizon: int, paths: int, rng: Random | None) -> Floats:
        years = self.surface.years
        k = np.interp(np.arange(years[0], years[-1] + 1), years, self.k[0])
        own = fit_autoregression(k, 1, with_mean=False).ahead(k, horizon, paths, rng)
        return (
            self.a
            + self.common.simulate(horizon, paths, rng)
            - self.common.a
            + self.b * own[:, None, :]
        )


class HyndmanUllah(_Factors):
    """Hyndman and Ullah (2007): principal components of curves smoothed over age.

    The robust form leaves outlying years out of the components and of their walks.
    """

    def __init__(
        self,
        surface: Surface,
        components: int | None = None,
        smooth: bool = True,
        robust: bool = False,
    ) -> None:
        curves = smooth_log_rates(surface) if smooth else surface.log_rates
        if smooth and (old := surface.ages >= 65).any():
            curves[old] = np.array([isotonic_regression(year).x for year in curves[old].T]).T
        self.surface = surface
        self.ordinary = _ordinary_years(curves) if robust else np.ones(len(surface.years), bool)
        count = min(
            components or min(max(len(surface.years) // 3, 1), 6),
            self.ordinary.sum() - 1,
            len(curves),
        )
        self.a = curves[:, self.ordinary].mean(axis=1, keepdims=True)
        self.b, _ = principal_components(curves[:, self.ordinary] - self.a, count)
        self.k = self.b.T @ (curves - self.a)
        self.parameters = int(len(curves) + count * (sum(curves.shape) - count - 1))

    def _ahead(self, horizon: int, paths: int, rng: Random | None) -> Floats:
        years = self.surface.years[self.ordinary]
        skipped = self.surface.years[-1] - years[-1]
        return (
            self.a
            + self.b
            @ walk(self.k[:, self.ordinary], years, horizon + skipped, paths, rng)[..., skipped:]
        )


def _ordinary_years(curves: Floats) -> Mask:
    """Years that a robust first component describes about as well as it does the others."""
    centred = curves - np.median(curves, axis=1, keepdims=True)
    # Spherical components: every year pulls equally, however far out it lies.
    pattern, _ = principal_components(centred / (np.linalg.norm(centred, axis=0) + 1e-12), 1)
    misfit = ((centred - pattern @ pattern.T @ centred) ** 2).sum(axis=0)
    typical = np.median(misfit)
    ordinary = misfit <= typical + 5 * 1.4826 * np.median(np.abs(misfit - typical))
    return ordinary if ordinary.sum() >= 3 else np.ones_like(ordinary)
