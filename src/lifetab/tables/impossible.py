"""Finished tables that no population could have, with what in their counts explains it."""

from collections.abc import Mapping

import pandas as pd

from lifetab.errors import ImpossibleTables
from lifetab.findings import Findings, runs, some
from lifetab.keys import PERIOD, TABLE, PeriodKey
from lifetab.phrases import say

# These limits are our own judgement. The highest national e0 is about 88 years, and the worst
# famines and genocides left one of about 10. Beyond the first pair a table is refused, and beyond
# the second it is warned of.
LOWEST_E0, HIGHEST_E0 = 5, 100
_DOUBTFUL_BELOW, _DOUBTFUL_ABOVE = 15, 93
# The death rate at 15-59 is nowhere below about 0.0006. This is a tenth of that, and it is asked
# only of so many people that chance cannot explain a shortfall.
_LEAST_ADULT_RATE, _ADULTS_TO_JUDGE = 0.00006, 50_000
_HIGHEST_IN_THE_SCHEMA = 130  # No setting lets a table with a higher e0 be published.
_SEXES = ("female", "male")
_FEW_PEOPLE = 3000  # In a year, so few may well have next to no deaths.
_OLD_AGE = 80  # Where the deaths stop by this age, the rest of a file is probably missing.


def _counts_of(key: PeriodKey, single_ages: pd.DataFrame) -> pd.DataFrame:
    """By age, over the years of one table. It is empty for a table modelled from indices."""
    if single_ages.empty:
        return single_ages
    own = (
        (single_ages["region"] == key.region)
        & (single_ages["sex"] == key.sex)
        & single_ages["year"].between(key.year - key.span + 1, key.year)
    )
    return single_ages[own].groupby("age")[["registered", "deaths", "exposure"]].sum()


def _explanation(counts: pd.DataFrame, e0: float) -> str:
    if counts.empty:
        return "Check the figures in inputs.indices."
    registered, corrected, people = counts.sum()
    basis = f"It rests on {registered:,.0f} death(s) in {people:,.0f} person-years"
    if corrected > 2 * registered:
        basis += f", raised to {corrected:,.0f} for those not registered"
        if e0 < LOWEST_E0:
            return f"{basis}. Check the completeness: it is a share, such as 0.84."
    if e0 < LOWEST_E0:
        return f"{basis}. Check that the population is in persons, and the deaths of one year."
    if people < _FEW_PEOPLE:
        remedy = (
            f"{basis}, too few for a table. Pool several years with `tables: {{spans: [5]}}`, or"
            " join the region to a neighbour."
        )
        if e0 <= _HIGHEST_IN_THE_SCHEMA:
            remedy += " `checks: {impossible_table: warning}` publishes it with a warning."
        return remedy
    # Ungrouping leaves traces of deaths at ages that had none.
    from_each_age = counts["registered"][::-1].cumsum()[::-1]
    none_from = from_each_age.index[from_each_age < 0.5].min()
    if registered >= 1 and none_from <= _OLD_AGE:
        basis += f", with none from age {none_from} on"
    return (
        f"{basis}. Check that the deaths are of the whole year and of every age, and in persons;"
        " or leave that year out."
    )


def _without_adult_deaths(single_ages: pd.DataFrame) -> list[tuple[str, str, int]]:
    if single_ages.empty:
        return []
    adults = single_ages[single_ages["age"].between(15, 59)]
    sums = adults.groupby(TABLE)[["deaths", "exposure"]].sum()
    too_few = sums["deaths"] < _LEAST_ADULT_RATE * sums["exposure"]
    return list(sums.index[too_few & (sums["exposure"] >= _ADULTS_TO_JUDGE)])


def _e0_by_table(life_tables: pd.DataFrame) -> pd.Series:
    at_birth = life_tables[(life_tables["age"] == 0) & (life_tables["kind"] == "complete")]
    return at_birth.set_index(PERIOD)["ex"]


def _problems(e0: pd.Series, single_ages: pd.DataFrame) -> dict[PeriodKey, str]:
    problems = {}
    for key in _without_adult_deaths(single_ages):
        problems[PeriodKey(*key, span=1)] = say(
            "impossible_table.no_adults_die", "next to nobody dies between the ages of 15 and 60"
        )
    for key, years in e0[~e0.between(LOWEST_E0, HIGHEST_E0)].items():
        problem = (
            say("impossible_table.e0", "e0 would be {years:,.1f} years", years=years)
            if pd.notna(years)
            else say("impossible_table.no_e0", "e0 has no value")
        )
        problems[PeriodKey(*key)] = problem
    # A sum is impossible through its parts, which say more.
    return {
        key: problem
        for key, problem in problems.items()
        if key.sex != "both" or not any(key._replace(sex=sex) in problems for sex in _SEXES)
    }


def _report_doubtful(e0: pd.Series, findings: Findings) -> None:
    doubtful = e0[e0.between(LOWEST_E0, HIGHEST_E0) & ~e0.between(_DOUBTFUL_BELOW, _DOUBTFUL_ABOVE)]
    if doubtful.empty:
        return
    named = [
        say("e0_beyond_record.case", "{table} ({e0:.1f})", table=PeriodKey(*key).label, e0=years)
        for key, years in doubtful.items()
    ]
    findings.add(
        "warning",
        "e0_beyond_record",
        say(
            "e0_beyond_record",
            "e0 is beyond that of any known population in {cases}. In a small area that is chance:"
            " pool several years with tables.spans. In a large one, check that the deaths and the"
            " population are whole and of the same people.",
            cases=some(named),
        ),
    )


def judged(tables: Mapping[str, pd.DataFrame], *, refuse: bool) -> dict[str, pd.DataFrame]:
    """The tables stage's tables, with the findings of this last look at them.

    An impossible table raises `ImpossibleTables`, or without `refuse` is one more warning.
    """
    if tables["life_tables"].empty:
        return dict(tables)
    findings = Findings()
    e0, single_ages = _e0_by_table(tables["life_tables"]), tables["single_ages"]
    problems = _problems(e0, single_ages)
    if problems and refuse:
        explained = {}
        for key in list(problems)[: ImpossibleTables.SHOWN]:
            explanation = _explanation(_counts_of(key, single_ages), e0.get(key, HIGHEST_E0))
            explained[key] = f"{problems[key]}. {explanation}"
        raise ImpossibleTables(problems | explained)
    if problems:
        named = [
            say("impossible_table.case", "{table} ({problem})", table=key.label, problem=problem)
            for key, problem in problems.items()
        ]
        message = say(
            "impossible_table",
            "No population could have {tables:,} of the tables of {years}: {cases}. Do not use"
            " them.",
            tables=len(problems),
            years=runs(key.year for key in problems),
            cases=some(named),
        )
        findings.add("warning", "impossible_table", message)
    _report_doubtful(e0, findings)
    return {**tables, "findings": pd.concat([tables["findings"], findings.frame()])}
