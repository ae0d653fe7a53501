"""Censuses that cannot be of one population, as when one is doubled, a sample, or of towns only.

Every limit here is our own judgement, and none of them changes a figure.
"""

from itertools import pairwise

import numpy as np
import pandas as pd

from lifetab.calendars import Calendar
from lifetab.causes import ALL_REGIONS
from lifetab.findings import Findings
from lifetab.intake.regions.rows import first_row
from lifetab.phrases import say

# People of these ages are well counted and seldom die, so the next census finds about as many.
_YOUNGEST, _OLDEST = 10, 45
_LONGEST_GAP = 25  # years
_FEWEST_PEOPLE = 1000  # of those ages
# The logarithm of their number may change by this much for the censuses' coverage, and by so much
# more in each year for migration, of which a region has more than a nation.
_COVERAGE, _MIGRATION_OF_ALL, _MIGRATION_OF_A_REGION = 0.15, 0.015, 0.035


def _between(rows: pd.DataFrame, youngest: float, oldest: float) -> float:
    """The people between two exact ages, or NaN if the open group begins before the second."""
    known = rows.dropna(subset="age").groupby("age")["population"].sum().astype(float)
    if known.sum() <= 0 or known.index[-1] < oldest:
        return np.nan
    younger = known.cumsum() - known
    start, stop = np.interp([youngest, oldest], known.index.to_numpy(float), younger.to_numpy())
    return float((stop - start) * rows["population"].sum() / known.sum())


def _cohorts(census: pd.DataFrame, calendar: Calendar) -> pd.DataFrame:
    """For each region, sex and pair of censuses, the same cohorts at the first and the second."""
    pairs = []
    for (region, sex), own in census[census["sex"] != "unknown"].groupby(["region", "sex"]):
        for (first, before), (second, after) in pairwise(own.groupby("date")):
            gap = calendar.time(second) - calendar.time(first)
            counted = _between(before, _YOUNGEST, _OLDEST)
            found = _between(after, _YOUNGEST + gap, _OLDEST + gap)
            if gap <= _LONGEST_GAP and counted >= _FEWEST_PEOPLE and not np.isnan(found):
                pairs.append((region, sex, first, second, gap, counted, found))
    names = ["region", "sex", "first", "second", "gap", "counted", "found"]
    return pd.DataFrame(pairs, columns=names)


def _beyond_limits(cohorts: pd.DataFrame, migration: float) -> pd.DataFrame:
    """The worst of each region."""
    change = np.log((cohorts["found"] + 1) / cohorts["counted"]).abs()
    excess = change - _COVERAGE - migration * cohorts["gap"]
    return cohorts.loc[excess[excess > 0].sort_values(ascending=False).index].drop_duplicates(
        "region"
    )


def check_censuses(census: pd.DataFrame, calendar: Calendar, findings: Findings) -> None:
    """All the regions together, and then each alone. They must be on constant boundaries."""
    cohorts = _cohorts(census, calendar)
    if cohorts.empty:
        return
    together = cohorts.groupby(["sex", "first", "second", "gap"], as_index=False).agg(
        counted=("counted", "sum"), found=("found", "sum"), regions=("region", "size")
    )
    regions = cohorts["region"].unique()
    together = together[together["regions"] == len(regions)]
    name = ALL_REGIONS if len(regions) > 1 else regions[0]
    odd = _beyond_limits(together.assign(region=name), _MIGRATION_OF_ALL)
    of_regions = _beyond_limits(cohorts, _MIGRATION_OF_A_REGION)
    if odd.empty or 0 < len(of_regions) <= len(regions) / 2:
        odd = of_regions
    for row in odd.itertuples():
        message = say(
            "censuses_disagree",
            "{region}, {sex}: the {counted:,.0f} people aged {youngest}-{oldest} at the census of"
            " {first} are {found:,.0f} at that of {second}. Unless migration explains it, the"
            " population between them is wrong. Check that each census has the right date and"
            " region, is whole, and holds no totals beside their parts.",
            region=row.region,
            sex=row.sex,
            counted=row.counted,
            youngest=_YOUNGEST,
            oldest=_OLDEST - 1,
            first=row.first,
            found=row.found,
            second=row.second,
        )
        rows = census[census["date"] == row.second]
        own = rows[rows["region"] == row.region]
        findings.add("warning", "censuses_disagree", message, *first_row(own if len(own) else rows))
