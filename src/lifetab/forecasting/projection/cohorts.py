"""Cohort life tables, along the diagonals of the observed and the forecast rates."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from lifetab.ages import TOP_AGE, widths_of
from lifetab.arrays import Floats
from lifetab.lifetable.conversion import Conversion
from lifetab.lifetable.kernel import COLUMNS
from lifetab.settings.model import Settings


def cohort_table(
    born: int,
    observed: Mapping[int, Floats],
    forecast: Mapping[int, Floats],
    sex: str,
    conversion: Conversion,
) -> pd.DataFrame | None:
    """For those born at the start of a year, from the first age since which no year is missing.

    A year that was observed is taken as observed, even if the models left it out.
    """
    rates = {**forecast, **observed}
    first = next((age + 1 for age in range(TOP_AGE, -1, -1) if born + age not in rates), 0)
    if first >= TOP_AGE:
        return None
    ages = np.arange(first, TOP_AGE + 1)
    table = conversion.table(ages, np.array([rates[born + age][age] for age in ages.tolist()]), sex)
    basis = np.where(np.isin(born + ages, list(observed)), "observed", "forecast")
    return pd.DataFrame(
        {"cohort": born, "year": born + ages, "age": ages, "width": widths_of(ages)}
        | {name: getattr(table, name) for name in COLUMNS}
        | {"basis": basis}
    )


PENSION_AGE = 65


def cohorts_wanted(counts: pd.DataFrame, settings: Settings) -> list[int]:
    named = settings.forecast.cohorts
    return [int(counts["year"].max()) - PENSION_AGE] if named is None else list(named)
