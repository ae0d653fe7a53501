"""One life table as the public functions return it."""

import pandas as pd

from lifetab.ages import widths_of
from lifetab.lifetable.kernel import COLUMNS, RADIX, Table


def frame_of(table: Table, radix: float = RADIX) -> pd.DataFrame:
    frame = pd.DataFrame(
        {"age": table.ages, "width": pd.array(widths_of(table.ages), "Int64")}
        | {name: getattr(table, name) for name in COLUMNS}
    )
    frame[["lx", "dx", "Lx", "Tx"]] *= radix / RADIX
    return frame
