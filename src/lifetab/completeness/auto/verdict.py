"""From the weighed evidence to a correction: in full, in part, or none at all."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from lifetab.arrays import Floats, logit
from lifetab.completeness.auto.expectation import Expectation, expectation_of
from lifetab.completeness.auto.experience import highest_completeness
from lifetab.completeness.auto.measurements import (
    Measurement,
    measurements_of,
    sure_coverage,
)
from lifetab.completeness.auto.reasons import what_was_weighed
from lifetab.completeness.auto.weighing import Weighed, weigh
from lifetab.completeness.children import child_deaths, outside_q5, registered_q5
from lifetab.completeness.evidence import Basis, Case, Correction, Estimate, Evidence
from lifetab.completeness.intercensal import NotEstimable
from lifetab.geography import Geography
from lifetab.keys import SeriesKey
from lifetab.phrases import say
from lifetab.plumbing.steps import with_progress

# Our judgement: a smaller share of missed deaths than this cannot be told from none. A clean
# census estimate is good to 2%. Adair and Lopez's regression can never reach 1, and without an
# outside 5q0 it gives complete registers up to 5% too little. From half as much again the
# correction is made in full, and in between in part, so that it sets in without a jump.
_UNSEEN = 0.02
_UNSEEN_BY_REGISTERED_RATES_ALONE = 0.05
_IN_FULL_FROM = 1.5
# Our judgement. To be called complete, and so get no margin for completeness, a register must
# reach the first figure. The second is enough where 5q0 is very low: the regression falls short
# for such old populations. Nor may it miss a fifth of an outside estimate's child deaths.
_COMPLETE_FROM = 0.98
_COMPLETE_FROM_IF_LOW_MORTALITY = 0.95
_LOW_Q5 = 0.007
_LEAST_SHARE_OF_CHILDREN = 0.8
_SURE_MEASUREMENT = 0.03  # the most error of a measurement that can show it alone
_SURELY_INCOMPLETE = 0.9
# Our judgement: well-off nations' adult mortality is up to half as much again as the least allowed.
_RECORD_TO_USUAL = 2 / 3
# Our judgement: with fewer, a region's own child mortality is too much chance to predict from.
_FEWEST_CHILD_DEATHS = 50
# With nothing at all to go by: the regression's usual range, as a logit and its spread.
_ANY_REGISTER = (3.0, 1.5)


@dataclass(frozen=True)
class _Nation:
    """What a nation's weighing tells of its regions, by sex and then by year."""

    logits: dict[str, dict[int, float]]
    expected: dict[str, dict[int, float]]
    falls: dict[str, dict[int, float]]
    complete: bool


def _own_expectation(case: Case) -> Expectation | None:
    try:
        return expectation_of(case)
    except NotEstimable:
        return None


def _in_years(by_year: dict[int, float], case: Case) -> Floats:
    return np.interp(case.population.years, list(by_year), list(by_year.values()))


def _expectation(case: Case, nation: _Nation | None) -> Expectation:
    """A region is expected to differ from its nation as its crude rates do."""
    own = _own_expectation(case)
    centre, spread = _ANY_REGISTER
    if nation is None:
        return own or Expectation(np.full(len(case.population.years), centre), spread)
    national = _in_years(nation.logits[case.key.sex], case)
    if own is None or child_deaths(case.population) < _FEWEST_CHILD_DEATHS:
        return Expectation(
            national, own.spread if own else spread, _in_years(nation.falls[case.key.sex], case)
        )
    # The nation may have an outside 5q0 that the region lacks, so like is compared with like.
    like = own
    if outside_q5(case) is not None:
        like = _own_expectation(_without_outside(case)) or own
    difference = like.logits - _in_years(nation.expected[case.key.sex], case)
    return replace(own, logits=national + difference)


def _without_outside(case: Case) -> Case:
    return replace(case, child_mortality=None)


def _share_to_correct(
    weighed: Mapping[str, Weighed], cases: Mapping[str, Case]
) -> dict[int, float]:
    """For each year, from 0 to 1. The sexes are judged together, so that both are treated alike."""
    missed: dict[int, list[float]] = {}
    for sex, each in weighed.items():
        for year, completeness in zip(cases[sex].population.years, each.median, strict=True):
            missed.setdefault(year, []).append(1 - completeness)
    measured = np.mean([each.measured_share for each in weighed.values()])
    unseen = _UNSEEN
    if any(outside_q5(case) is None for case in cases.values()):
        unseen += (1 - measured) * (_UNSEEN_BY_REGISTERED_RATES_ALONE - _UNSEEN)
    return {
        year: float(np.interp(np.mean(shares), [unseen, _IN_FULL_FROM * unseen], [0, 1]))
        for year, shares in missed.items()
    }


