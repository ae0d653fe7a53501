"""Regions, years and sexes that one input has and another lacks.

`alignment` refuses deaths that have no people at risk. These checks look the other way, for the
file that never came.
"""

from collections import defaultdict
from collections.abc import Mapping

import pandas as pd

from lifetab.choices import Severity
from lifetab.findings import Findings, runs, some
from lifetab.intake.meanings.vocabulary import key
from lifetab.intake.regions.rows import COUNTS
from lifetab.phrases import join, say

Years = dict[str, set[int]]  # by region
_ROUNDING = 1e-4  # our own allowance for the share by which a total differs from its parts


def _series(table: pd.DataFrame) -> pd.DataFrame:
    """The first row of each region, year and known sex. A census is placed in its date's year."""
    if "date" in table:
        table = table.assign(year=table["date"].str[:4].astype(int))
    return table[table["sex"] != "unknown"].drop_duplicates(["region", "year", "sex"])


def _years(series: pd.DataFrame) -> Years:
    return {region: set(years) for region, years in series.groupby("region")["year"]}


def _grouped(missing: Years) -> list[tuple[list[str], set[int]]]:
    """The regions that lack the same years, so that one cause makes one finding."""
    regions = defaultdict(list)
    for region, years in missing.items():
        if years:
            regions[frozenset(years)].append(region)
    return [(names, set(years)) for years, names in regions.items()]


def _report(
    findings: Findings, severity: Severity, check: str, message: str, rows: pd.DataFrame
) -> None:
    findings.add(severity, check, message, rows["file"].iloc[0], rows["row"].iloc[0])


def _without_deaths(other: pd.DataFrame, deaths: pd.DataFrame, is_census: bool) -> list[str]:
    """The other input's regions that have no deaths, unless they are of another time."""
    has_deaths = other["region"].isin(deaths["region"])
    if is_census and has_deaths.any():
        latest = other.groupby("region")["year"].transform("max")
        in_time = latest >= latest[has_deaths].min()
    else:
        in_time = other["year"].isin(deaths["year"]) | is_census
    return list(other.loc[~has_deaths & in_time, "region"].unique())


def _sums_of_the_others(table: pd.DataFrame, count: str, with_deaths: set[str]) -> set[str]:
    """Rows for the whole country lack no deaths, whatever they are called."""
    totals = table.groupby("region")[count].sum()
    parts = totals[totals.index.isin(with_deaths)]
    if len(parts) < 2:
        return set()
    is_sum = (totals - parts.sum()).abs() <= _ROUNDING * parts.sum()
    return set(map(key, totals.index[is_sum]))


def _check_regions(
    series: Mapping[str, pd.DataFrame], explained: set[str], total: str | None, findings: Findings
) -> None:
    at_risk = "population" if len(series["population"]) else "census"
    told = set(explained)
    for name in ("population", "census", "births"):
        other = series[name]
        regions = _without_deaths(other, series["deaths"], name == "census")
        regions = [region for region in regions if key(region) not in told]
        if not regions:
            continue
        told |= set(map(key, regions))
        rows = other[other["region"].isin(regions)]
        problem = say(
            "missing_deaths.region",
            "{regions} is in inputs.{name} but has no deaths",
            regions=some(regions),
            name=name,
        )
        remedy = say(
            "missing_deaths.remedy",
            "Add the deaths, see that the name is spelt as in the deaths, or leave the region out"
            ' with `where: {{region: {{not: "{region}"}}}}`.',
            region=regions[0],
        )
        if total and name == at_risk:
            message = say(
                "incomplete_total",
                "{problem}, so {total} would be short. {remedy}",
                problem=problem,
                total=total,
                remedy=remedy,
            )
            _report(findings, "error", "incomplete_total", message, rows)
        else:
            _report(findings, "warning", "missing_deaths", join(". ", [problem, remedy]), rows)


def _check_sexes(series: Mapping[str, pd.DataFrame], findings: Findings) -> None:
    """One sex without the other, in a region for which another input has both."""
    sexes = {
        name: table[table["sex"] != "both"].groupby("region")["sex"].agg(set).to_dict()
        for name, table in series.items()
    }
    for sex in ("female", "male"):
        for name in ("deaths", "census", "births"):
            others = [sexes[other] for other in ("deaths", "population", "census")]
            regions = [
                region
                for region, own in sexes[name].items()
                if sex not in own
                and region in sexes["deaths"]
                and (name == "deaths" or sex in sexes["deaths"][region])
                and any(sex in other.get(region, ()) for other in others)
            ]
            if regions:
                message = say(
                    "missing_sex",
                    "inputs.{name} has no {sex} rows for {regions}, though the other inputs have."
                    " Add them, or leave that sex out of every input with `where`.",
                    name=name,
                    sex=sex,
                    regions=some(regions),
                )
                rows = series[name][series[name]["region"].isin(regions)]
                _report(findings, "warning", f"missing_{name}", message, rows)


