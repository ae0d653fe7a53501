"""Counts that are far too large or too small, as when a file is in thousands.

Every limit here is our own judgement, and none of them changes a figure.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from lifetab.ages import age_label
from lifetab.findings import Findings
from lifetab.intake.regions.rows import COUNTS, first_row_of, time_of
from lifetab.phrases import say, tally, term

# No real count is this many times larger or smaller than the region's in its other years.
_OUT_OF_SCALE = 100
_SMALLEST_JUDGED = 200  # the larger of the two counts compared

# Wars and small birth cohorts move one age's share of a year by less than this.
_DIGIT_OFF = 5
_SMALLEST_SINGLE_COUNT = 100
_NEVER_NONE = 25  # deaths that are expected: chance gives none once in 70,000 million times
_INFANTS_OFF, _SIGMAS = 1.75, 5


def _amount(count: float) -> str:
    return tally(count, is_total=True, spec=",.0f" if count >= 100 else ".3g")


def _check_scale_of_years(table: pd.DataFrame, name: str, findings: Findings) -> None:
    totals = table.groupby(["region", time_of(table)])[COUNTS[name]].sum()
    # Of two years, the larger is believed: a forgotten scale is the commoner mistake.
    usual = totals.groupby("region").quantile(0.5, interpolation="higher")
    for (region, when), total in totals.items():
        smaller, larger = sorted([total, usual[region]])
        if larger < _SMALLEST_JUDGED or larger < _OUT_OF_SCALE * smaller:
            continue
        if total == 0:
            remedy = say(
                "out_of_scale.empty", "Fill its counts in, or take the rows out until they come."
            )
        elif total == larger:
            remedy = say(
                "out_of_scale.large",
                "See whether it has a `scale` that it should not, or the others lack one.",
            )
        else:
            remedy = say(
                "out_of_scale.small", "If it is in thousands, give its file `scale: 1000`."
            )
            if name == "deaths":
                remedy += say(
                    "out_of_scale.strays",
                    " If these are a few strays or late registrations of a year that is not given,"
                    " leave them out with `where: {{year: {{not: {when}}}}}`.",
                    when=when,
                )
        message = say(
            "out_of_scale",
            "inputs.{name} has {total} in all for {region}, {when}, against about {usual} at other"
            " times. {remedy}",
            name=name,
            total=_amount(total),
            region=region,
            when=when,
            usual=_amount(usual[region]),
            remedy=remedy,
        )
        findings.add("error", "out_of_scale", message, *first_row_of(table, region, when))


def _check_scale_of_regions(deaths: pd.DataFrame, findings: Findings) -> None:
    """A region whose deaths and people are both in thousands has sound rates, but no weight."""
    is_fraction = deaths["deaths"] % 1 != 0
    has_fractions = is_fraction.groupby(deaths["region"]).mean() > 0.5
    if has_fractions.all():
        return
    yearly = deaths.groupby(["region", "year"])["deaths"].sum().groupby("region").mean()
    is_tiny = yearly * _OUT_OF_SCALE < yearly[~has_fractions].median()
    for region in yearly.index[has_fractions & is_tiny]:
        first = deaths[deaths["region"] == region].iloc[0]
        message = say(
            "out_of_scale.region",
            "{region} has {deaths} deaths a year, in fractions, where the other regions have whole"
            " and far larger numbers. If it is in thousands, give its files `scale: 1000`.",
            region=region,
            deaths=_amount(yearly[region]),
        )
        findings.add("error", "out_of_scale", message, first["file"], first["row"])


def _check_deaths_are_not_people(tables: Mapping[str, pd.DataFrame], findings: Findings) -> None:
    name = "population" if len(tables["population"]) else "census"
    deaths, people = tables["deaths"], tables[name]
    died = deaths.groupby("year")["deaths"].sum().median()
    alive = people.groupby(time_of(people))["population"].sum().median()
    # A population in thousands is also smaller than its deaths, but it is the young who fill it.
    old = deaths.loc[(deaths["age"] >= 60).fillna(False), "deaths"].sum()
    if died < max(alive / 2, _SMALLEST_JUDGED) or old > 0.4 * deaths["deaths"].sum():
        return
    if died > 2 * alive:
        cause = say(
            "crude_rate.swapped",
            "inputs.deaths and inputs.{name} seem to be swapped, or the people in thousands",
            name=name,
        )
    else:
        cause = say("crude_rate.one_file", "One file seems to be given as both")
    message = say(
        "crude_rate.of_all",
        "there are {deaths} deaths a year among {people:,.0f} people. {cause}: check the settings.",
        deaths=tally(died, is_total=True),
        people=alive,
        cause=cause,
    )
    findings.add("error", "crude_rate", message, deaths["file"].iloc[0])


def _check_single_counts(table: pd.DataFrame, name: str, findings: Findings) -> None:
    """One age's count against its two nearest years, as when a digit is lost or doubled."""
    time, count = time_of(table), COUNTS[name]
    known = table[(table["sex"] != "unknown") & table["age"].notna()].sort_values(time)
    total = known.groupby(["region", time, "sex"])[count].transform("sum")
    share = known[count] / total.where(total > 0)
    by_age = share.groupby([known["region"], known["sex"], known["age"], known["width"].fillna(0)])
    one = by_age.shift(1).fillna(by_age.shift(-2)) * total
    other = by_age.shift(-1).fillna(by_age.shift(2)) * total
    lower, higher = np.minimum(one, other), np.maximum(one, other)
    too_few = (lower > _DIGIT_OFF * known[count]) & (lower >= _SMALLEST_SINGLE_COUNT)
    too_many = (known[count] > _DIGIT_OFF * higher) & (known[count] >= _SMALLEST_SINGLE_COUNT)
    if name == "deaths":
        # Infants' deaths are few, but weigh most in e0, and blank ages are often exported as 0.
        too_few |= (known[count] == 0) & (lower >= _NEVER_NONE)
        beyond = known[count] - _INFANTS_OFF * higher
        too_many |= (known["age"] == 0) & (beyond > _SIGMAS * np.sqrt(higher + 1))
    odd = known[too_few | too_many]
    for file, rows in odd.groupby("file"):
        row = rows.iloc[0]
        others = (
            say("odd_count.others", " So do {count:,} more of its counts.", count=len(rows) - 1)
            if len(rows) > 1
            else ""
        )
        expected = (one + other)[row.name] / 2
        message = say(
            "odd_count",
            "{region}, {when}, {sex} has {count} at age {age}, which differs from the {expected}"
            " that the nearest years suggest.{others} Check for a lost or extra digit, a shifted"
            " column, or blanks that were written as 0.",
            region=row["region"],
            when=row[time],
            sex=row["sex"],
            count=tally(row[count]),
            age=term(age_label(row["age"], row["width"])),
            expected=tally(expected),
            others=others,
        )
        findings.add("warning", "odd_count", message, file, row["row"])


def check_scale(tables: Mapping[str, pd.DataFrame], findings: Findings) -> None:
    for name in COUNTS:
        if len(tables[name]):
            _check_scale_of_years(tables[name], name, findings)
        if len(tables[name]) and name != "births":
            _check_single_counts(tables[name], name, findings)
    _check_scale_of_regions(tables["deaths"], findings)
    _check_deaths_are_not_people(tables, findings)
