"""Hyndman and Ullah (2007): principal components of curves smoothed over age."""

import numpy as np
from scipy.optimize import isotonic_regression

from lifetab.arrays import Floats, Mask
from lifetab.forecasting.fit import Fit, Random
from lifetab.forecasting.models.components import principal_components
from lifetab.forecasting.models.smoothing import smooth_log_rates
from lifetab.forecasting.models.time_series import robust_deviation, walk
from lifetab.forecasting.registry import Candidate
from lifetab.forecasting.surface import Surface

_RISING_FROM = 65  # smoothed rates may not fall after this age, as in R's demography package
# Our own rule where the number of components is not given.
_YEARS_PER_COMPONENT = 3
_MOST_COMPONENTS = 6
# Our judgement: a year is an outlier if its misfit is this many deviations above the median.
_OUTLYING = 5


class HyndmanUllah(Fit):
    """ln m = a + b k, with the rows of k on a random walk with drift.

    The robust form leaves outlying years out of the components and of their walks.
    """

    def __init__(
        self,
        surface: Surface,
        components: int | None = None,
        smooth: bool = True,
        robust: bool = False,
    ) -> None:
        self.surface = surface
        curves = _smooth_curves(surface) if smooth else surface.log_rates
        ages, years = curves.shape
        self.ordinary = _ordinary_years(curves) if robust else np.ones(years, bool)
        if components is None:
            components = min(max(years // _YEARS_PER_COMPONENT, 1), _MOST_COMPONENTS)
        # No more components exist than this.
        components = min(components, int(self.ordinary.sum()) - 1, ages)
        self.a = curves[:, self.ordinary].mean(axis=1, keepdims=True)
        self.b, _ = principal_components(curves[:, self.ordinary] - self.a, components)
        self.k = self.b.T @ (curves - self.a)
        self.parameters = ages + components * (ages + years - components - 1)

    @property
    def log_rates(self) -> Floats:
        return self.a + self.b @ self.k

    def from_fitted(self, horizon: int, paths: int, rng: Random | None) -> Floats:
        years = self.surface.years[self.ordinary]
        # The walk starts from the last ordinary year, and passes over any outliers after it.
        skipped = self.surface.years[-1] - years[-1]
        future_k = walk(self.k[:, self.ordinary], years, horizon + skipped, paths, rng)
        return self.a + self.b @ future_k[..., skipped:]


def _smooth_curves(surface: Surface) -> Floats:
    curves = smooth_log_rates(surface)
    old = surface.ages >= _RISING_FROM
    if old.any():
        curves[old] = np.array([isotonic_regression(year).x for year in curves[old].T]).T
    return curves


def _ordinary_years(curves: Floats) -> Mask:
    """Years that a robust first component describes about as well as it does the others."""
    centred = curves - np.median(curves, axis=1, keepdims=True)
    # Spherical components: every year pulls equally, however far out it lies.
    pattern, _ = principal_components(centred / (np.linalg.norm(centred, axis=0) + 1e-12), 1)
    misfit = ((centred - pattern @ pattern.T @ centred) ** 2).sum(axis=0)
    ordinary = misfit <= np.median(misfit) + _OUTLYING * robust_deviation(misfit)
    # A walk needs three years, to have a variance.
    return ordinary if ordinary.sum() >= 3 else np.ones_like(ordinary)


CANDIDATE = Candidate(
    HyndmanUllah,
    options_in_run=lambda settings: {
        "components": settings.hyndman_ullah_components,
        "robust": settings.hyndman_ullah_robust,
    },
    jump_off_in_run="observed",
)
