"""Growth-balance methods: above each age, the entry rate less growth is the true death rate."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from lifetab.arrays import Floats, sum_from
from lifetab.choices import LineFit
from lifetab.completeness.intercensal import Intercensal, NotEstimable
from lifetab.completeness.trims import Ages, Trim, groups_of, runs_of_groups
from lifetab.errors import require_choice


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


def _line(x: Floats, y: Floats, fit: LineFit) -> tuple[float, float, float]:
    """Intercept, slope and squared correlation."""
    xx = x.var()
    yy = y.var()
    xy = np.mean((x - x.mean()) * (y - y.mean()))
    if xy <= 0:
        raise NotEstimable("the growth-balance points do not rise with the death rate")
    slope = {
        "rma": np.sqrt(yy / xx),
        "ols": xy / xx,
        "tls": (yy - xx + np.hypot(yy - xx, 2 * xy)) / (2 * xy),
    }[fit]
    return float(y.mean() - slope * x.mean()), float(slope), float(xy**2 / (xx * yy))


def _chosen_line(
    x: Floats, y: Floats, ages: Ages, fit: LineFit
) -> tuple[Trim, float, float, float]:
    require_choice("line", fit, LineFit)
    open_age = 5 * (len(x) - 1)

    def badness(trim: Trim) -> float:
        used = groups_of(trim, open_age)
        try:
            intercept, slope, r_squared = _line(x[used], y[used], fit)
        except NotEstimable:
            return np.inf
        return (
            -r_squared
            if ages == "auto"
            else float(np.mean((y[used] - intercept - slope * x[used]) ** 2))
        )

    trim = min(runs_of_groups(open_age), key=badness) if isinstance(ages, str) else ages
    used = groups_of(trim, open_age)
    return (trim, *_line(x[used], y[used], fit))


def birthdays(counts: Intercensal, terms: int = 2) -> Floats:
    """People who reach each exact age in a year; NaN at birth and at the open age."""
    first, second = counts.first, counts.second
    product = (
        (first[:-2] * second[1:-1]) ** 2
        if terms == 2
        else first[:-2] * first[1:-1] * second[:-2] * second[1:-1]
    )
    return np.pad(product**0.25 / 5, 1, constant_values=np.nan)


def growth_balance(
    counts: Intercensal,
    ages: Ages = (5, 65),
    line: LineFit = "rma",
    *,
    birthday_terms: Literal[2, 4] = 2,
    growth: Literal["linear", "log"] = "linear",
) -> GrowthBalance:
    """Hill's (1987) generalized growth balance.

    Assumes that completeness and census coverage do not vary with age, and that there is no
    migration beyond that given. The slope measures the first and the intercept the second.

    ages: the first and last group on the line; "auto" takes the straightest run, and
        "auto_rmse" that with the smallest residuals.
    line: reduced major axis, ordinary least squares, or total least squares.
    """
    first, second = sum_from(counts.first), sum_from(counts.second)
    exposure = np.sqrt(first * second)
    grown = np.log(second / first) * exposure if growth == "log" else second - first
    x = sum_from(counts.deaths) / exposure
    y = (
        birthdays(counts, birthday_terms) - grown / counts.years + sum_from(counts.migration)
    ) / exposure
    trim, intercept, slope, r_squared = _chosen_line(x, y, ages, line)
    relative = float(np.exp(intercept * counts.years))
    k1, k2 = min(relative, 1), min(1 / relative, 1)
    return GrowthBalance((k1 * k2) ** 0.5 / slope, k1, k2, intercept, slope, r_squared, trim, x, y)


def brass_growth_balance(
    population: ArrayLike,
    deaths: ArrayLike,
    ages: Ages = (5, 65),
    line: LineFit = "rma",
    *,
    years_before: float = 0,
) -> GrowthBalance:
    """Brass's (1975) method for one census of a stable population. The intercept is its growth.

    Counts are at ages 0-4, 5-9, ...; `deaths` are of one year, whose middle lies
    `years_before` the census. It fails where fertility has changed quickly, as in Iran.
    """
    people = np.asarray(population, float)
    counts = Intercensal(people, people, np.asarray(deaths, float), 1)
    x = sum_from(counts.deaths) / sum_from(people)
    y = birthdays(counts) / sum_from(people)
    trim, rate, slope, r_squared = _chosen_line(x, y, ages, line)
    return GrowthBalance(
        float(np.exp(rate * years_before)) / slope, 1, 1, rate, slope, r_squared, trim, x, y
    )
