"""Extinct-generation methods: everyone alive at an age will die at a later one."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from lifetab.ages import END, SINGLE_AGES, AgeCounts
from lifetab.arrays import Floats, ratio
from lifetab.choices import LineFit
from lifetab.completeness.growth_balance import (
    birthdays,
    fit_brass,
    fit_growth_balance,
    one_census,
    require_intercensal,
)
from lifetab.completeness.intercensal import Intercensal, tell_if_incredible
from lifetab.completeness.trims import Ages, Trim, checked_ages, groups_of, runs_of_groups
from lifetab.errors import InputError, require_choice, require_number, tell
from lifetab.lifetable.conversion import Conversion
from lifetab.population.ungroup import ungroup_deaths, ungroup_population

Adjustment = Literal["none", "delta", "ggb"]
OpenExpectancy = float | Callable[[Floats, Floats], float] | None

# All these are our own judgement. The first four serve only to estimate the open group's life
# expectancy, which depends on completeness as completeness does on it.
_FIRST_GUESS = 0.8  # of completeness
_LIKELY_COMPLETENESS = (0.2, 2)  # a wilder estimate is not used to correct the deaths
_LOWEST_OLD_AGE_RATE = 1e-3  # keeps life expectancy finite
_ONE_ROUND_FROM = 85  # from this open age, they depend on each other so weakly that one will do
_LONGEST_MEAN_LIFE = 115  # an open age plus its life expectancy is well below this
_FASTEST_GROWTH = 0.1  # a yearly rate beyond this is a percentage


@dataclass(frozen=True)
class ExtinctGenerations:
    """completeness is the mean of `by_age` over `ages`; median and weighted are other summaries."""

    completeness: float
    median: float
    weighted: float  # (lower quartile + 2 median + upper quartile) / 4
    ages: Trim
    by_age: Floats
    open_expectancy: float


def _open_expectancy(counts: Intercensal, completeness: float) -> float:
    """From the corrected counts themselves, with the open group split into single ages."""
    edges = np.append(counts.ages, END)
    deaths = AgeCounts(edges, counts.deaths / np.clip(completeness, *_LIKELY_COMPLETENESS))
    exposure = ungroup_population(AgeCounts(edges, counts.exposure), deaths)
    rates = ratio(ungroup_deaths(deaths, exposure, "both"), exposure, 1)
    rates = np.maximum(rates, _LOWEST_OLD_AGE_RATE)
    old = slice(counts.ages[-1], END)
    return float(Conversion().table(SINGLE_AGES[old], rates[old], "both").ex[0])


def _reaching_each_age(deaths: Floats, growth: Floats, open_expectancy: float) -> Floats:
    """How many reach ages 0, 5, ... in a year, as the deaths above each age imply."""
    reached = np.empty(len(growth))
    open_growth = growth[-1] * open_expectancy
    reached[-1] = deaths[-1] * (np.exp(open_growth) - open_growth**2 / 6)
    for group in reversed(range(len(growth) - 1)):
        will_survive = reached[group + 1] * np.exp(5 * growth[group])
        will_die = deaths[group] * np.exp(2.5 * growth[group])
        reached[group] = will_survive + will_die
    return reached


def _compare_with_censuses(
    counts: Intercensal, growth: Floats, ages: Ages, open_expectancy: float, per_birthday: bool
) -> ExtinctGenerations:
    reached = _reaching_each_age(counts.deaths, growth, open_expectancy)
    if per_birthday:
        by_age = reached / birthdays(counts)
    else:
        in_closed_groups = 2.5 * (reached[:-1] + reached[1:])
        by_age = np.append(in_closed_groups, np.nan) / counts.exposure
    open_age = int(counts.ages[-1])

    def spread(trim: Trim) -> float:
        # About a flat line this is the root mean square error, so both rules choose alike.
        return float(by_age[groups_of(trim, open_age)].std())

    trim = min(runs_of_groups(open_age), key=spread) if isinstance(ages, str) else ages
    used = by_age[groups_of(trim, open_age)]
    quartiles = np.quantile(used, [0.25, 0.5, 0.75])
    return ExtinctGenerations(
        completeness=float(used.mean()),
        median=float(quartiles[1]),
        weighted=float(quartiles @ [1, 2, 1] / 4),
        ages=trim,
        by_age=by_age,
        open_expectancy=open_expectancy,
    )


def _estimate(
    counts: Intercensal,
    growth: Floats,
    ages: Ages,
    expectancy: OpenExpectancy,
    per_birthday: bool = False,
) -> ExtinctGenerations:
    """The comparison, with the open group's life expectancy as given or else estimated."""
    ages = checked_ages(ages)
    open_age = int(counts.ages[-1])
    if expectancy is not None:
        years = expectancy(counts.deaths, growth) if callable(expectancy) else expectancy
        require_number("open_expectancy", years, 0, np.inf, f"the years left at age {open_age}")
        if open_age + years > _LONGEST_MEAN_LIFE:
            tell(f"open_expectancy was taken as {years:g} more years at age {open_age}. Check it.")
        return _compare_with_censuses(counts, growth, ages, years, per_birthday)
    years = counts.exposure[-1] / counts.deaths[-1] * _FIRST_GUESS
    result = _compare_with_censuses(counts, growth, ages, years, per_birthday)
    rounds = 1 if open_age >= _ONE_ROUND_FROM else 2
    for _ in range(rounds):
        years = _open_expectancy(counts, result.completeness)
        result = _compare_with_censuses(counts, growth, ages, years, per_birthday)
    return result


