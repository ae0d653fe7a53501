"""The exposure stage: deaths and person-years side by side, with nothing unknown."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from lifetab.ages import YearlyCounts, join_counts, single
from lifetab.calendars import Calendar
from lifetab.findings import Findings, runs, some
from lifetab.geography import Geography
from lifetab.intake.timing import at_true_length, length_factors, year_ends
from lifetab.keys import YEARLY, CensusKey, YearKey
from lifetab.phrases import join, say, term
from lifetab.plumbing.halves import in_halves
from lifetab.population.boundaries import Spell, spells
from lifetab.population.exposure import derive_exposure, paired_counts
from lifetab.population.person_years import as_given, person_years
from lifetab.population.quality import age_quality, remedied
from lifetab.population.registered import registered_frame
from lifetab.population.stand_ins import with_stand_ins
from lifetab.population.ungroup import LOW_OPEN_AGE, ungroup_population
from lifetab.population.unknown import spread_unknown
from lifetab.settings.stages import Exposure

_FAR_FROM_CENSUS = 5  # years; our own bound for a warning, which changes no figure


def _of_whole_years(
    table: pd.DataFrame, count: str, calendar: Calendar, findings: Findings
) -> pd.DataFrame:
    """Deaths or births, with each year of 52 or 53 weeks brought to its true length."""
    factors = length_factors(table, calendar).fillna(1)
    if (factors == 1).all():
        return table
    changes = []
    for days, rows in table[factors != 1].groupby("days"):
        change = factors[rows.index].mean() - 1
        changes.append(
            say(
                "year_length.change",
                "by {change:+.1%} in {years} ({days} days)",
                change=change,
                years=runs(rows["year"]),
                days=days,
            )
        )
    message = say(
        "year_length",
        "Weekly {counted} were brought to the true length of the year: {changes}.",
        counted=term(count),
        changes=join("; ", changes),
    )
    findings.add("note", "year_length", message)
    return at_true_length(table, count, calendar)


def _person_years(
    deaths: YearlyCounts,
    population: pd.DataFrame,
    settings: Exposure,
    geography: Geography,
    findings: Findings,
) -> YearlyCounts:
    """In the population's own groups. The checks on the inputs have already told how."""

    def counts(rows: pd.DataFrame, column: str, told: Findings) -> YearlyCounts:
        known = spread_unknown(rows, YearKey, column, "Population", told)
        return remedied(known, "population", settings, told)

    stated = counts(population, "population", findings)
    ends = year_ends(population, geography.changes)
    if settings.timing == "as_given":
        return as_given(deaths, stated, ends)
    before = population.dropna(subset="population_before")
    return person_years(deaths, stated, counts(before, "population_before", Findings()), ends)


def _closed_like_population(deaths: YearlyCounts, population: YearlyCounts) -> YearlyCounts:
    """The deaths, with an open group that starts no later than the population's."""
    closed = dict(deaths)
    for key, dead in deaths.items():
        if population[key].is_open:
            closed[key] = dead.closed_at(population[key].starts[-1])
    return closed


def _given_exposure(
    deaths: YearlyCounts, population: YearlyCounts, findings: Findings
) -> YearlyCounts:
    """The population by single age, for every key of `deaths`."""
    keys = list(deaths)
    by_age = in_halves(lambda key: ungroup_population(population[key], deaths[key]), keys, "tables")
    exposure = dict(zip(keys, map(single, by_age), strict=True))
    coarse = [
        key for key in keys if population[key].is_open and population[key].starts[-1] < LOW_OPEN_AGE
    ]
    if coarse:
        findings.add(
            "warning",
            "low_open_age",
            say(
                "low_open_age",
                "The population of {regions} closes below age {age} in {years}. Its older ages are"
                " modelled, which can move e0 by a few tenths of a year or more. Give the"
                " population to a higher age if you have it.",
                regions=some(key.region for key in coarse),
                age=LOW_OPEN_AGE,
                years=runs(key.year for key in coarse),
            ),
        )
    return exposure


