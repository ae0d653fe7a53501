"""From the tables stage's counts to one surface for each region and sex."""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from lifetab.ages import END
from lifetab.errors import InputError
from lifetab.findings import runs
from lifetab.forecasting.surface import Surface
from lifetab.keys import SeriesKey
from lifetab.settings.stages import Forecast

OPEN_AGE = 100
FEWEST_YEARS = 6
FEWEST_TRAINING_YEARS = 4
_FARTHEST_TARGET = 100


def _surface(rows: pd.DataFrame, sex: str) -> Surface:
    ages = np.arange(OPEN_AGE + 1)
    deaths, exposure, starts = (
        rows[name].to_numpy().reshape(-1, END).T for name in ("deaths", "exposure", "starts_group")
    )
    return Surface(
        ages,
        rows["year"].unique(),
        np.add.reduceat(deaths, ages),
        np.add.reduceat(exposure, ages),
        sex,
        None,
        starts[ages],
    )


def _group_of(
    key: SeriesKey, surfaces: Mapping[SeriesKey, Surface], total: str | None
) -> Surface | None:
    region, sex = key
    group = (total, sex) if total not in (None, region) else (region, "both")
    if group == key or (larger := surfaces.get(group)) is None:
        return None
    # A region may lack years that its total has, if `incomplete_total` was lowered.
    return larger.during(np.isin(larger.years, surfaces[key].years))


def _to_fit(counts: pd.DataFrame, settings: Forecast) -> pd.DataFrame:
    first, last = settings.fit_years or (0, 9999)
    years = counts["year"]
    return counts[years.between(first, last) & ~years.isin(settings.exclude_years)]


def years_to_fit(counts: pd.DataFrame, settings: Forecast) -> pd.DataFrame:
    """By region: how many years the models may see (`count`), and the `last`."""
    years = _to_fit(counts[counts["age"] == 0], settings).groupby("region")["year"]
    return years.agg(count="nunique", last="max")


def surfaces_to_fit(
    counts: pd.DataFrame, settings: Forecast, total: str | None, regions: Collection[str]
) -> dict[SeriesKey, Surface]:
    """The years that the models may see. Both sexes together are fitted only if never apart."""
    counts = _to_fit(counts[counts["region"].isin([*regions, total])], settings)
    surfaces = {
        key: _surface(rows, key[1])
        for key, rows in counts.sort_values(["year", "age"]).groupby(["region", "sex"])
    }
    return {
        (region, sex): replace(surface, group=_group_of((region, sex), surfaces, total))
        for (region, sex), surface in surfaces.items()
        if region in regions and (sex != "both" or (region, "male") not in surfaces)
    }


def target_year(counts: pd.DataFrame, settings: Forecast) -> int:
    return settings.target_year or int(counts["year"].max()) + 5


def check_years(counts: pd.DataFrame, years: pd.DataFrame, settings: Forecast) -> None:
    if years.empty:
        raise InputError(
            "forecast.fit_years and exclude_years leave no year to fit. The deaths are of"
            f" {runs(counts['year'].unique())}."
        )
    longest, last = years["count"].max(), years["last"].max()
    if not last < target_year(counts, settings) <= last + _FARTHEST_TARGET:
        raise InputError(
            f"forecast.target_year is {settings.target_year}. It must come after {last}, the last"
            f" year fitted, by at most {_FARTHEST_TARGET} years."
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
