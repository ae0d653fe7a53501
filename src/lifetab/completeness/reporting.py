"""The completeness stage's tables and findings."""

from collections import defaultdict
from collections.abc import Mapping

import pandas as pd

from lifetab.completeness.evidence import Correction, Estimate, Evidence
from lifetab.completeness.plausibility import MEANINGS
from lifetab.findings import Findings, runs, some
from lifetab.keys import TABLE, SeriesKey


def _identity(key: SeriesKey, estimate: Estimate) -> dict[str, object]:
    dates = estimate.dates or (None,)
    return {
        "region": key.region,
        "sex": key.sex,
        "method": estimate.method,
        "date_from": dates[0],
        "date_to": dates[-1],
    }


def estimate_frame(
    evidence: Mapping[SeriesKey, Evidence], corrections: Mapping[SeriesKey, Correction]
) -> pd.DataFrame:
    rows = []
    for key, found in evidence.items():
        applied = corrections[key].applied if key in corrections else []
        if key in corrections and not applied:
            applied = [Estimate(corrections[key].method, 1)]
        for each in dict.fromkeys([*found.estimates, *applied]):
            ages = each.ages or (None, None)
            figures = {
                name: getattr(each, name)
                for name in ("completeness", "lower", "upper", "k1", "k2", "r_squared")
            }
            reason = corrections[key].reason if each in applied else None
            rows.append(
                _identity(key, each)
                | figures
                | {
                    "age_from": ages[0],
                    "age_to": ages[1],
                    "doubts": " ".join(each.doubts) or None,
                    "applied": each in applied,
                    "reason": reason,
                }
            )
    return pd.DataFrame(rows)


def point_frame(evidence: Mapping[SeriesKey, Evidence]) -> pd.DataFrame:
    rows = []
    for key, found in evidence.items():
        for each in found.estimates:
            for group, point in enumerate(zip(*(each.points or {}).values(), strict=True)):
                used = each.ages is not None and each.ages[0] <= 5 * group <= each.ages[1]
                rows.append(
                    _identity(key, each)
                    | dict(zip(each.points or {}, point, strict=True))
                    | {"age": 5 * group, "used": used}
                )
    return pd.DataFrame(rows).dropna(subset="y") if rows else pd.DataFrame()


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
        subject = "The completeness" if in_use else "An estimate that was not applied"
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
        and own.completeness < used.completeness - 0.15
    ]
    if far:
        findings.add(
            "warning",
            "region_below_national",
            f"The own estimates of {some(far, 12)} are over 0.15 below the national factor that"
            " replaced them. Unless migration explains that, their life expectancy is much too"
            " high. Give inputs.migration, or their factors in completeness.given.",
        )


def report(
    evidence: Mapping[SeriesKey, Evidence],
    corrections: Mapping[SeriesKey, Correction],
    method: str,
    findings: Findings,
) -> None:
    _report_doubts(evidence, "ggb" if method == "auto" else method, findings)
    _report_far_from_national(evidence, corrections, findings)
    idle, national = defaultdict(list), []
    carried: dict[str, set[int]] = defaultdict(set)
    for (region, sex), correction in corrections.items():
        if correction.method == "none" and method != "none":
            idle[correction.reason].append(f"{region}, {sex}")
        if "national" in correction.method:
            national.append(f"{region}, {sex}")
        carried[region] |= correction.carried
    for reason, keys in idle.items():
        findings.add(
            "warning",
            "not_corrected",
            f"Deaths were not corrected ({some(keys)}): {reason}. If registration is incomplete,"
            " life expectancy is too high; set completeness.given if you know by how much.",
        )
    if national:
        findings.add(
            "warning",
            "national_completeness",
            "The national completeness was applied where a region has no plausible estimate of its"
            f" own ({some(national)}).",
        )
    years = set().union(*carried.values())
    if years:
        findings.add(
            "warning",
            "completeness_carried",
            f"Completeness is not measured for {runs(years)}"
            f" ({some(region for region in carried if carried[region])}), and the nearest period's"
            " was carried there. If registration has improved, later rates are too high.",
        )
    filled = [year for found in evidence.values() for year in found.interpolated]
    if filled:
        findings.add(
            "note",
            "deaths_interpolated",
            f"To estimate completeness, the deaths of {runs(filled)} were interpolated from the"
            " years around them.",
        )
    applied = [
        float(value)
        for each in corrections.values()
        if each.method != "none"
        for value in (each.factors[..., 0].min(), each.factors[..., 0].max())
    ]
    if applied:
        findings.add(
            "note",
            "deaths_corrected",
            f"Deaths were divided by a completeness of {min(applied):.3f} to {max(applied):.3f}."
            " Unless it is given by age, the same factor serves children and adults.",
        )


def factor_frame(counts: pd.DataFrame) -> pd.DataFrame:
    """The share of each year's deaths, of all ages, that the tables take as registered."""
    sums = counts.groupby(TABLE)[["registered", "deaths", "deaths_upper", "deaths_lower"]].sum()
    shares = sums.drop(columns="registered").rdiv(sums["registered"], axis=0).fillna(1)
    return shares.set_axis(["completeness", "lower", "upper"], axis=1).reset_index()
