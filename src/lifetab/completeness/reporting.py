"""The completeness stage's findings."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from lifetab.completeness.auto.reporting import (
    FAR_FROM_APPLIED,
    report_beyond_experience,
    report_contradiction,
    report_weighing,
)
from lifetab.completeness.evidence import Case, Correction, Evidence
from lifetab.completeness.plausibility import MEANINGS
from lifetab.findings import Findings, runs, some
from lifetab.keys import SeriesKey
from lifetab.phrases import key_label, say, term


def _report_doubts(evidence: Mapping[SeriesKey, Evidence], method: str, findings: Findings) -> None:
    """Doubts about the method in use are warnings; those about the others are notes."""
    doubted = defaultdict(list)
    for (region, sex), found in evidence.items():
        for each in found.estimates:
            years = term("-".join(date[:4] for date in each.dates)) or say("all_years", "all years")
            for doubt in each.doubts:
                doubted[each.method == method, doubt].append(
                    say(
                        "completeness_doubt.case",
                        "{region}, {sex}, {years}: {estimate:.2f} by {method}",
                        region=region,
                        sex=sex,
                        years=years,
                        estimate=each.completeness,
                        method=term(each.method),
                    )
                )
    for (in_use, doubt), cases in doubted.items():
        subject = (
            say("completeness_doubt.in_use", "The completeness")
            if in_use
            else say(
                "completeness_doubt.not_in_use", "An estimate that was not applied as it stands"
            )
        )
        findings.add(
            "warning" if in_use else "note",
            f"completeness_{doubt}",
            say(
                "completeness_doubt",
                "{subject} ({cases}) {doubt}.",
                subject=subject,
                cases=some(cases),
                doubt=MEANINGS[doubt],
            ),
        )


def _report_far_from_national(
    evidence: Mapping[SeriesKey, Evidence],
    corrections: Mapping[SeriesKey, Correction],
    findings: Findings,
) -> None:
    far = [
        key.region
        for key, correction in corrections.items()
        for used in correction.applied
        for own in evidence[key].by("ggb")
        if used.method == "national"
        and own.dates == used.dates
        and own.completeness < used.completeness - FAR_FROM_APPLIED
    ]
    if far:
        findings.add(
            "warning",
            "region_below_national",
            say(
                "region_below_national",
                "The own estimates of {regions} are over 0.15 below the national factor that"
                " replaced them. Unless migration explains that, their life expectancy is much too"
                " high. Give inputs.migration, or their factors in completeness.given.",
                regions=some(far, 12),
            ),
        )


def _report_uncorrected(corrections: Mapping[SeriesKey, Correction], findings: Findings) -> None:
    by_reason = defaultdict(list)
    for key, correction in corrections.items():
        if correction.method == "none":
            by_reason[correction.reason].append(key_label(key.region, key.sex))
        elif correction.basis == "uncorrected":
            inconclusive = say(
                "reason.inconclusive",
                "the evidence neither shows that deaths are missed nor rules it out",
            )
            by_reason[inconclusive].append(key_label(key.region, key.sex))
    for reason, keys in by_reason.items():
        findings.add(
            "warning",
            "not_corrected",
            say(
                "not_corrected",
                "Deaths were not corrected ({populations}): {reason}. If registration is"
                " incomplete, life expectancy is too high; set completeness.given if you know by"
                " how much. If it is complete, set `completeness.method: complete`.",
                populations=some(keys),
                reason=reason,
            ),
        )


def _report_borrowed(corrections: Mapping[SeriesKey, Correction], findings: Findings) -> None:
    """Factors that come from the nation, or from other years."""
    national = [
        key_label(key.region, key.sex)
        for key, each in corrections.items()
        if "national" in each.method
    ]
    if national:
        findings.add(
            "warning",
            "national_completeness",
            say(
                "national_completeness",
                "The national completeness was applied where a region has no plausible estimate of"
                " its own ({populations}).",
                populations=some(national),
            ),
        )
    carried = {key: each for key, each in corrections.items() if each.carried}
    if not carried:
        return
    how = say(
        "completeness_carried.nearest",
        "the nearest period's was carried there. If registration has improved, later rates are too"
        " high",
    )
    if any(each.weighed for each in carried.values()):
        how = say(
            "completeness_carried.crude_rate",
            "it follows the crude death rate there. The interval widens with the distance",
        )
    years = set().union(*(each.carried for each in carried.values()))
    findings.add(
        "warning",
        "completeness_carried",
        say(
            "completeness_carried",
            "Completeness is not measured for {years} ({regions}), and {how}.",
            years=runs(years),
            regions=some(key.region for key in carried),
            how=how,
        ),
    )


def _report_factors(corrections: Mapping[SeriesKey, Correction], findings: Findings) -> None:
    corrected = [each for each in corrections.values() if (each.factors[..., 0] < 1).any()]
    if not corrected:
        return

    def span(factors: list[np.ndarray]) -> str:
        values = np.concatenate([each.ravel() for each in factors])
        return say(
            "deaths_corrected.span",
            "{lowest:.3f} to {highest:.3f}",
            lowest=values.min(),
            highest=values.max(),
        )

    findings.add(
        "note",
        "deaths_corrected",
        say(
            "deaths_corrected",
            "Deaths were divided by a completeness of {of_adults} from age 5, and of {of_children}"
            " below it.",
            of_adults=span([each.by_age[:, 5:, 0] for each in corrected]),
            of_children=span([each.by_age[:, :5, 0] for each in corrected]),
        ),
    )


def report(
    cases: Mapping[SeriesKey, Case],
    evidence: Mapping[SeriesKey, Evidence],
    corrections: Mapping[SeriesKey, Correction],
    method: str,
    findings: Findings,
) -> None:
    _report_doubts(evidence, "ggb" if method == "hill_if_plausible" else method, findings)
    _report_far_from_national(evidence, corrections, findings)
    if method != "none":
        _report_uncorrected(corrections, findings)
    if method == "auto":
        report_weighing(evidence, corrections, findings)
        report_beyond_experience(cases, corrections, findings)
    if method == "complete":
        report_contradiction(cases, evidence, findings)
    _report_borrowed(corrections, findings)
    filled = [year for found in evidence.values() for year in found.interpolated]
    if filled:
        findings.add(
            "note",
            "deaths_interpolated",
            say(
                "deaths_interpolated",
                "To estimate completeness, the deaths of {years} were interpolated from the years"
                " around them.",
                years=runs(filled),
            ),
        )
    _report_factors(corrections, findings)
