"""Forecast period tables, with the limits of their simulated futures."""

from collections import defaultdict

import numpy as np
import pandas as pd

from lifetab.ages import SINGLE_AGES
from lifetab.arrays import Floats
from lifetab.forecasting.populations import OPEN_AGE
from lifetab.forecasting.projection.rates import Projection
from lifetab.keys import PeriodKey
from lifetab.lifetable.kernel import collapse
from lifetab.settings.model import Settings
from lifetab.tables.frames import table_frame
from lifetab.tables.kinds import both_kinds, full_table
from lifetab.tables.route import Margins, limits

_COLUMNS_WITH_LIMITS = ("ex", "qx", "mx")


def _simulated_rates(projection: Projection, rates: Floats, step: int) -> Floats:
    """One year's rates by (path, age to 110+). Ages above 100 move with the open group."""
    model_ages = np.minimum(SINGLE_AGES, OPEN_AGE)
    return rates[step] * np.exp(projection.departures[:, model_ages, step])


def period_tables(
    region: str, sex: str, projection: Projection, rates: Floats, settings: Settings
) -> list[pd.DataFrame]:
    """The abridged and the complete tables to the target year. `rates` are by (year, age)."""
    horizon = projection.horizon
    tables = both_kinds(full_table(rates[:horizon], sex, settings.tables), sex, settings.tables)

    # By kind of table and column, a row for each year. One year's paths are in memory at a time.
    lowers: dict[tuple[str, str], list[Floats]] = defaultdict(list)
    uppers: dict[tuple[str, str], list[Floats]] = defaultdict(list)
    tail = (1 - settings.level) / 2
    for step in range(horizon):
        simulated = full_table(_simulated_rates(projection, rates, step), sex, settings.tables)
        for kind, table in tables.items():
            grouped = collapse(simulated, table.ages)
            for column in _COLUMNS_WITH_LIMITS:
                lower, upper = np.quantile(getattr(grouped, column), [tail, 1 - tail], axis=0)
                lowers[kind, column].append(lower)
                uppers[kind, column].append(upper)

    keys = [PeriodKey(region, sex, projection.first_year + step, span=1) for step in range(horizon)]
    frames = []
    for kind, table in tables.items():
        future = {}
        for column in _COLUMNS_WITH_LIMITS:
            central = getattr(table, column)
            future[column] = Margins(
                below=np.maximum(central - lowers[kind, column], 0),
                above=np.maximum(uppers[kind, column] - central, 0),
            )
        frame = table_frame(keys, kind, table, **limits(table, [future], _COLUMNS_WITH_LIMITS))
        frames.append(frame.assign(basis="forecast", model=projection.model))
    return frames
