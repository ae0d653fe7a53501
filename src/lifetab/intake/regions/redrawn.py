"""Changes of boundaries that the settings do not name, found in the regions' populations.

A region that appears has taken its people from others. If no other region loses as many, it was
left out before, and that is for the checks of coverage to report.
"""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from lifetab.calendars import Calendar
from lifetab.findings import Findings, Severity, pasted, some
from lifetab.geography import Change, Geography, Moment
from lifetab.intake.regions.rows import first_row, moments, time_of
from lifetab.phrases import say

# All these limits are our own judgement.
_MOST_GROWTH = 0.03  # of a nation, either way, in a year
_FEWEST_FOR_MEDIAN = 5  # regions
# A region gave or took land only if its growth is this far from the others', and further for
# each year that passed.
_LEAST_STEP, _LEAST_STEP_A_YEAR = 0.02, 0.012
_MOST_UNEXPLAINED = 0.25  # of the people who changed their region


def _usual_growth(before: pd.Series, after: pd.Series, years: int) -> float:
    ratios = (after / before).dropna()
    growth = ratios.median() if len(ratios) >= _FEWEST_FOR_MEDIAN else after.sum() / before.sum()
    most = (1 + _MOST_GROWTH) ** years
    if years == 1 and 0 < len(ratios) < _FEWEST_FOR_MEDIAN:
        # The total would also fall if a region were only left out, and hide that it was.
        steadiest = ratios.iloc[np.argmin(np.abs(ratios - 1))]
        if 1 / most <= steadiest <= most:
            growth = steadiest
    return float(np.clip(growth, 1 / most, most))


def _change_between(
    before: pd.Series, after: pd.Series, earlier: Moment, later: Moment, geography: Geography
) -> Change | None:
    """`before` and `after` are the people of each region."""
    moved = [
        region
        for region in sorted(earlier.present ^ later.present)
        if geography.is_unchanged(region, earlier, later)
    ]
    if not moved:
        return None
    years = max(later.year - earlier.year, 1)
    expected = before * _usual_growth(before, after, years)
    gains = after.sub(expected, fill_value=0)
    unexplained = gains[moved].sum()
    tolerance = _MOST_UNEXPLAINED * max(
        gains[moved].clip(lower=0).sum(), -gains[moved].clip(upper=0).sum()
    )
    steps = (gains / expected)[sorted(earlier.present & later.present)] * -np.sign(unexplained)
    neighbours = []
    stepped = steps[steps > _LEAST_STEP + _LEAST_STEP_A_YEAR * years]
    for region in stepped.sort_values(ascending=False).index:
        is_closer = abs(unexplained + gains[region]) < abs(unexplained)
        if (
            abs(unexplained) > tolerance
            and is_closer
            and geography.is_unchanged(region, earlier, later)
        ):
            neighbours.append(region)
            unexplained += gains[region]
    if abs(unexplained) > tolerance or not tolerance:
        return None
    gone = [region for region in moved if region in earlier.present]
    new = [region for region in moved if region in later.present]
    return Change(later.year, (*neighbours, *gone), (*neighbours, *new))


def _changes_in(table: pd.DataFrame, geography: Geography, calendar: Calendar) -> dict[Change, int]:
    """Each with the last year that is known to be on the old boundaries."""
    found: dict[Change, int] = {}
    times = moments(table, calendar)
    if len({moment.present for moment in times.values()}) < 2:
        return found
    people = table.groupby([time_of(table), "region"])["population"].sum().astype(float)
    for (first, earlier), (second, later) in pairwise(times.items()):
        # Regions may take one census on different days.
        if earlier.year < later.year and people[first].sum() > 0:
            change = _change_between(people[first], people[second], earlier, later, geography)
            if change:
                found[change] = earlier.year
    return found


def _dated_by_deaths(change: Change, since: int, deaths: Mapping[int | str, Moment]) -> Change:
    """A census shows only that the change came before it. The deaths may show its year."""
    sides = set(change.before) ^ set(change.after)
    for earlier, later in pairwise(deaths.values()):
        if since < later.year <= change.year and sides & (earlier.present ^ later.present):
            return change._replace(year=later.year)
    return change


def _setting(changes: list[Change]) -> str:
    written = [
        {"year": change.year, "from": list(change.before), "to": list(change.after)}
        for change in changes
    ]
    return pasted({"regions": {"changes": written}})


def with_redrawn(
    tables: Mapping[str, pd.DataFrame], geography: Geography, calendar: Calendar, findings: Findings
) -> Geography:
    """Reports the changes that it finds, and adds them, so that no other check takes them amiss."""
    deaths = moments(tables["deaths"], calendar)
    changes = dict.fromkeys(_changes_in(tables["population"], geography, calendar), "population")
    misleading = []
    for change, since in _changes_in(tables["census"], geography, calendar).items():
        known = [
            each
            for each in changes
            if each.regions & change.regions and since < each.year <= change.year
        ]
        if not known:
            changes[_dated_by_deaths(change, since, deaths)] = "census"
        years = [moment.year for moment in deaths.values()]
        # One name for two areas, at the censuses that the deaths lie between.
        if any(since <= year < change.year for year in years):
            misleading += [region for region in change.before if region in change.after]
    if not changes:
        return geography
    every_change = sorted([*geography.changes, *changes], key=lambda change: change.year)
    first, name = next(iter(changes.items()))
    message = say(
        "boundaries_changed",
        "by {year} the people of {before} seem to have become those of {after}.",
        year=first.year,
        before=some(first.before),
        after=some(first.after),
    )
    if misleading:
        message += say(
            "boundaries_changed.misleading",
            " The censuses of {regions} are then of different areas, which would be taken for"
            " migration or for unregistered deaths.",
            regions=some(misleading),
        )
    else:
        message += say(
            "boundaries_changed.harmless",
            " The sums of regions are whole, and each year is on its own boundaries.",
        )
    # A change that the settings have in another year is corrected, and not repeated.
    sides = [(set(change.before), set(change.after)) for change in changes]
    mended = [
        change
        for change in every_change
        if change in changes or (set(change.before), set(change.after)) not in sides
    ]
    if len(mended) < len(every_change):
        message += say(
            "boundaries_changed.other_year",
            " regions.changes has that in another year. If so, set {setting}",
            setting=_setting(mended),
        )
    else:
        message += say(
            "boundaries_changed.setting",
            " If boundaries changed, add the setting {setting}",
            setting=_setting(every_change),
        )
    if len(first.before) == len(first.after) == 1:
        names = {first.after[0]: first.before[0]}
        message += say(
            "boundaries_changed.name",
            "; if only the name did, {setting}",
            setting=pasted({"regions": {"names": names}}),
        )
    rows = tables[name][tables[name]["region"].isin(set(first.before) ^ set(first.after))]
    severity: Severity = "error" if misleading else "warning"
    findings.add(severity, "boundaries_changed", message + ".", *first_row(rows))
    return replace(geography, changes=tuple(every_change))
