"""Checks between inputs: every death needs people at risk, and every total all its parts."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from lifetab.ages import age_label, split_counts
from lifetab.calendars import Calendar
from lifetab.findings import Findings, runs, some
from lifetab.keys import YEARLY, YearKey

HIGHEST_CRUDE_RATE = 0.15
LOWEST_CRUDE_RATE = 0.0002


def _sexed(table: pd.DataFrame) -> pd.DataFrame:
    return table[table["sex"] != "unknown"]


def _unmatched(table: pd.DataFrame, other: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """The first row of each series in `table` that `other` lacks."""
    firsts = table.drop_duplicates(YEARLY)
    return firsts[
        ~pd.MultiIndex.from_frame(firsts[keys]).isin(pd.MultiIndex.from_frame(other[keys]))
    ]


def check_sexes(table: pd.DataFrame, time: str, findings: Findings) -> None:
    """A region has the same sexes throughout."""
    for region, rows in table.drop_duplicates(["region", time, "sex"]).groupby("region"):
        expected = set(_sexed(rows)["sex"]) or {"female", "male"}
        for when, period in rows.groupby(time):
            if missing := expected - set(period["sex"]):
                message = (
                    f"{region}, {when} has no rows for {' or '.join(sorted(missing))}. Add them;"
                    " every year needs the same sexes."
                )
                findings.add("error", "missing_sex", message, *period.iloc[0][["file", "row"]])


def check_people_at_risk(
    tables: Mapping[str, pd.DataFrame], calendar: Calendar, findings: Findings
) -> None:
    deaths, population, census = (
        _sexed(tables[name]) for name in ("deaths", "population", "census")
    )
    source, keys, name = (
        (population, YEARLY, "population")
        if len(population)
        else (census, ["region", "sex"], "census")
    )
    for (region, sex), rows in _unmatched(deaths, source, keys).groupby(["region", "sex"]):
        remedy = f"Add it to inputs.{name}, or remove these deaths."
        if region not in set(source["region"]):
            remedy = (
                f"Its regions are {some(source['region'].unique())}: spell them alike, or give"
                " the input a `region`. A file with no region column takes the `name` setting."
            )
        message = f"{region} has {sex} deaths in {runs(rows['year'])} but no {name}. {remedy}"
        findings.add("error", "no_population", message, *rows.iloc[0][["file", "row"]])
    for _, row in (
        _unmatched(tables["migration"], deaths, ["region", "sex"])
        .drop_duplicates(["region", "sex"])
        .iterrows()
    ):
        findings.add(
            "error",
            "migration",
            f"{row['region']}, {row['sex']} has migrants but no deaths. Use the deaths' regions and"
            " sexes.",
            row["file"],
            row["row"],
        )
    if not len(population):
        _check_births(deaths, census, tables["births"], calendar, findings)


def _check_births(
    deaths: pd.DataFrame,
    census: pd.DataFrame,
    births: pd.DataFrame,
    calendar: Calendar,
    findings: Findings,
) -> None:
    """More than a year past the last census, only births can say how many children there are."""
    last_census = census.groupby(["region", "sex"])["date"].max().map(calendar.time)
    known = set(births[YEARLY].itertuples(index=False, name=None))
    for (region, sex), rows in deaths.groupby(["region", "sex"]):
        counted = last_census.get((region, sex), np.inf)
        last = rows["year"].max()
        if last + 0.5 - counted > 1 and (
            missing := [
                year for year in range(int(counted), last + 1) if (region, year, sex) not in known
            ]
        ):
            message = (
                f"{region} has no {sex} births for {runs(missing)}, which are needed to carry its"
                " last census forward. Add them to inputs.births, or give inputs.population."
            )
            findings.add(
                "error", "no_births", message, *rows[rows["year"] == last].iloc[0][["file", "row"]]
            )


def check_rates(tables: Mapping[str, pd.DataFrame], findings: Findings) -> None:
    """Deaths against the population of the same ages. Needs ages without gaps or overlaps."""
    deaths = _sexed(tables["deaths"]).dropna(subset="age")
    population = _sexed(tables["population"]).dropna(subset="age")
    people = split_counts(population, YearKey, "population")
    counted = (
        tables["census"]
        .groupby(["region", "sex", "date"])["population"]
        .sum()
        .groupby(["region", "sex"])
        .mean()
    )

    by_key = deaths.groupby(YEARLY)

    def report(check: str, key: tuple, age: int, message: str) -> None:
        rows = by_key.get_group(key).query("age == @age")
        findings.add(
            "error", check, f"{', '.join(map(str, key))} {message}", *rows.iloc[0][["file", "row"]]
        )

    for key, dead in split_counts(deaths, YearKey, "deaths").items():
        total = people[key].values.sum() if people else counted[key[0], key[2]]
        died = dead.values.sum()
        if (
            total == 0
            or died > HIGHEST_CRUDE_RATE * total + 5
            or died + 20 < LOWEST_CRUDE_RATE * total
        ):
            report(
                "crude_rate",
                key,
                0,
                f"has {died:,.0f} deaths among {total:,.0f} people, which no population has. Check"
                " that both are in persons, not thousands or rates, and that the year is whole.",
            )
        elif people and dead.edges[-1] > people[key].edges[-1]:
            report(
                "no_population",
                key,
                dead.starts[-1],
                f"has deaths above age {people[key].edges[-1] - 1}, where its population stops. Add"
                " the older population, or write its last group as open, like 85+.",
            )
        elif people and len(edges := np.intersect1d(dead.edges, people[key].edges)) > 1:
            lost, alive = dead.regroup(edges), people[key].regroup(edges)
            # Among the very old, someone can die at an age at which nobody was counted.
            allowed = np.select(
                [lost.starts < 80, lost.starts < 100],
                [alive.values * 1.0 + (alive.values > 0) * 2, 2 * alive.values + 5],
                np.inf,
            )
            for group in np.flatnonzero(lost.values > allowed):
                label = age_label(lost.starts[group], lost.widths[group])
                report(
                    "no_population",
                    key,
                    lost.starts[group],
                    f"has {lost.values[group]:,.0f} deaths at age {label} but a population of"
                    f" {alive.values[group]:,.0f}. Correct one of them, or use wider age groups.",
                )


def check_total(deaths: pd.DataFrame, total: str | None, findings: Findings) -> None:
    """A total is only right if every region is in it, once."""
    if total is None:
        return
    series = _sexed(deaths).drop_duplicates(YEARLY)
    if (named := series[series["region"].str.casefold() == total.casefold()]).size:
        message = (
            f"{total} is both a region and regions.total, so it would be counted twice. Remove its"
            " rows, or the setting."
        )
        findings.add("error", "total_is_a_region", message, *named.iloc[0][["file", "row"]])
    everything = set(zip(series["year"], series["sex"], strict=True))
    for region, rows in series.groupby("region"):
        if missing := everything - set(zip(rows["year"], rows["sex"], strict=True)):
            message = (
                f"{region} lacks deaths for {runs(year for year, _ in missing)} that other regions"
                f" have, so {total} would be short. Add them, or unset regions.total."
            )
            findings.add("error", "incomplete_total", message, *rows.iloc[0][["file", "row"]])


def check_indices(
    indices: pd.DataFrame, deaths: pd.DataFrame, total: str | None, findings: Findings
) -> None:
    observed = set(zip(deaths["region"], deaths["year"], strict=True)) | {
        (total, year) for year in deaths["year"].unique()
    }
    for row in indices.itertuples():
        if (row.region, row.year) in observed:
            findings.add(
                "error",
                "indices",
                f"{row.region}, {row.year} has deaths too. Keep one of the two;"
                " inputs.child_mortality takes outside estimates for such a region.",
                row.file,
                row.row,
            )
