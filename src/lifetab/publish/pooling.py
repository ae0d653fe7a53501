"""Yearly figures by single age, added up over the years that each table pools."""

import numpy as np
import pandas as pd

from lifetab.ages import END
from lifetab.arrays import Floats
from lifetab.keys import TABLE


def years_of(periods: pd.DataFrame) -> pd.DataFrame:
    """A row for each year of each period, with the period's number in `place`."""
    places = np.repeat(np.arange(len(periods)), periods.get("span", 1))
    years = periods.iloc[places].reset_index(drop=True).assign(place=places)
    return years.assign(year=years["year"] - years.groupby("place").cumcount())


def pooled(periods: pd.DataFrame, single_ages: pd.DataFrame, column: str) -> Floats:
    """Shaped (period, single age). It is NaN for a period of which a year is not there.

    `single_ages` has all the ages of each of its tables together, and in order.
    """
    values = single_ages[column].to_numpy(float).reshape(-1, END)
    tables = single_ages[TABLE].iloc[::END].assign(row=np.arange(len(values)))
    years = years_of(periods).merge(tables, how="left", on=TABLE)
    with_gap = np.vstack([values, np.full(END, np.nan)])
    sums = np.zeros((len(periods), END))
    np.add.at(sums, years["place"], with_gap[years["row"].fillna(len(values)).to_numpy(int)])
    return sums
