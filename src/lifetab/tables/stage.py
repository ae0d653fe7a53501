"""The tables stage: a complete and an abridged table for every population and period."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np
import pandas as pd

from lifetab.ages import END, SINGLE_AGES
from lifetab.arrays import Floats, ratio
from lifetab.errors import InputError
from lifetab.findings import Findings, runs, some
from lifetab.keys import PERIOD
from lifetab.lifetable.conversion import Conversion
from lifetab.lifetable.indicators import at_age
from lifetab.lifetable.intervals import ex_standard_error
from lifetab.lifetable.kernel import Table
from lifetab.lifetable.old_age import FIT_FROM, outlives_experience
from lifetab.settings.model import Settings
from lifetab.tables import analysis, children
from lifetab.tables.counts import SingleAgeCounts
from lifetab.tables.frames import in_order, table_frame
from lifetab.tables.kinds import both_kinds, conversion_of, full_table
from lifetab.tables.modelled import modelled_tables
from lifetab.tables.rates import Rates, estimate_rates
from lifetab.tables.route import error_between, limits, sampling_error


def _tables_of_sex(
    counts: SingleAgeCounts, rates: Rates, sex: str, rows: list[int], settings: Settings
) -> dict[str, list[pd.DataFrame]]:
    keys, mx = [counts.keys[row] for row in rows], rates.mx[rows]

    def with_all_deaths(deaths: Floats) -> dict[str, Table]:
        scale = ratio(deaths, counts.all_corrected, 1)[rows, None]
        scaled = mx * np.where(counts.imposed[rows], 1, scale)
        return both_kinds(full_table(scaled, sex, settings.tables), sex, settings.tables)

    full = full_table(mx, sex, settings.tables)
    kinds = both_kinds(full, sex, settings.tables)
    fewest, most = with_all_deaths(counts.all_fewest), with_all_deaths(counts.all_most)
    _, exposure = counts.as_registered
    basis = np.where(rates.borrowed[rows], "borrowed", "observed")
    life_tables = []
    for kind, table in kinds.items():
        sampling = sampling_error(
            full, table, exposure[rows], rates.tail_from[rows], settings.level
        )
        completeness = error_between(table, fewest[kind], most[kind])
        frame = table_frame(
            keys,
            kind,
            table,
            **limits(table, [sampling, completeness]),
            ex_margin_sampling=sampling["ex"].above,
            ex_margin_completeness=np.abs(fewest[kind].ex - most[kind].ex) / 2,
        )
        life_tables.append(frame.assign(basis=np.repeat(basis, len(table.ages))))
    survivorship = analysis.survivorship_frame(keys, kinds["complete"])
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


def _report_old_ages(periods: SingleAgeCounts, rates: Rates, findings: Findings) -> None:
    mx, exposure = rates.mx[:, FIT_FROM:], periods.as_registered[1][:, FIT_FROM:]
    old = Conversion().table(SINGLE_AGES[FIT_FROM:], mx, "both")
    error = ex_standard_error(old, mx * exposure, rates.tail_from)
    rows = np.flatnonzero(outlives_experience(old, error))
    if not rows.size:
        return
    keys, e90 = [periods.keys[row] for row in rows], at_age(old, old.ex, 90)[rows]
    findings.add(
        "warning",
        "old_ages_implausible",
        "The very old live longer than in any known population in"
        f" {some(key.region for key in keys)}, {runs(key.year for key in keys)}: e90 is up to"
        f" {e90.max():.1f} years. Ages are exaggerated, or deaths missing, and life expectancy is"
        " too high at every age. Try the censuses instead of inputs.population, or"
        " `exposure.open_age: 75`; and leave those years out of the forecast.",
    )


def _report_disagreement(life_tables: pd.DataFrame, findings: Findings) -> None:
    e0 = life_tables[life_tables["age"] == 0].groupby(PERIOD)["ex"]
    gap = (e0.max() - e0.min()).max()
    if gap > 0.005:  # half a unit of the last place published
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
    yearly = SingleAgeCounts.ungrouped(counts, single_ages)
    if not yearly.starts_group[:, :85].all():
        findings.add(
            "note",
            "deaths_ungrouped",
            "Grouped deaths were split into single ages by the penalised composite link model,"
            " keeping each group's total.",
        )
    joined = np.flatnonzero(~yearly.starts_group[:, 1])
    if joined.size:
        findings.add(
            "warning",
            "infants_modelled",
            f"In {runs(yearly.keys[row].year for row in joined)} deaths at age 0 are not given"
            " apart. They were parted from their group by a model, so q0 is an estimate.",
        )
    if options.q0_from_births:
        yearly = children.with_births(
            yearly, births, conversion_of(options), options.separation, findings
        )
    yearly = children.with_estimates(
        yearly, child_mortality, total, conversion_of(options), findings
    ).with_totals(total)
    periods = yearly.pooled(options.spans)
    missing = set(options.spans) - {key.span for key in periods.keys}
    if missing:
        message = (
            f"tables.spans asks for {runs(missing)} consecutive years, but the deaths are of"
            f" {runs(counts['year'])}."
        )
        if not periods.keys:
            raise InputError(f"{message} Add 1 to the spans.")
        findings.add("warning", "span_too_long", message)
    rates = estimate_rates(periods, yearly, options, total, findings)
    _report_old_ages(periods, rates, findings)
    by_year = (
        rates
        if periods.keys == yearly.keys
        else estimate_rates(yearly, yearly, options, total, Findings())
    )
    parts: dict[str, list[pd.DataFrame]] = defaultdict(list)
    for sex, rows in periods.rows_by(lambda key: [key.sex]).items():
        for name, frames in _tables_of_sex(periods, rates, sex, rows, settings).items():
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
        observed = [] if tables[name].empty else [tables[name]]
        tables[name] = in_order([*observed, *frames])
    return tables | {"findings": findings.frame()}
