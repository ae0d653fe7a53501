"""What is derived from the finished tables: indicators, decompositions, comparisons."""

from collections.abc import Sequence
from typing import get_args

import numpy as np
import pandas as pd

from lifetab.ages import repeat_keys, split_rows
from lifetab.choices import ConversionMethod
from lifetab.keys import PeriodKey
from lifetab.lifetable.indicators import arriaga, summary, survivorship
from lifetab.lifetable.kernel import Table, collapse
from lifetab.settings.stages import Tables
from lifetab.tables.frames import by_age_frame, in_order
from lifetab.tables.kinds import abridged_by_formula

_PROJECTION_STEP = 5


def indicator_frame(keys: Sequence[PeriodKey], table: Table) -> pd.DataFrame:
    return repeat_keys(PeriodKey, keys, 1).assign(**summary(table))


def survivorship_frame(keys: Sequence[PeriodKey], table: Table) -> pd.DataFrame:
    starts, ends, ratios = survivorship(table, _PROJECTION_STEP)
    return repeat_keys(PeriodKey, keys, len(ends)).assign(
        age_from=np.tile(starts, len(keys)), age_to=np.tile(ends, len(keys)), ratio=ratios.ravel()
    )


def conversion_frame(
    keys: Sequence[PeriodKey], full: Table, ages: np.ndarray, sex: str, settings: Tables
) -> pd.DataFrame:
    """Each region's latest abridged table by every conversion, against the single-age one."""
    # A later year replaces an earlier one, and a shorter span a longer.
    latest = {}
    for row in sorted(range(len(keys)), key=lambda row: (keys[row].year, -keys[row].span)):
        latest[keys[row].region] = row
    rows = list(latest.values())
    summed, methods = collapse(full.rows(rows), ages), get_args(ConversionMethod)
    tables = [
        abridged_by_formula(
            summed, sex, settings.model_copy(update={"conversion": method, "nax": {}})
        )
        for method in methods
    ]
    # These are shaped (method, region, age).
    e0 = np.repeat([table.ex[:, :1] for table in tables], len(ages), axis=2)
    frame = by_age_frame(
        [keys[row] for row in rows] * len(methods),
        ages,
        mx=np.array([table.mx for table in tables]),
        qx=np.array([table.qx for table in tables]),
        e0=e0,
        e0_change=e0 - summed.ex[:, :1],
    )
    return frame.assign(method=np.repeat(methods, e0[0].size))


def decomposition_frame(life_tables: pd.DataFrame) -> pd.DataFrame:
    """By age: women's lead over men, and the change since the period before."""
    tables = split_rows(
        life_tables[life_tables["kind"] == "abridged"], PeriodKey, ["age", "lx", "ex"]
    )
    baselines = {
        "male": {key: key._replace(sex="male") for key in tables if key.sex == "female"},
        "previous": {key: key._replace(year=key.year - key.span) for key in tables},
    }
    frames = []
    for name, baseline_of in baselines.items():
        keys = [key for key, baseline in baseline_of.items() if baseline in tables]
        if not keys:
            continue
        ages, lx_from, ex_from = np.stack([tables[baseline_of[key]] for key in keys], axis=1)
        _, _, ex_to = np.stack([tables[key] for key in keys], axis=1)
        parts = arriaga(lx_from, ex_from, ex_to)
        frame = by_age_frame(keys, ages[0].astype(int), contribution=parts)
        frames.append(frame.assign(against=name))
    return in_order(frames)
