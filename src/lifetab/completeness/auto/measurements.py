"""What the censuses and the death lists measured, each with an error that its own data show."""

from dataclasses import dataclass

import numpy as np

from lifetab.arrays import Floats
from lifetab.completeness.evidence import Case, Estimate, Evidence
from lifetab.completeness.over_time import chained_coverage, coverage_at
from lifetab.lifetable.intervals import z_score
from lifetab.phrases import say

# Migration and misreported ages bend the growth-balance line, and so make its result depend on
# the trim. In simulation the error that they cause is up to about this many times that spread
# (benchmarks/completeness_errors.py).
ERROR_PER_SPREAD = 2.5
# The method's own error on perfect simulated data.
_LEAST_CENSUS_ERROR = 0.007
# Our judgement: a census is corrected for its coverage only by a line at least this sure. A
# change of under half a percent is within the error even of such a line.
_SURE_ENOUGH_FOR_COVERAGE = 0.05
_LEAST_CHANGE_OF_COVERAGE = 0.005
# Our judgement: this much is added to the lists' error, for deaths that no list could record. A
# single model's interval leaves out wrong links and the choice of model too, and is doubled first.
_LEAST_LIST_ERROR = 0.03

SOURCES = {
    "ggb": say("source.ggb", "growth balance"),
    "seg": say("source.seg", "extinct generations"),
    "capture_recapture": say("source.lists", "the death lists"),
}


@dataclass(frozen=True)
class Measurement:
    method: str
    dates: tuple[str, ...]  # of its censuses
    sex: str
    completeness: float  # it may be above 1
    error: float  # the standard deviation of its logarithm
    year_shares: Floats  # how much of it each year of deaths makes up


def _by_dates(evidence: Evidence, method: str) -> dict[tuple[str, ...], Estimate]:
    return {estimate.dates: estimate for estimate in evidence.by(method)}


def _error_of_line(line: Estimate) -> float:
    return float(np.hypot(ERROR_PER_SPREAD * line.spread, _LEAST_CENSUS_ERROR))


def sure_coverage(evidence: Evidence) -> dict[str, float]:
    """Of each census against the best, as far as a sure line shows that they differ."""
    # Migration at all ages alike leaves the line straight, and passes for a change of coverage.
    lines = [line for line in evidence.by("ggb") if "internal_migration" not in line.doubts]
    coverage = chained_coverage(
        [line for line in lines if _error_of_line(line) <= _SURE_ENOUGH_FOR_COVERAGE]
    )
    return coverage if 1 - min(coverage.values(), default=1) > _LEAST_CHANGE_OF_COVERAGE else {}


def _shares_between(dates: tuple[str, ...], case: Case) -> Floats:
    """Years without deaths were interpolated, so their shares go to the years around them."""
    start, stop = map(case.calendar.time, dates)
    moments = np.linspace(start, stop, 100) - 0.5
    years = case.population.years
    return np.array([np.interp(moments, years, unit).mean() for unit in np.eye(len(years))])


def _by_censuses(case: Case, evidence: Evidence, coverage: dict[str, float]) -> list[Measurement]:
    """Each is stated against the censuses as they will be used, whether corrected or not."""
    generations, adjusted = _by_dates(evidence, "seg"), _by_dates(evidence, "seg_delta")
    found = []
    for dates, line in _by_dates(evidence, "ggb").items():
        shares = _shares_between(dates, case)
        as_used = np.sqrt(coverage_at(dates[0], coverage) * coverage_at(dates[1], coverage))
        as_counted = np.sqrt(line.k1 * line.k2)
        error = _error_of_line(line)
        completeness = line.completeness / as_counted * as_used
        found.append(Measurement("ggb", dates, case.key.sex, completeness, error, shares))
        if dates not in generations or dates not in adjusted:
            continue
        # Extinct generations rests on the same ages and migrants, so it is no surer than the line.
        # It also takes a change in the censuses' coverage for a change in registration.
        plain = generations[dates].completeness
        by_coverage = np.log(plain * as_counted / adjusted[dates].completeness)
        error = float(np.hypot(error, ERROR_PER_SPREAD * by_coverage))
        found.append(Measurement("seg", dates, case.key.sex, plain * as_used, error, shares))
    return found


def _by_lists(case: Case, evidence: Evidence) -> list[Measurement]:
    if "capture_recapture" not in evidence.yearly:
        return []
    lists = evidence.yearly["capture_recapture"]
    (estimate,) = lists.applied
    listed = ~np.isin(case.population.years, list(lists.carried))
    if not listed.any():  # they are of other years than the deaths
        listed[:] = True
    stated = np.log(estimate.upper / max(estimate.lower, 0.01)) / 2 / z_score(case.level)
    if case.lists_by_one_model:
        stated *= 2
    error = float(np.hypot(stated, _LEAST_LIST_ERROR))
    shares = listed / listed.sum()
    return [Measurement(estimate.method, (), case.key.sex, estimate.completeness, error, shares)]


def measurements_of(
    case: Case, evidence: Evidence, coverage: dict[str, float]
) -> list[Measurement]:
    found = _by_censuses(case, evidence, coverage) + _by_lists(case, evidence)
    return [each for each in found if each.completeness > 0 and np.isfinite(each.error)]
