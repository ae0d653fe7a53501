"""For each region and sex: every estimate, and the correction that the settings choose."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from lifetab.calendars import Calendar
from lifetab.completeness.choice import (
    Correction,
    automatic,
    over_time,
    uncorrected,
    weighted_by_deaths,
)
from lifetab.completeness.estimates import Estimate, Evidence, gather
from lifetab.completeness.from_lists import by_capture
from lifetab.completeness.given import given_factors, given_rules
from lifetab.completeness.indirect import yearly_adair_lopez
from lifetab.completeness.intercensal import NotEstimable
from lifetab.completeness.plausibility import judged
from lifetab.completeness.reporting import report
from lifetab.completeness.series import Series, nations_of
from lifetab.errors import InputError
from lifetab.findings import Findings
from lifetab.keys import SeriesKey
from lifetab.settings.model import Settings


def _by_adair_lopez(
    key: SeriesKey, series: Series, children: pd.DataFrame, settings: Settings, calendar: Calendar
) -> Correction:
    own = children[children["region"] == key[0]]
    outside = own[own["sex"] == (key[1] if key[1] in set(own["sex"]) else "both")]
    factors = yearly_adair_lopez(
        series.deaths, series.exposure, outside, key[1], calendar.offset, settings.level
    )
    basis = (
        "an outside 5q0"
        if outside["5q0"].notna().any()
        else "the registered 5q0, for want of inputs.child_mortality"
    )
    return Correction(
        "adair_lopez",
        f"set by completeness.method, with {basis}",
        factors[:, None],
        [Estimate("adair_lopez", *factors.mean(axis=0))],
    )


def _without_censuses(
    key: SeriesKey,
    series: Series,
    tables: Mapping[str, pd.DataFrame],
    regions: set[str],
    settings: Settings,
    calendar: Calendar,
    found: Evidence,
) -> dict[str, Correction]:
    """The methods that give yearly factors at once. What they find is added to `found`."""
    methods = {
        "adair_lopez": partial(
            _by_adair_lopez, key, series, tables["validate/child_mortality"], settings, calendar
        )
    }
    if settings.completeness.register_ and key[0] in regions:
        methods["capture_recapture"] = partial(
            by_capture, tables["capture/cells"], key[0], key[1], list(series.deaths), regions
        )
    corrections = {}
    for name, method in methods.items():
        try:
            corrections[name] = method()
            found.estimates += corrections[name].applied
        except NotEstimable as error:
            found.obstacles[name] = str(error)
    return corrections


def _correction(
    key: SeriesKey,
    years: list[int],
    method: str,
    own: Evidence,
    nation: Evidence | None,
    rules: pd.DataFrame,
    calendar: Calendar,
) -> Correction:
    if method == "none":
        return uncorrected(years, "set by completeness.method")
    if method == "given":
        factors, carried = given_factors(rules, key[0], key[1], years)
        return Correction(
            "given",
            "given in the settings",
            factors,
            [Estimate("given", *factors[:, 5:85].mean(axis=(0, 1)))],
            carried=carried,
        )
    if method != "auto":
        return over_time(own.by(method), years, calendar, "set by completeness.method")
    if chosen := automatic(own, nation):
        return over_time(
            chosen,
            years,
            calendar,
            (
                "Hill's estimate where it is plausible, and otherwise the national one"
                if nation
                else "two censuses enclose the deaths, and Hill's estimate is plausible"
            ),
        )
    return uncorrected(
        years, "Hill's estimate is not plausible" if own.by("ggb") else own.obstacles["ggb"]
    )


def _chosen(
    key: SeriesKey,
    years: list[int],
    method: str,
    found: Evidence,
    direct: Mapping[str, Correction],
    nation: Evidence | None,
    rules: pd.DataFrame,
    calendar: Calendar,
) -> Correction:
    if method in found.obstacles and not found.by(method):
        raise InputError(
            f"completeness.method {method} cannot be used for {key[0]}, {key[1]}:"
            f" {found.obstacles[method]}. Mend that, or choose `auto` or `given`."
        )
    if method in direct:
        return replace(direct[method], applied=found.by(method))
    correction = _correction(key, years, method, found, nation, rules, calendar)
    by_lists = found.by("capture_recapture")
    if method == "auto" and correction.method == "none" and by_lists and not by_lists[0].doubts:
        return replace(direct["capture_recapture"], applied=by_lists)
    return correction


def _weighted(correction: Correction, series: Series, findings: Findings) -> Correction:
    findings.add(
        "warning",
        "weighted_by_deaths",
        "completeness.weight_by_deaths takes every change in the yearly number of deaths"
        " for a change in registration, and so flattens real ones.",
    )
    deaths = np.array([dead.values.sum() for dead in series.deaths.values()])
    return replace(correction, factors=weighted_by_deaths(correction.factors, deaths))


def select_corrections(
    series: dict[SeriesKey, Series],
    tables: Mapping[str, pd.DataFrame],
    settings: Settings,
    calendar: Calendar,
    findings: Findings,
) -> tuple[dict[SeriesKey, Evidence], dict[SeriesKey, Correction]]:
    """The total has evidence, by which the regions are judged, but no correction of its own."""
    options, total = settings.completeness, settings.regions.total
    regions = {region for region, _ in series}
    rules = given_rules(options.given, tables["validate/completeness"], regions)
    method = "given" if options.method == "auto" and len(rules) else options.method
    if len(rules) and method != "given":
        findings.add(
            "warning",
            "given_unused",
            f"The completeness given is not used, because completeness.method is {method}.",
        )
    evidence: dict[SeriesKey, Evidence] = {}
    corrections: dict[SeriesKey, Correction] = {}
    for key, each in (nations_of(series, total, findings) | series).items():
        found = gather(
            each.censuses, each.deaths, each.migration, options, calendar, settings.level
        )
        direct = _without_censuses(key, each, tables, regions, settings, calendar, found)
        nation = evidence.get((total, key[1]))
        evidence[key] = found = judged(found, nation)
        if key in series:
            chosen = _chosen(key, list(each.deaths), method, found, direct, nation, rules, calendar)
            weighted = options.weight_by_deaths and chosen.method != "none"
            corrections[key] = _weighted(chosen, each, findings) if weighted else chosen
    report(evidence, corrections, method, findings)
    return evidence, corrections
