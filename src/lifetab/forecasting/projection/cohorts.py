"""Cohort life tables, along the diagonals of the observed and the forecast rates."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from lifetab.ages import END, TOP_AGE, widths_of
from lifetab.arrays import Floats
from lifetab.lifetable.conversion import Conversion
from lifetab.lifetable.kernel import COLUMNS
from lifetab.settings.model import Settings

PENSION_AGE = 65  # the customary one; `forecast.cohorts` names any other cohort


def cohorts_wanted(counts: pd.DataFrame, settings: Settings) -> list[int]:
    """Years of birth: those in the settings, or else that of the latest year's new pensioners."""
    if settings.forecast.cohorts is not None:
        return list(settings.forecast.cohorts)
    return [int(counts["year"].max()) - PENSION_AGE]


def cohort_table(
    born: int,
    observed: Mapping[int, Floats],
    forecast: Mapping[int, Floats],
    sex: str,
    conversion: Conversion,
) -> pd.DataFrame | None:
    """For those born at the start of a year, from the first age since which no year is missing.

    `observed` and `forecast` hold each year's rates by age. A year that was observed is taken
    as observed, even if the models left it out. Returns None if the years do not reach the cohort.
    """
    rates = {**forecast, **observed}
    missing_ages = [age for age in range(END) if born + age not in rates]
    first_age = max(missing_ages, default=-1) + 1
    if first_age >= TOP_AGE:
        return None
    ages = np.arange(first_age, END)
    diagonal = np.array([rates[born + age][age] for age in ages.tolist()])
    table = conversion.table(ages, diagonal, sex)
    basis = np.where(np.isin(born + ages, list(observed)), "observed", "forecast")
    return pd.DataFrame(
        {"cohort": born, "year": born + ages, "age": ages, "width": widths_of(ages)}
        | {name: getattr(table, name) for name in COLUMNS}
        | {"basis": basis}
    )
