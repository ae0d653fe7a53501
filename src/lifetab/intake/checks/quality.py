"""Warnings on data that can be read but look wrong: each a pandera check on one statistic.

Whipple's index is rough above 125 on the United Nations' scale. Every other limit here is our own
judgement: wide enough for ordinary populations to pass, and none of them changes a figure.
"""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from lifetab.calendars import PANDEMIC, Calendar
from lifetab.causes import ALL_REGIONS, BOYS_FOR_EACH_GIRL
from lifetab.findings import Findings
from lifetab.intake.checks.suspicions import Suspicion, report_suspicion, sex_ratio, sure_ratio
from lifetab.keys import TABLE
from lifetab.phrases import say

PLAINLY_SHORT = 0.05
_ROUGH_AGES = 125
_WHIPPLE_AGES = range(23, 63)


def _by_table(table: pd.DataFrame, counts: pd.Series | pd.DataFrame) -> pd.Series | pd.DataFrame:
    return counts.groupby([table[name] for name in TABLE]).sum()


def _sums(table: pd.DataFrame, value: str, where: pd.Series | None = None) -> pd.Series:
    counts = table[value] if where is None else table[value].where(where.fillna(False), 0)
    return _by_table(table, counts)


def _year_before(values: pd.Series, years: int = 1) -> pd.Series:
    later = values.index.levels[values.index.names.index("year")] + years
    return values.set_axis(values.index.set_levels(later, level="year")).reindex(values.index)


def _rows_among(table: pd.DataFrame, where: pd.Series) -> pd.Series:
    return _sums(table.assign(rows=1), "rows", where)


def _whipple(table: pd.DataFrame, value: str) -> pd.Series:
    """100 if a fifth of adults' ages end in 0 or 5, and 500 if all do. It needs single ages."""
    adults = (table["width"] == 1) & table["age"].isin(_WHIPPLE_AGES)
    if not adults.any():
        return pd.Series(dtype=float)
    adults = adults.fillna(False)
    counts = table[value].where(adults, 0)
    at_round_ages = counts.where(adults & (table["age"] % 5 == 0), 0)
    sums = _by_table(table, pd.DataFrame({"all": counts, "round": at_round_ages, "ages": adults}))
    index = 500 * sums["round"] / sums["all"].where(sums["all"] > 2000)
    return index.where(sums["ages"] == len(_WHIPPLE_AGES))


def _of_children(deaths: pd.DataFrame) -> Suspicion:
    return Suspicion(
        check="sex_ratio",
        input="deaths",
        values=sex_ratio(_sums(deaths, "deaths", deaths["age"] < 5), usual=BOYS_FOR_EACH_GIRL),
        low=0.95,
        high=1.7,
        message=(
            lambda ratio: say(
                "sex_ratio.children",
                "under age five there are {ratio:.2f} deaths of boys for each of girls, where"
                " about {usual} is usual. Check whether deaths of unknown age were put there",
                ratio=ratio,
                usual=BOYS_FOR_EACH_GIRL,
            )
        ),
    )


def _of_unknown_ages(deaths: pd.DataFrame) -> Iterator[Suspicion]:
    total = _sums(deaths, "deaths")
    unknown = _sums(deaths, "deaths", deaths["age"].isna()) / total.where(total >= 200)
    yield Suspicion(
        check="unknown_age_share",
        input="deaths",
        values=unknown,
        low=0,
        high=0.05,
        message=lambda share: say(
            "unknown_age_share",
            "{share:.1%} of deaths have no age. They are spread pro rata, which is wrong if they"
            " are mostly of the old or of infants",
            share=share,
        ),
    )
    yield Suspicion(
        check="unknown_age_change",
        input="deaths",
        values=100 * (unknown - _year_before(unknown)).where(total >= 2000),
        low=-3,
        high=3,
        message=lambda points: say(
            "unknown_age_change",
            "the share of deaths with no age moves by {points:+.1f} points in a year. Check"
            " whether they are now put in some age group",
            points=points,
        ),
    )


def _of_ages_at_death(deaths: pd.DataFrame) -> Iterator[Suspicion]:
    if deaths["age"].hasnans:
        yield from _of_unknown_ages(deaths)
    yield Suspicion(
        check="heaping",
        input="deaths",
        values=_whipple(deaths, "deaths"),
        low=0,
        high=_ROUGH_AGES,
        message=lambda index: say(
            "heaping.deaths",
            "ages at death are heaped on 0 and 5 (Whipple's index {index:.0f}). Consider"
            " exposure.smoothing or tables.graduation",
            index=index,
        ),
    )
    yield _of_children(deaths)


def plain_shortfall(total: pd.Series, calendar: Calendar) -> pd.Series:
    """The share by which each series' last year is below the lowest of the four before it.

    It is NaN where those are all years of the pandemic, whose end is no shortfall.
    """
    years = pd.Series(total.index.get_level_values("year"), total.index)
    is_last = years == years.groupby(["region", "sex"]).transform("max")
    years_back = [1, 2, 3, 4]
    recent = pd.concat([_year_before(total, back) for back in years_back], axis=1)
    is_ordinary = ~np.isin(years.to_numpy()[:, None] - years_back + calendar.offset, PANDEMIC)
    has_ordinary = (recent.notna().to_numpy() & is_ordinary).any(axis=1)
    return 1 - sure_ratio(total, recent.min(axis=1)).where(is_last & has_ordinary)


def _with_unknown_sex_shared(deaths: pd.DataFrame) -> pd.Series:
    """Or a year in which many have no sex would seem to lack deaths."""
    counts = _sums(deaths, "deaths")
    if "unknown" not in counts.index.unique("sex"):
        return counts
    known = counts[counts.index.get_level_values("sex") != "unknown"]
    in_all = counts.groupby(["region", "year"]).transform("sum")[known.index]
    return known * (in_all / known.groupby(["region", "year"]).transform("sum")).fillna(1)


