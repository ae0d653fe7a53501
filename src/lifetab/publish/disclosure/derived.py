"""The other tables from which a withheld count of deaths could be worked out."""

import numpy as np
import pandas as pd

from lifetab.keys import TABLE
from lifetab.publish.disclosure.cells import CELL, Withholding
from lifetab.rounding import round_half_up

_RESIDUALS = "models/residuals"
_YEARS_IN_A_RESIDUAL = 5
_SHARE_DECIMALS = 2


def public_deaths(held: Withholding) -> pd.DataFrame:
    """No sum over ages, sexes or regions is published, as it could give a cell away."""
    cells = held.cells
    return cells[CELL].assign(
        width=cells["width"].astype("Int64"),
        deaths=np.floor(cells["deaths"] + 0.5).mask(cells["withheld"]).astype("Int64"),
        withheld=cells["withheld"],
    )


def _of_years(rows: pd.DataFrame, years: pd.DataFrame) -> np.ndarray:
    """Which rows are of a region and year that `years` has."""
    keys = ["region", "year"]
    return pd.MultiIndex.from_frame(rows[keys]).isin(pd.MultiIndex.from_frame(years[keys]))


def _unsafe_sums(excess: pd.DataFrame, held: Withholding) -> pd.DataFrame:
    """The years of wholes whose deaths, less those of their other parts, would be too telling."""
    geography = held.settings.regions.geography
    cells = held.cells[held.cells["withheld"]]
    sums = excess.loc[excess["region"].isin(geography.wholes), ["region", "year"]].drop_duplicates()
    is_unsafe = []
    for whole, year in sums.itertuples(index=False):
        parts = geography.within(whole, cells["region"].unique())
        within = cells[cells["region"].isin(parts) & (cells["year"] == year)]
        is_unsafe.append(not all(held.may_be_added_up(rows) for _, rows in within.groupby("sex")))
    return sums[np.array(is_unsafe, bool)]


def public_excess(excess: pd.DataFrame, held: Withholding) -> pd.DataFrame:
    """The excess and the expected deaths add up to a year's total, which would give away a
    withheld cell. In such a year only the excess itself is published.
    """
    if excess.empty:
        return excess
    is_revealing = _of_years(excess, held.cells[held.cells["withheld"]])
    if not held.guarded.empty:
        is_revealing |= _of_years(excess, held.guarded)
        is_revealing |= _of_years(excess, _unsafe_sums(excess, held))
    totals = ["expected_deaths", "excess_share"]
    return excess.assign(**{name: excess[name].mask(is_revealing) for name in totals})


def public_factors(factors: pd.DataFrame, held: Withholding) -> pd.DataFrame:
    """The completeness at all ages is a mean of the children's and the adults', weighted by their
    deaths. To four decimals it would give those deaths, so a guarded table's has two.
    """
    is_guarded = _of_years(factors, held.guarded)
    columns = {}
    for name in ("completeness", "lower", "upper"):
        is_a_mean = ~np.isclose(factors["children"], factors["adults"])
        coarse = round_half_up(factors[name].to_numpy(), _SHARE_DECIMALS)
        columns[name] = factors[name].mask(is_guarded & is_a_mean, coarse)
    return factors.assign(**columns)


def public_exposure(single_ages: pd.DataFrame, held: Withholding) -> pd.DataFrame:
    """Person-years by single age. Times the rates they are the deaths, so guarded ages have none.

    Where such a rate is the group's own, its neighbours would do nearly as well, and the whole
    region is left out.
    """
    is_shown = ~single_ages["region"].isin(held.regions_with_own_rates)
    rows = single_ages.loc[is_shown, [*TABLE, "age", "exposure"]]
    rows = rows.sort_values([*TABLE, "age"], ignore_index=True)
    if held.guarded.empty or rows.empty:
        return rows
    return rows.assign(exposure=rows["exposure"].mask(held.covers(rows.assign(width=1))))


def public_diagnostic(name: str, rows: pd.DataFrame, held: Withholding) -> pd.DataFrame:
    """A table that the report draws.

    A residual is of one age group. Any other table may tell the size of the population, as the
    points of growth balance do, and so is shown only for regions whose counts it cannot give away.
    """
    if held.guarded.empty or rows.empty or "region" not in rows:
        return rows
    if name == _RESIDUALS:
        return rows[~held.covers(rows.assign(width=_YEARS_IN_A_RESIDUAL))]
    return rows[~rows["region"].isin(held.regions_with_own_rates)]
