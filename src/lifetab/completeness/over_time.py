"""From estimates for pairs of censuses to a factor for each year and a coverage for each census."""

from collections.abc import Sequence

import numpy as np

from lifetab.calendars import Calendar
from lifetab.completeness.evidence import Correction, Estimate


def chained_coverage(estimates: Sequence[Estimate]) -> dict[str, float]:
    """Each census against the best of all. Across a pair with no estimate, it is unchanged."""
    coverage: dict[str, float] = {}
    last = 1.0
    for estimate in estimates:
        if len(estimate.dates) == 2:
            earlier, later = estimate.dates
            coverage.setdefault(earlier, last)
            last = coverage[later] = coverage[earlier] * estimate.k2 / estimate.k1
    return {date: value / max(coverage.values()) for date, value in coverage.items()}


def coverage_at(date: str, coverage: dict[str, float]) -> float:
    """A census outside the estimates takes the coverage of the nearest one inside."""
    earlier = [known for known in coverage if known <= date]
    nearest = max(earlier) if earlier else min(coverage, default=date)
    return coverage.get(nearest, 1)


def over_time(
    estimates: Sequence[Estimate], years: Sequence[int], calendar: Calendar, reason: str
) -> Correction:
    """Interpolates between the periods' middles. No factor is above 1: no death is removed."""
    coverage = chained_coverage(estimates)
    middles, values = [], []
    for each in estimates:
        # From the better census of its own pair to the best of all.
        rebased = max(coverage.get(date, 1) for date in each.dates)
        middles.append(np.mean([calendar.time(date) for date in each.dates]))
        with_limits = np.array([each.completeness, each.lower, each.upper])
        values.append(np.minimum(with_limits * rebased, 1))
    factors = np.column_stack(
        [np.interp(np.add(years, 0.5), middles, column) for column in np.transpose(values)]
    )
    start = calendar.time(estimates[0].dates[0])
    stop = calendar.time(estimates[-1].dates[-1])
    return Correction(
        method="+".join(dict.fromkeys(each.method for each in estimates)),
        reason=reason,
        factors=factors[:, None],
        applied=list(estimates),
        coverage=coverage,
        basis="measured",
        carried={year for year in years if not start - 1 < year <= stop},
    )
