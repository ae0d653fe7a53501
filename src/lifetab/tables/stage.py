"""The tables stage: a complete and an abridged table for every population and period."""

from collections import defaultdict
from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd

from lifetab.ages import END
from lifetab.errors import InputError
from lifetab.findings import Findings, runs, some
from lifetab.keys import PERIOD
from lifetab.phrases import say
from lifetab.plumbing.steps import doing, with_progress
from lifetab.settings.model import Settings
from lifetab.tables import analysis, benchmarks, doubts, old_ages, referee
from lifetab.tables.counts import SingleAgeCounts
from lifetab.tables.frames import in_order
from lifetab.tables.modelled import modelled_tables
from lifetab.tables.observed import first_modelled_ages, tables_of_sex
from lifetab.tables.preparation import Sources, prepared_counts
from lifetab.tables.rates import Rates, estimate_rates

_TABLES = (
    "life_tables",
    "indicators",
    "survivorship",
    "conversions",
    "decomposition",
    "single_ages",
    "uncertainty",
    "quality",
)
# Our judgement of a doubt about e0, in years, that is worth fetching an outside estimate for.
_CHILDREN_MATTER_FROM = 0.1
TABLES_AT_ONCE = 3600  # Our own choice. It bounds the memory, and changes no figure.


def _report_disagreement(life_tables: pd.DataFrame, findings: Findings) -> None:
    e0 = life_tables[life_tables["age"] == 0].groupby(PERIOD)["ex"]
    gap = (e0.max() - e0.min()).max()
    if gap > 0.005:  # half a unit of the last place published
        findings.add(
            "note",
            "abridged_differs",
            say(
                "abridged_differs",
                "The abridged tables apply the chosen conversion to whole groups, so their e0 is"
                " up to {gap:.2f} years from the complete tables'. With `conversion: auto` the two"
                " are equal.",
                gap=gap,
            ),
        )


def _report_assumed_children(
    tables: Mapping[str, pd.DataFrame], settings: Settings, findings: Findings
) -> None:
    grades, life_tables = tables["quality"], tables["life_tables"]
    assumed = grades.loc[grades["reasons"].str.contains("children_assumed"), PERIOD]
    at_birth = life_tables[life_tables["age"] == 0].merge(assumed)
    matters = at_birth[at_birth["ex_margin_children"] >= _CHILDREN_MATTER_FROM]
    if len(matters):
        findings.add(
            # An office that has chosen to correct nothing must not have its runs stopped for it.
            "note" if settings.completeness.method == "none" else "warning",
            "child_mortality_missing",
            say(
                "child_mortality_missing",
                "Child mortality in {regions} rests on an assumption about how many children's"
                " deaths are registered, which leaves e0 in doubt by up to {margin:.1f} years."
                " Name an outside 5q0 in inputs.child_mortality: the downloads of UN IGME"
                " (childmortality.org) and of World Population Prospects (population.un.org/wpp)"
                " are read as they come.",
                regions=some(matters["region"]),
                margin=matters["ex_margin_children"].max(),
            ),
        )


def pooled_periods(
    yearly: SingleAgeCounts, spans: list[int], findings: Findings
) -> SingleAgeCounts:
    """The periods that get a table. Spans that the years are too few for are told of."""
    periods = yearly.pooled(spans)
    missing = set(spans) - {key.span for key in periods.keys}
    if missing:
        message = say(
            "span_too_long",
            "tables.spans asks for {spans} consecutive years, but the deaths are of {years}.",
            spans=runs(missing),
            years=runs(key.year for key in yearly.keys),
        )
        if not periods.keys:
            raise InputError(f"{message} Add 1 to the spans.")
        findings.add("warning", "span_too_long", message)
    return periods


def _tables_of_regions(
    regions: Collection[str], periods: SingleAgeCounts, rates: Rates, settings: Settings
) -> dict[str, pd.DataFrame]:
    parts: dict[str, list[pd.DataFrame]] = defaultdict(list)
    by_sex = periods.rows_by(lambda key: [key.sex] if key.region in regions else [])
    for sex, rows in by_sex.items():
        for name, frames in tables_of_sex(periods, rates, sex, rows, settings).items():
            parts[name] += frames
    return {name: in_order(frames) for name, frames in parts.items()}


