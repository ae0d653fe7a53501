"""Complete and abridged tables from single-age rates, as tidy frames."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from lifetab.ages import SINGLE_AGES, Key, abridged_ages, repeat_keys, widths_of
from lifetab.arrays import Floats
from lifetab.lifetable.conversion import Conversion
from lifetab.lifetable.kernel import COLUMNS, Table, collapse
from lifetab.lifetable.stack import KEYS
from lifetab.settings.model import Tables


def both_kinds(mx: Floats, sex: str, settings: Tables) -> dict[str, Table]:
    """From rates at ages 0 to 110+."""
    conversion = Conversion("uniform" if settings.conversion == "auto" else settings.conversion)
    complete = collapse(conversion.table(SINGLE_AGES, mx, sex), np.arange(settings.open_age + 1))
    abridged = collapse(complete, abridged_ages(0, settings.open_age))
    if settings.conversion != "auto":
        abridged = conversion.table(abridged.ages, abridged.mx, sex)
    return {"abridged": abridged, "complete": complete}


def table_frame(keys: Sequence[Key], kind: str, table: Table, **extra: Floats) -> pd.DataFrame:
    columns = {name: getattr(table, name) for name in COLUMNS} | extra
    return repeat_keys(KEYS, keys, len(table.ages)).assign(
        kind=kind,
        age=np.tile(table.ages, len(keys)),
        width=np.tile(widths_of(table.ages), len(keys)),
        **{name: values.ravel() for name, values in columns.items()},
    )


def in_order(frames: Sequence[pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(frames).sort_values(
        ["region", "sex", "span", "year", "kind", "age"], ignore_index=True
    )