def _report_derivation(derived: Iterable[Spell], calendar: Calendar, findings: Findings) -> None:
    outside = []
    far = []
    for spell in derived:
        counted = [calendar.time(date) for date in spell.censuses]
        for year in spell.deaths:
            years_beyond = max(min(counted) - year - 0.5, year + 0.5 - max(counted))
            if years_beyond > 0:
                outside.append(year)
            if years_beyond > _FAR_FROM_CENSUS:
                far.append(year)
    message = say("exposure_derived", "Exposure was derived from the censuses along cohorts.")
    if outside:
        message += say(
            "exposure_derived.beyond",
            " In {years} it is carried beyond them, without migration.",
            years=runs(outside),
        )
    findings.add("note", "exposure_derived", message)
    if far:
        findings.add(
            "warning",
            "far_from_census",
            say(
                "far_from_census",
                "Exposure in {years} is carried more than {distance} years beyond the censuses,"
                " and errors at old ages grow with the distance. Give inputs.population if there"
                " are official estimates.",
                years=runs(far),
                distance=_FAR_FROM_CENSUS,
            ),
        )


def _report_stand_ins(stand_ins: pd.DataFrame, threshold: int, findings: Findings) -> None:
    if len(stand_ins):
        message = say(
            "small_counts_replaced",
            "In {regions}, each count of deaths below {threshold} was replaced by the number to be"
            " expected from the other counts, before any table was made. The rates of those age"
            " groups are estimates.",
            regions=some(stand_ins["region"]),
            threshold=threshold,
        )
        findings.add("note", "small_counts_replaced", message)


def exposure_stage(
    tables: Mapping[str, pd.DataFrame],
    settings: Exposure,
    calendar: Calendar,
    geography: Geography,
    replace_below: int = 0,
) -> dict[str, pd.DataFrame]:
    """Counts of deaths above 0 and below `replace_below` give way to stand-ins."""
    findings = Findings()
    population = tables["validate/population"]
    census = tables["validate/census"]
    # Deaths tabulated from a list come by way of linkage, which merges its duplicates.
    deaths = tables.get("linkage/deaths", tables["validate/deaths"])
    births = tables["validate/births"]
    stand_ins = deaths.iloc[:0]
    if replace_below:
        deaths = with_stand_ins(deaths, population, replace_below, settings.open_age)
        stand_ins = deaths[deaths["stand_in"]]
        _report_stand_ins(stand_ins, replace_below, findings)
    as_registered = deaths
    if settings.timing == "whole_year":
        deaths = _of_whole_years(deaths, "deaths", calendar, findings)
        births = _of_whole_years(births, "births", calendar, findings)
    dead = spread_unknown(deaths, YearKey, "deaths", "Deaths", findings)
    registered = dead
    if deaths is not as_registered:  # Years of weeks were brought to their true length.
        registered = spread_unknown(as_registered, YearKey, "deaths", "Deaths", Findings())
    counted = spread_unknown(census, CensusKey, "population", "Censuses", findings)
    quality = age_quality(counted, settings, findings)
    dead = remedied(dead, "deaths", settings, findings)
    counted = remedied(counted, "census", settings, findings)
    if len(population):
        alive = _person_years(dead, population, settings, geography, findings)
        exposure = _given_exposure(dead, alive, findings)
        dead = _closed_like_population(dead, alive)
    else:
        exposure = derive_exposure(dead, counted, births, calendar, geography)
        _report_derivation(spells(dead, counted, {}, geography, calendar), calendar, findings)
    single_ages = join_counts(YearKey, exposure=exposure)
    return {
        "counts": paired_counts(dead, exposure),
        "registered": registered_frame(registered, dead, stand_ins),
        "single_ages": single_ages.assign(derived=np.bool_(population.empty)),
        "census": join_counts(CensusKey, population=counted),
        "births": births[[*YEARLY, "births"]],
        "age_quality": quality,
        "findings": findings.frame(),
    }
