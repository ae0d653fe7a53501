"""Public functions on tables that `life_table` returned."""

import warnings
from typing import Any, get_args

import numpy as np
import pandas as pd

from lifetab.choices import ConversionMethod
from lifetab.errors import AdjustmentWarning, InputError
from lifetab.lifetable import indicators as measure
from lifetab.lifetable.kernel import COLUMNS, Table
from lifetab.tables.api import life_table


def table_of(frame: pd.DataFrame) -> Table:
    if missing := {"age", *COLUMNS} - set(frame):
        raise InputError(f"this is not a life table: it lacks {', '.join(sorted(missing))}.")
    if (np.diff(frame["age"]) <= 0).any():
        raise InputError("give one table, in order of age.")
    return Table(frame["age"].to_numpy(int), *(frame[name].to_numpy(float) for name in COLUMNS))


def indicators(table: pd.DataFrame) -> pd.Series:
    """e0, e65, 1q0, 5q0, 45q15, 20q60, the modal age at death, and its deciles.

    One that the table's ages do not allow is NaN.
    """
    return pd.Series(
        {name: float(value) for name, value in measure.summary(table_of(table)).items()}
    )


def survivorship_ratios(table: pd.DataFrame, step: int = 5) -> pd.DataFrame:
    """L(x + step) / L(x), for projections. `age_from` is missing for births."""
    columns = table_of(table)
    ages = columns.ages[columns.ages % step == 0]
    if len(ages) < 2 or (np.diff(ages) != step).any():
        raise InputError(f"the table's age groups do not add up to groups of {step} years.")
    starts, ends, ratios = measure.survivorship(columns, step)
    return pd.DataFrame({"age_from": pd.array(starts, "Int64"), "age_to": ends, "ratio": ratios})


def arriaga(baseline: pd.DataFrame, other: pd.DataFrame) -> pd.Series:
    """By age, the years that make up `other`'s life expectancy less `baseline`'s."""
    start, end = table_of(baseline), table_of(other)
    if not np.array_equal(start.ages, end.ages):
        raise InputError("the two tables must have the same age groups.")
    return pd.Series(
        measure.arriaga(start.lx, start.ex, end.ex),
        pd.Index(start.ages, name="age"),
        name="contribution",
    )


def compare_conversions(ages: Any = None, **arguments: Any) -> pd.DataFrame:
    """nqx by every conversion, side by side, then life expectancy and its gap to auto's.

    Takes the arguments of `life_table`, with counts or mx.
    """
    if arguments.get("qx") is not None or arguments.get("lx") is not None:
        raise InputError("conversions turn rates into probabilities: give mx, or counts.")
    arguments.pop("conversion", None)
    tables = {"auto": life_table(ages, **arguments)}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", AdjustmentWarning)  # auto has given them once
        for method in get_args(ConversionMethod)[1:]:
            try:
                tables[method] = life_table(ages, conversion=method, **arguments)
            except InputError:
                if method != "standard":  # the model tables do not have every set of ages
                    raise
    first = tables["auto"]
    name = f"e{first['age'].iloc[0]}"
    columns = {
        method: [*table["qx"], table["ex"].iloc[0], table["ex"].iloc[0] - first["ex"].iloc[0]]
        for method, table in tables.items()
    }
    return pd.DataFrame(columns, pd.Index([*first["age"], name, f"{name}_change"], name="age"))
