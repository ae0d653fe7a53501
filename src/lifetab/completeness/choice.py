"""For each region and sex: every estimate, and the correction that the settings choose."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from lifetab.completeness.auto.verdict import left_as_registered, weighed_corrections
from lifetab.completeness.estimation import gather
from lifetab.completeness.evidence import Basis, Case, Correction, Estimate, Evidence
from lifetab.completeness.given import given_factors
from lifetab.completeness.over_time import over_time
from lifetab.completeness.plausibility import judged, means_complete
from lifetab.errors import InputError
from lifetab.geography import Geography
from lifetab.keys import SeriesKey
from lifetab.phrases import say
from lifetab.settings.model import Settings

_BY_SETTING = say("reason.by_setting", "set by completeness.method")


def _uncorrected(case: Case, reason: str) -> Correction:
    return Correction(
        "none", reason, np.ones((len(case.population.years), 1, 3)), basis="uncorrected"
    )


def _given(case: Case, rules: pd.DataFrame) -> Correction:
    factors, carried = given_factors(rules, case.key.region, case.key.sex, case.population.years)
    of_adults = Estimate("given", *factors[:, 5:85].mean(axis=(0, 1)))
    basis: Basis = "declared_complete" if (factors == 1).all() else "given"
    return Correction(
        "given",
        say("reason.given", "given in the settings"),
        factors,
        [of_adults],
        carried=carried,
        basis=basis,
    )


def _named(method: str, case: Case, own: Evidence) -> Correction:
    """A method that the user names is applied whatever the doubts about it."""
    if not own.by(method):
        raise InputError(
            f"completeness.method {method} cannot be used for {case.key.region}, {case.key.sex}:"
            f" {own.obstacles[method]}. Mend that, or choose `auto` or `given`."
        )
    if method in own.yearly:
        return replace(own.yearly[method], applied=own.by(method))
    return over_time(own.by(method), case.population.years, case.calendar, _BY_SETTING)


def _plausible_by_pair(evidence: Evidence) -> dict[tuple[str, ...], Estimate]:
    """Hill's estimates that nothing puts in doubt, and those that say the register is complete."""
    plausible = {}
    for estimate in evidence.by("ggb"):
        if not estimate.doubts:
            plausible[estimate.dates] = estimate
        elif means_complete(estimate):
            plausible[estimate.dates] = replace(
                estimate,
                method="complete",
                completeness=1,
                lower=min(estimate.lower, 1),
                upper=1,
                doubts=(),
                points=None,
            )
    return plausible


def _hill_if_plausible(case: Case, own: Evidence, nation: Evidence | None) -> Correction:
    """For each pair of censuses the own plausible estimate, or the nation's; or the lists'."""
    chosen = {}
    reason = say("reason.hill", "two censuses enclose the deaths, and Hill's estimate is plausible")
    if nation:
        reason = say(
            "reason.hill_or_national",
            "Hill's estimate where it is plausible, and otherwise the national one",
        )
        for dates, estimate in _plausible_by_pair(nation).items():
            chosen[dates] = replace(estimate, method="national", points=None)
    chosen |= _plausible_by_pair(own)
    if chosen:
        estimates = [chosen[dates] for dates in sorted(chosen)]
        return over_time(estimates, case.population.years, case.calendar, reason)
    by_lists = own.by("capture_recapture")
    if by_lists and not by_lists[0].doubts:
        return _named("capture_recapture", case, own)
    if own.by("ggb"):
        return _uncorrected(
            case, say("reason.hill_implausible", "Hill's estimate is not plausible")
        )
    return _uncorrected(case, own.obstacles["ggb"])


def gather_evidence(
    cases: Mapping[SeriesKey, Case], geography: Geography
) -> dict[SeriesKey, Evidence]:
    """A sum of regions must come before its parts, as they are judged by it."""
    evidence: dict[SeriesKey, Evidence] = {}
    for key, case in cases.items():
        evidence[key] = judged(gather(case), _nation_of(key, evidence, geography))
    return evidence


def _nation_of(
    key: SeriesKey, evidence: Mapping[SeriesKey, Evidence], geography: Geography
) -> Evidence | None:
    """That of the nearest sum that the region is in."""
    wholes = [SeriesKey(whole, key.sex) for whole in geography.wholes_of(key.region)]
    return next((evidence[whole] for whole in wholes if whole in evidence), None)


def _with_doubt(correction: Correction, weighed: Correction) -> Correction:
    """A correction that the user chose keeps its figures, and its interval covers the evidence."""
    if weighed.is_complete and (correction.factors[..., 0] == 1).all():
        return replace(correction, basis="found_complete")
    central, lower, upper = np.log(correction.of_adults.T)
    _, weighed_lower, weighed_upper = np.log(weighed.of_adults.T)
    if correction.method == "none":
        factors = np.column_stack(
            [np.exp(central), np.exp(weighed_lower), np.exp(np.maximum(weighed_upper, central))]
        )
        return replace(correction, factors=factors[:, None])
    # What is still needed, when added in squares to its own limits, to reach the weighed ones.
    below = np.maximum(central - weighed_lower, 0) ** 2 - (central - lower) ** 2
    above = np.maximum(weighed_upper - central, 0) ** 2 - (upper - central) ** 2
    reach = np.sqrt(np.maximum([below, above], 0))
    limits = np.exp(np.column_stack([central - reach[0], central + reach[1]]))
    return replace(correction, method_limits=limits)


def choose_corrections(
    method: str,
    cases: Mapping[SeriesKey, Case],
    evidence: Mapping[SeriesKey, Evidence],
    rules: pd.DataFrame,
    settings: Settings,
) -> dict[SeriesKey, Correction]:
    """A sum of regions has no correction of its own: it is the sum of the corrected regions."""
    geography = settings.regions.geography
    # What the user states about the register is not second-guessed.
    weighed = (
        {} if method in ("given", "complete") else weighed_corrections(cases, evidence, geography)
    )
    corrections = {}
    for key, case in cases.items():
        if key.region not in case.regions:
            continue
        if method == "auto":
            corrections[key] = weighed[key]
        elif method == "complete":
            corrections[key] = left_as_registered(case, "declared_complete", _BY_SETTING)
        elif method == "given":
            corrections[key] = _given(case, rules)
        else:
            chosen = _by_name(method, case, evidence[key], _nation_of(key, evidence, geography))
            corrections[key] = (
                chosen if settings.narrow_intervals else _with_doubt(chosen, weighed[key])
            )
    return corrections


def _by_name(method: str, case: Case, own: Evidence, nation: Evidence | None) -> Correction:
    if method == "none":
        return _uncorrected(case, _BY_SETTING)
    if method == "hill_if_plausible":
        return _hill_if_plausible(case, own, nation)
    return _named(method, case, own)
