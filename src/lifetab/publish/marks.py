"""Which published figures rest on rates that a model or a law supplied.

The observed life tables come marked. The tables that are derived from them get their marks here.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from lifetab.ages import END
from lifetab.keys import PERIOD

_SURVIVORSHIP_STEP = 5


def _modelled_from(periods: pd.DataFrame, quality: pd.DataFrame) -> np.ndarray:
    """For each row of `periods`, the age from which a model supplied its table's rates."""
    found = periods[PERIOD].merge(quality[[*PERIOD, "modelled_from"]], how="left")
    return found["modelled_from"].to_numpy(int)


def _group_ends(rows: pd.DataFrame) -> np.ndarray:
    return (rows["age"] + rows["width"]).to_numpy(int, na_value=END)


def _survivorship(rows: pd.DataFrame, quality: pd.DataFrame) -> np.ndarray:
    is_open = rows["age_to"] == rows["age_to"].max()
    ends = np.where(is_open, END, rows["age_to"] + _SURVIVORSHIP_STEP)
    return ends > _modelled_from(rows, quality)


def _decomposition(rows: pd.DataFrame, quality: pd.DataFrame) -> np.ndarray:
    """A group is marked if it is so in either of the two tables compared."""
    against_men = rows["against"] == "male"
    baselines = rows.assign(
        sex=rows["sex"].mask(against_men, "male"),
        year=rows["year"].where(against_men, rows["year"] - rows["span"]),
    )
    first_age = np.minimum(_modelled_from(rows, quality), _modelled_from(baselines, quality))
    return _group_ends(rows) > first_age


def _cohorts(rows: pd.DataFrame, single_ages: pd.DataFrame) -> np.ndarray:
    """An observed age is marked as it is in its own year's table."""
    yearly = single_ages[single_ages["age"] == 0].assign(span=1)
    is_observed = (rows["basis"] != "forecast").to_numpy()
    first_age = np.zeros(len(rows), int)
    first_age[is_observed] = _modelled_from(rows[is_observed].assign(span=1), yearly)
    return _group_ends(rows) > first_age


def with_marks(name: str, rows: pd.DataFrame, tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """The published table `name`, with `modelled` or `modelled_from` if it is of life tables."""
    if name == "forecast_life_tables":
        return rows.assign(modelled=True)
    if name == "cohort_tables":
        return rows.assign(modelled=_cohorts(rows, tables["tables/single_ages"]))
    if name == "indicators":
        return rows.assign(modelled_from=_modelled_from(rows, tables["tables/quality"]))
    if name == "survivorship":
        return rows.assign(modelled=_survivorship(rows, tables["tables/quality"]))
    if name == "decomposition":
        return rows.assign(modelled=_decomposition(rows, tables["tables/quality"]))
    if name == "conversions":
        first_age = _modelled_from(rows, tables["tables/quality"])
        return rows.assign(modelled=_group_ends(rows) > first_age)
    return rows
