"""`lifetab.life_table`."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lifetab.ages import widths_of
from lifetab.lifetable.conversion import Conversion, Method
from lifetab.lifetable.kernel import COLUMNS


def life_table(
    ages: ArrayLike,
    *,
    deaths: ArrayLike | None = None,
    exposure: ArrayLike | None = None,
    mx: ArrayLike | None = None,
    sex: str = "both",
    conversion: Method = "greville",
) -> pd.DataFrame:
    """One life table from deaths and exposure, or from rates."""
    rates = (
        np.asarray(mx, float)
        if mx is not None
        else np.asarray(deaths, float) / np.asarray(exposure, float)
    )
    table = Conversion(conversion).table(
        np.array([int(str(age).split("-")[0].rstrip("+")) for age in np.asarray(ages)]), rates, sex
    )
    return pd.DataFrame(
        {"age": table.ages, "width": pd.array(widths_of(table.ages), "Int64")}
        | {name: getattr(table, name) for name in COLUMNS}
    )
