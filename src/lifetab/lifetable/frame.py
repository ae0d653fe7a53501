"""One life table as the public functions return it."""

import pandas as pd

from lifetab.ages import widths_of
from lifetab.lifetable.kernel import COLUMNS, RADIX, Table


def frame_of(table: Table, radix: float = RADIX) -> pd.DataFrame:
    columns = {name: getattr(table, name) for name in COLUMNS}
    for name in ("lx", "dx", "Lx", "Tx"):
        columns[name] = columns[name] * (radix / RADIX)
    widths = pd.array(widths_of(table.ages), "Int64")
    return pd.DataFrame({"age": table.ages, "width": widths} | columns)
