"""Exposure for every year of deaths, from the censuses, and the two side by side."""

import pandas as pd

from lifetab.ages import CensusCounts, YearlyCounts, by_series, join_counts, single
from lifetab.calendars import Calendar
from lifetab.keys import YearKey
from lifetab.population.cohorts import mid_year_population
from lifetab.population.ungroup import observed_exposure
from lifetab.population.unknown import births_by_sex


def derive_exposure(
    deaths: YearlyCounts, census: CensusCounts, births: pd.DataFrame, calendar: Calendar
) -> YearlyCounts:
    """Single-age exposure from the censuses, for every key of `deaths`."""
    censuses = by_series(census)
    born = by_series(births_by_sex(births))
    exposure: YearlyCounts = {}
    for series, yearly in by_series(deaths).items():
        timed = {calendar.time(date): counts for date, counts in censuses[series].items()}
        derived = mid_year_population(timed, yearly, born.get(series, {}), series.sex)
        for year, by_age in derived.items():
            exposure[YearKey(series.region, year, series.sex)] = single(by_age)
    return exposure


def paired_counts(deaths: YearlyCounts, exposure: YearlyCounts) -> pd.DataFrame:
    """Deaths beside the exposure of the same age groups."""
    grouped = {key: observed_exposure(deaths[key], exposure[key].values) for key in deaths}
    return join_counts(YearKey, deaths=deaths, exposure=grouped)
