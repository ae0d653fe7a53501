"""Which estimates are applied, and the factors by year and by census that follow from them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from lifetab.arrays import Floats
from lifetab.calendars import Calendar
from lifetab.completeness.estimates import Estimate, Evidence
from lifetab.completeness.plausibility import means_complete


@dataclass(frozen=True)
class Correction:
    """`factors` is (estimate, lower, upper) by year and by single age, or by year for all ages."""

    method: str
    reason: str
    factors: Floats
    applied: list[Estimate] = field(default_factory=list)
    coverage: dict[str, float] = field(default_factory=dict)  # of each census, by date
    carried: set[int] = field(default_factory=set)  # years beyond those estimated or given


def uncorrected(years: Sequence[int], reason: str) -> Correction:
    return Correction("none", reason, np.ones((len(years), 1, 3)))


def automatic(own: Evidence, nation: Evidence | None) -> list[Estimate]:
    """For each pair of censuses the own plausible Hill estimate, or else the nation's."""
    chosen = {}
    for source, method in ((nation, "national"), (own, "ggb")):
        for estimate in source.by("ggb") if source else ():
            if not estimate.doubts:
                chosen[estimate.dates] = replace(
                    estimate, method=method, points=None if source is nation else estimate.points
                )
            elif means_complete(estimate):
                name = "national" if source is nation else "complete"
                chosen[estimate.dates] = replace(
                    estimate,
                    method=name,
                    completeness=1,
                    lower=min(estimate.lower, 1),
                    upper=1,
                    doubts=(),
                    points=None,
                )
    return [chosen[dates] for dates in sorted(chosen)]


def _chained_coverage(estimates: Sequence[Estimate]) -> dict[str, float]:
    """Each census against the best of all. Across a pair with no estimate, it is unchanged."""
    coverage: dict[str, float] = {}
    last = 1.0
    for estimate in estimates:
        if len(estimate.dates) == 2:
            first = coverage.setdefault(estimate.dates[0], last)
            last = coverage[estimate.dates[1]] = first * estimate.k2 / estimate.k1
    return {date: value / max(coverage.values()) for date, value in coverage.items()}


def over_time(
    estimates: Sequence[Estimate], years: Sequence[int], calendar: Calendar, reason: str
) -> Correction:
    """Interpolates between the periods' middles. No factor is above 1: no death is removed."""
    coverage, nodes, values = _chained_coverage(estimates), [], []
    for each in estimates:
        # From the better census of its own pair to the best of all.
        rebased = max(coverage.get(date, 1) for date in each.dates)
        nodes.append(np.mean([calendar.time(date) for date in each.dates]))
        values.append(
            np.minimum(np.array([each.completeness, each.lower, each.upper]) * rebased, 1)
        )
    factors = np.column_stack(
        [np.interp(np.add(years, 0.5), nodes, column) for column in np.transpose(values)]
    )
    start, stop = (calendar.time(date) for date in (estimates[0].dates[0], estimates[-1].dates[-1]))
    method = "+".join(dict.fromkeys(each.method for each in estimates))
    return Correction(
        method,
        reason,
        factors[:, None],
        list(estimates),
        coverage,
        {year for year in years if not start - 1 < year <= stop},
    )


def weighted_by_deaths(factors: Floats, deaths: Floats) -> Floats:
    """Payandeh and Aalabeyki's step: a year's factor follows its share of the period's deaths."""
    return np.minimum(factors * (deaths / deaths.mean())[:, None, None], 1)
