"""Many life tables as one tidy frame."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from lifetab.ages import key_columns, ranks_by, widths_of
from lifetab.arrays import Ints
from lifetab.keys import PeriodKey
from lifetab.lifetable.kernel import COLUMNS, Table


def by_age_frame(keys: Sequence[PeriodKey], ages: Ints, **columns: np.ndarray) -> pd.DataFrame:
    """Matrices with a row a key and a column an age group, the last one open."""
    return pd.DataFrame(
        {
            **key_columns(PeriodKey, keys, len(ages)),
            "age": np.tile(ages, len(keys)),
            "width": np.tile(widths_of(ages), len(keys)),
            **{name: values.ravel() for name, values in columns.items()},
        }
    )


def table_frame(
    keys: Sequence[PeriodKey], kind: str, table: Table, **extra: np.ndarray
) -> pd.DataFrame:
    columns = {name: getattr(table, name) for name in COLUMNS}
    return by_age_frame(keys, table.ages, **columns, **extra).assign(kind=kind)


def in_order(frames: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """By region, sex, span and year. Rows keep their order within each table."""
    if not frames:
        return pd.DataFrame()
    rows = pd.concat(frames, ignore_index=True)
    ranks = ranks_by([rows[name] for name in ("region", "sex", "span", "year")])
    return rows.take(np.argsort(ranks, kind="stable")).reset_index(drop=True)
