"""Checks between inputs: every death needs people at risk, and every total all its parts."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from lifetab.ages import AgeCounts, age_label, split_counts
from lifetab.calendars import Calendar
from lifetab.findings import Findings, pasted, runs, some
from lifetab.geography import Geography
from lifetab.intake.timing import year_ends
from lifetab.keys import YEARLY, YearKey
from lifetab.phrases import join, key_label, say, tally

# These limits are our own judgement. They lie far outside what populations have, so that only a
# mistake of units trips them; a few deaths are allowed beyond each, for chance in a small area.
HIGHEST_CRUDE_RATE, _DEATHS_ALLOWED_ABOVE = 0.15, 5
LOWEST_CRUDE_RATE, _DEATHS_ALLOWED_BELOW = 0.0002, 20


def _sexed(table: pd.DataFrame) -> pd.DataFrame:
    return table[table["sex"] != "unknown"]


def _report(findings: Findings, check: str, message: str, rows: pd.DataFrame) -> None:
    """An error, placed at the first of these rows."""
    findings.add("error", check, message, rows["file"].iloc[0], rows["row"].iloc[0])


def _unmatched(table: pd.DataFrame, other: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """The first row of each series in `table` that `other` lacks."""
    if table.empty:
        return table
    firsts = table.drop_duplicates(YEARLY)
    matched = pd.MultiIndex.from_frame(firsts[keys]).isin(pd.MultiIndex.from_frame(other[keys]))
    return firsts[~matched]


def check_sexes(table: pd.DataFrame, time: str, findings: Findings) -> None:
    """A region has the same sexes throughout."""
    firsts = table.drop_duplicates(["region", time, "sex"])
    periods = len(firsts.drop_duplicates(["region", time]))
    sexes = set(firsts["sex"].tolist())
    if "unknown" not in sexes and len(firsts) == periods * len(sexes):
        return  # Every period has every sex.
    for region, rows in firsts.groupby("region"):
        sexed = _sexed(rows)
        expected = set(sexed["sex"]) or {"female", "male"}
        if sexed[time].count() == len(expected) * rows[time].nunique():
            continue
        together = sexed[~sexed[time].isin(sexed.loc[sexed["sex"] != "both", time])]
        if 0 < len(together) < len(sexed):
            message = (
                f"{region} has the sexes together in {some(map(str, together[time].unique()))},"
                " and apart at other times. Give them apart there too, or together throughout."
            )
            _report(findings, "missing_sex", message, together)
            continue
        for when, period in rows.groupby(time):
            missing = expected - set(period["sex"])
            if missing:
                message = (
                    f"{region}, {when} has no rows for {' or '.join(sorted(missing))}. Add them;"
                    " every year needs the same sexes."
                )
                _report(findings, "missing_sex", message, period)


def _with_years_served(population: pd.DataFrame) -> pd.DataFrame:
    """A count at the turn of a year gives people to the years on both its sides."""
    served = pd.DataFrame(list(year_ends(population)), columns=YEARLY)
    return pd.concat([population[YEARLY], served]) if len(served) else population


def check_people_at_risk(
    tables: Mapping[str, pd.DataFrame], calendar: Calendar, findings: Findings
) -> None:
    deaths = _sexed(tables["deaths"])
    population = _sexed(tables["population"])
    census = _sexed(tables["census"])
    if len(population):
        name, source, keys = "population", _with_years_served(population), YEARLY
    else:
        name, source, keys = "census", census, ["region", "sex"]
    for (region, sex), rows in _unmatched(deaths, source, keys).groupby(["region", "sex"]):
        remedy = f"Add it to inputs.{name}, or remove these deaths."
        if region not in set(source["region"]):
            remedy = (
                f"Its regions are {some(source['region'].unique())}: spell them alike, pair the"
                " names in regions.names, or give the input a `region`."
                " A file with no region column takes the `name` setting."
            )
            if set(deaths["region"]) & set(source["region"]):
                left_out = pasted({"where": {"region": {"not": region}}})
                remedy += (
                    " If it stands for deaths of no known region, share them out with"
                    f" {pasted({'regions': {'unknown': [region]}})}. If they are not of this"
                    f" population, give the deaths {left_out}."
                )
        died = "deaths of both sexes together" if sex == "both" else f"{sex} deaths"
        message = f"{region} has {died} in {runs(rows['year'])} but no {name}. {remedy}"
        _report(findings, "no_population", message, rows)
    strays = _unmatched(tables["migration"], deaths, ["region", "sex"])
    for (region, sex), rows in strays.groupby(["region", "sex"], sort=False):
        message = f"{region}, {sex} has migrants but no deaths. Use the deaths' regions and sexes."
        _report(findings, "migration", message, rows)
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
        if last + 0.5 - counted <= 1:
            continue
        needed = range(int(counted), last + 1)
        missing = [year for year in needed if YearKey(region, year, sex) not in known]
        if missing:
            message = (
                f"{region} has no {sex} births for {runs(missing)}, which are needed to carry its"
                " last census forward. Add them to inputs.births, or give inputs.population."
            )
            _report(findings, "no_births", message, rows[rows["year"] == last])


def _is_impossible_rate(deaths: float, people: float) -> bool:
    too_many = deaths > HIGHEST_CRUDE_RATE * people + _DEATHS_ALLOWED_ABOVE
    too_few = deaths + _DEATHS_ALLOWED_BELOW < LOWEST_CRUDE_RATE * people
    return people == 0 or too_many or too_few


def _ages_without_people(deaths: AgeCounts, people: AgeCounts) -> dict[int, str]:
    """The start of each age group with too many deaths for its people, and what is wrong."""
    if deaths.edges[-1] > people.edges[-1]:
        problem = (
            f"has deaths above age {people.edges[-1] - 1}, where its population stops. Add"
            " the older population, or write its last group as open, like 85+."
        )
        return {deaths.starts[-1]: problem}
    edges = np.intersect1d(deaths.edges, people.edges)
    if len(edges) < 2:
        return {}
    dead, alive = deaths.regroup(edges), people.regroup(edges).values
    # Our own judgement: among the very old, more can die in a year than were counted in its
    # middle, and someone can die at an age at which nobody was counted.
    allowed = np.where(alive > 0, alive + 2, alive)
    allowed = np.where(dead.starts >= 80, 2 * alive + 5, allowed)
    allowed = np.where(dead.starts >= 100, np.inf, allowed)
    problems = {}
    for group in np.flatnonzero(dead.values > allowed):
        label = age_label(dead.starts[group], dead.widths[group])
        problems[dead.starts[group]] = (
            f"has {dead.values[group]:,.0f} deaths at age {label} but a population of"
            f" {alive[group]:,.0f}. Correct one of them, or use wider age groups."
        )
    return problems


def _people_at_risk(population: pd.DataFrame) -> dict[YearKey, AgeCounts]:
    """Near enough to the person-years to judge the deaths by."""
    stated = split_counts(population, YearKey, "population")
    people = dict(stated)
    for key, ends in year_ends(population).items():
        first, *others = (stated[end] for end in ends if end)
        people[key] = stated.get(key, first)
        if others and np.array_equal(first.edges, others[0].edges):
            people[key] = AgeCounts(first.edges, (first.values + others[0].values) / 2)
    return people


def check_rates(tables: Mapping[str, pd.DataFrame], findings: Findings) -> None:
    """Deaths against the population of the same ages. Needs ages without gaps or overlaps."""
    deaths = _sexed(tables["deaths"]).dropna(subset="age")
    population = _sexed(tables["population"]).dropna(subset="age")
    people = _people_at_risk(population)
    in_each_census = tables["census"].groupby(["region", "sex", "date"])["population"].sum()
    in_the_mean_census = in_each_census.groupby(["region", "sex"]).mean()
    rows_of = deaths.groupby(YEARLY)

    for key, dead in split_counts(deaths, YearKey, "deaths").items():
        alive = people[key].values.sum() if people else in_the_mean_census[key.region, key.sex]
        died = dead.values.sum()
        if _is_impossible_rate(died, alive):
            check = "crude_rate"
            problems: dict[int, str] = {
                0: say(
                    "crude_rate",
                    "has {deaths} deaths among {people:,.0f} people, which no population has."
                    " Check that both are in persons, not thousands or rates, and that the year is"
                    " whole.",
                    deaths=tally(died, is_total=True),
                    people=alive,
                )
            }
        elif people:
            check = "no_population"
            problems = _ages_without_people(dead, people[key])
        else:
            continue
        for age, problem in problems.items():
            rows = rows_of.get_group(key)
            message = join(" ", [key_label(*key), problem])
            _report(findings, check, message, rows[rows["age"] == age])


def check_total(deaths: pd.DataFrame, total: str | None, findings: Findings) -> None:
    """A total is only right if every region is in it, once."""
    if total is None:
        return
    series = _sexed(deaths).drop_duplicates(YEARLY)
    named = series[series["region"].str.casefold() == total.casefold()]
    if len(named):
        message = (
            f"{total} is both a region and regions.total, so it would be counted twice. Remove its"
            " rows, or the setting."
        )
        _report(findings, "total_is_a_region", message, named)
    everything = set(zip(series["year"], series["sex"], strict=True))
    for region, rows in series.groupby("region"):
        missing = everything - set(zip(rows["year"], rows["sex"], strict=True))
        if missing:
            sexes = {sex for _, sex in missing}
            which = (
                say("incomplete_total.sex", "{sex} ", sex=sexes.pop())
                if len(sexes) == 1 and "both" not in sexes
                else ""
            )
            years = runs(year for year, _ in missing)
            message = say(
                "incomplete_total.years",
                "{region} lacks {which}deaths for {years} that other regions have, so {total}"
                " would be short. Add them, or unset regions.total. If it began or ended then, say"
                " so in regions.changes.",
                region=region,
                which=which,
                years=years,
                total=total,
            )
            _report(findings, "incomplete_total", message, rows)


def check_indices(
    indices: pd.DataFrame, deaths: pd.DataFrame, geography: Geography, findings: Findings
) -> None:
    if indices.empty:
        return
    years = deaths[["region", "year"]].drop_duplicates().itertuples(index=False)
    observed = {
        (name, year) for region, year in years for name in (region, *geography.wholes_of(region))
    }
    for row in indices.itertuples():
        if (row.region, row.year) in observed:
            message = (
                f"{row.region}, {row.year} has deaths too. Keep one of the two;"
                " inputs.child_mortality takes outside estimates for such a region."
            )
            findings.add("error", "indices", message, row.file, row.row)