def extinct_generations(
    counts: Intercensal,
    ages: Ages = (15, 55),
    adjust: Adjustment = "none",
    *,
    line: LineFit = "rma",
    open_expectancy: OpenExpectancy = None,
    per_birthday: bool = False,
) -> ExtinctGenerations:
    """The completeness of death registration, by synthetic extinct generations.

    Parameters
    ----------
    counts : Intercensal
        Two censuses and the deaths between them.
    ages : (int, int), "auto" or "auto_rmse"
        The first and the last group averaged: (15, 55) is 15-19 to 55-59. Both rules take the
        flattest run. They differ only in the adjustment's line, as in `growth_balance`.
    adjust : {"none", "delta", "ggb"}
        For a change in census coverage, to which the plain method is very sensitive. "delta"
        adds the growth-balance intercept to the growth rates, and is relative to the mean
        coverage. "ggb" (GGB-SEG) rescales the first census, and is relative to the second.
    line : {"rma", "ols", "tls"}
        How the adjustment's growth-balance line is fitted.
    open_expectancy : float or function, optional
        Life expectancy at the open age in years, or a function that gives it from the deaths and
        growth rates by group. By default it is estimated from the corrected counts.
    per_birthday : bool
        Compare the numbers who reach exact ages, as Hill does, instead of five-year groups.

    Returns
    -------
    ExtinctGenerations
        `by_age`, the share of deaths registered as each group shows it; `completeness`, its mean
        over the `ages` used; its `median`; `weighted`, (lower quartile + 2 median + upper
        quartile) / 4; and the `open_expectancy` used.

    Raises
    ------
    InputError
        If a choice is misspelt, `ages` reach the open group, or `open_expectancy` is negative.

    Warns
    -----
    AdjustmentWarning
        If `line` is given without an adjustment, `open_expectancy` is beyond belief, or
        completeness is above 1.5 or below 0.02, which suggests counts in the wrong units.

    Notes
    -----
    With deaths D, growth rates r, and life expectancy e at the open age A, the deaths imply that
    N(A) = D(A) (exp(r e) - (r e)^2 / 6) reach that age in a year, and
    N(x) = N(x + 5) exp(5 r) + D(x) exp(2.5 r) each younger one. A group's completeness is
    2.5 (N(x) + N(x + 5)) / sqrt(P1 P2).

    References
    ----------
    Bennett and Horiuchi (1981).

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
    >>> round(lifetab.extinct_generations(counts).completeness, 2)
    0.8
    """
    require_intercensal(counts)
    require_choice("adjust", str(adjust), Adjustment)
    require_choice("line", str(line), LineFit)
    if per_birthday not in (True, False):
        raise InputError(f"per_birthday is {per_birthday!r}, but must be True or False.")
    if adjust == "none" and line != "rma":
        tell('line was not used: it needs adjust="delta" or adjust="ggb".')
    result = fit_extinct_generations(counts, ages, adjust, line, open_expectancy, per_birthday)
    tell_if_incredible(result.completeness, counts)
    return result


