"""The one rounding of everything published."""

import numpy as np
import pandas as pd

from lifetab.arrays import Floats

DECIMALS = {
    **dict.fromkeys(("mx", "qx", "1q0", "5q0", "45q15", "20q60", "ratio"), 6),
    **dict.fromkeys(("lx", "dx", "Lx", "Tx"), 0),
    **dict.fromkeys(("ax", "ex", "e0", "e65", "modal", "decile"), 2),
    **dict.fromkeys(("contribution", "residual"), 3),
    **dict.fromkeys(("completeness", "lower", "upper", "k1", "k2", "annuity", "assurance"), 4),
    "total": 1,
}
SIGNIFICANT = 6  # of any other column


def _units(values: Floats, decimals: int) -> Floats:
    """Halves go away from zero. Noise in the last bits goes first, so that machines agree."""
    return np.floor(np.round(np.abs(values) * 10.0**decimals, 6) + 0.5)


def round_half_up(values: Floats, decimals: int) -> Floats:
    return np.sign(values) * _units(values, decimals) / 10.0**decimals + 0.0


def decimals_of(column: str) -> int | None:
    """A column such as ex_lower is rounded like ex."""
    return DECIMALS.get(column.split("_")[0])


def _printed(column: pd.Series) -> pd.Series:
    values = column.to_numpy()
    decimals = decimals_of(str(column.name))
    if decimals is None or np.nanmax(np.abs(values), initial=0) > 1e11:
        return pd.Series(
            [
                "" if value != value else f"{round(value, 11) + 0.0:.{SIGNIFICANT}g}"
                for value in values.tolist()
            ],
            column.index,
            "str",
        )
    units = np.nan_to_num(_units(values, decimals)).astype("int64")
    digits = (
        pd.Series(pd.array(units, "int64[pyarrow]"), column.index)
        .astype("str")
        .str.rjust(decimals + 1, "0")
    )
    text = digits.str[:-decimals] + "." + digits.str[-decimals:] if decimals else digits
    return text.mask((values < 0) & (units > 0), "-" + text).mask(np.isnan(values), "")


def as_text(frame: pd.DataFrame) -> pd.DataFrame:
    """Decimal numbers as they are printed; a missing one is empty."""
    return frame.assign(**{name: _printed(frame[name]) for name in frame.select_dtypes("float")})


def rounded(frame: pd.DataFrame) -> pd.DataFrame:
    """The same figures as numbers."""

    def column(name: str) -> pd.Series | Floats:
        decimals = decimals_of(name)
        return (
            pd.to_numeric(_printed(frame[name])).astype(float)
            if decimals is None
            else round_half_up(frame[name].to_numpy(), decimals)
        )

    return frame.assign(**{name: column(name) for name in frame.select_dtypes("float")})
