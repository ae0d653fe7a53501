"""Warnings on data that can be read but look wrong: each a pandera check on one statistic."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pandera.pandas as pa

from lifetab.findings import Findings, runs
from lifetab.keys import TABLE
from lifetab.plumbing.validation import validated

_SIGMAS = 4


@dataclass(frozen=True)
class Suspicion:
    """`values` is indexed by region, sex and year, and NaN where the counts are too few to tell."""

    check: str
    input: str
    values: pd.Series
    low: float
    high: float
    message: str  # takes the value farthest out


def _sums(table: pd.DataFrame, value: str, where: pd.Series | None = None) -> pd.Series:
    counts = table[value] if where is None else table[value].where(where.fillna(False), 0)
    return counts.groupby([table[name] for name in TABLE]).sum()


def _year_before(values: pd.Series, years: int = 1) -> pd.Series:
    return values.rename(lambda year: year + years, level="year").reindex(values.index)


def _sure_ratio(top: pd.Series, bottom: pd.Series, usual: float = 1) -> pd.Series:
    ratio = top / bottom.where(bottom > 0)
    return ratio.where(
        np.abs(top - usual * bottom) > _SIGMAS * np.sqrt(top + usual**2 * bottom + 1)
    )


def _sex_ratio(counts: pd.Series, usual: float) -> pd.Series:
    sexes = counts.unstack("sex").reindex(columns=["female", "male"])
    return pd.concat(
        {"male": _sure_ratio(sexes["male"], sexes["female"], usual)}, names=["sex"]
    ).reorder_levels(TABLE)


def _whipple(table: pd.DataFrame, value: str) -> pd.Series:
    adults = (table["width"] == 1) & table["age"].between(23, 62)
    total = _sums(table, value, adults)
    return (
        500 * _sums(table, value, adults & (table["age"] % 5 == 0)) / total.where(total > 2000)
    ).where(_sums(table.assign(one=1), "one", adults) == 40)


def _of_deaths(deaths: pd.DataFrame) -> Iterator[Suspicion]:
    total = _sums(deaths, "deaths")
    unknown = _sums(deaths, "deaths", deaths["age"].isna()) / total.where(total >= 200)
    yield Suspicion(
        "unknown_age_share",
        "deaths",
        unknown,
        0,
        0.05,
        "{:.1%} of deaths have no age. They are spread pro rata, which is wrong if they are"
        " mostly of the old or of infants",
    )
    yield Suspicion(
        "unknown_age_change",
        "deaths",
        (unknown - _year_before(unknown)).where(total >= 2000),
        -0.03,
        0.03,
        "the share of deaths with no age moves by {:+.1%} in a year. Check whether they are now put"
        " in some age group",
    )
    yield Suspicion(
        "heaping",
        "deaths",
        _whipple(deaths, "deaths"),
        0,
        125,
        "ages at death are heaped on 0 and 5 (Whipple's index {:.0f}). Consider exposure.smoothing"
        " or tables.graduation",
    )
    yield Suspicion(
        "sex_ratio",
        "deaths",
        _sex_ratio(_sums(deaths, "deaths", deaths["age"] < 5), 1.2),
        0.95,
        1.7,
        "under age five there are {:.2f} deaths of boys for each of girls, where about 1.2 is"
        " usual. Check whether deaths of unknown age were put there",
    )
    yield Suspicion(
        "sex_ratio",
        "deaths",
        _sex_ratio(total, 1.1),
        0.75,
        1.8,
        "there are {:.2f} deaths of men for each of women. One sex may be registered less, or the"
        " rows mislabelled",
    )
    change = _sure_ratio(total, _year_before(total)) - 1
    years = total.index.get_level_values("year")
    last = pd.Series(years, total.index).groupby(["region", "sex"]).transform("max") == years
    # Against the lowest recent year, so that the end of an epidemic is not taken for a shortfall.
    short = (
        _sure_ratio(
            total,
            pd.concat([_year_before(total, back) for back in range(1, 5)], axis=1).min(axis=1),
        ).where(last)
        - 1
    )
    yield Suspicion(
        "yearly_jump",
        "deaths",
        change.mask(short < -0.05),
        -0.15,
        0.15,
        "deaths change by {:+.0%} from the year before. Check that it is real",
    )
    yield Suspicion(
        "partial_year",
        "deaths",
        short,
        -0.05,
        np.inf,
        "the last year has {:+.0%} deaths against the lowest of those before it. If it is partial,"
        " or short of late registrations, leave it out: its life expectancy is too high",
    )


def _suspicions(tables: Mapping[str, pd.DataFrame]) -> Iterator[Suspicion]:
    deaths, population, births = (
        tables[name][tables[name]["sex"] != "unknown"]
        for name in ("deaths", "population", "births")
    )
    yield from _of_deaths(deaths)
    if len(population):
        people = _sums(population, "population")
        yield Suspicion(
            "heaping",
            "population",
            _whipple(population, "population"),
            0,
            125,
            "ages are heaped on 0 and 5 (Whipple's index {:.0f}). Consider exposure.smoothing",
        )
        yield Suspicion(
            "sex_ratio",
            "population",
            _sex_ratio(people, 1),
            0.8,
            1.25,
            "there are {:.2f} men for each woman. Check that it is real",
        )
        yield Suspicion(
            "yearly_jump",
            "population",
            _sure_ratio(people, _year_before(people)) - 1,
            -0.08,
            0.08,
            "the population changes by {:+.0%} from the year before. Check for a change of"
            " boundaries or source",
        )
    if len(births):
        born = _sums(births, "births")
        infants = _sums(deaths, "deaths", (deaths["age"] == 0) & (deaths["width"] == 1))
        told = _sums(deaths.assign(one=1), "one", (deaths["age"] == 0) & (deaths["width"] == 1)) > 0
        yield Suspicion(
            "sex_ratio",
            "births",
            _sex_ratio(born, 1.05),
            1,
            1.12,
            "there are {:.2f} boys born for each girl, where about 1.05 is usual",
        )
        yield Suspicion(
            "infant_deaths",
            "deaths",
            (1000 * infants[told] / born.where(born > 5000)).dropna(),
            1,
            150,
            "there are {:.1f} infant deaths for each 1,000 births, which is outside all experience."
            " Check both, or give inputs.child_mortality",
        )
        if len(population):
            aged_0 = _sums(
                population, "population", (population["age"] == 0) & (population["width"] == 1)
            )
            yield Suspicion(
                "infant_deaths",
                "births",
                _sure_ratio(born, aged_0),
                0.8,
                1.25,
                "there are {:.2f} births for each infant in the population, so infant mortality"
                " differs as much by the two. Check both",
            )


def check_quality(tables: Mapping[str, pd.DataFrame], findings: Findings) -> None:
    for each in _suspicions(tables):
        values = each.values.dropna().astype(float)
        schema = pa.SeriesSchema(float, pa.Check.in_range(each.low, min(each.high, 1e300)))
        try:
            validated(schema, values.reset_index(drop=True))
        except pa.errors.SchemaErrors as failures:
            failed = values.iloc[failures.failure_cases["index"].astype(int)]
            table = tables[each.input]
            for region, part in failed.groupby("region"):
                worst = np.maximum(each.low - part, part - each.high).idxmax()
                row = table[
                    (table["region"] == region)
                    & (table["sex"] == worst[1])
                    & (table["year"] == worst[2])
                ].iloc[0]
                years = set(part.index.get_level_values("year"))
                others = f" The check also fails in {runs(years - {worst[2]})}." * (len(years) > 1)
                message = f"{region}, {worst[2]}: {each.message.format(part[worst])}.{others}"
                findings.add("warning", each.check, message, row["file"], row["row"])
