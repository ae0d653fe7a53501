"""The one rounding of everything published.

Whatever its precision, a number is written out in full, never in scientific notation.
"""

import math

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from lifetab.arrays import Floats
from lifetab.precision import MOST_DECIMALS, Precision, Precisions

# Whole columns are printed by way of 64-bit integers, which hold up to 9.2e18.
_MOST_UNITS = 1e18
_TEXT = pa.large_string()


def _units(values: Floats, decimals: int) -> Floats:
    """The size of each value in units of its last decimal place, with halves rounded up.

    Noise beyond a millionth of a unit goes first, so that machines agree on what is a half.
    """
    return np.floor(np.round(np.abs(values) * 10.0**decimals, 6) + 0.5)


def round_half_up(values: Floats, decimals: int) -> Floats:
    """Halves go away from zero."""
    # Adding 0.0 turns -0.0 into 0.0.
    return np.sign(values) * _units(values, decimals) / 10.0**decimals + 0.0


def number_text(value: float, precision: Precision) -> str:
    """One number as it is printed. A missing one is empty."""
    if math.isnan(value):
        return ""
    if precision.significant:
        shown = round(value, MOST_DECIMALS) + 0.0
    else:
        shown = round_half_up(np.array([value]), precision.digits)[0]
    return f"{shown:.{precision.decimals_at(value)}f}"


def printed_column(column: pd.Series, precision: Precision) -> pa.Array:
    """`number_text` of each value."""
    values = column.to_numpy(float, na_value=np.nan)
    decimals, is_missing = precision.digits, np.isnan(values)
    units = _units(values, decimals)
    units[is_missing] = 0
    if precision.significant or units.max(initial=0) > _MOST_UNITS:
        return pa.array([number_text(value, precision) for value in values.tolist()], _TEXT)
    # The same for the whole column at once, which is much quicker: 81.2 is 8120, and then 81.20.
    text = pa.array(units.astype("int64")).cast(_TEXT)
    if decimals > 0:
        text = pc.ascii_lpad(text, decimals + 1, "0")
        text = pc.binary_replace_slice(text, -decimals, -decimals, ".")
    is_negative = (values < 0) & (units > 0)
    if is_negative.any():
        text = pc.if_else(is_negative, pc.binary_replace_slice(text, 0, 0, "-"), text)
    if is_missing.any():
        text = pc.if_else(is_missing, pa.scalar("", _TEXT), text)
    return text


def float_columns(frame: pd.DataFrame, declared: Precisions) -> list[str]:
    """Their names. Raises if one has no declared precision."""
    names = [name for name, dtype in frame.dtypes.items() if dtype.kind == "f"]
    undeclared = [name for name in names if name not in declared]
    if undeclared:
        raise LookupError(
            f"No decimals are declared for {', '.join(undeclared)}. Give each published float"
            " column `decimals` in its table's schema in schemas/."
        )
    return names


def as_text(frame: pd.DataFrame, declared: Precisions) -> pd.DataFrame:
    """With its float columns as they are printed. Raises if one is not declared."""
    columns = {
        name: pd.array(printed_column(frame[name], declared[name]), dtype="str")
        for name in float_columns(frame, declared)
    }
    return frame.assign(**columns)


def rounded(frame: pd.DataFrame, declared: Precisions) -> pd.DataFrame:
    """The figures of `as_text`, as numbers."""
    columns = {}
    for name in float_columns(frame, declared):
        precision = declared[name]
        if precision.significant:
            texts = printed_column(frame[name], precision).to_pylist()
            columns[name] = np.array([float(text or "nan") for text in texts])
        else:
            values = frame[name].to_numpy(float, na_value=np.nan)
            columns[name] = round_half_up(values, precision.digits)
    return frame.assign(**columns)
