"""Forecast period tables, with the limits of their simulated futures."""

from collections import defaultdict

import numpy as np
import pandas as pd

from lifetab.ages import SINGLE_AGES
from lifetab.arrays import Floats
from lifetab.forecasting.populations import OPEN_AGE
from lifetab.forecasting.projection.rates import Projection
from lifetab.keys import PeriodKey
from lifetab.lifetable.kernel import Table, collapse
from lifetab.settings.model import Settings
from lifetab.tables import doubts
from lifetab.tables.frames import table_frame
from lifetab.tables.kinds import both_kinds, full_table
from lifetab.tables.route import Margins, limits

_COLUMNS_WITH_LIMITS = ("ex", "qx", "mx")


def _simulated_rates(projection: Projection, rates: Floats, step: int) -> Floats:
    """One year's rates by (path, age to 110+). Ages above 100 move with the open group."""
    model_ages = np.minimum(SINGLE_AGES, OPEN_AGE)
    return rates[step] * np.exp(projection.departures[:, model_ages, step])


def period_tables(
    region: str,
    sex: str,
    projection: Projection,
    rates: Floats,
    multiples: Floats | None,
    settings: Settings,
) -> list[pd.DataFrame]:
    """The abridged and the complete tables to the target year. `rates` are by (year, age).

    `multiples` are the doubts about the last year fitted, if there are any. A forecast can be no
    surer of its level than the table that it starts from, so they hold in every year ahead.
    """

    def tables_from(mx: Floats) -> dict[str, Table]:
        return both_kinds(full_table(mx, sex, settings.tables), sex, settings.tables)

    horizon = projection.horizon
    tables = tables_from(rates[:horizon])
    if multiples is None:
        multiples = doubts.none_for(1)
    of_level = doubts.errors_of(tables, rates[:horizon], multiples, tables_from)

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
        level_alone = limits(table, of_level[kind].values(), ["ex"])
        frame = table_frame(
            keys,
            kind,
            table,
            **limits(table, [future, *of_level[kind].values()], _COLUMNS_WITH_LIMITS),
            ex_margin_level=(level_alone["ex_upper"] - level_alone["ex_lower"]) / 2,
        )
        frames.append(frame.assign(basis="forecast", model=projection.model))
    return frames
