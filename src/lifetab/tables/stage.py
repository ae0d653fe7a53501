"""The tables stage: a complete and an abridged table for every population and period."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np
import pandas as pd

from lifetab.ages import END, SINGLE_AGES
from lifetab.arrays import Floats
from lifetab.errors import InputError
from lifetab.findings import Findings, runs, some
from lifetab.keys import PERIOD
from lifetab.lifetable.conversion import Conversion
from lifetab.lifetable.indicators import at_age
from lifetab.lifetable.intervals import ex_standard_error, qx_margins, z_score
from lifetab.lifetable.kernel import Table
from lifetab.lifetable.old_age import FIT_FROM, outlives_experience
from lifetab.settings.model import Settings
from lifetab.tables import analysis, children
from lifetab.tables.frames import in_order, table_frame
from lifetab.tables.kinds import both_kinds, conversion_of, full_table
from lifetab.tables.modelled import modelled_tables
from lifetab.tables.rates import Rates, estimate_rates
from lifetab.tables.stack import Stack


def _limits(
    table: Table,
    low: Table,
    high: Table,
    ex_error: Floats,
    deaths: Floats,
    exposure: Floats,
    level: float,
) -> dict[str, Floats]:
    """Sampling and completeness errors are independent, and add in squares.

    `low` and `high` are the tables with the fewest and the most deaths that completeness allows.
    """
    dead, exposed = (np.add.reduceat(each, table.ages, axis=1) for each in (deaths, exposure))
    below, above = qx_margins(table, dead, exposed, level)
    sampling = z_score(level) * ex_error[:, table.ages]
    return {
        "qx_lower": np.maximum(table.qx - np.hypot(below, table.qx - low.qx), 0),
        "qx_upper": np.minimum(table.qx + np.hypot(above, high.qx - table.qx), 1),
        "ex_lower": np.maximum(table.ex - np.hypot(sampling, table.ex - high.ex), 0),
        "ex_upper": table.ex + np.hypot(sampling, low.ex - table.ex),
        "ex_margin_sampling": sampling,
        "ex_margin_completeness": np.abs(low.ex - high.ex) / 2,
    }


def _tables_of_sex(
    stack: Stack, rates: Rates, sex: str, rows: list[int], settings: Settings
) -> dict[str, list[pd.DataFrame]]:
    keys, mx = [stack.keys[row] for row in rows], rates.mx[rows]
    scales = [
        np.where(stack.imposed[rows], 1, limit[:, None]) for limit in stack.level_limits[rows].T
    ]
    full, *others = (
        full_table(mx * scale, sex, settings.tables) for scale in (np.ones(1), *scales)
    )
    kinds, low, high = (both_kinds(table, sex, settings.tables) for table in (full, *others))
    exposure = stack.as_registered[1][rows]
    ex_error = ex_standard_error(full, mx * exposure, rates.tail_from[rows])
    basis = np.where(rates.borrowed[rows], "borrowed", "observed")
    life_tables = []
    survivorship = analysis.survivorship_frame(keys, kinds["complete"])
    for kind, table in kinds.items():
        limits = _limits(
            table, low[kind], high[kind], ex_error, mx * exposure, exposure, settings.level
        )
        life_tables.append(
            table_frame(keys, kind, table, **limits).assign(basis=np.repeat(basis, len(table.ages)))
        )
    return {
        "life_tables": life_tables,
        "indicators": [analysis.indicator_frame(keys, full).assign(basis=basis)],
        "survivorship": [
            survivorship.assign(basis=np.repeat(basis, len(survivorship) // len(keys)))
        ],
        "conversions": analysis.conversion_frames(
            keys, full, kinds["abridged"].ages, sex, settings.tables
        ),
    }


def _report_old_ages(stack: Stack, rates: Rates, findings: Findings) -> None:
    mx, exposure = rates.mx[:, FIT_FROM:], stack.as_registered[1][:, FIT_FROM:]
    old = Conversion().table(SINGLE_AGES[FIT_FROM:], mx, "both")
    error = ex_standard_error(old, mx * exposure, rates.tail_from)
    if not (rows := np.flatnonzero(outlives_experience(old, error))).size:
        return
    keys, e90 = [stack.keys[row] for row in rows], at_age(old, old.ex, 90)[rows]
    findings.add(
        "warning",
        "old_ages_implausible",
        f"The very old live longer than in any known population in {some(key[0] for key in keys)},"
        f" {runs(key[2] for key in keys)}: e90 is up to {e90.max():.1f} years. Ages are"
        " exaggerated, or deaths missing, and life expectancy is too high at every age. Try the"
        " censuses instead of inputs.population, or `exposure.open_age: 75`; and leave those years"
        " out of the forecast.",
    )


def _report_disagreement(life_tables: pd.DataFrame, findings: Findings) -> None:
    e0 = life_tables[life_tables["age"] == 0].groupby(PERIOD)["ex"]
    if (gap := (e0.max() - e0.min()).max()) > 0.005:
        findings.add(
            "note",
            "abridged_differs",
            "The abridged tables apply the chosen conversion to whole groups, so their e0 is up to"
            f" {gap:.2f} years from the complete tables'. With `conversion: auto` the two are"
            " equal.",
        )


def observed_tables(
    counts: pd.DataFrame,
    single_ages: pd.DataFrame,
    births: pd.DataFrame,
    child_mortality: pd.DataFrame,
    settings: Settings,
    findings: Findings,
) -> dict[str, pd.DataFrame]:
    options, total = settings.tables, settings.regions.total
    yearly = Stack.ungrouped(counts, single_ages)
    if not yearly.starts_group[:, :85].all():
        findings.add(
            "note",
            "deaths_ungrouped",
            "Grouped deaths were split into single ages by the penalised composite link model,"
            " keeping each group's total.",
        )
    if (joined := np.flatnonzero(~yearly.starts_group[:, 1])).size:
        findings.add(
            "warning",
            "infants_modelled",
            f"In {runs(yearly.keys[row][2] for row in joined)} deaths at age 0 are not given apart."
            " They were parted from their group by a model, so q0 is an estimate.",
        )
    if options.q0_from_births:
        yearly = children.with_births(
            yearly, births, conversion_of(options), options.separation, findings
        )
    yearly = children.with_estimates(
        yearly, child_mortality, total, conversion_of(options), findings
    ).with_totals(total)
    stack = yearly.pooled(options.spans)
    if missing := set(options.spans) - {key[3] for key in stack.keys}:
        message = (
            f"tables.spans asks for {runs(missing)} consecutive years, but the deaths are of"
            f" {runs(counts['year'])}."
        )
        if not stack.keys:
            raise InputError(f"{message} Add 1 to the spans.")
        findings.add("warning", "span_too_long", message)
    rates = estimate_rates(stack, yearly, options, total, findings)
    _report_old_ages(stack, rates, findings)
    by_year = (
        rates
        if stack.keys == yearly.keys
        else estimate_rates(yearly, yearly, options, total, Findings())
    )
    parts: dict[str, list[pd.DataFrame]] = defaultdict(list)
    for (sex,), rows in stack.rows_by(lambda _, sex, *period: [(sex,)]).items():
        for name, frames in _tables_of_sex(stack, rates, sex, rows, settings).items():
            parts[name] += frames
    tables = {name: in_order(frames) for name, frames in parts.items()}
    _report_disagreement(tables["life_tables"], findings)
    return tables | {
        "decomposition": analysis.decomposition_frame(tables["life_tables"]),
        "single_ages": yearly.frame().assign(
            mx=by_year.mx.ravel(), law_from=np.repeat(by_year.tail_from, END)
        ),
    }


def tables_stage(inputs: Mapping[str, pd.DataFrame], settings: Settings) -> dict[str, pd.DataFrame]:
    findings = Findings()
    tables = dict.fromkeys(
        (
            "life_tables",
            "indicators",
            "survivorship",
            "conversions",
            "decomposition",
            "single_ages",
        ),
        pd.DataFrame(),
    )
    if "completeness/counts" in inputs:
        counts, single_ages, births, children = (
            inputs[name]
            for name in (
                "completeness/counts",
                "completeness/single_ages",
                "validate/births",
                "validate/child_mortality",
            )
        )
        tables = observed_tables(counts, single_ages, births, children, settings, findings)
    for name, frames in modelled_tables(
        inputs["validate/indices"], inputs["validate/model_coefficients"], settings, findings
    ).items():
        tables[name] = in_order([*[tables[name]] * (not tables[name].empty), *frames])
    return tables | {"findings": findings.frame()}
