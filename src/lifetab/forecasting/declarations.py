"""`lifetab.LikelihoodModel`, and the functions of age from which such models are declared."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Literal

import numpy as np

from lifetab.arrays import Floats, Ints
from lifetab.errors import InputError, require_choice, tell

AgeFunction = Callable[[Floats], Floats] | Literal["free"]
Link = Literal["log", "logit"]
CohortProcess = Literal["arima", "ar2"]

# The outermost cohorts are seen in too few cells. Three is the number in StMoMo's examples.
_USUAL_CLIP = 3


@dataclass(frozen=True, kw_only=True)
class LikelihoodModel:
    """An age-period-cohort model of your own, to pass to `fit_model`.

    Parameters
    ----------
    period : sequence of callables or "free"
        The age term b_i of each period index k_i. A callable takes the array of ages, in years,
        and returns a number for each. "free" estimates a number for each age.
    cohort : callable, "free" or None, default None
        The age term b_0 of the cohort effect g, likewise. None leaves the effect out.
    age_level : bool, default True
        Whether each age has a level a(x) of its own.
    link : {"log", "logit"}, default "log"
        "log" models ln m, with Poisson deaths. "logit" models logit q, with binomial deaths
        among the exposure plus half the deaths.
    cohort_trend : int, default 0
        The degree of the polynomial in year of birth that the other terms can absorb from g.
        It is moved into them before g is forecast, and changes no fitted rate. Give the highest
        such degree: 1 for a + k + g, and 2 if a period term is also linear in age.
    cohort_process : {"arima", "ar2"}, default "arima"
        How g is forecast: by ARIMA(1,1,0) with drift, or by AR(2) about a mean.
    clip : int, default 3
        How many of the oldest, and of the youngest, cohorts are left out of a fit with a cohort
        effect.

    Raises
    ------
    InputError
        If a choice is misspelt, or an age term is neither a function nor "free". `fit_model`
        raises it if a function does not return a finite number for each age, or if the period
        terms' functions repeat one another.

    Warns
    -----
    AdjustmentWarning
        If an option of the cohort effect is set without one.

    Notes
    -----
    At age x in year t, with the notation of R's StMoMo package::

        ln m, or logit q = a(x) + sum over i of b_i(x) k_i(t) + b_0(x) g(t - x)

    The fit is by maximum likelihood. The k_i are forecast together, by a random walk with drift.

    References
    ----------
    Villegas, Kaishev and Millossovich (2018).

    Examples
    --------
    A Gompertz line for each year, fitted to simulated deaths that fall by 2% a year:

    >>> import numpy as np
    >>> import pandas as pd
    >>> from lifetab import LikelihoodModel, fit_model
    >>> ages, years = np.arange(60, 90), np.arange(2000, 2020)
    >>> exposure = pd.DataFrame(1e5, ages, years)
    >>> deaths = exposure * np.exp(-10 + 0.1 * ages[:, None]) * 0.98 ** (years - 2000)
    >>> gompertz = LikelihoodModel(period=[np.ones_like, lambda x: x - x.mean()], age_level=False)
    >>> forecast = fit_model(gompertz, deaths, exposure).forecast(2)
    >>> print(round(forecast.loc[70, 2021] / forecast.loc[70, 2020], 3))
    0.98
    """

    period: Sequence[AgeFunction]
    cohort: AgeFunction | None = None
    age_level: bool = True
    link: Link = "log"
    cohort_trend: int = 0
    cohort_process: CohortProcess = "arima"
    clip: int = _USUAL_CLIP

    def __post_init__(self) -> None:
        if isinstance(self.period, str) or not isinstance(self.period, Sequence):
            raise InputError('period must be a list of age terms, such as ["free"].')
        if not self.period and self.cohort is None:
            raise InputError("A model needs a period term or a cohort effect.")
        for function in age_functions(self):
            is_free = isinstance(function, str) and function == "free"
            if not is_free and not callable(function):
                raise InputError(
                    f'An age term is {function!r}, but must be "free" or a function of the ages.'
                )
        require_choice("link", str(self.link), Link)
        require_choice("cohort_process", str(self.cohort_process), CohortProcess)
        require_true_or_false("age_level", self.age_level)
        require_whole_number("cohort_trend", self.cohort_trend, least=0)
        require_whole_number("clip", self.clip, least=0)
        if self.cohort is None:
            cohort_options_set = {
                "cohort_trend": self.cohort_trend != 0,
                "cohort_process": self.cohort_process != "arima",
                "clip": self.clip not in (0, _USUAL_CLIP),
            }
            for option, is_set in cohort_options_set.items():
                if is_set:
                    tell(
                        f"{option} does nothing without a cohort effect. Give `cohort` too, or"
                        f" leave {option} out."
                    )


def require_true_or_false(name: str, value: object) -> None:
    if value not in (True, False):
        raise InputError(f"{name} is {value!r}, but must be True or False.")


def require_whole_number(name: str, value: object, least: int) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} is {value!r}, but must be a whole number, {least} or more.")


def age_functions(model: LikelihoodModel) -> list[AgeFunction]:
    """Those of the period terms, and last that of the cohort effect if there is one."""
    if model.cohort is None:
        return list(model.period)
    return [*model.period, model.cohort]


def age_terms(model: LikelihoodModel, ages: Ints) -> Floats:
    """b, with a column for each age function. A free one starts as ones."""
    columns = []
    given_periods = []
    for place, function in enumerate(age_functions(model)):
        if isinstance(function, str):
            columns.append(np.ones(len(ages)))
            continue
        values = np.asarray(function(ages.astype(float)), float)
        if values.shape != ages.shape or not np.isfinite(values).all():
            raise InputError(
                f"Age term {place + 1} of the model must return a finite number for each of the"
                f" {len(ages)} ages. For a constant, use numpy.ones_like."
            )
        columns.append(values)
        if place < len(model.period):
            given_periods.append(values)
    if given_periods and not _independent(np.column_stack(given_periods)):
        raise InputError(
            "One of the model's period terms is zero at these ages, or a combination of the others."
            " Leave it out."
        )
    return np.column_stack(columns)


def _independent(columns: Floats) -> bool:
    sizes = np.abs(columns).max(axis=0)
    if (sizes == 0).any():
        return False
    return bool(np.linalg.matrix_rank(columns / sizes) == columns.shape[1])


def level(ages: Floats) -> Floats:
    return np.ones_like(ages)


def slope(ages: Floats) -> Floats:
    return ages - ages.mean()


def curvature(ages: Floats) -> Floats:
    return slope(ages) ** 2 - ages.var()


def youth(ages: Floats) -> Floats:
    """How far each age lies below the mean age, and zero above it."""
    return np.maximum(-slope(ages), 0)
