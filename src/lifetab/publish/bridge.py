"""From the raw to the published e0: what each adjustment added or took away."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from lifetab.ages import END, AgeCounts, abridged_ages, single, split_counts
from lifetab.arrays import Floats, Ints
from lifetab.calendars import Calendar
from lifetab.geography import Geography
from lifetab.intake.timing import at_true_length
from lifetab.keys import PERIOD, TABLE, PeriodKey, TableKey
from lifetab.lifetable.conversion import Conversion
from lifetab.population.stand_ins import with_stand_ins
from lifetab.settings.model import Settings

# The plain tables close with L = l / m, which is absurd if hardly anyone in the open group died.
# So that group starts low enough to hold this many deaths, and its rate has a floor. Both
# figures are our own judgement, and neither touches a published life table.
_FEWEST_OPEN_DEATHS = 10
_LOWEST_OPEN_RATE = 0.01
_TINY_EXPOSURE = 1e-9  # stands in for none, so that an empty group has a rate of 0
_END_OF_CHILDHOOD = 5

Counts = dict[TableKey, AgeCounts]


class _Step(NamedTuple):
    """The counts as they stand after one adjustment."""

    deaths: Counts
    exposure: Counts


def _counts(rows: pd.DataFrame, column: str, first_year: int) -> Counts:
    """The counts of known age and sex, from a table in age groups or in single ages."""
    rows = rows[rows["year"] >= first_year].dropna(subset="age")
    if "width" in rows:
        return split_counts(rows[rows["sex"] != "unknown"], TableKey, column)
    return {
        TableKey(*key): single(part[column].to_numpy()[:END]) for key, part in rows.groupby(TABLE)
    }


def _deaths_and_exposure(rows: pd.DataFrame, first_year: int) -> _Step:
    rows = rows[rows["year"] >= first_year]
    return _Step(_counts(rows, "deaths", first_year), _counts(rows, "exposure", first_year))


def _with_final_children(corrected: Counts, final: Counts) -> Counts:
    """The corrected deaths in their own groups, with the final ones in the children's groups."""
    deaths = {}
    for key, groups in corrected.items():
        final_by_group = np.add.reduceat(final[key].values, groups.starts)
        values = np.where(groups.starts < _END_OF_CHILDHOOD, final_by_group, groups.values)
        deaths[key] = replace(groups, values=values)
    return deaths


def _steps(
    tables: Mapping[str, pd.DataFrame], first_year: int, settings: Settings
) -> dict[str, _Step]:
    registered = tables["validate/deaths"]
    if settings.publish.protection == "strict":  # Even the raw step must not see a small count.
        threshold, open_age = settings.publish.withhold_below, settings.exposure.open_age
        registered = registered[registered["year"] >= first_year]
        registered = with_stand_ins(registered, tables["validate/population"], threshold, open_age)
    raw_deaths = _counts(registered, "deaths", first_year)
    spread_deaths, exposure = _deaths_and_exposure(tables["exposure/counts"], first_year)
    corrected_deaths, corrected_exposure = _deaths_and_exposure(
        tables["completeness/counts"], first_year
    )
    final_deaths, final_exposure = _deaths_and_exposure(tables["tables/single_ages"], first_year)
    steps = {"raw": _Step(raw_deaths, exposure)}
    is_weekly = registered.loc[registered["year"] >= first_year, "days"].notna().any()
    if is_weekly and settings.exposure.timing == "whole_year":
        calendar = Calendar(settings.calendar, settings.year_starts)
        of_whole_years = at_true_length(registered, "deaths", calendar)
        steps["year_length"] = _Step(_counts(of_whole_years, "deaths", first_year), exposure)
    steps |= {
        "unknown": _Step(spread_deaths, exposure),
        "completeness": _Step(corrected_deaths, exposure),
        "coverage": _Step(corrected_deaths, corrected_exposure),
        "children": _Step(final_deaths, final_exposure),
    }
    if settings.tables.adjust_old_ages:
        before_adjustment = _with_final_children(corrected_deaths, final_deaths)
        steps["children"] = _Step(before_adjustment, final_exposure)
        steps["old_ages"] = _Step(final_deaths, final_exposure)
    return steps


def _parts_by_region(counts: Counts, geography: Geography) -> dict[str, list[TableKey]]:
    """For each region and each sum of regions, the counts that lie within it."""
    within = defaultdict(list)
    for part in counts:
        for region in (part.region, *geography.wholes_of(part.region)):
            within[region].append(part)
    return within


def _is_part_of(part: TableKey, period: PeriodKey) -> bool:
    """Whether these counts of its region go into the table of `period`."""
    return period.sex in (part.sex, "both") and period.year - period.span < part.year <= period.year


def _shared_ages(deaths: list[AgeCounts]) -> Ints:
    """The starts of the abridged groups that all share, with an open one that has some deaths."""
    ages = abridged_ages(0, 100)
    for counts in deaths:
        ages = np.intersect1d(ages, counts.starts)
    groups = 0
    for age in ages:
        deaths_from_age = sum(counts.values[counts.starts >= age].sum() for counts in deaths)
        if deaths_from_age >= _FEWEST_OPEN_DEATHS:
            groups += 1
    return ages[: max(groups, 2)]


def _added_up(counts: Counts, parts: list[TableKey], ages: Ints) -> Floats:
    """The sum of the parts, in the groups that start at `ages`."""
    total = np.zeros(len(ages))
    for part in parts:
        first_places = np.searchsorted(counts[part].starts, ages)
        total += np.add.reduceat(counts[part].values, first_places)
    return total


def _plain_e0(step: _Step, parts: list[TableKey], ages: Ints, sex: str) -> float:
    """As a spreadsheet would have it: the groups as they are, closed by L = l / m."""
    deaths = _added_up(step.deaths, parts, ages)
    exposure = _added_up(step.exposure, parts, ages)
    mx = deaths / np.maximum(exposure, _TINY_EXPOSURE)
    mx[-1] = max(mx[-1], _LOWEST_OPEN_RATE)
    return float(Conversion().table(ages, mx, sex).ex[0])


def e0_bridge(tables: Mapping[str, pd.DataFrame], settings: Settings) -> pd.DataFrame:
    """For each region and sex in its last period. The last step ends at the published e0."""
    indicators = tables["tables/indicators"].query("basis != 'modelled'")
    is_shortest = indicators["span"] == indicators["span"].min()
    is_last = indicators["year"] == indicators.groupby("region")["year"].transform("max")
    published = indicators[is_shortest & is_last]
    first_year = published["year"].min() - published["span"].max() + 1
    steps = _steps(tables, first_year, settings)
    corrected_deaths = steps["completeness"].deaths
    within = _parts_by_region(corrected_deaths, settings.regions.geography)

    rows = []
    for table in published.itertuples():
        period = PeriodKey(table.region, table.sex, table.year, table.span)
        parts = [part for part in within[period.region] if _is_part_of(part, period)]
        ages = _shared_ages([corrected_deaths[part] for part in parts])
        e0_after = {name: _plain_e0(step, parts, ages, period.sex) for name, step in steps.items()}
        e0_after["single_ages"] = table.e0
        previous_e0 = np.nan
        for name, e0 in e0_after.items():
            rows.append((*period, name, e0, e0 - previous_e0))
            previous_e0 = e0
    return pd.DataFrame(rows, columns=[*PERIOD, "step", "e0", "e0_change"])
