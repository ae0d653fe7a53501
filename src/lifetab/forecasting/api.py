"""`lifetab.fit_model`."""

import inspect
import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from lifetab.ages import TOP_AGE
from lifetab.arrays import Floats
from lifetab.choices import JumpOff, LeeCarterAdjustment, Sex
from lifetab.errors import AdjustmentWarning, InputError, require_choice
from lifetab.forecasting.declarations import LikelihoodModel
from lifetab.forecasting.fit import Fit
from lifetab.forecasting.models.likelihood import LikelihoodFit
from lifetab.forecasting.models.registry import MODELS
from lifetab.forecasting.projection.paths import simulate_paths
from lifetab.forecasting.surface import Surface


class FittedModel:
    """What `fit_model` returns. Frames hold central death rates, by age (index) and year.

    loglik, deviance: Poisson, or binomial for the logit models. Fits with different links,
        or with different cohorts left out, cannot be compared by them.
    parameters: the number of free parameters.
    converged: false if the search gave up, or ended far out on a ridge.
    """

    def __init__(self, fit: Fit, refit: Callable[[Surface], Fit], jump_off: JumpOff) -> None:
        self._fit, self._refit, self._jump_off = fit, refit, jump_off
        self.loglik, self.deviance = fit.loglik, fit.deviance
        self.parameters = int(fit.parameters)
        self.converged = fit.doubt is None
        self.rates = self._frame(fit.log_rates, fit.surface.years)

    def _frame(self, log_rates: Floats, years: np.ndarray) -> pd.DataFrame:
        return pd.DataFrame(
            np.exp(np.minimum(log_rates, 50)),
            pd.Index(self._fit.surface.ages, name="age"),
            pd.Index(years, name="year"),
        )

    def _years(self, horizon: int) -> np.ndarray:
        if horizon < 1 or horizon != int(horizon):
            raise InputError("horizon must be a whole number of years, 1 or more.")
        return self._fit.surface.years[-1] + np.arange(1, int(horizon) + 1)

    def forecast(self, horizon: int, jump_off: JumpOff | None = None) -> pd.DataFrame:
        """The central forecast for each of the next years."""
        require_choice("jump_off", jump_off, JumpOff)
        years = self._years(horizon)
        return self._frame(self._fit.project(len(years), jump_off or self._jump_off), years)

    def simulate(self, horizon: int, paths: int = 1000, seed: int = 1) -> Floats:
        """Possible observed rates, shaped (path, age, year), with all the error of a forecast."""
        return np.exp(
            simulate_paths(
                self._fit,
                self._refit,
                len(self._years(horizon)),
                self._jump_off,
                paths,
                np.random.default_rng(seed),
            )
        )

    def intervals(
        self, horizon: int, level: float = 0.95, paths: int = 1000, seed: int = 1
    ) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The lower and the upper limit of each rate."""
        lower, upper = np.log(
            np.quantile(
                self.simulate(horizon, paths, seed), [(1 - level) / 2, (1 + level) / 2], axis=0
            )
        )
        return self._frame(lower, self._years(horizon)), self._frame(upper, self._years(horizon))


def _matrix(name: str, frame: pd.DataFrame) -> pd.DataFrame:
    try:
        ages = [int(str(age).rstrip("+").removesuffix(".0")) for age in frame.index]
        matrix = pd.DataFrame(frame.to_numpy(float), ages, [int(year) for year in frame.columns])
    except (AttributeError, TypeError, ValueError):
        raise InputError(
            f"{name} must be a frame of numbers, with single ages as index and years as columns."
        ) from None
    matrix = matrix.sort_index().sort_index(axis=1)
    if (wrong := np.argwhere(~(np.isfinite(matrix) & (matrix >= 0)).to_numpy())).size:
        raise InputError(
            f"{name} at age {matrix.index[wrong[0, 0]]} in {matrix.columns[wrong[0, 1]]} must be a"
            " number, 0 or more."
        )
    return matrix


def _surface(deaths: pd.DataFrame, exposure: pd.DataFrame, sex: str) -> Surface:
    dead = _matrix("deaths", deaths)
    exposed = _matrix("exposure", exposure)
    ages, years = dead.index.to_numpy(), dead.columns.to_numpy()
    if not (dead.index.equals(exposed.index) and dead.columns.equals(exposed.columns)):
        raise InputError("deaths and exposure must have the same ages and years.")
    if len(ages) < 5 or (np.diff(ages) != 1).any() or ages[0] < 0 or ages[-1] > TOP_AGE:
        raise InputError(f"give at least five consecutive single ages, none above {TOP_AGE}.")
    if len(years) < 3 or (np.diff(years) == 0).any():
        raise InputError("give at least three years, each once.")
    return Surface(ages, years, dead.to_numpy(), exposed.to_numpy(), sex)


def fit_model(
    name: str | LikelihoodModel,
    deaths: pd.DataFrame,
    exposure: pd.DataFrame,
    *,
    jump_off: JumpOff | None = None,
    sex: str = "both",
    group: tuple[pd.DataFrame, pd.DataFrame] | None = None,
    **options: Any,
) -> FittedModel:
    """Fit a mortality model to frames with single ages as index and years as columns.

    Years may have gaps. Cells without exposure get no weight. Raises `FitFailed` if the
    model cannot be fitted, and warns if the fit did not converge.

    name: random_walk, lee_carter, lee_carter_poisson, li_lee, hyndman_ullah, renshaw_haberman,
        apc, cbd, m7, plat, maxent4, maxent5, maxent6, ensemble, or your own `LikelihoodModel`.
    jump_off: the forecast starts from the "fitted" or the "observed" rates of the last year.
        By default fitted, except for maximum entropy.
    group: deaths and exposure of the larger population. li_lee needs it; the ensemble uses it.
    options: lee_carter takes adjust="none", "deaths" or "e0" (which uses `sex`).
        hyndman_ullah takes components, smooth=True and robust=False.
        renshaw_haberman takes cohort_age_term=True.
        Likelihood models take tolerance and iterations.
    """
    if isinstance(name, LikelihoodModel):
        model: Callable[..., Fit] = partial(LikelihoodFit, model=name)
    else:
        require_choice("name", name, tuple(MODELS))
        model = MODELS[name]
    require_choice("jump_off", jump_off, JumpOff)
    require_choice("sex", sex, Sex)
    require_choice("adjust", options.get("adjust"), LeeCarterAdjustment)
    surface = _surface(deaths, exposure, sex)
    if group is not None:
        surface = replace(surface, group=(larger := _surface(*group, "both")))
        if not (
            np.array_equal(larger.ages, surface.ages)
            and np.array_equal(larger.years, surface.years)
        ):
            raise InputError("the group must have the same ages and years.")
    try:
        inspect.signature(model).bind(surface, **options)
    except TypeError as error:
        raise InputError(f"{name} {error}.") from None
    fit = model(surface, **options)
    if fit.doubt:
        warnings.warn(
            f"Do not trust this fit's forecast: {fit.doubt}.", AdjustmentWarning, stacklevel=2
        )
    usual: JumpOff = "observed" if str(name).startswith("maxent") else "fitted"
    return FittedModel(fit, partial(model, **options), jump_off or usual)
