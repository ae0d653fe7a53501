"""The yearly counts of each region and sex, ready to be summed.

Children and old ages are adjusted here, and every doubt is recorded, so that each total and each
pooled period follows from its parts.
"""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from lifetab.completeness.evidence import COMPLETE_BASES
from lifetab.findings import Findings, runs, some
from lifetab.keys import TABLE
from lifetab.phrases import say
from lifetab.population.ungroup import LOW_OPEN_AGE
from lifetab.settings.model import Settings
from lifetab.tables import children, doubts, old_ages, quality
from lifetab.tables.counts import SingleAgeCounts
from lifetab.tables.kinds import conversion_of

# About the lowest death rate under age 5 on record. Where it would give this many deaths, there
# are none only once in 20,000 years.
_LEAST_CHILD_RATE = 0.0003
_TOO_MANY_FOR_CHANCE = 10


@dataclass(frozen=True)
class Sources:
    """The tables of the earlier stages."""

    counts: pd.DataFrame  # completeness/counts
    single_ages: pd.DataFrame  # completeness/single_ages
    factors: pd.DataFrame | None = None  # completeness/factors; without it, taken as complete
    estimates: pd.DataFrame | None = None  # completeness/estimates
    births: pd.DataFrame = field(default_factory=pd.DataFrame)
    child_mortality: pd.DataFrame = field(default_factory=pd.DataFrame)
    benchmarks: pd.DataFrame = field(default_factory=pd.DataFrame)


def _report_ungrouping(yearly: SingleAgeCounts, findings: Findings) -> None:
    if not yearly.starts_group[:, :LOW_OPEN_AGE].all():
        findings.add(
            "note",
            "deaths_ungrouped",
            say(
                "deaths_ungrouped",
                "Grouped deaths were split into single ages by the penalised composite link model,"
                " keeping each group's total.",
            ),
        )
    joined = np.flatnonzero(~yearly.starts_group[:, 1])
    if joined.size:
        findings.add(
            "warning",
            "infants_modelled",
            say(
                "infants_modelled",
                "In {years} deaths at age 0 are not given apart. They were parted from their group"
                " by a model, so q0 is an estimate.",
                years=runs(yearly.keys[row].year for row in joined),
            ),
        )
    early = np.flatnonzero(yearly.open_ages < LOW_OPEN_AGE)
    if early.size:
        findings.add(
            "note",
            "old_ages_modelled",
            say(
                "old_ages_modelled",
                "In {years} the deaths close as early as {age}+. A model supplied the rates within"
                " the open group, and they are marked `modelled`.",
                years=runs(yearly.keys[row].year for row in early),
                age=yearly.open_ages.min(),
            ),
        )


def _report_missing_children(yearly: SingleAgeCounts, findings: Findings) -> None:
    young = yearly.exposure[:, :5].sum(axis=1)
    none = ~yearly.deaths[:, :5].any(axis=1) & (young * _LEAST_CHILD_RATE > _TOO_MANY_FOR_CHANCE)
    keys = [yearly.keys[row] for row in np.flatnonzero(none)]
    if keys:
        findings.add(
            "warning",
            "no_child_deaths",
            say(
                "no_child_deaths",
                "No death under age 5 is registered in {regions}, {years}, among too many children"
                " for that to be chance. q0 is 0, and e0 too high. Add those deaths, or name an"
                " outside 5q0 in inputs.child_mortality.",
                regions=some(key.region for key in keys),
                years=runs(key.year for key in keys),
            ),
        )


def _factors_by_row(yearly: SingleAgeCounts, factors: pd.DataFrame | None) -> pd.DataFrame:
    if factors is None:
        return pd.DataFrame({"basis": "declared_complete", "adults": np.ones(len(yearly.keys))})
    return factors.set_index(TABLE).loc[[(key.region, key.sex, key.year) for key in yearly.keys]]


def _with_children(
    yearly: SingleAgeCounts,
    complete: np.ndarray,
    sources: Sources,
    settings: Settings,
    findings: Findings,
) -> SingleAgeCounts:
    options, geography = settings.tables, settings.regions.geography
    conversion = conversion_of(options)
    if options.q0_from_births:
        yearly = children.with_births(
            yearly, sources.births, conversion, options.separation, findings
        )
    if sources.child_mortality.empty:
        return yearly
    yearly = children.with_estimates(
        yearly, sources.child_mortality, geography, conversion, findings
    )
    # An outside estimate takes the place of every doubt about the register with its own.
    multiples = np.where(yearly.imposed[:, None, None, :], np.float32(1), yearly.doubts)
    rows = np.flatnonzero(yearly.imposed.any(axis=1) & ~complete)
    keys = [yearly.keys[row] for row in rows]
    reaches = doubts.outside_reaches(keys, sources.child_mortality, geography, settings.level)
    for row, reach in zip(rows, reaches, strict=True):
        multiples[row, doubts.CHILDREN][:, yearly.imposed[row]] = [[1 / reach], [reach]]
    return replace(yearly, doubts=multiples)


def prepared_counts(sources: Sources, settings: Settings, findings: Findings) -> SingleAgeCounts:
    yearly = SingleAgeCounts.ungrouped(sources.counts, sources.single_ages)
    _report_ungrouping(yearly, findings)
    factors = _factors_by_row(yearly, sources.factors)
    basis = factors["basis"].to_numpy()
    complete = np.isin(basis, COMPLETE_BASES)
    children_in_doubt = (yearly.doubts[:, doubts.CHILDREN] != 1).any(axis=(1, 2))
    yearly = _with_children(yearly, complete, sources, settings, findings)
    _report_missing_children(yearly, findings)
    children_outside = yearly.imposed.any(axis=1)

    adjust = settings.tables.adjust_old_ages
    judged, judged_rates = old_ages.judge(yearly)
    too_low = old_ages.too_low(yearly, judged, sources.estimates)
    old_ages.report(yearly, judged, judged_rates, too_low, findings, was_adjusted=adjust)
    if adjust:
        yearly = old_ages.adjusted(yearly, judged)
    # The user's word that adults' deaths are all registered is taken for the old too.
    vouched_for = (
        np.isin(basis, ("declared_complete", "given")) & (factors["adults"] == 1).to_numpy()
    )
    beyond_doubt = (vouched_for | (complete & ~too_low)) & (not adjust)
    multiples = yearly.doubts.copy()
    multiples[~beyond_doubt, doubts.OLD_AGES] = old_ages.multiples(judged, was_adjusted=adjust)[
        ~beyond_doubt
    ]
    reasons = quality.marks(
        len(basis),
        **{name: basis == name for name in set(basis)},
        children_outside=children_outside,
        children_assumed=children_in_doubt & ~children_outside,
        old_ages_doubtful=too_low & (not adjust),
        old_ages_adjusted=adjust,
        old_ages_modelled=yearly.open_ages < LOW_OPEN_AGE,
    )
    return replace(yearly, doubts=multiples, reasons=reasons)
