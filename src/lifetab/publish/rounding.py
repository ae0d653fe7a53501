"""The one rounding of everything published."""

import numpy as np
import pandas as pd

from lifetab.arrays import Floats

DECIMALS = {"mx": 6, "qx": 6, "ax": 2, "lx": 0, "dx": 0, "Lx": 0, "Tx": 0, "ex": 2}
DECIMALS |= dict.fromkeys(("e0", "e65", "modal", "decile"), 2)
DECIMALS |= dict.fromkeys(("1q0", "5q0", "45q15", "20q60", "ratio"), 6) | {"contribution": 3}
SIGNIFICANT = 6


def round_half_up(values: Floats, decimals: int) -> Floats:
    """Halves go away from zero. Noise in the last bits goes first, so that machines agree."""
    scaled = np.round(np.abs(values) * 10.0**decimals, 6)
    return np.sign(values) * np.floor(scaled + 0.5) / 10.0**decimals + 0.0


def decimals_of(column: str) -> int | None:
    """A column such as ex_lower is rounded like ex."""
    return DECIMALS.get(column.split("_")[0])


def as_text(frame: pd.DataFrame) -> pd.DataFrame:
    """Decimal numbers as they are printed; a missing one is empty."""
    printed = {}
    for name in frame.select_dtypes("float"):
        values, decimals = frame[name].to_numpy(), decimals_of(name)
        form = f"%.{SIGNIFICANT}g" if decimals is None else f"%.{decimals}f"
        values = values if decimals is None else round_half_up(values, decimals)
        printed[name] = ["" if value != value else form % value for value in values.tolist()]
    return frame.assign(**printed)
