"""The completeness stage: estimate the share of deaths registered, and correct for it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial, reduce

import numpy as np
import pandas as pd

from lifetab.ages import AgeCounts, Key, join_counts, split_counts
from lifetab.calendars import Calendar
from lifetab.completeness import reporting
from lifetab.completeness.choice import (
    Correction,
    automatic,
    over_time,
    uncorrected,
    weighted_by_deaths,
)
from lifetab.completeness.correction import (
    FARTHEST_FROM_CENSUS,
    corrected,
    exposure_scales,
    floored,
)
from lifetab.completeness.estimates import Estimate, Evidence, gather
from lifetab.completeness.from_lists import by_capture
from lifetab.completeness.given import given_factors, given_rules
from lifetab.completeness.indirect import yearly_adair_lopez
from lifetab.completeness.intercensal import NotEstimable
from lifetab.completeness.plausibility import judged
from lifetab.errors import InputError
from lifetab.findings import Findings, some
from lifetab.population.stage import (
    DATED,
    YEARLY,
    Counts,
    by_series,
    derive_exposure,
    paired_counts,
)
from lifetab.settings.model import Settings


@dataclass(frozen=True)
class _Series:
    """One region and sex."""

    deaths: dict[int, AgeCounts]
    exposure: dict[int, AgeCounts]
    censuses: dict[str, AgeCounts]
    migration: dict[int, AgeCounts]


def _added(parts: list[dict]) -> dict:
    """Sums, in the groups that all share, at the times that every part has."""
    sums = {}
    for time in sorted(set.intersection(*map(set, parts))):
        edges = reduce(np.intersect1d, [part[time].edges for part in parts])
        sums[time] = AgeCounts(
            edges, np.sum([part[time].regroup(edges).values for part in parts], axis=0)
        )
    return sums


def _nations(
    series: Mapping[Key, _Series], total: str | None, findings: Findings
) -> dict[Key, _Series]:
    nations = {}
    for sex in dict.fromkeys(sex for _, sex in series) if total else ():
        parts = {region: each for (region, own), each in series.items() if own == sex}
        nations[total, sex] = _Series(
            *(
                _added([getattr(each, name) for each in parts.values()])
                for name in ("deaths", "exposure", "censuses", "migration")
            )
        )
        for date in sorted(
            {date for each in parts.values() for date in each.censuses}
            - set(nations[total, sex].censuses)
        ):
            absent = some(region for region, each in parts.items() if date not in each.censuses)
            findings.add(
                "warning",
                "region_missing_from_census",
                f"The census of {date} lacks {absent}, so it gives no estimate for {total}. If"
                " boundaries changed, join the regions concerned in every input: otherwise their"
                " exposure is wrong.",
            )
    return nations


def _by_adair_lopez(
    key: Key, series: _Series, children: pd.DataFrame, settings: Settings, calendar: Calendar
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
    key: Key,
    series: _Series,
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
    key: Key,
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


def _with_floor(
    series: dict[Key, _Series], base: int | None, findings: Findings
) -> dict[Key, _Series]:
    result, added = {}, 0.0
    for key, each in series.items():
        if (year := base or min(each.deaths)) not in each.deaths:
            raise InputError(
                f"completeness.floor_year is {year}, but {key[0]} has no deaths for it."
            )
        result[key] = replace(each, deaths=floored(each.deaths, each.exposure, year, key[1]))
        added += sum(
            result[key].deaths[year].values.sum() - dead.values.sum()
            for year, dead in each.deaths.items()
        )
    findings.add(
        "warning",
        "rate_floor",
        f"completeness.rate_floor added {added:,.0f} deaths. It also takes any real fall in"
        " mortality, and chance, for unregistered deaths.",
    )
    return result


def _corrected_exposure(
    series: Mapping[Key, _Series],
    corrections: Mapping[Key, Correction],
    calendar: Calendar,
    findings: Findings,
) -> Counts:
    """For a population that was given."""
    exposure: Counts = {}
    changes = [0.0]
    for (region, sex), each in series.items():
        coverage = corrections[region, sex].coverage
        scales = (
            exposure_scales(each.exposure, each.censuses, coverage, calendar)
            if coverage
            else np.ones(len(each.exposure))
        )
        changes.append(np.abs(scales - 1).max())
        if changes[-1] > FARTHEST_FROM_CENSUS:
            raise InputError(
                f"inputs.population of {region}, {sex} is {changes[-1]:.0%} from the censuses that"
                " its completeness was estimated on. Check that they are of the same people, or"
                " remove one of the two."
            )
        exposure |= {
            (region, year, sex): counts.times(scale)
            for (year, counts), scale in zip(each.exposure.items(), scales, strict=True)
        }
    if max(changes) > 0.0005:
        findings.add(
            "note",
            "exposure_corrected",
            "The population was brought to the level of the best census, by at most"
            f" {max(changes):.1%}.",
        )
    return exposure


def completeness_stage(
    tables: Mapping[str, pd.DataFrame], settings: Settings, calendar: Calendar
) -> dict[str, pd.DataFrame]:
    findings = Findings()
    options = settings.completeness
    total = settings.regions.total
    registered = split_counts(tables["exposure/counts"], YEARLY, "deaths")
    census = split_counts(tables["exposure/census"], DATED, "population")
    others = [
        by_series(each)
        for each in (
            split_counts(tables["exposure/single_ages"], YEARLY, "exposure"),
            census,
            split_counts(tables["validate/migration"], YEARLY, "migration"),
        )
    ]
    series = {
        key: _Series(deaths, *(each.get(key, {}) for each in others))
        for key, deaths in by_series(registered).items()
    }
    if options.rate_floor:
        series = _with_floor(series, options.floor_year, findings)
    regions = {region for region, _ in series}
    rules = given_rules(options.given, tables["validate/completeness"], regions)
    method = "given" if options.method == "auto" and len(rules) else options.method
    if len(rules) and method != "given":
        findings.add(
            "warning",
            "given_unused",
            f"The completeness given is not used, because completeness.method is {method}.",
        )
    evidence: dict[Key, Evidence] = {}
    corrections: dict[Key, Correction] = {}
    for key, each in (_nations(series, total, findings) | series).items():
        found = gather(
            each.censuses, each.deaths, each.migration, options, calendar, settings.level
        )
        direct = _without_censuses(key, each, tables, regions, settings, calendar, found)
        nation = evidence.get((total, key[1]))
        evidence[key] = found = judged(found, nation)
        if key not in series:
            continue
        if method in found.obstacles and not found.by(method):
            raise InputError(
                f"completeness.method {method} cannot be used for {key[0]}, {key[1]}:"
                f" {found.obstacles[method]}. Mend that, or choose `auto` or `given`."
            )
        correction = (
            None
            if method in direct
            else _correction(key, list(each.deaths), method, found, nation, rules, calendar)
        )
        by_lists = (
            method == "auto"
            and "capture_recapture" in direct
            and not any(found.by("capture_recapture")[0].doubts)
        )
        if correction is None or (correction.method == "none" and by_lists):
            name = method if correction is None else "capture_recapture"
            correction = replace(direct[name], applied=found.by(name))
        if options.weight_by_deaths and correction.method != "none":
            correction = replace(
                correction,
                factors=weighted_by_deaths(
                    correction.factors,
                    np.array([dead.values.sum() for dead in each.deaths.values()]),
                ),
            )
            findings.add(
                "warning",
                "weighted_by_deaths",
                "completeness.weight_by_deaths takes every change in the yearly number of deaths"
                " for a change in registration, and so flattens real ones.",
            )
        corrections[key] = correction
    reporting.report(evidence, corrections, method, findings)
    deaths: list[Counts] = [{}, {}, {}]
    for (region, sex), each in series.items():
        for (year, dead), factors in zip(
            each.deaths.items(), corrections[region, sex].factors, strict=True
        ):
            for variant, counts in zip(deaths, corrected(dead, factors), strict=True):
                variant[region, year, sex] = counts
    if tables["exposure/single_ages"]["derived"].any():
        # Carried along cohorts again: with too few deaths, too many people grew old.
        exposure = derive_exposure(
            deaths[0], _corrected_censuses(series, corrections), tables["validate/births"], calendar
        )
    else:
        exposure = _corrected_exposure(series, corrections, calendar, findings)
    variants = join_counts(
        YEARLY, registered=registered, deaths_lower=deaths[1], deaths_upper=deaths[2]
    )
    counts = paired_counts(deaths[0], exposure).join(
        variants[["registered", "deaths_lower", "deaths_upper"]]
    )
    return {
        "counts": counts,
        "single_ages": join_counts(YEARLY, exposure=exposure),
        "estimates": reporting.estimate_frame(evidence, corrections),
        "factors": reporting.factor_frame(counts),
        "points": reporting.point_frame(evidence),
        "findings": findings.frame(),
    }


def _corrected_censuses(
    series: Mapping[Key, _Series], corrections: Mapping[Key, Correction]
) -> Counts:
    """A census outside the estimates takes the coverage of the nearest one inside."""
    censuses = {}
    for (region, sex), each in series.items():
        coverage = corrections[region, sex].coverage
        for date, counts in each.censuses.items():
            nearest = max(
                (known for known in coverage if known <= date), default=min(coverage, default=date)
            )
            censuses[region, date, sex] = counts.times(1 / coverage.get(nearest, 1))
    return censuses
