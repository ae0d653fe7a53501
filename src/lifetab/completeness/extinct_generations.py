"""Extinct-generation methods: everyone alive at an age will die at a later one."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from lifetab.ages import END, AgeCounts, single
from lifetab.arrays import Floats, ratio
from lifetab.choices import LineFit
from lifetab.completeness.growth_balance import birthdays, brass_growth_balance, growth_balance
from lifetab.completeness.intercensal import Intercensal
from lifetab.completeness.trims import Ages, Trim, groups_of, runs_of_groups
from lifetab.errors import require_choice
from lifetab.lifetable.conversion import Conversion
from lifetab.population.ungroup import ungroup_deaths, ungroup_population

Adjustment = Literal["none", "delta", "ggb"]
OpenExpectancy = float | Callable[[Floats, Floats], float] | None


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
    deaths = AgeCounts(edges, counts.deaths / np.clip(completeness, 0.2, 2))
    exposure = ungroup_population(AgeCounts(edges, counts.exposure), deaths)
    old = slice(counts.ages[-1], END)
    rates = ratio(ungroup_deaths(deaths, exposure, "both"), exposure, 1)[old]
    return float(
        Conversion().table(single(exposure).starts[old], np.maximum(rates, 1e-3), "both").ex[0]
    )


def _estimate(
    counts: Intercensal,
    growth: Floats,
    ages: Ages,
    expectancy: OpenExpectancy,
    per_birthday: bool = False,
) -> ExtinctGenerations:
    open_age = int(counts.ages[-1])
    if expectancy is None:
        # It and the completeness depend on each other, but weakly above age 85.
        result = _estimate(
            counts, growth, ages, counts.exposure[-1] / counts.deaths[-1] * 0.8, per_birthday
        )
        for _ in range(1 if open_age >= 85 else 2):
            result = _estimate(
                counts, growth, ages, _open_expectancy(counts, result.completeness), per_birthday
            )
        return result
    years = expectancy(counts.deaths, growth) if callable(expectancy) else expectancy
    reached = np.empty(len(growth))
    reached[-1] = counts.deaths[-1] * (np.exp(growth[-1] * years) - (growth[-1] * years) ** 2 / 6)
    for group in range(len(growth) - 2, -1, -1):
        reached[group] = reached[group + 1] * np.exp(5 * growth[group]) + counts.deaths[
            group
        ] * np.exp(2.5 * growth[group])
    by_age = (
        reached / birthdays(counts)
        if per_birthday
        else np.append(2.5 * (reached[:-1] + reached[1:]), np.nan) / counts.exposure
    )
    trim = (
        min(runs_of_groups(open_age), key=lambda trim: by_age[groups_of(trim, open_age)].std())
        if isinstance(ages, str)
        else ages
    )
    used = by_age[groups_of(trim, open_age)]
    quartiles = np.quantile(used, [0.25, 0.5, 0.75])
    return ExtinctGenerations(
        float(used.mean()),
        float(quartiles[1]),
        float(quartiles @ [1, 2, 1] / 4),
        trim,
        by_age,
        years,
    )


def extinct_generations(
    counts: Intercensal,
    ages: Ages = (15, 55),
    adjust: Adjustment = "none",
    *,
    line: LineFit = "rma",
    open_expectancy: OpenExpectancy = None,
    per_birthday: bool = False,
) -> ExtinctGenerations:
    """Bennett and Horiuchi's (1981) synthetic extinct generations.

    adjust: for a change in census coverage, to which the plain method is very sensitive.
        "delta" adds the growth-balance intercept to the growth rates, and is relative to the
        mean coverage. "ggb" (GGB-SEG) rescales the first census, and is relative to the second.
    line: how the growth-balance line of the adjustment is fitted.
    ages: the groups averaged; "auto" takes the flattest run.
    open_expectancy: life expectancy at the open age, or a function that gives it from the
        deaths and growth rates by group. By default it is estimated from the corrected counts.
    per_birthday: compare numbers reaching exact ages, as Hill does, instead of five-year groups.
    """
    require_choice("adjust", adjust, Adjustment)
    intercept = 0.0 if adjust == "none" else growth_balance(counts, ages, line).intercept
    if adjust == "ggb":
        counts = replace(counts, first=counts.first / np.exp(intercept * counts.years))
        intercept = 0
    growth = (
        np.log(counts.second / counts.first) / counts.years
        - counts.migration / counts.exposure
        + intercept
    )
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
    """Preston and Coale's method (Preston and others 1980) for one census of a stable population.

    Arguments are those of `brass_growth_balance`, which supplies the growth rate if none is
    given. Its completeness is the weighted summary.
    """
    people = np.asarray(population, float)
    died = np.asarray(deaths, float)
    rate = (
        brass_growth_balance(people, died, ages, line).intercept
        if growth_rate is None
        else growth_rate
    )
    counts = Intercensal(people, people, died * np.exp(rate * years_before), 1)
    result = _estimate(counts, np.full(len(people), rate), ages, open_expectancy)
    return replace(result, completeness=result.weighted)
