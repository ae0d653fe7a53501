"""From a row for each death to counts."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from lifetab.ages import SINGLE_AGES, age_label, widths_of
from lifetab.arrays import Ints
from lifetab.findings import Findings, runs, some
from lifetab.intake.meanings.text import tidy
from lifetab.keys import YEARLY
from lifetab.phrases import say, tally, term

_KEYS = [*YEARLY, "age"]
_UNKNOWN_AGE = -1  # while the counts are made
# Our own judgement. A region that expects this many deaths has none once in 150 years, so a year
# in which it has no record is taken to be missing.
_TOO_MANY_TO_MISS = 5


def age_bands(ages: pd.Series, starts: Sequence[int]) -> pd.Series:
    names = list(map(age_label, starts, widths_of(np.array(starts))))
    return pd.cut(ages.astype(float), [*starts, np.inf], right=False, labels=names).astype("str")


def _counts(persons: pd.DataFrame, name: str, starts: Ints) -> pd.DataFrame:
    deaths = persons.get("deaths", pd.Series(1.0, persons.index)).rename("deaths")
    by_cell = deaths.groupby([persons[key] for key in _KEYS], dropna=False)
    counts = by_cell.sum().reset_index().astype({"region": "str", "sex": "str", "year": "Int64"})
    if counts["region"].isna().all():
        counts["region"] = tidy(name)
    counts["sex"] = counts["sex"].fillna("unknown" if counts["sex"].notna().any() else "both")
    ages = counts["age"].fillna(_UNKNOWN_AGE).to_numpy(int)
    groups = starts[np.searchsorted(starts, ages, side="right") - 1]
    counts["age"] = np.where(ages == _UNKNOWN_AGE, ages, groups)
    return counts.groupby(_KEYS, dropna=False, as_index=False)["deaths"].sum()


def _shared_among_regions(counts: pd.DataFrame) -> pd.DataFrame:
    """Deaths of no region keep their year, sex and age, and go where others like them are."""
    placed, left = counts[counts["region"].notna()], counts[counts["region"].isna()]
    left = left.drop(columns="region")
    parts = [placed]
    for alike in (["year", "sex", "age"], ["year"], []):
        if left.empty:
            break
        sizes = placed[placed["deaths"] > 0].assign(all=0)
        sizes = sizes.groupby(["all", *alike, "region"])["deaths"].sum()
        shares = (sizes / sizes.groupby(["all", *alike]).transform("sum")).rename("share")
        shared = left.assign(all=0).merge(shares.reset_index(), "left", on=["all", *alike])
        found = shared["share"].notna()
        parts.append(shared[found].eval("deaths = deaths * share"))
        left = shared.loc[~found, left.columns]
    return pd.concat(parts).groupby(_KEYS, as_index=False)["deaths"].sum()


def _absent_years(counts: pd.DataFrame) -> pd.Series:
    """For each region and year without a record, the deaths that its other years suggest."""
    deaths = counts.pivot_table("deaths", "region", "year", "sum")
    of_all = deaths.sum()
    share = deaths.sum(axis=1) / (deaths.notna().astype(float) @ of_all)
    expected = pd.DataFrame(np.outer(share, of_all), deaths.index, deaths.columns)
    return expected.where(deaths.isna()).stack().dropna()


def tabulated(
    persons: pd.DataFrame, name: str, starts: Ints = SINGLE_AGES, *, whole: bool = True
) -> pd.DataFrame:
    """Deaths by region, year, sex and age group, with zeros where there are none.

    Deaths without a year, or without a region where others have one, are shared out pro rata.
    A small region may have a year of zeros, if the records are the `whole` of those years.
    """
    everyone = _counts(persons, name, starts)
    counts = everyone.dropna(subset="year")
    if counts["region"].isna().all():
        return pd.DataFrame()
    counts = _shared_among_regions(counts)
    if everyone["year"].isna().any():
        counts["deaths"] *= everyone["deaths"].sum() / counts["deaths"].sum()

    series = counts[["region", "year"]].drop_duplicates()
    if whole:
        expected = _absent_years(counts)
        by_chance = expected.index[expected < _TOO_MANY_TO_MISS].to_frame(index=False)
        series = pd.concat([series, by_chance.astype(series.dtypes)])
    sexes = sorted(set(counts["sex"]) - {"unknown"})
    cells = pd.MultiIndex.from_product([sexes, starts], names=["sex", "age"]).to_frame(index=False)
    table = series.merge(cells, "cross").merge(counts, "outer").fillna({"deaths": 0})
    width = table["age"].map(dict(zip(starts, widths_of(starts), strict=True)))
    age = table["age"].astype("Int64").mask(table["age"] == _UNKNOWN_AGE)
    return table.assign(age=age, width=width.astype("Int64"))


def report_tabulation(
    persons: pd.DataFrame, table: pd.DataFrame, file: str, findings: Findings
) -> None:
    """Tells of the deaths that `tabulated` shared out, and of the years that it filled in."""
    unplaced = persons["year"].isna() | (persons["region"].isna() & persons["region"].notna().any())
    if unplaced.any():
        deaths = persons["deaths"][unplaced].sum() if "deaths" in persons else unplaced.sum()
        message = say(
            "deaths_unplaced",
            "{deaths} deaths have no year or region, and were shared out pro rata.",
            deaths=tally(deaths),
        )
        findings.add("warning", "deaths_unplaced", message, file)
    if table.empty:
        return
    totals = table.groupby(["region", "year"], as_index=False)["deaths"].sum()
    years = totals[totals["deaths"] == 0].groupby("region")["year"].agg(runs)
    if len(years):
        places = some(
            say("no_records_of_region.case", "{region} in {years}", region=region, years=term(when))
            for region, when in years.items()
        )
        message = say(
            "no_records_of_region",
            "there is no record of {cases}. So few die there that this is read as 0 deaths.",
            cases=places,
        )
        findings.add("note", "no_records_of_region", message, file)