def _of_all_deaths(deaths: pd.DataFrame, calendar: Calendar) -> Iterator[Suspicion]:
    total = _with_unknown_sex_shared(deaths)
    yield Suspicion(
        check="sex_ratio",
        input="deaths",
        values=sex_ratio(total, usual=1.1),
        low=0.75,
        high=1.8,
        message=lambda ratio: say(
            "sex_ratio.deaths",
            "there are {ratio:.2f} deaths of men for each of women. One sex may be registered"
            " less, or the rows mislabelled",
            ratio=ratio,
        ),
    )
    change = sure_ratio(total, _year_before(total)) - 1
    shortfall = plain_shortfall(total, calendar)
    yield Suspicion(
        check="yearly_jump",
        input="deaths",
        values=change.mask(shortfall > PLAINLY_SHORT),
        low=-0.15,
        high=0.15,
        message=lambda change: say(
            "yearly_jump.deaths",
            "deaths change by {change:+.0%} from the year before. Check that it is real",
            change=change,
        ),
    )
    yield Suspicion(
        check="partial_year",
        input="deaths",
        values=shortfall.clip(lower=0),
        low=0,
        high=PLAINLY_SHORT,
        message=lambda share: say(
            "partial_year.lowest",
            "the last year has {share:.0%} fewer deaths than the lowest of those before it. If it"
            " is partial, its life expectancy is too high: give the rest in a file with `adds:"
            " true`, or leave the year out",
            share=share,
        ),
    )


def _of_population(population: pd.DataFrame) -> Iterator[Suspicion]:
    people = _sums(population, "population")
    yield Suspicion(
        check="heaping",
        input="population",
        values=_whipple(population, "population"),
        low=0,
        high=_ROUGH_AGES,
        message=lambda index: say(
            "heaping.population",
            "ages are heaped on 0 and 5 (Whipple's index {index:.0f}). Consider exposure.smoothing",
            index=index,
        ),
    )
    yield Suspicion(
        check="sex_ratio",
        input="population",
        values=sex_ratio(people, usual=1),
        low=0.8,
        high=1.25,
        message=lambda ratio: say(
            "sex_ratio.population",
            "there are {ratio:.2f} men for each woman. Check that it is real",
            ratio=ratio,
        ),
    )
    yield Suspicion(
        check="yearly_jump",
        input="population",
        values=sure_ratio(people, _year_before(people)) - 1,
        low=-0.08,
        high=0.08,
        message=lambda change: say(
            "yearly_jump.population",
            "the population changes by {change:+.0%} from the year before. Check for a change of"
            " boundaries or source",
            change=change,
        ),
    )


def _is_infancy(table: pd.DataFrame) -> pd.Series:
    return (table["age"] == 0) & (table["width"] == 1)


def _of_births(
    births: pd.DataFrame, deaths: pd.DataFrame, population: pd.DataFrame
) -> Iterator[Suspicion]:
    born = _sums(births, "births")
    yield Suspicion(
        check="sex_ratio",
        input="births",
        values=sex_ratio(born, usual=1.05),
        low=1,
        high=1.12,
        message=lambda ratio: say(
            "sex_ratio.births",
            "there are {ratio:.2f} boys born for each girl, where about 1.05 is usual",
            ratio=ratio,
        ),
    )
    yield Suspicion(
        check="yearly_jump",
        input="births",
        values=sure_ratio(born, _year_before(born)) - 1,
        low=-0.25,
        high=0.25,
        message=lambda change: say(
            "yearly_jump.births",
            "births change by {change:+.0%} from the year before. Check that it is real",
            change=change,
        ),
    )
    has_infants_apart = _rows_among(deaths, _is_infancy(deaths)) > 0
    infant_deaths = _sums(deaths, "deaths", _is_infancy(deaths))[has_infants_apart]
    yield Suspicion(
        check="infant_deaths",
        input="deaths",
        values=1000 * infant_deaths / born.where(born > 5000),
        low=1,
        high=150,
        message=lambda rate: say(
            "infant_deaths.rate",
            "there are {rate:.1f} infant deaths for each 1,000 births, which is outside all"
            " experience. Check both, or give inputs.child_mortality",
            rate=rate,
        ),
    )
    if len(population):
        yield Suspicion(
            check="infant_deaths",
            input="births",
            values=sure_ratio(born, _sums(population, "population", _is_infancy(population))),
            low=0.8,
            high=1.25,
            message=lambda ratio: say(
                "infant_deaths.births",
                "there are {ratio:.2f} births for each infant in the population, so infant"
                " mortality differs as much by the two. Check both",
                ratio=ratio,
            ),
        )


def check_quality(
    tables: Mapping[str, pd.DataFrame], calendar: Calendar, findings: Findings
) -> None:
    deaths, population, births = (
        tables[name][tables[name]["sex"] != "unknown"]
        for name in ("deaths", "population", "births")
    )
    if deaths["region"].nunique() > 1:
        # A register's habit shows best in all its regions together, and is best named so.
        together = deaths.assign(region=ALL_REGIONS)
        report_suspicion(_of_children(together), together, findings)
    suspicions = [*_of_ages_at_death(deaths), *_of_all_deaths(tables["deaths"], calendar)]
    if len(population):
        suspicions += _of_population(population)
    if len(births):
        suspicions += _of_births(births, deaths, population)
    # pandera is slow, so it is not asked where every value is plainly within its limits.
    suspicions = [s for s in suspicions if not s.values.dropna().between(s.low, s.high).all()]
    for suspicion in suspicions:
        report_suspicion(suspicion, tables[suspicion.input], findings)