def misses_children(case: Case) -> bool:
    outside = outside_q5(case)
    if outside is None or child_deaths(case.population) < _FEWEST_CHILD_DEATHS:
        return False
    return registered_q5(case.population).sum() < _LEAST_SHARE_OF_CHILDREN * outside.sum()


def _measured_as_complete(weighed: Mapping[str, Weighed]) -> bool:
    """Whether the measurements say so by themselves. The regression never can."""
    pieces = [each for own in weighed.values() for each in own.measurements]
    sure = [each for each in pieces if each.error <= _SURE_MEASUREMENT]
    if {each.sex for each in sure} != set(weighed):
        return False
    best = {}  # the surest of each sex and period
    for each in sorted(sure, key=lambda each: -each.error):
        best[each.sex, each.dates] = each.completeness
    every_period = all((each.sex, each.dates) in best for each in pieces)
    return every_period and min(best.values()) >= _COMPLETE_FROM


def surely_incomplete(case: Case, evidence: Evidence) -> Measurement | None:
    """A sure measurement that finds many deaths missing, if there is one."""
    for each in measurements_of(case, evidence, sure_coverage(evidence)):
        if each.error <= _SURE_MEASUREMENT and each.completeness < _SURELY_INCOMPLETE:
            return each
    return None


def _all_surely_incomplete(cases: Mapping[str, Case], evidence: Mapping[str, Evidence]) -> bool:
    """A small region can miss many deaths and leave no mark on its nation's figure."""
    return all(surely_incomplete(case, evidence[sex]) for sex, case in cases.items())


def _below_experience(case: Case, weighed: Weighed) -> Weighed:
    """With room in the interval for mortality that is no lower than has been seen anywhere.

    The tables are not moved, because selected lives, such as a pension scheme's, do have such
    rates.
    """
    highest = highest_completeness(case)
    if highest >= weighed.completeness.mean() or weighed.measured_share >= 0.5:
        return weighed
    lower = np.minimum(weighed.lower, highest * _RECORD_TO_USUAL)
    return replace(weighed, lower=lower, too_good=True)


def _surely_complete(weighed: Mapping[str, Weighed], cases: Mapping[str, Case]) -> bool:
    if any(map(misses_children, cases.values())) or any(each.too_good for each in weighed.values()):
        return False
    q5 = np.mean([registered_q5(case.population).mean() for case in cases.values()])
    enough = _COMPLETE_FROM_IF_LOW_MORTALITY if 0 < q5 < _LOW_Q5 else _COMPLETE_FROM
    lowest = np.mean([each.median.min() for each in weighed.values()])
    mean = np.mean([each.median.mean() for each in weighed.values()])
    no_bad_year = lowest >= 1 - _UNSEEN_BY_REGISTERED_RATES_ALONE
    return bool(no_bad_year and (mean >= enough or _measured_as_complete(weighed)))


def left_as_registered(case: Case, basis: Basis, reason: str) -> Correction:
    """Of a complete register."""
    factors = np.ones((len(case.population.years), 1, 3))
    return Correction("complete", reason, factors, [Estimate("complete", 1, 1, 1)], basis=basis)


def _correction(
    case: Case, weighed: Weighed, to_correct: Mapping[int, float], basis: Basis, reason: str
) -> Correction:
    years = case.population.years
    shares = np.array([to_correct[year] for year in years])
    applied = 1 - shares * (1 - weighed.completeness)
    factors = np.column_stack([applied, weighed.lower, np.maximum(weighed.upper, applied)])
    other_methods = np.minimum(
        applied[:, None] * np.exp([-weighed.disagreement, weighed.disagreement]), 1
    )
    if not shares.any():
        basis = "uncorrected"
        reason += say(
            "reason.too_few_missed",
            "; too few deaths seem to be missed to correct for, so they only widen the interval",
        )
    elif not (shares == 1).all():
        reason += say(
            "reason.partly_added",
            "; where few deaths seem to be missed, only a part of them is added",
        )
    # A year beside a census has a trace of a share, which does not make it measured.
    measured = np.sum([each.year_shares for each in weighed.measurements], axis=0) > 0.01
    return Correction(
        "weighed",
        reason,
        factors[:, None],
        [Estimate("weighed", *factors.mean(axis=0))],
        carried=set(np.array(years)[~measured].tolist()) if basis == "measured" else set(),
        basis=basis,
        method_limits=other_methods,
        weighed=weighed,
    )