def fit_extinct_generations(
    counts: Intercensal,
    ages: Ages,
    adjust: Adjustment = "none",
    line: LineFit = "rma",
    open_expectancy: OpenExpectancy = None,
    per_birthday: bool = False,
) -> ExtinctGenerations:
    """`extinct_generations` without its warnings, for a run, which judges each estimate itself."""
    added_growth = 0.0
    if adjust == "delta":
        added_growth = fit_growth_balance(counts, ages, line).intercept
    elif adjust == "ggb":
        k1_over_k2 = np.exp(fit_growth_balance(counts, ages, line).intercept * counts.years)
        counts = replace(counts, first=counts.first / k1_over_k2)
    census_growth = np.log(counts.second / counts.first) / counts.years
    growth = census_growth - counts.migration / counts.exposure + added_growth
    return _estimate(counts, growth, ages, open_expectancy, per_birthday)


def preston_coale(
    population: ArrayLike,
    deaths: ArrayLike,
    ages: Ages = (5, 65),
    *,
    line: LineFit = "rma",
    growth_rate: float | None = None,
    open_expectancy: OpenExpectancy = None,
    years_before: float = 0,
) -> ExtinctGenerations:
    """The completeness of death registration from one census, by Preston and Coale's method.

    Parameters
    ----------
    population, deaths : array-like
        The census of a stable population, and one year's registered deaths, as for
        `brass_growth_balance`.
    ages : (int, int), "auto" or "auto_rmse"
        The first and the last group used, as for `extinct_generations`.
    line : {"rma", "ols", "tls"}
        How Brass's line is fitted, if it is to give the growth rate.
    growth_rate : float, optional
        The yearly rate, such as 0.02. By default, that of `brass_growth_balance`.
    open_expectancy : float or function, optional
        Life expectancy at the open age, as for `extinct_generations`.
    years_before : float
        The years from the middle of the deaths' year to the census.

    Returns
    -------
    ExtinctGenerations
        As from `extinct_generations`, but `completeness` is the `weighted` summary.

    Raises
    ------
    InputError
        If the counts are unfit, a choice is misspelt, or `growth_rate` is a percentage.

    Warns
    -----
    AdjustmentWarning
        If `line` is given with `growth_rate`, `open_expectancy` is beyond belief, or
        completeness is above 1.5 or below 0.02, which suggests counts in the wrong units.

    Notes
    -----
    This is `extinct_generations` with one growth rate r at every age. The deaths are first
    brought to the date of the census, by the factor exp(r years_before).

    References
    ----------
    Preston, Coale, Trussell and Weinstein (1980).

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
    >>> round(lifetab.preston_coale(people, registered, growth_rate=0.02).completeness, 2)
    0.8
    """
    require_choice("line", str(line), LineFit)
    counts = one_census(population, deaths, years_before)
    if growth_rate is not None:
        meaning = "a yearly rate, such as 0.02 for 2%"
        require_number("growth_rate", growth_rate, -_FASTEST_GROWTH, _FASTEST_GROWTH, meaning)
        if line != "rma":
            tell("line was not used: it serves only to estimate a growth_rate that is not given.")
    result = fit_preston_coale(counts, ages, line, open_expectancy, years_before, growth_rate)
    tell_if_incredible(result.completeness, counts)
    return result


def fit_preston_coale(
    counts: Intercensal,
    ages: Ages,
    line: LineFit,
    open_expectancy: OpenExpectancy,
    years_before: float,
    growth_rate: float | None = None,
) -> ExtinctGenerations:
    """`preston_coale` without its warnings, on counts whose one census stands for both."""
    if growth_rate is None:
        growth_rate = fit_brass(counts, ages, line, years_before=0).intercept
    counts = replace(counts, deaths=counts.deaths * np.exp(growth_rate * years_before))
    result = _estimate(counts, np.full(len(counts.ages), growth_rate), ages, open_expectancy)
    return replace(result, completeness=result.weighted)