def _gaps(years: set[int]) -> set[int]:
    return set(range(min(years), max(years))) - years


def _check_years_of_deaths(
    deaths: pd.DataFrame, population: pd.DataFrame, total: str | None, findings: Findings
) -> None:
    """A population may begin before all the deaths, and go on after them."""
    with_people = _years(population)
    of_any_region = set(deaths["year"])
    missing = {}
    for region, years in _years(deaths).items():
        gaps = _gaps(years)
        # Deaths that are given only now and then, as for census years, have no gaps to speak of.
        expected = gaps if len(gaps) < len(years) else set()
        if len(population):
            expected |= with_people.get(region, set()) & (gaps | of_any_region)
        else:
            expected |= {year for year in of_any_region if year > min(years)}
        # Under a total, a year that other regions have is already an error.
        missing[region] = expected - (of_any_region if total else years)
    for regions, years in _grouped(missing):
        has_people = all(years <= with_people.get(region, set()) for region in regions)
        beside = (
            say("missing_deaths.has_people", "a population")
            if has_people
            else say("missing_deaths.has_other_years", "deaths in other years")
        )
        message = say(
            "missing_deaths.years",
            "{regions} has {beside} but no deaths in {years}. See whether a file is missing, or is"
            " not matched by inputs.deaths.",
            regions=some(regions),
            beside=beside,
            years=runs(years),
        )
        rows = deaths[deaths["region"].isin(regions)]
        findings.add("warning", "missing_deaths", message, rows["file"].iloc[0])


def _check_births(births: pd.DataFrame, deaths: pd.DataFrame, findings: Findings) -> None:
    """Births may cover fewer years than the deaths, but the same ones in every region."""
    births = births[births["region"].isin(deaths["region"])]
    if births.empty:
        return
    born, of_any_region = _years(births), set(births["year"])
    expected = of_any_region | _gaps(of_any_region)
    missing = {
        region: (years & expected) - born.get(region, set())
        for region, years in _years(deaths).items()
    }
    for regions, years in _grouped(missing):
        message = say(
            "missing_births",
            "{regions} has deaths but no births in {years}, though other years or regions have"
            " births. See whether a file is missing, or is not matched by inputs.births.",
            regions=some(regions),
            years=runs(years),
        )
        findings.add("warning", "missing_births", message, births["file"].iloc[0])


def _check_censuses(census: pd.DataFrame, deaths: pd.DataFrame, findings: Findings) -> None:
    """A census that at least half of the regions have is expected of all that then existed."""
    census = census[census["region"].isin(deaths["region"])]
    if census.empty:
        return
    counted, with_deaths = _years(census), _years(deaths)
    regions_counted = census.groupby("year")["region"].nunique()
    general = set(regions_counted.index[2 * regions_counted >= len(counted)])
    missing = {}
    for region, years in with_deaths.items():
        own = counted.get(region, set())
        is_new = min(years) > deaths["year"].min()
        # The same census may have been taken a little earlier or later in one region.
        lacking = {year for year in general if not own & {year - 1, year, year + 1}}
        missing[region] = {year for year in lacking if not (is_new and year < min(years))}
    for regions, years in _grouped(missing):
        message = say(
            "missing_census",
            "{regions} has no census of {years}, which other regions have. See whether a file is"
            " missing, or is not matched by inputs.census.",
            regions=some(regions),
            years=runs(years),
        )
        findings.add("warning", "missing_census", message, census["file"].iloc[0])


def check_coverage(
    tables: Mapping[str, pd.DataFrame], total: str | None, findings: Findings
) -> None:
    series = {name: _series(tables[name]) for name in ("deaths", "population", "census", "births")}
    deaths = series["deaths"]
    # A region with indices gets a modelled table, and the total has the regions' deaths.
    explained = set(map(key, [*tables["indices"]["region"], total or ""]))
    for name in ("population", "census", "births"):
        explained |= _sums_of_the_others(tables[name], COUNTS[name], set(deaths["region"]))
    _check_regions(series, explained, total, findings)
    _check_sexes(series, findings)
    _check_years_of_deaths(deaths, series["population"], total, findings)
    if not findings.has("no_births"):
        _check_births(series["births"], deaths, findings)
    _check_censuses(series["census"], deaths, findings)