def _tables_of(
    periods: SingleAgeCounts, rates: Rates, settings: Settings
) -> dict[str, pd.DataFrame]:
    """Some regions at a time: the work on a table takes several times the memory of its result."""
    regions = sorted({key.region for key in periods.keys})
    at_once = max(TABLES_AT_ONCE * len(regions) // len(periods.keys), 1)
    lots: dict[str, list[pd.DataFrame]] = defaultdict(list)
    for first in with_progress(range(0, len(regions), at_once), "sets of regions"):
        doing("building the tables")
        lot = set(regions[first : first + at_once])
        for name, frame in _tables_of_regions(lot, periods, rates, settings).items():
            lots[name].append(frame)
    return {name: pd.concat(lots.pop(name), ignore_index=True) for name in list(lots)}


def observed_tables(
    sources: Sources, settings: Settings, findings: Findings
) -> dict[str, pd.DataFrame]:
    options, geography = settings.tables, settings.regions.geography
    yearly = prepared_counts(sources, settings, findings).with_totals(geography)
    periods = pooled_periods(yearly, options.spans, findings)
    only_scaled = {key.region for key in yearly.keys} - set(
        sources.child_mortality.get("region", ())
    )
    if settings.narrow_intervals:  # as earlier releases were made
        only_scaled = set()
    rates = estimate_rates(periods, yearly, options, geography, findings, only_scaled)
    old_ages.report_impossible(periods, rates, findings)
    # The forecast and the comparison with model tables take yearly rates, whatever the spans.
    by_year = rates
    if periods.keys != yearly.keys:
        by_year = estimate_rates(yearly, yearly, options, geography, Findings(), only_scaled)
    tables = _tables_of(periods, rates, settings)
    _report_disagreement(tables["life_tables"], findings)
    _report_assumed_children(tables, settings, findings)
    referee.review(yearly, by_year, sources.counts, settings, findings)
    uncertainty = pd.DataFrame()
    if not settings.narrow_intervals:
        uncertainty = doubts.doubt_frame(yearly.keys, yearly.doubts)
    return tables | {
        "decomposition": analysis.decomposition_frame(tables["life_tables"]),
        "single_ages": yearly.frame().assign(
            mx=by_year.mx.ravel(),
            law_from=np.repeat(by_year.tail_from, END),
            modelled_from=np.repeat(first_modelled_ages(yearly, by_year, settings), END),
        ),
        "uncertainty": uncertainty,
        "limits": benchmarks.limits_of_measures(periods, rates, sources.benchmarks, settings),
    }


def tables_stage(inputs: Mapping[str, pd.DataFrame], settings: Settings) -> dict[str, pd.DataFrame]:
    findings = Findings()
    tables = dict.fromkeys(_TABLES, pd.DataFrame())
    if "completeness/counts" in inputs:
        sources = Sources(
            counts=inputs["completeness/counts"],
            single_ages=inputs["completeness/single_ages"],
            factors=inputs["completeness/factors"],
            estimates=inputs["completeness/estimates"],
            births=inputs["exposure/births"],
            child_mortality=inputs["validate/child_mortality"],
            benchmarks=inputs["validate/benchmarks"],
        )
        tables = observed_tables(sources, settings, findings)
    from_indices = modelled_tables(
        inputs["validate/indices"], inputs["validate/model_coefficients"], settings, findings
    )
    for name, frames in from_indices.items():
        observed = [] if tables[name].empty else [tables[name]]
        tables[name] = in_order([*observed, *frames])
    limits = tables.pop("limits", pd.DataFrame())
    tables["benchmarks"] = benchmarks.compared(
        inputs["validate/benchmarks"], tables["indicators"], limits, findings
    )
    return tables | {"findings": findings.frame()}
