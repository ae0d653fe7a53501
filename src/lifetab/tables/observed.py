"""The observed tables of one sex, with their intervals and all that is derived from them."""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from lifetab.ages import END
from lifetab.arrays import Floats, Ints, ratio
from lifetab.lifetable.intervals import z_score
from lifetab.lifetable.kernel import Table
from lifetab.lifetable.old_age_line import FIRST_AGE
from lifetab.settings.model import Settings
from lifetab.tables import analysis, doubts, quality
from lifetab.tables.counts import SingleAgeCounts
from lifetab.tables.frames import table_frame
from lifetab.tables.kinds import both_kinds, full_table
from lifetab.tables.rates import Rates
from lifetab.tables.route import Error, Margins, limits, sampling_error

TablesFrom = Callable[[Floats], Mapping[str, Table]]
_NUDGE = 0.01  # of a standard error: small enough for the table to follow it in a straight line
# The standard deviation of ln qx about a borrowed pattern, which cannot follow a population's own
# humps. Our judgement, from the misfit of model life tables to real ones.
_MISFIT_OF_A_PATTERN = 0.15


def _borrowed_errors(
    mx: Floats, directions: Floats, tables_from: TablesFrom, level: float
) -> dict[str, Error]:
    """By kind of table, from the uncertainty of the few coefficients that the deaths have fixed.

    Chiang's variance would treat every age as free, and is far too large for such a table.
    """
    tables = tables_from(mx)
    nudged = [tables_from(mx * np.exp(_NUDGE * each)) for each in directions.swapaxes(0, 1)]
    errors = {}
    for kind, table in tables.items():
        of_ex = np.linalg.norm([each[kind].ex - table.ex for each in nudged], axis=0) / _NUDGE
        changes = [ratio(each[kind].qx, table.qx, 1) - 1 for each in nudged]
        of_log_qx = np.hypot(np.linalg.norm(changes, axis=0) / _NUDGE, _MISFIT_OF_A_PATTERN)
        of_log_qx[:, -1] = 0  # everyone dies in the open group
        reach = np.exp(z_score(level) * of_log_qx)
        errors[kind] = {
            "ex": Margins(z_score(level) * of_ex, z_score(level) * of_ex),
            "qx": Margins(table.qx - table.qx / reach, table.qx * reach - table.qx),
        }
    return errors


def _as_one_ratio(counts: SingleAgeCounts, rows: list[int]) -> Floats:
    """For `intervals: narrow`: only the limits of completeness, the same at every age."""
    multiples = doubts.none_for(len(rows)).astype(float)
    for side, deaths in enumerate((counts.all_fewest, counts.all_most)):
        scale = ratio(deaths, counts.all_corrected, 1)[rows, None]
        multiples[:, doubts.COMPLETENESS, side] = np.where(counts.imposed[rows], 1, scale)
    return multiples


def first_modelled_ages(counts: SingleAgeCounts, rates: Rates, settings: Settings) -> Ints:
    """For each table, the age from which a model or a law supplied its rates."""
    first = np.minimum(counts.open_ages, rates.tail_from)
    if settings.tables.adjust_old_ages:
        first = np.minimum(first, FIRST_AGE)
    return np.where(rates.borrowed, 0, first)


def errors_by_kind(
    counts: SingleAgeCounts,
    rates: Rates,
    rows: list[int],
    full: Table,
    kinds: Mapping[str, Table],
    tables_from: TablesFrom,
    settings: Settings,
) -> dict[str, dict[str, Error]]:
    """Every source of error, by name, of the `kinds` that `tables_from` makes of these rows."""
    mx, borrowed = rates.mx[rows], rates.borrowed[rows]
    _, exposure = counts.as_registered
    sampling = {
        kind: sampling_error(full, table, exposure[rows], rates.tail_from[rows], settings.level)
        for kind, table in kinds.items()
    }
    if borrowed.any() and not settings.narrow_intervals:
        directions = np.array([rates.directions[row] for row in np.array(rows)[borrowed]])
        for kind, error in _borrowed_errors(
            mx[borrowed], directions, tables_from, settings.level
        ).items():
            for column, margins in error.items():
                sampling[kind][column].below[borrowed] = margins.below
                sampling[kind][column].above[borrowed] = margins.above
    multiples = _as_one_ratio(counts, rows) if settings.narrow_intervals else counts.doubts[rows]
    other_errors = doubts.errors_of(kinds, mx, multiples, tables_from)
    return {kind: {"sampling": sampling[kind], **other_errors[kind]} for kind in kinds}


def tables_of_sex(
    counts: SingleAgeCounts, rates: Rates, sex: str, rows: list[int], settings: Settings
) -> dict[str, list[pd.DataFrame]]:
    def tables_from(mx: Floats) -> dict[str, Table]:
        return both_kinds(full_table(mx, sex, settings.tables), sex, settings.tables)

    keys, mx = [counts.keys[row] for row in rows], rates.mx[rows]
    full = full_table(mx, sex, settings.tables)
    kinds = both_kinds(full, sex, settings.tables)
    borrowed = rates.borrowed[rows]
    all_errors = errors_by_kind(counts, rates, rows, full, kinds, tables_from, settings)

    basis = np.where(borrowed, "borrowed", "observed")
    modelled_from = first_modelled_ages(counts, rates, settings)[rows]
    life_tables = []
    for kind, table in kinds.items():
        errors = all_errors[kind]
        margins_of_ex = {
            f"ex_margin_{name}": np.abs(error["ex"].below + error["ex"].above) / 2
            for name, error in errors.items()
        }
        ends = np.append(table.ages[1:], END)
        frame = table_frame(
            keys,
            kind,
            table,
            **limits(table, errors.values()),
            **margins_of_ex,
            modelled=ends > modelled_from[:, None],
        )
        life_tables.append(frame.assign(basis=np.repeat(basis, len(table.ages))))
    survivorship = analysis.survivorship_frame(keys, kinds["complete"])
    reasons = counts.reasons[rows] + quality.marks(len(rows), borrowed=borrowed)
    return {
        "life_tables": life_tables,
        "indicators": [analysis.indicator_frame(keys, full).assign(basis=basis)],
        "survivorship": [
            survivorship.assign(basis=np.repeat(basis, len(survivorship) // len(keys)))
        ],
        "conversions": [
            analysis.conversion_frame(keys, full, kinds["abridged"].ages, sex, settings.tables)
        ],
        "quality": [quality.quality_frame(keys, reasons, modelled_from)],
    }
