"""From the tables stage's counts to one surface for each region and sex."""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from lifetab.ages import END, ranks_by
from lifetab.choices import Law
from lifetab.errors import InputError
from lifetab.findings import runs, some
from lifetab.forecasting.ensemble.ages import OPEN_AGE
from lifetab.forecasting.surface import Surface
from lifetab.geography import Geography
from lifetab.keys import SeriesKey
from lifetab.settings.forecast import Forecast

FEWEST_YEARS = 6  # as many as Payandeh and Aalabeyki fit their models to
# Our judgement: the least that a model is trained on, and the farthest that a user can mean.
FEWEST_TRAINING_YEARS = 4
_FARTHEST_TARGET = 100
_USUAL_HORIZON = 5  # the default of `forecast.target_year`, in years past the data


def _surface(rows: pd.DataFrame, sex: str, law: Law) -> Surface:
    """`rows` are in order of year and age, with every age to 110+."""

    def by_age_and_year(column: str) -> np.ndarray:
        return rows[column].to_numpy().reshape(-1, END).T

    ages = np.arange(OPEN_AGE + 1)
    return Surface(
        ages=ages,
        years=rows["year"].unique(),
        deaths=np.add.reduceat(by_age_and_year("deaths"), ages),
        exposure=np.add.reduceat(by_age_and_year("exposure"), ages),
        sex=sex,
        starts_group=by_age_and_year("starts_group")[ages],
        law_from=by_age_and_year("law_from")[0],
        law=law,
    )


def _group_of(
    key: SeriesKey, surfaces: Mapping[SeriesKey, Surface], geography: Geography
) -> Surface | None:
    """The larger population: the same sex in the largest sum of regions, or else both sexes."""
    if geography.wholes_of(key.region):
        group = SeriesKey(geography.top(key.region), key.sex)
    else:
        group = SeriesKey(key.region, "both")
    if group == key or group not in surfaces:
        return None
    larger = replace(surfaces[group], group=_group_of(group, surfaces, geography))
    # A region may lack years that its total has, as when it was founded later.
    return larger.during(np.isin(larger.years, surfaces[key].years))


def _within_fit_years(counts: pd.DataFrame, settings: Forecast) -> pd.DataFrame:
    if settings.fit_years is None:
        return counts
    return counts[counts["year"].between(*settings.fit_years)]


def years_to_fit(counts: pd.DataFrame, settings: Forecast) -> pd.DataFrame:
    """By region: how many years the settings leave to the models (`count`), and the `last`."""
    rows = _within_fit_years(counts[counts["age"] == 0], settings)
    years = rows[~rows["year"].isin(settings.exclude_years)].groupby("region")["year"]
    return years.agg(count="nunique", last="max")


def regions_to_forecast(
    counts: pd.DataFrame, settings: Forecast, geography: Geography
) -> list[str]:
    years = years_to_fit(counts, settings)
    long_enough = years.index[years["count"] >= FEWEST_YEARS]
    # A region that was abolished has no future to forecast.
    return [region for region in long_enough if not geography.has_ended(region)]


def has_pension_outputs(region: str, settings: Forecast, geography: Geography) -> bool:
    if not settings.converges:
        return False
    if settings.pension_regions is None:
        return not geography.wholes_of(region)
    return region in settings.pension_regions


def observed_surfaces(
    counts: pd.DataFrame,
    settings: Forecast,
    geography: Geography,
    regions: Collection[str],
    law: Law,
) -> dict[SeriesKey, Surface]:
    """Of these regions and their largest wholes, in the years of `forecast.fit_years`.

    The excluded years are among them.
    """
    wanted = counts["region"].isin([*regions, *map(geography.top, regions)])
    counts = _within_fit_years(counts[wanted], settings)
    figures = counts.drop(columns=["region", "sex"])
    ranks = ranks_by([counts["year"], counts["age"]])
    surfaces = {}
    for (region, sex), places in sorted(counts.groupby(["region", "sex"]).indices.items()):
        rows = figures.take(places[np.argsort(ranks[places], kind="stable")])
        surfaces[SeriesKey(region, sex)] = _surface(rows, sex, law)
    return with_groups(surfaces, geography)


def with_groups(
    surfaces: Mapping[SeriesKey, Surface], geography: Geography
) -> dict[SeriesKey, Surface]:
    """Each with its larger population. Both sexes together are forecast only if never apart."""
    to_forecast = {}
    for key, surface in surfaces.items():
        is_sum_of_sexes = key.sex == "both" and SeriesKey(key.region, "male") in surfaces
        if not is_sum_of_sexes:
            to_forecast[key] = replace(surface, group=_group_of(key, surfaces, geography))
    return to_forecast


def target_year(counts: pd.DataFrame, settings: Forecast) -> int:
    return settings.target_year or int(counts["year"].max()) + _USUAL_HORIZON


def check_years(counts: pd.DataFrame, years: pd.DataFrame, settings: Forecast) -> None:
    """Refuses settings that do not suit the data. `years` is what `years_to_fit` gives."""
    if years.empty:
        raise InputError(
            "forecast.fit_years and exclude_years leave no year to fit. The deaths are of"
            f" {runs(counts['year'].unique())}."
        )
    longest = years["count"].max()
    last = years["last"].max()
    if not last < target_year(counts, settings) <= last + _FARTHEST_TARGET:
        raise InputError(
            f"forecast.target_year is {settings.target_year}. It must come after {last}, the last"
            f" year fitted, by at most {_FARTHEST_TARGET} years."
        )
    for year in settings.valuation_years or []:
        if not last < year <= target_year(counts, settings):
            raise InputError(
                f"forecast.valuation_years names {year}, but the forecast is of"
                f" {runs(range(last + 1, target_year(counts, settings) + 1))}. Name one of those"
                " years, or move forecast.target_year."
            )
    unknown = set(settings.pension_regions or []) - set(counts["region"].unique())
    if unknown:
        raise InputError(
            f"forecast.pension_regions names {some(sorted(unknown))}, but the regions are"
            f" {some(counts['region'].unique())}. Spell it as the tables do."
        )
    if (
        settings.test_years
        and longest >= FEWEST_YEARS
        and longest - settings.test_years < FEWEST_TRAINING_YEARS
    ):
        raise InputError(
            f"forecast.test_years is {settings.test_years}, which leaves fewer than"
            f" {FEWEST_TRAINING_YEARS} of the {longest} years to fit. Lower it."
        )
