"""What the capture stage tells of its total, or of why it gives none."""

import numpy as np
import pandas as pd

from lifetab.capture.histories import Histories, patterns
from lifetab.capture.published import Published
from lifetab.capture.result import Total
from lifetab.capture.strata import Stratum
from lifetab.capture.study import plausible
from lifetab.findings import Findings
from lifetab.phrases import join, say, term

# Our own bounds for warnings, which change no figure.
_POOR_FIT = 4  # standard deviations by which G2 exceeds its degrees of freedom
_IMPRECISE = 0.25  # the standard error, as a share of the total
_LINKAGE_SPREAD = 0.05  # how far linkage alone leaves the total uncertain, as such a share


def report_total(chosen: Total, result: Published, seen: float, findings: Findings) -> None:
    missed = result.total - seen
    message = say(
        "capture_total",
        "Model {model} puts the deaths at {total:,.0f} ({lower:,.0f} to {upper:,.0f}). The lists"
        " hold {seen:,.0f} and miss {missed:,.0f}: {of_seen:.1%} of those seen, or {of_all:.1%} of"
        " all deaths.",
        model=chosen.model,
        total=result.total,
        lower=result.lower,
        upper=result.upper,
        seen=seen,
        missed=missed,
        of_seen=missed / seen,
        of_all=missed / result.total,
    )
    findings.add("note", "capture_total", message)


def report_models(
    totals: list[Total], chosen: Total, result: Published, lists: int, findings: Findings
) -> None:
    others = [fit.total for fit in plausible(totals, chosen)]
    if len(others) > 1:
        message = say(
            "capture_model_spread",
            "Models that fit about as well as {model} give {least:,.0f} to {most:,.0f} deaths.",
            model=chosen.model,
            least=min(others),
            most=max(others),
        )
        beyond = min(others) < result.lower or max(others) > result.upper
        findings.add("warning" if beyond else "note", "capture_model_spread", message)
    if lists == 2:
        message = say(
            "capture_two_lists",
            "With two lists, their independence cannot be tested. If one feeds the other, the total"
            " is too low and the completeness too high.",
        )
        findings.add("warning", "capture_two_lists", message)
    if chosen.df > 0 and chosen.g2 > chosen.df + _POOR_FIT * np.sqrt(2 * chosen.df):
        message = say(
            "capture_poor_fit",
            "Model {model} fits the overlaps poorly (G2 {g2:.1f} on {df:.0f} degrees of freedom).",
            model=chosen.model,
            g2=chosen.g2,
            df=chosen.df,
        )
        findings.add("warning", "capture_poor_fit", message)
    if chosen.se > _IMPRECISE * chosen.total:
        message = say(
            "capture_imprecise", "The lists overlap so little that the total is hardly known."
        )
        findings.add("warning", "capture_imprecise", message)


def report_strata(strata: list[Stratum], findings: Findings) -> None:
    if strata:
        message = say(
            "capture_strata",
            "Completeness is estimated by {dimensions}; thin parts are pooled.",
            dimensions=join(", ", map(term, dict.fromkeys(each.dimension for each in strata))),
        )
    else:
        message = say("capture_strata.none", "The counts allow only one completeness for all.")
    findings.add("note", "capture_strata", message)


def _overall(errors: pd.DataFrame) -> dict[str, float]:
    errors = errors[errors["first"] != errors["second"]]
    weights = errors["links"] + 1
    return {name: float(np.average(errors[name], weights=weights)) for name in ("missed", "false")}


def report_correction(errors: pd.DataFrame, single: Total, findings: Findings) -> None:
    message = say(
        "links_corrected",
        "About {missed:.1%} of the true pairs were missed, and {false:.1%} of the links are false."
        " The overlaps are corrected for both. Uncorrected, the same model gives {single:,.0f}.",
        single=single.total,
        **_overall(errors),
    )
    findings.add("note", "links_corrected", message)


def report_linkage_spread(spread: float, findings: Findings) -> None:
    if spread > _LINKAGE_SPREAD:
        message = say(
            "linkage_uncertain",
            "Errors in the links alone leave the total uncertain by over 5%: the lists' fields tell"
            " people apart poorly. Add fields, or decide more of the pairs in the review file.",
        )
        findings.add("warning", "linkage_uncertain", message)


def report_too_weak(errors: pd.DataFrame, findings: Findings) -> None:
    message = say(
        "linkage_too_weak",
        "No total is given, and the lists correct no life table: their linkage is too weak. About"
        " {missed:.0%} of the true pairs were missed and {false:.0%} of the links are false, and"
        " neither share is known well enough. It would help to add whichever the lists lack of"
        " whole names, ids, dates of birth and death, and addresses; or to decide the random sample"
        " and the doubtful pairs in the review file.",
        **_overall(errors),
    )
    findings.add("warning", "linkage_too_weak", message)


def report_too_few_linkable(share: float, findings: Findings) -> None:
    message = say(
        "linkage_too_weak.unlinkable",
        "No total is given, and the lists correct no life table: {share:.0%} of one list's records"
        " say too little to be linked. It would help to add names, ids or whole dates of birth, or"
        " to leave that list out.",
        share=share,
    )
    findings.add("warning", "linkage_too_weak", message)


def report_narrow_scope(findings: Findings) -> None:
    message = say(
        "lists_too_narrow",
        "The ages or sexes that all the lists share are too few to stand for the rest, so the lists"
        " correct no life table. Leave out the list that covers only some.",
    )
    findings.add("warning", "lists_too_narrow", message)


def report_no_estimate(histories: Histories, choice: str, findings: Findings) -> None:
    on_several = patterns(histories.lists).sum(axis=1) > 1
    if histories.lists == 2 and histories.counts[on_several].any():
        cause = say("capture_not_estimable.nested", "one list lies wholly within the other")
    elif histories.counts[on_several].any():
        cause = say(
            "capture_not_estimable.empty",
            "with so many empty overlaps, `capture.choice: {choice}` has no finite estimate",
            choice=choice,
        )
    else:
        cause = say("capture_not_estimable.nobody", "the lists share nobody")
    message = say(
        "capture_not_estimable",
        "The deaths that no list recorded cannot be estimated: {cause}. Check that the lists"
        " cover the same place and time.",
        cause=cause,
    )
    findings.add("warning", "capture_not_estimable", message)