def _weigh_region(
    cases: Mapping[str, Case], evidence: Mapping[str, Evidence], nation: _Nation | None
) -> dict[str, Correction]:
    """Cases, evidence and corrections are by sex."""
    coverage = {sex: sure_coverage(evidence[sex]) for sex in cases}
    weighed = weigh(
        {sex: case.population.years for sex, case in cases.items()},
        {sex: _expectation(case, nation) for sex, case in cases.items()},
        [
            measurement
            for sex, case in cases.items()
            for measurement in measurements_of(case, evidence[sex], coverage[sex])
        ],
        next(iter(cases.values())).level,
    )
    if nation is None:  # a rich region may well do better than any nation
        weighed = {sex: _below_experience(case, weighed[sex]) for sex, case in cases.items()}
    to_correct = _share_to_correct(weighed, cases)
    complete = _surely_complete(weighed, cases)
    measured = np.mean([each.measured_share for each in weighed.values()]) >= 0.5
    basis: Basis = "measured" if measured else "inferred"
    corrections = {}
    for sex, case in cases.items():
        reason = what_was_weighed(weighed[sex], nation is not None)
        if complete:
            reason += say(
                "reason.found_complete",
                "; no sign of missing deaths is found, so the register is taken as complete",
            )
            correction = left_as_registered(case, "found_complete", reason)
        else:
            correction = _correction(case, weighed[sex], to_correct, basis, reason)
        corrections[sex] = replace(correction, coverage=coverage[sex], weighed=weighed[sex])
    return corrections


def _as_nation(cases: Mapping[str, Case], corrections: Mapping[str, Correction]) -> _Nation:
    logits, expected, falls = {}, {}, {}
    for sex, case in cases.items():
        years, weighed = case.population.years, corrections[sex].weighed
        assert weighed
        own_falls = np.broadcast_to(weighed.falls, len(years))
        falls[sex] = dict(zip(years, own_falls, strict=True))
        level = logit(np.minimum(weighed.completeness / np.exp(own_falls), 1 - 1e-3))
        logits[sex] = dict(zip(years, level, strict=True))
        alone = _expectation(_without_outside(case), None).logits
        expected[sex] = dict(zip(years, alone, strict=True))
    return _Nation(logits, expected, falls, all(each.is_complete for each in corrections.values()))


def weighed_corrections(
    cases: Mapping[SeriesKey, Case],
    evidence: Mapping[SeriesKey, Evidence],
    geography: Geography | None,
) -> dict[SeriesKey, Correction]:
    """For every region and sex, and for their sums, each of which must come before its parts.

    The nearest sum that a region is in serves as its nation.
    """
    geography = geography or Geography()
    corrections: dict[SeriesKey, Correction] = {}
    nations: dict[str, _Nation] = {}
    for region in with_progress(dict.fromkeys(key.region for key in cases), "regions"):
        own = {key.sex: case for key, case in cases.items() if key.region == region}
        found = {sex: evidence[case.key] for sex, case in own.items()}
        wholes = [whole for whole in geography.wholes_of(region) if whole in nations]
        nation = nations[wholes[0]] if wholes else None
        if nation is None or not nation.complete:
            by_sex = _weigh_region(own, found, nation)
        elif _all_surely_incomplete(own, found):
            by_sex = _weigh_region(own, found, None)
        else:
            reason = say(
                "reason.whole_is_complete",
                "the register of {region} as a whole is complete",
                region=wholes[0],
            )
            by_sex = {
                sex: left_as_registered(case, "found_complete", reason) for sex, case in own.items()
            }
        is_sum = all(region not in case.regions for case in own.values())
        if is_sum and all(correction.weighed for correction in by_sex.values()):
            nations[region] = _as_nation(own, by_sex)
        corrections |= {own[sex].key: correction for sex, correction in by_sex.items()}
    return corrections
