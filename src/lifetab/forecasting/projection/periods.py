"""Forecast period tables, with the limits of their simulated futures."""

from collections import defaultdict

import numpy as np
import pandas as pd

from lifetab.arrays import Floats
from lifetab.forecasting.projection.rates import Projection, path_rates
from lifetab.lifetable.kernel import collapse
from lifetab.settings.model import Settings
from lifetab.tables.frames import table_frame
from lifetab.tables.kinds import both_kinds, full_table


def period_tables(
    region: str, sex: str, projection: Projection, rates: Floats, settings: Settings
) -> list[pd.DataFrame]:
    horizon = projection.departures.shape[2]
    tail = (1 - settings.level) / 2
    kinds = both_kinds(full_table(rates[:horizon], sex, settings.tables), sex, settings.tables)
    limits: dict[tuple[str, str], list[Floats]] = defaultdict(list)
    for year in range(horizon):
        simulated = full_table(path_rates(projection, rates, year), sex, settings.tables)
        for kind, table in kinds.items():
            simulated_kind = collapse(simulated, table.ages)
            for column in ("mx", "qx", "ex"):
                limits[kind, column].append(
                    np.quantile(getattr(simulated_kind, column), [tail, 1 - tail], axis=0)
                )
    keys = [(region, sex, projection.first_year + year, 1) for year in range(horizon)]
    frames = []
    for kind, table in kinds.items():
        columns: dict[str, Floats] = {}
        for column in ("ex", "qx", "mx"):
            lower, upper = np.swapaxes(limits[kind, column], 0, 1)
            central = getattr(table, column)
            columns |= {
                f"{column}_lower": np.minimum(lower, central),
                f"{column}_upper": np.maximum(upper, central),
            }
        frames.append(
            table_frame(keys, kind, table, **columns).assign(
                basis="forecast", model=projection.model
            )
        )
    return frames
