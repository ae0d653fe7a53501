"""The published single-age rates: graduated or borrowed, and closed by a law."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from lifetab.ages import SINGLE_AGES, TOP_AGE
from lifetab.arrays import Floats, Ints, Mask, ratio
from lifetab.findings import Findings, runs, some
from lifetab.geography import Geography
from lifetab.lifetable.graduation import p_spline, topals
from lifetab.lifetable.old_age import FIT_FROM, law_starts
from lifetab.phrases import join, say, term
from lifetab.settings.stages import Tables
from lifetab.tables.borrowing import standards_for
from lifetab.tables.counts import SingleAgeCounts
from lifetab.tables.route import closed_rates


@dataclass(frozen=True)
class Rates:
    mx: Floats
    tail_from: Ints  # the age from which each table follows one fitted curve
    borrowed: Mask
    directions: dict[int, Floats]  # of the errors of each borrowed row, as `topals` gives them


def _law_starts(counts: SingleAgeCounts, settings: Tables) -> Ints:
    """One age for all the sexes of a region and period, as in the HMD."""
    if settings.old_age_from is not None:
        empty = (counts.exposure[:, FIT_FROM:] < 1) | (SINGLE_AGES[FIT_FROM:] == TOP_AGE)
        return np.minimum(settings.old_age_from, FIT_FROM + empty.argmax(axis=1))
    starts = law_starts(*counts.as_registered)
    for rows in counts.rows_by(lambda key: [key._replace(sex="any")]).values():
        starts[rows] = starts[rows].min()
    return starts


def _fill_empty_ages(mx: Floats, empty: Mask, counts: SingleAgeCounts, findings: Findings) -> None:
    rows = np.flatnonzero(empty.any(axis=1))
    if not rows.size:
        return
    deaths, exposure = counts.as_registered
    mx[rows] = np.where(empty[rows], p_spline(deaths[rows], exposure[rows]), mx[rows])
    findings.add(
        "warning",
        "no_exposure",
        say(
            "no_exposure",
            "Nobody was at risk at ages {ages} in {regions}. Those rates come from a spline"
            " through the other ages.",
            ages=runs(np.flatnonzero(empty.any(axis=0))),
            regions=some(counts.keys[row].region for row in rows),
        ),
    )


def _report_smoothing(starts: Ints, settings: Tables, findings: Findings) -> None:
    first = join(" to ", map(term, sorted({starts.min(), starts.max()})))
    findings.add(
        "note",
        "old_age_law",
        say(
            "old_age_law",
            "From age {first} the observed rates are replaced by {law}'s law, fitted to ages {age}"
            " and over.",
            first=first,
            law=term(settings.old_age.title()),
            age=FIT_FROM,
        ),
    )
    if settings.graduation != "none":
        findings.add(
            "note",
            "graduated",
            say(
                "graduated",
                "Rates from age 1 were smoothed ({method}).",
                method=settings.graduation,
            ),
        )


def _report_borrowing(
    regions: list[str], lenders: list[str], settings: Tables, findings: Findings
) -> None:
    for lender in dict.fromkeys(lenders):
        own = [region for region, name in zip(regions, lenders, strict=True) if name == lender]
        findings.add(
            "warning",
            "pattern_borrowed",
            say(
                "pattern_borrowed",
                "{tables} table(s) of {regions} rest on fewer than {fewest} deaths, and borrow"
                " their age pattern from {lender}. They are marked `borrowed`; tables.spans pools"
                " years instead.",
                tables=len(own),
                regions=some(own),
                fewest=settings.borrow_below,
                lender=lender,
            ),
        )


def estimate_rates(
    counts: SingleAgeCounts,
    yearly: SingleAgeCounts,
    settings: Tables,
    geography: Geography,
    findings: Findings,
    only_scaled: Collection[str] = (),
) -> Rates:
    """The children of the regions in `only_scaled` were scaled to their nation's outside estimate.

    That leaves them all their own chance, so where deaths are few they borrow like other ages.
    """
    deaths, exposure = counts.as_registered
    borrowed = counts.all_registered < settings.borrow_below
    starts = _law_starts(counts, settings)
    mx = closed_rates(
        deaths,
        exposure,
        starts,
        settings.old_age,
        graduation=settings.graduation,
        window=settings.window,
    )
    empty = (exposure == 0) & (starts[:, None] > SINGLE_AGES) & ~borrowed[:, None]
    _fill_empty_ages(mx, empty, counts, findings)
    _report_smoothing(starts, settings, findings)
    thin = np.flatnonzero(borrowed)
    may_borrow = borrowed & np.array([key.region in only_scaled for key in counts.keys])
    imposed = counts.imposed & ~may_borrow[:, None]
    directions = {}
    if thin.size:
        standards = standards_for(counts, thin, yearly, geography, settings.borrow_below)
        mx[thin], errors = topals(deaths[thin], exposure[thin], standards.rates)
        errors = np.where(imposed[thin, None], 0, errors)
        directions = dict(zip(thin.tolist(), errors, strict=True))
        starts[thin] = FIT_FROM
        regions = [counts.keys[row].region for row in thin]
        _report_borrowing(regions, standards.names, settings, findings)
    return Rates(np.where(imposed, ratio(deaths, exposure), mx), starts, borrowed, directions)
