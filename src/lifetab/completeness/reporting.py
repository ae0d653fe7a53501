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


def _report_doubts(evidence: Mapping[SeriesKey, Evidence], method: str, findings: Findings) -> None:
    """Doubts about the method in use are warnings; those about the others are notes."""
    doubted = defaultdict(list)
    for (region, sex), found in evidence.items():
        for each in found.estimates:
            years = "-".join(date[:4] for date in each.dates) or "all years"
            for doubt in each.doubts:
                doubted[each.method == method, doubt].append(
                    f"{region}, {sex}, {years}: {each.completeness:.2f} by {each.method}"
                )
    for (in_use, doubt), cases in doubted.items():
        subject = "The completeness" if in_use else "An estimate that was not applied as it stands"
        findings.add(
            "warning" if in_use else "note",
            f"completeness_{doubt}",
            f"{subject} ({some(cases)}) {MEANINGS[doubt]}.",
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
            f"The own estimates of {some(far, 12)} are over 0.15 below the national factor that"
            " replaced them. Unless migration explains that, their life expectancy is much too"
            " high. Give inputs.migration, or their factors in completeness.given.",
        )


def _report_uncorrected(corrections: Mapping[SeriesKey, Correction], findings: Findings) -> None:
    by_reason = defaultdict(list)
    for key, correction in corrections.items():
        if correction.method == "none":
            by_reason[correction.reason].append(f"{key.region}, {key.sex}")
        elif correction.basis == "uncorrected":
            reason = "the evidence neither shows that deaths are missed nor rules it out"
            by_reason[reason].append(f"{key.region}, {key.sex}")
    for reason, keys in by_reason.items():
        findings.add(
            "warning",
            "not_corrected",
            f"Deaths were not corrected ({some(keys)}): {reason}. If registration is incomplete,"
            " life expectancy is too high; set completeness.given if you know by how much. If it"
            " is complete, set `completeness.method: complete`.",
        )


def _report_borrowed(corrections: Mapping[SeriesKey, Correction], findings: Findings) -> None:
    """Factors that come from the nation, or from other years."""
    national = [
        f"{key.region}, {key.sex}" for key, each in corrections.items() if "national" in each.method
    ]
    if national:
        findings.add(
            "warning",
            "national_completeness",
            "The national completeness was applied where a region has no plausible estimate of its"
            f" own ({some(national)}).",
        )
    carried = {key: each for key, each in corrections.items() if each.carried}
    if not carried:
        return
    how = (
        "the nearest period's was carried there. If registration has improved, later rates"
        " are too high"
    )
    if any(each.weighed for each in carried.values()):
        how = "it follows the crude death rate there. The interval widens with the distance"
    years = set().union(*(each.carried for each in carried.values()))
    findings.add(
        "warning",
        "completeness_carried",
        f"Completeness is not measured for {runs(years)}"
        f" ({some(key.region for key in carried)}), and {how}.",
    )


def _report_factors(corrections: Mapping[SeriesKey, Correction], findings: Findings) -> None:
    corrected = [each for each in corrections.values() if (each.factors[..., 0] < 1).any()]
    if not corrected:
        return

    def span(factors: list[np.ndarray]) -> str:
        values = np.concatenate([each.ravel() for each in factors])
        return f"{values.min():.3f} to {values.max():.3f}"

    findings.add(
        "note",
        "deaths_corrected",
        "Deaths were divided by a completeness of"
        f" {span([each.by_age[:, 5:, 0] for each in corrected])} from age 5, and of"
        f" {span([each.by_age[:, :5, 0] for each in corrected])} below it.",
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
            f"To estimate completeness, the deaths of {runs(filled)} were interpolated from the"
            " years around them.",
        )
    _report_factors(corrections, findings)
