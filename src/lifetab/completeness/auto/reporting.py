"""What the weighing used, and where its evidence calls for a second look."""

from collections.abc import Mapping

import numpy as np

from lifetab.completeness.auto.measurements import SOURCES
from lifetab.completeness.auto.verdict import misses_children, surely_incomplete
from lifetab.completeness.evidence import Case, Correction, Evidence
from lifetab.findings import Findings, runs, some
from lifetab.keys import SeriesKey
from lifetab.phrases import capitalised, key_label, say, term

# Our judgement of a gap in completeness that a reader should be told of: over a year of e0.
FAR_FROM_APPLIED = 0.15


def report_weighing(
    evidence: Mapping[SeriesKey, Evidence],
    corrections: Mapping[SeriesKey, Correction],
    findings: Findings,
) -> None:
    """What `auto` used and why, and where that calls for a second look."""
    inferred, disputed, obstacles = [], [], []
    for key, correction in corrections.items():
        whose = key_label(key.region, key.sex)
        level = correction.of_adults[:, 0]
        findings.add(
            "note",
            "completeness_weighed",
            say(
                "completeness_weighed",
                "{whose}: {share:.0%} of adults' deaths are taken as registered. {reason}.",
                whose=whose,
                share=level.mean(),
                reason=capitalised(correction.reason),
            ),
        )
        if correction.basis == "found_complete":
            findings.add(
                "note",
                "children_taken_as_complete",
                say(
                    "children_taken_as_complete",
                    "Children's deaths are taken to be as well registered as adults'. Only an"
                    " outside 5q0 can show that: give one in inputs.benchmarks to compare, or in"
                    " inputs.child_mortality to use it.",
                ),
            )
        if correction.basis == "inferred":
            inferred.append(key)
            bent = say("obstacle.bent_line", "its line is bent by migration or misreported ages")
            obstacles.append(bent if evidence[key].by("ggb") else evidence[key].obstacles["ggb"])
        if correction.weighed is None or correction.is_complete:
            continue
        for each in correction.weighed.measurements:
            applied = each.year_shares @ level
            if abs(each.completeness - applied) > FAR_FROM_APPLIED:
                years = term("-".join(date[:4] for date in each.dates)) or say(
                    "all_years", "all years"
                )
                disputed.append(
                    say(
                        "completeness_evidence_disagrees.case",
                        "{whose}, {years}: {estimate:.2f} by {source} against {applied:.2f}"
                        " applied",
                        whose=whose,
                        years=years,
                        estimate=each.completeness,
                        source=SOURCES[each.method],
                        applied=applied,
                    )
                )
    if inferred:
        # Among many regions, the sexes would only double the list.
        names = [key.region if len(inferred) > 4 else key_label(*key) for key in inferred]
        findings.add(
            "warning",
            "completeness_inferred",
            say(
                "completeness_inferred",
                "The correction of {regions} rests mostly on other countries' experience, which"
                " misleads where many people are healthy migrants. Growth balance could not settle"
                " it: {obstacles}. Mend that, or give death lists or completeness.given; or, if"
                " every death is registered, set `completeness.method: complete`.",
                regions=some(names),
                obstacles=some(obstacles),
            ),
        )
    if disputed:
        findings.add(
            "warning",
            "completeness_evidence_disagrees",
            say(
                "completeness_evidence_disagrees",
                "The evidence on completeness disagrees ({cases}). Migration, misreported ages or"
                " a change in the censuses' coverage can cause that. Such an estimate got little"
                " weight; inputs.migration may mend it.",
                cases=some(disputed),
            ),
        )


def report_beyond_experience(
    cases: Mapping[SeriesKey, Case], corrections: Mapping[SeriesKey, Correction], findings: Findings
) -> None:
    too_good, fell, years = [], [], []
    for key, correction in corrections.items():
        if correction.weighed is None:
            continue
        if correction.weighed.too_good:
            too_good.append(key_label(key.region, key.sex))
        if np.any(correction.weighed.falls):
            fell.append(key.region)
            years += np.array(cases[key].population.years)[
                np.less(correction.weighed.falls, 0)
            ].tolist()
    if too_good:
        findings.add(
            "warning",
            "mortality_below_record",
            say(
                "mortality_below_record",
                "Registered mortality at ages 15-64 ({populations}) is well below any nation's of"
                " the time. Deaths are probably missing, or the population overstated, and life"
                " expectancy too high: give two censuses, death lists or completeness.given. If"
                " these are selected lives, all of whose deaths are known, set"
                " `completeness.method: complete`.",
                populations=some(too_good),
            ),
        )
    if fell:
        findings.add(
            "warning",
            "registration_fell",
            say(
                "registration_fell",
                "In {years} the death rates of {regions} fall further than real mortality does."
                " That was taken for a fall in registration, and corrected. Check that those"
                " years' files are whole; if the fall is real, set `completeness.method:"
                " complete`, or give the factors.",
                years=runs(years),
                regions=some(fell),
            ),
        )


def report_contradiction(
    cases: Mapping[SeriesKey, Case], evidence: Mapping[SeriesKey, Evidence], findings: Findings
) -> None:
    against = []
    for key, case in cases.items():
        measured = surely_incomplete(case, evidence[key])
        if measured:
            source = SOURCES[measured.method]
            against.append(
                say(
                    "declared_complete_contradicted.measured",
                    "{region}, {sex}: {estimate:.2f} by {source}",
                    region=key.region,
                    sex=key.sex,
                    estimate=measured.completeness,
                    source=source,
                )
            )
        elif misses_children(case):
            against.append(
                say(
                    "declared_complete_contradicted.children",
                    "{region}, {sex}: far fewer child deaths than the outside 5q0",
                    region=key.region,
                    sex=key.sex,
                )
            )
    if against:
        findings.add(
            "warning",
            "declared_complete_contradicted",
            say(
                "declared_complete_contradicted",
                "The register is declared complete, but the evidence says otherwise ({cases}). If"
                " that is right, life expectancy is too high: use `completeness.method: auto`.",
                cases=some(against),
            ),
        )
