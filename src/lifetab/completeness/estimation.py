"""Every estimate that one population's data allow, each with its interval."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

import numpy as np

from lifetab.completeness.evidence import Case, Estimate, Evidence
from lifetab.completeness.intercensal import (
    Intercensal,
    NotEstimable,
    between,
    five_year_edges,
    in_groups,
)
from lifetab.completeness.methods import (
    CensusData,
    CensusMethod,
    YearlyMethod,
    all_methods,
    census_methods,
)
from lifetab.completeness.trims import Ages, runs_of_groups
from lifetab.phrases import reason_in, say

# The one-census methods swing so widely with the trim that every fifth trim shows it.
_TRIM_STEP = {1: 5, 2: 1}
_LOWEST_LIMIT = 0.01  # deaths are divided by it, so it must stay above 0


def _ages(case: Case, open_age: int) -> Ages:
    """The settings' own. `auto` uses what there is where the open group starts within them."""
    ages = case.settings.ages
    if isinstance(ages, str) or case.settings.method != "auto":
        return ages
    first, last = ages
    return (first, open_age - 5) if first + 15 <= open_age - 5 < last else ages


def _add_estimates(
    methods: Mapping[str, CensusMethod],
    data: CensusData,
    dates: tuple[str, ...],
    case: Case,
    evidence: Evidence,
) -> None:
    """An interval spans the central results over all trims, by the method and its sibling."""
    found = {}
    over_trims: dict[str | None, list[float]] = {}
    for name, method in methods.items():
        try:
            found[name] = method.estimate(data, _ages(case, int(data.counts.ages[-1])))
        except NotEstimable as error:
            evidence.obstacles[name] = reason_in(error)
            continue
        if found[name].open_expectancy is not None:
            # It is slow to estimate, and hardly depends on the trim or the method.
            data = replace(data, open_expectancy=found[name].open_expectancy)
        over_trims[name] = []
        trims = runs_of_groups(int(data.counts.ages[-1]), youngest=5)
        for trim in trims[:: _TRIM_STEP[method.censuses]]:
            with suppress(NotEstimable):
                over_trims[name].append(method.estimate(data, trim).completeness)
    for name, estimate in found.items():
        central = estimate.completeness
        if not central > 0:
            evidence.obstacles[name] = say("obstacle.not_positive", "its estimate is not above 0")
            continue
        values = [central, *over_trims[name], *over_trims.get(methods[name].sibling, [])]
        lower, upper = np.quantile(values, [(1 - case.level) / 2, (1 + case.level) / 2])
        lower = max(min(lower, central), _LOWEST_LIMIT)
        positive = [value for value in over_trims[name] if value > 0]
        spread = float(np.std(np.log(positive))) if len(positive) > 1 else np.nan
        evidence.estimates.append(
            replace(estimate, dates=dates, lower=lower, upper=max(upper, central), spread=spread)
        )


def _add_two_census_estimates(case: Case, evidence: Evidence) -> None:
    methods = census_methods(2)
    too_few = say("obstacle.no_census", "there is no census, and it takes two")
    if case.population.censuses:
        too_few = say("obstacle.one_census", "there is only one census, and it takes two")
    evidence.obstacles |= dict.fromkeys(methods, too_few)
    for dates, population in case.population.between_censuses.items():
        censuses = {date: population.censuses[date] for date in dates}
        try:
            counts, missing = between(
                censuses, population.deaths, population.migration, case.calendar
            )
        except NotEstimable as error:
            evidence.obstacles |= dict.fromkeys(methods, reason_in(error))
            continue
        evidence.intervals[dates] = counts
        evidence.interpolated += missing
        data = CensusData(counts, case.settings.line, case.settings.open_expectancy)
        _add_estimates(methods, data, dates, case, evidence)


def _add_one_census_estimates(case: Case, evidence: Evidence) -> None:
    methods, deaths = census_methods(1), case.population.deaths
    evidence.obstacles |= dict.fromkeys(
        methods, say("obstacle.no_near_census", "no census is within a year of the deaths")
    )
    for date, census in case.population.censuses.items():
        time = case.calendar.time(date)
        year = min(deaths, key=lambda year: abs(time - year - 0.5))
        years_before = time - year - 0.5
        if abs(years_before) > 1 or date in case.population.other_boundaries:
            continue
        try:
            edges = five_year_edges([census, deaths[year]])
            people = in_groups(census, edges)
            counts = Intercensal(people, people, in_groups(deaths[year], edges), 1)
        except NotEstimable as error:
            evidence.obstacles |= dict.fromkeys(methods, reason_in(error))
            continue
        data = CensusData(counts, case.settings.line, case.settings.open_expectancy, years_before)
        _add_estimates(methods, data, (date,), case, evidence)


def gather(case: Case) -> Evidence:
    evidence = Evidence()
    _add_two_census_estimates(case, evidence)
    _add_one_census_estimates(case, evidence)
    for name, method in all_methods().items():
        if not isinstance(method, YearlyMethod):
            continue
        try:
            correction = method.correction(case)
        except NotEstimable as error:
            evidence.obstacles[name] = reason_in(error)
            continue
        applied = correction.applied or [Estimate(name, *correction.of_adults.mean(axis=0))]
        evidence.yearly[name] = replace(correction, method=name, applied=applied)
        evidence.estimates += applied
    return evidence
