"""How common each value of a field is. Agreeing on a rare value says more."""

import numpy as np
import pandas as pd

from lifetab.arrays import Floats, Ints

# Our own judgement: lists of fewer records than this say more by what is typical than by their own
# counts.
_WEIGHT_OF_THE_TYPICAL = 100


def shares_of(values: Ints, typical: float, records: int | None = None) -> Floats:
    """For each of `values`, the share of the other records that have it too."""
    codes = pd.factorize(values)[0]
    others = np.maximum(np.bincount(codes)[codes] - 1, 1) if len(codes) else np.zeros(0)
    records = len(codes) if records is None else records
    return (others + _WEIGHT_OF_THE_TYPICAL * typical) / (records + _WEIGHT_OF_THE_TYPICAL)
