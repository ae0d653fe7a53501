"""Growth-balance methods: above each age, the entry rate less growth is the true death rate."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lifetab.arrays import Floats, sum_from
from lifetab.choices import LineFit
from lifetab.completeness.intercensal import (
    Intercensal,
    NotEstimable,
    five_year_counts,
    tell_if_incredible,
)
from lifetab.completeness.trims import Ages, Trim, checked_ages, groups_of, runs_of_groups
from lifetab.errors import InputError, require_choice, require_number
from lifetab.phrases import say

Growth = Literal["linear", "log"]
# Our own limit on the years between a census and its deaths. It catches a date given instead.
_FURTHEST_DEATHS = 50


@dataclass(frozen=True)
class GrowthBalance:
    """completeness is relative to the better census; k1 and k2 are the censuses' coverage.

    x (the registered death rate) and y are given at ages 0, 5, ... for the diagnostic plot.
    """

    completeness: float
    k1: float
    k2: float
    intercept: float
    slope: float
    r_squared: float
    ages: Trim
    x: Floats
    y: Floats


class _Line(NamedTuple):
    intercept: float
    slope: float
    r_squared: float


def _fit_line(x: Floats, y: Floats, fit: LineFit) -> _Line:
    var_x, var_y = x.var(), y.var()
    covariance = np.mean((x - x.mean()) * (y - y.mean()))
    if covariance <= 0:
        raise NotEstimable(
            say("obstacle.no_rise", "the growth-balance points do not rise with the death rate")
        )
    if fit == "rma":
        slope = np.sqrt(var_y / var_x)
    elif fit == "ols":
        slope = covariance / var_x
    else:
        slope = (var_y - var_x + np.hypot(var_y - var_x, 2 * covariance)) / (2 * covariance)
    intercept = y.mean() - slope * x.mean()
    return _Line(float(intercept), float(slope), float(covariance**2 / (var_x * var_y)))


def _chosen_line(x: Floats, y: Floats, ages: Ages, fit: LineFit) -> tuple[Trim, _Line]:
    """The line through the points of `ages`, or of the run that fits best by that rule."""
    require_choice("line", str(fit), LineFit)
    ages = checked_ages(ages)
    open_age = 5 * (len(x) - 1)

    def misfit(trim: Trim) -> float:
        used = groups_of(trim, open_age)
        try:
            line = _fit_line(x[used], y[used], fit)
        except NotEstimable:
            return np.inf
        if ages == "auto":
            return -line.r_squared
        residuals = y[used] - line.intercept - line.slope * x[used]
        return float(np.mean(residuals**2))

    trim = min(runs_of_groups(open_age), key=misfit) if isinstance(ages, str) else ages
    used = groups_of(trim, open_age)
    return trim, _fit_line(x[used], y[used], fit)


def birthdays(counts: Intercensal, terms: int = 2) -> Floats:
    """People who reach each exact age in a year; NaN at birth and at the open age."""
    first, second = counts.first, counts.second
    younger, older = slice(None, -2), slice(1, -1)  # the groups on either side of each birthday
    if terms == 2:
        product = (first[younger] * second[older]) ** 2
    else:
        product = first[younger] * first[older] * second[younger] * second[older]
    return np.concatenate([[np.nan], product**0.25 / 5, [np.nan]])


def require_intercensal(counts: Intercensal) -> None:
    if not isinstance(counts, Intercensal):
        raise InputError("counts must be a lifetab.Intercensal(first, second, deaths, years).")


def one_census(population: ArrayLike, deaths: ArrayLike, years_before: float) -> Intercensal:
    """The arguments of a one-census method, checked, with the census standing for both."""
    require_number(
        "years_before",
        years_before,
        -_FURTHEST_DEATHS,
        _FURTHEST_DEATHS,
        "the years from the middle of the deaths' year to the census, such as 0.5",
    )
    people = five_year_counts(population, "population")
    return Intercensal(people, people, five_year_counts(deaths, "deaths"), 1)


def growth_balance(
    counts: Intercensal,
    ages: Ages = (5, 65),
    line: LineFit = "rma",
    *,
    birthday_terms: Literal[2, 4] = 2,
    growth: Growth = "linear",
) -> GrowthBalance:
    """The completeness of death registration, by Hill's generalized growth balance.

    It assumes that neither completeness nor the censuses' coverage varies with age, and that
    there is no migration beyond that given.

    Parameters
    ----------
    counts : Intercensal
        Two censuses and the deaths between them.
    ages : (int, int), "auto" or "auto_rmse"
        The first and the last group on the line: (5, 65) is 5-9 to 65-69. Of the runs of eight
        groups or more from 15 to 75, "auto" takes the straightest, and "auto_rmse" that with the
        smallest residuals.
    line : {"rma", "ols", "tls"}
        Reduced major axis, ordinary least squares, or total least squares.
    birthday_terms : {2, 4}
        Whether those who reach age x are found from the group below x in the first census and the
        group above it in the second, or from both groups in both.
    growth : {"linear", "log"}
        Whether the growth rate is the change divided by the person-years, or ln(P2 / P1) / t.

    Returns
    -------
    GrowthBalance
        `completeness`, the share of deaths registered, relative to the better census; `k1` and
        `k2`, the censuses' coverage, of which the better is 1; the line's `intercept`, `slope`
        and `r_squared`; the `ages` used; and the points `x` and `y` at ages 0, 5, ...

    Raises
    ------
    InputError
        If a choice is misspelt, `ages` reach the open group, or the points do not rise.

    Warns
    -----
    AdjustmentWarning
        If completeness is above 1.5 or below 0.02, which suggests counts in the wrong units.

    Notes
    -----
    Among those above each age, x is the registered death rate, and y is the rate of entry by
    birthdays and migration less the growth rate. The line y = a + b x gives k1 / k2 = exp(a t)
    for censuses t years apart, and completeness = sqrt(k1 k2) / b.

    References
    ----------
    Hill (1987).

    Examples
    --------
    A simulated population that grows by 2% a year, and registers 80% of its deaths:

    >>> import numpy as np
    >>> import lifetab
    >>> ages = np.arange(0.5, 110)
    >>> alive = 1e5 * np.exp(-0.02 * ages - 0.002 * ages - 0.0005 * np.expm1(0.09 * ages))
    >>> dying = alive * (0.002 + 0.000045 * np.exp(0.09 * ages))
    >>> people = np.add.reduceat(alive, range(0, 90, 5))
    >>> registered = 0.8 * np.add.reduceat(dying, range(0, 90, 5))
    >>> counts = lifetab.Intercensal(people / np.exp(0.1), people * np.exp(0.1), registered, 10)
    >>> round(lifetab.growth_balance(counts).completeness, 2)
    0.81
    """
    require_intercensal(counts)
    require_choice("growth", str(growth), Growth)
    if birthday_terms not in (2, 4):
        raise InputError(f"birthday_terms is {birthday_terms!r}, but must be 2 or 4.")
    result = fit_growth_balance(counts, ages, line, birthday_terms, growth)
    tell_if_incredible(result.completeness, counts)
    return result


def fit_growth_balance(
    counts: Intercensal,
    ages: Ages,
    line: LineFit = "rma",
    birthday_terms: int = 2,
    growth: Growth = "linear",
) -> GrowthBalance:
    """`growth_balance` without its warning, for a run, which judges each estimate itself."""
    first, second = sum_from(counts.first), sum_from(counts.second)
    exposure = np.sqrt(first * second)
    grown = np.log(second / first) * exposure if growth == "log" else second - first
    entries = birthdays(counts, birthday_terms)
    x = sum_from(counts.deaths) / exposure
    y = (entries - grown / counts.years + sum_from(counts.migration)) / exposure
    trim, (intercept, slope, r_squared) = _chosen_line(x, y, ages, line)
    k1_over_k2 = float(np.exp(intercept * counts.years))
    k1, k2 = min(k1_over_k2, 1), min(1 / k1_over_k2, 1)
    completeness = (k1 * k2) ** 0.5 / slope
    return GrowthBalance(completeness, k1, k2, intercept, slope, r_squared, trim, x, y)


def brass_growth_balance(
    population: ArrayLike,
    deaths: ArrayLike,
    ages: Ages = (5, 65),
    line: LineFit = "rma",
    *,
    years_before: float = 0,
) -> GrowthBalance:
    """The completeness of death registration from one census, by Brass's growth balance.

    It assumes a stable population, so it fails where fertility has changed quickly, as in Iran.

    Parameters
    ----------
    population, deaths : array-like
        The census, and one year's registered deaths, in the groups 0-4, 5-9, ... with the last
        open. A Series whose index holds those ages or their labels is read by age.
    ages : (int, int), "auto" or "auto_rmse"
        The first and the last group on the line, as for `growth_balance`.
    line : {"rma", "ols", "tls"}
        Reduced major axis, ordinary least squares, or total least squares.
    years_before : float
        The years from the middle of the deaths' year to the census; negative if the census is
        the earlier.

    Returns
    -------
    GrowthBalance
        As from `growth_balance`. `intercept` is the yearly growth rate, and `k1` and `k2` are 1.

    Raises
    ------
    InputError
        If the counts are unfit, a choice is misspelt, or the points do not rise.

    Warns
    -----
    AdjustmentWarning
        If completeness is above 1.5 or below 0.02, which suggests counts in the wrong units.

    Notes
    -----
    Among those above each age, x is the registered death rate and y the rate of entry by
    birthdays. The line y = r + b x gives completeness = exp(r years_before) / b.

    References
    ----------
    Brass (1975).

    Examples
    --------
    A simulated population that grows by 2% a year, and registers 80% of its deaths:

    >>> import numpy as np
    >>> import lifetab
    >>> ages = np.arange(0.5, 110)
    >>> alive = 1e5 * np.exp(-0.02 * ages - 0.002 * ages - 0.0005 * np.expm1(0.09 * ages))
    >>> dying = alive * (0.002 + 0.000045 * np.exp(0.09 * ages))
    >>> people = np.add.reduceat(alive, range(0, 90, 5))
    >>> registered = 0.8 * np.add.reduceat(dying, range(0, 90, 5))
    >>> fit = lifetab.brass_growth_balance(people, registered)
    >>> round(fit.completeness, 2), round(fit.intercept, 3)
    (0.81, 0.02)
    """
    counts = one_census(population, deaths, years_before)
    result = fit_brass(counts, ages, line, years_before)
    tell_if_incredible(result.completeness, counts)
    return result


def fit_brass(counts: Intercensal, ages: Ages, line: LineFit, years_before: float) -> GrowthBalance:
    """`brass_growth_balance` without its warning, on the first census of `counts`."""
    people = sum_from(counts.first)
    x = sum_from(counts.deaths) / people
    y = birthdays(counts) / people
    trim, (growth_rate, slope, r_squared) = _chosen_line(x, y, ages, line)
    completeness = float(np.exp(growth_rate * years_before)) / slope
    return GrowthBalance(completeness, 1, 1, growth_rate, slope, r_squared, trim, x, y)
