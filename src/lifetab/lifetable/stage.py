"""The tables stage: a complete and an abridged table for every population and year."""

import numpy as np
import pandas as pd

from lifetab.findings import Findings
from lifetab.lifetable.frames import both_kinds, in_order, table_frame
from lifetab.lifetable.old_age import close_rates, law_starts
from lifetab.lifetable.stack import Stack
from lifetab.settings.model import Settings


def tables_stage(
    counts: pd.DataFrame, single_ages: pd.DataFrame, settings: Settings
) -> dict[str, pd.DataFrame]:
    findings = Findings()
    stack = Stack.ungrouped(counts, single_ages).with_totals(settings.regions.total)
    starts = law_starts(stack.registered)
    for rows in stack.rows_by(lambda region, _, *period: [(region, *period)]).values():
        starts[rows] = starts[rows].min()
    rates = close_rates(stack.deaths, stack.exposure, starts)
    frames = []
    for (sex,), rows in stack.rows_by(lambda _, sex, *period: [(sex,)]).items():
        for kind, table in both_kinds(rates[rows], sex, settings.tables).items():
            frames.append(table_frame([stack.keys[row] for row in rows], kind, table))
    if not stack.starts_group[:, :100].all():
        findings.add(
            "note",
            "deaths_ungrouped",
            "Grouped deaths were split into single ages by the penalised composite link model,"
            " keeping each group's total.",
        )
    return {
        "life_tables": in_order(frames).assign(ex_lower=np.nan, ex_upper=np.nan),
        "single_ages": stack.frame(),
        "findings": findings.frame(),
    }
