"""`lifetab.fit_model`, and the `FittedModel` that it returns."""

import warnings
from collections.abc import Callable
from functools import partial
from numbers import Real
from typing import Any, Literal

import numpy as np
import pandas as pd

from lifetab.arrays import Floats, Ints
from lifetab.choices import JumpOff, Sex
from lifetab.errors import AdjustmentWarning, InputError, require_choice, tell
from lifetab.forecasting.arguments import check_options, surface_of, with_group
from lifetab.forecasting.declarations import LikelihoodModel, require_whole_number
from lifetab.forecasting.fit import Fit
from lifetab.forecasting.models.engine import HIGHEST_PREDICTOR
from lifetab.forecasting.projection.paths import simulate_paths
from lifetab.forecasting.registry import MODEL_NAMES, Candidate, candidate_named
from lifetab.forecasting.surface import Surface

JumpOffOrAuto = Literal[JumpOff, "auto"]
_LONGEST_HORIZON = 1000  # a larger number is a calendar year, given by mistake


class FittedModel:
    """A mortality model that has been fitted. `fit_model` makes it.

    Attributes
    ----------
    rates : DataFrame
        Fitted central death rates, per person-year, by age (index) and year (columns). The
        ensemble fits only the last 20 years.
    loglik, deviance : float
        Poisson, or binomial for the logit models. Fits with different links, or with different
        cohorts left out, cannot be compared by them.
    parameters : int
        The number of free parameters.
    converged : bool
        False if the search gave up, or ended with terms that are huge and cancel one another.

    Examples
    --------
    >>> import numpy as np
    >>> import pandas as pd
    >>> from lifetab import fit_model
    >>> ages, years = np.arange(60, 90), np.arange(2000, 2020)
    >>> exposure = pd.DataFrame(1e5, ages, years)
    >>> deaths = exposure * np.exp(-10 + 0.1 * ages[:, None]) * 0.98 ** (years - 2000)  # simulated
    >>> model = fit_model("lee_carter_poisson", deaths, exposure)
    >>> print(model.converged, model.parameters, round(model.rates.loc[70, 2000], 4))
    True 78 0.0498
    """

    def __init__(
        self,
        fit: Fit,
        refit: Callable[[Surface], Fit],
        jump_off: JumpOff,
        jump_off_in_run: JumpOff = "fitted",
    ) -> None:
        self._fit = fit
        self._refit = refit
        self._jump_off = jump_off
        self._jump_off_in_run = jump_off_in_run
        self.loglik = fit.loglik
        self.deviance = fit.deviance
        self.parameters = int(fit.parameters)
        self.converged = fit.doubt is None
        self.rates = self._frame(fit.log_rates, fit.surface.years)

    def _frame(self, log_rates: Floats, years: Ints) -> pd.DataFrame:
        return pd.DataFrame(
            np.exp(np.minimum(log_rates, HIGHEST_PREDICTOR)),
            pd.Index(self._fit.surface.ages, name="age"),
            pd.Index(years, name="year"),
        )

    def _years_ahead(self, horizon: float) -> Ints:
        last_year = self._fit.surface.years[-1]
        if isinstance(horizon, float) and horizon.is_integer():
            horizon = int(horizon)
        require_whole_number("horizon", horizon, least=1)
        if horizon > _LONGEST_HORIZON:
            raise InputError(
                f"horizon is {horizon}. Give the number of years after {last_year}, not a year."
            )
        return last_year + np.arange(1, int(horizon) + 1)

    def forecast(self, horizon: int, jump_off: JumpOffOrAuto | None = None) -> pd.DataFrame:
        """The central forecast for each of the next years.

        Parameters
        ----------
        horizon : int
            The number of years to forecast, after the last one fitted.
        jump_off : {"fitted", "observed", "auto"}, optional
            As in `fit_model`, whose choice is the default. It holds for this call only, and not
            for `simulate` or `intervals`.

        Returns
        -------
        DataFrame
            Central death rates, per person-year, by age (index) and year (columns).

        Raises
        ------
        InputError
            If `horizon` is not a whole number of years, or `jump_off` is misspelt.
        FitFailed
            If a maximum-entropy model cannot be carried so far.

        Notes
        -----
        The model's indexes follow their expected paths, so the rates are medians, not means.

        Examples
        --------
        >>> import numpy as np
        >>> import pandas as pd
        >>> from lifetab import fit_model
        >>> ages, years = np.arange(60, 90), np.arange(2000, 2020)
        >>> exposure = pd.DataFrame(1e5, ages, years)
        >>> simulated = exposure * np.exp(-10 + 0.1 * ages[:, None]) * 0.98 ** (years - 2000)
        >>> fit_model("lee_carter", simulated, exposure).forecast(2).loc[70].round(4).to_dict()
        {2020: 0.0332, 2021: 0.0326}
        """
        require_choice("jump_off", jump_off, JumpOffOrAuto)
        years = self._years_ahead(horizon)
        start = _jump_off_meant(jump_off, self._jump_off, self._jump_off_in_run)
        return self._frame(self._fit.project(len(years), start), years)

    def simulate(self, horizon: int, paths: int = 1000, seed: int = 1) -> Floats:
        """Rates as they may come to be observed, with all the error of a forecast.

        Parameters
        ----------
        horizon : int
            The number of years to simulate, after the last one fitted.
        paths : int, default 1000
            The number of futures.
        seed : int, default 1
            The same seed gives the same futures.

        Returns
        -------
        ndarray
            Central death rates, per person-year, shaped (path, age, year).

        Raises
        ------
        InputError
            If `horizon` or `paths` is not a whole number above zero.
        FitFailed
            If a maximum-entropy model cannot be carried so far.

        Notes
        -----
        A path carries future shocks, the error of the parameters (from 12 Poisson bootstrap
        refits), the disagreement between the model and the ensemble or among the ensemble's
        members, and the Poisson noise of a population of the last year's size.

        References
        ----------
        Brouhns, Denuit and Van Keilegom (2005).

        Examples
        --------
        >>> import numpy as np
        >>> import pandas as pd
        >>> from lifetab import fit_model
        >>> ages, years = np.arange(60, 90), np.arange(2000, 2020)
        >>> exposure = pd.DataFrame(1e5, ages, years)
        >>> simulated = exposure * np.exp(-10 + 0.1 * ages[:, None]) * 0.98 ** (years - 2000)
        >>> fit_model("lee_carter", simulated, exposure).simulate(5, paths=200).shape
        (200, 30, 5)
        """
        years = self._years_ahead(horizon)
        require_whole_number("paths", paths, least=1)
        rng = np.random.default_rng(seed)
        log_rates = simulate_paths(self._fit, self._refit, len(years), self._jump_off, paths, rng)
        return np.exp(log_rates)

    def intervals(
        self, horizon: int, level: float = 0.95, paths: int = 1000, seed: int = 1
    ) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The lower and the upper limit of each rate, as quantiles of `simulate`.

        Parameters
        ----------
        horizon : int
            The number of years to forecast, after the last one fitted.
        level : float, default 0.95
            The share of futures between the limits: 0.95, not 95.
        paths : int, default 1000
            The number of futures. With only a few beyond each limit, the interval is too narrow.
        seed : int, default 1
            The same seed gives the same limits.

        Returns
        -------
        lower, upper : DataFrame
            Central death rates, per person-year, by age (index) and year (columns). Each cell
            has its own interval: the lower limits together are not one possible future.

        Raises
        ------
        InputError
            If `level` is not between 0 and 1, `paths` is below 2, or `horizon` is not a whole
            number of years.
        FitFailed
            If a maximum-entropy model cannot be carried so far.

        Examples
        --------
        >>> import numpy as np
        >>> import pandas as pd
        >>> from lifetab import fit_model
        >>> ages, years = np.arange(60, 90), np.arange(2000, 2020)
        >>> exposure = pd.DataFrame(1e5, ages, years)
        >>> simulated = exposure * np.exp(-10 + 0.1 * ages[:, None]) * 0.98 ** (years - 2000)
        >>> lower, upper = fit_model("lee_carter", simulated, exposure).intervals(1)
        >>> print(round(upper.loc[70, 2020] / lower.loc[70, 2020], 2))
        1.08
        """
        if not isinstance(level, Real) or not 0 < level < 1:
            raise InputError(f"level is {level!r}, but must lie between 0 and 1: 95% is 0.95.")
        require_whole_number("paths", paths, least=2)
        years = self._years_ahead(horizon)
        simulated = self.simulate(horizon, paths, seed)
        lower, upper = np.quantile(simulated, [(1 - level) / 2, (1 + level) / 2], axis=0)
        return self._frame(np.log(lower), years), self._frame(np.log(upper), years)


def _jump_off_meant(asked: JumpOffOrAuto | None, default: JumpOff, in_run: JumpOff) -> JumpOff:
    if asked is None:
        return default
    if asked == "auto":
        return in_run
    return asked


def fit_model(
    name: str | LikelihoodModel,
    deaths: pd.DataFrame,
    exposure: pd.DataFrame,
    *,
    jump_off: JumpOffOrAuto | None = None,
    sex: str = "both",
    group: tuple[pd.DataFrame, pd.DataFrame] | None = None,
    **options: Any,
) -> FittedModel:
    """Fit a mortality model to deaths and exposure by single age and year.

    Parameters
    ----------
    name : str or LikelihoodModel
        random_walk, lee_carter, lee_carter_poisson, li_lee, hyndman_ullah, renshaw_haberman,
        apc, cbd, m7, plat, maxent4, maxent5, maxent6, ensemble, or a model of your own.
    deaths : DataFrame
        Numbers of deaths, with consecutive single ages as index and years as columns: at least
        five ages and three years. The last age may be written as "100+". Years may have gaps.
    exposure : DataFrame
        Person-years lived, with the same labels. Cells without exposure get no weight.
    jump_off : {"fitted", "observed", "auto"}, optional
        Whether the forecast starts from the fitted or the observed rates of the last year.
        **The default is not the pipeline's.** It is "fitted", except for maximum entropy,
        whereas a run also starts lee_carter, li_lee and hyndman_ullah from the observed rates.
        Pass "auto" for the pipeline's choice.
    sex : {"both", "female", "male"}, default "both"
        The population's sex. It matters only to lee_carter with adjust="e0", for the infant rule.
    group : (DataFrame, DataFrame), optional
        Deaths and exposure of a larger population, such as both sexes, with the same labels.
        li_lee needs it, the ensemble can use it, and no other model does.
    **options
        lee_carter takes `adjust`: "none" (the default), or "deaths" or "e0" to solve its period
        index again for each year's. hyndman_ullah takes `components` (one for every three years
        by default, at most 6), `smooth` (True) and `robust` (False). renshaw_haberman takes
        `cohort_age_term` (True). It, lee_carter_poisson, apc, cbd, m7, plat and your own models
        take `tolerance` (1e-6, in log-likelihood) and `iterations` (300).

    Returns
    -------
    FittedModel
        The fitted rates, with the methods `forecast`, `simulate` and `intervals`.

    Raises
    ------
    InputError
        If a count is missing or negative, the frames' labels differ, a choice is misspelt, or
        the model has no such option.
    FitFailed
        If the model cannot be fitted to these data.

    Warns
    -----
    AdjustmentWarning
        If the fit did not converge, so that its forecast should not be trusted; if `deaths` look
        like rates; or if the model has no use for `group`, or for so many `components`.

    Notes
    -----
    docs/methods/forecasting.md has each model's formula. The "observed" jump-off multiplies each
    age's forecast by the last year's observed over fitted rate (q for the logit models, and the
    share of deaths for maximum entropy).

    Even with jump_off="auto", the rates are not those of a published table. A run gives
    hyndman_ullah 3 components, gives a group to li_lee and the ensemble, smooths the forecast over
    age, and closes it with the old-age law.

    References
    ----------
    Lee and Carter (1992).
    Brouhns, Denuit and Vermunt (2002).
    Li and Lee (2005).
    Renshaw and Haberman (2006).
    Cairns, Blake and Dowd (2006).
    Hyndman and Ullah (2007).
    Cairns et al. (2009).
    Plat (2009).
    Pascariu, Lenart and Canudas-Romo (2019).

    Examples
    --------
    Simulated deaths that fall by 2% a year, but for a bad last year at age 70:

    >>> import numpy as np
    >>> import pandas as pd
    >>> from lifetab import fit_model
    >>> ages, years = np.arange(60, 90), np.arange(2000, 2020)
    >>> exposure = pd.DataFrame(1e5, ages, years)
    >>> deaths = exposure * np.exp(-10 + 0.1 * ages[:, None]) * 0.98 ** (years - 2000)
    >>> deaths.loc[70, 2019] *= 1.2
    >>> by_default = fit_model("lee_carter", deaths, exposure).forecast(1)
    >>> as_in_a_run = fit_model("lee_carter", deaths, exposure, jump_off="auto").forecast(1)
    >>> print(round(by_default.loc[70, 2020], 3), round(as_in_a_run.loc[70, 2020], 3))
    0.035 0.04
    """
    if isinstance(name, LikelihoodModel):
        candidate = Candidate(name)
        label = "A LikelihoodModel"
    else:
        label = str(name)
        require_choice("name", label, MODEL_NAMES)
        candidate = candidate_named(label)
    require_choice("jump_off", jump_off, JumpOffOrAuto)
    require_choice("sex", sex, Sex)
    surface = surface_of(deaths, exposure, sex or "both")
    if group is not None and candidate.uses_group:
        surface = with_group(surface, group)
    elif group is not None:
        tell(f"group was not used: {label} has no use for one. Leave it out, or fit li_lee.")
    check_options(label, candidate.fit, options, surface)

    fit_to = partial(candidate.fit, **options)
    fit = fit_to(surface)
    if fit.doubt:
        warnings.warn(
            f"Do not trust this fit's forecast: {fit.doubt}.", AdjustmentWarning, stacklevel=2
        )
    start = _jump_off_meant(jump_off, candidate.jump_off_in_fit_model, candidate.jump_off_in_run)
    return FittedModel(fit, fit_to, start, candidate.jump_off_in_run)
