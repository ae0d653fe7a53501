"""The completeness stage: estimate the share of deaths registered, and correct for it."""

from collections.abc import Mapping

import pandas as pd

from lifetab.ages import AgeCounts, by_series, join_counts, split_counts
from lifetab.calendars import Calendar
from lifetab.completeness import frames, payandeh, reporting
from lifetab.completeness.children import with_children
from lifetab.completeness.choice import choose_corrections, gather_evidence
from lifetab.completeness.correction import corrected_censuses, corrected_deaths, corrected_exposure
from lifetab.completeness.evidence import Case
from lifetab.completeness.given import given_rules
from lifetab.completeness.populations import Country, Population
from lifetab.findings import Findings
from lifetab.keys import CensusKey, SeriesKey, YearKey
from lifetab.phrases import say
from lifetab.population.exposure import derive_exposure, paired_counts
from lifetab.settings.model import Settings


def _populations(
    tables: Mapping[str, pd.DataFrame], censuses: Mapping[SeriesKey, dict[str, AgeCounts]]
) -> dict[SeriesKey, Population]:
    deaths = by_series(split_counts(tables["exposure/counts"], YearKey, "deaths"))
    exposure = by_series(split_counts(tables["exposure/single_ages"], YearKey, "exposure"))
    migration = by_series(split_counts(tables["validate/migration"], YearKey, "migration"))
    return {
        key: Population(deaths[key], exposure[key], censuses.get(key, {}), migration.get(key, {}))
        for key in deaths
    }


def method_in_force(method: str, rules: pd.DataFrame, findings: Findings) -> str:
    """`auto` takes the factors that the user gives."""
    if rules.empty or method == "given":
        return method
    if method == "auto":
        return "given"
    findings.add(
        "warning",
        "given_unused",
        say(
            "given_unused",
            "The completeness given is not used, because completeness.method is {method}.",
            method=method,
        ),
    )
    return method


def completeness_stage(
    tables: Mapping[str, pd.DataFrame], settings: Settings, calendar: Calendar
) -> dict[str, pd.DataFrame]:
    findings = Findings()
    options, geography = settings.completeness, settings.regions.geography
    census = split_counts(tables["exposure/census"], CensusKey, "population")
    populations = _populations(tables, by_series(census))
    if options.rate_floor:
        populations = payandeh.with_floor(populations, options.floor_year, findings)
    country = Country(populations, by_series(census), geography, calendar)
    populations = {key: country.with_boundaries(key) for key in populations}
    regions = {key.region for key in populations}
    rules = given_rules(options.given, tables["validate/completeness"], regions, geography)
    method = method_in_force(options.method, rules, findings)
    cases = {
        key: Case(
            key,
            population,
            options,
            calendar,
            settings.level,
            regions,
            tables["validate/child_mortality"],
            tables.get("capture/cells"),
            settings.capture.method == "single_model",
        )
        for key, population in (country.wholes(findings) | populations).items()
    }
    evidence = gather_evidence(cases, geography)
    corrections = choose_corrections(method, cases, evidence, rules, settings)
    if options.weight_by_deaths:
        for key, population in populations.items():
            corrections[key] = payandeh.weighted_by_deaths(corrections[key], population, findings)
    lists = {
        key: found.yearly["capture_recapture"]
        for key, found in evidence.items()
        if "capture_recapture" in found.yearly
    }
    own_factor = options.children == "own" or (options.children == "auto" and method == "auto")
    corrections = with_children(cases, corrections, lists, own_factor=own_factor)
    reporting.report(cases, evidence, corrections, method, findings)

    variants = corrected_deaths(populations, corrections)
    deaths = variants.pop("deaths")
    untouched = all(
        (each.factors[..., 0] == 1).all() and not each.coverage for each in corrections.values()
    )
    if tables["exposure/single_ages"]["derived"].any() and (options.rate_floor or not untouched):
        # Carried along cohorts again: with too few deaths, too many people grew old.
        censuses = corrected_censuses(census, corrections, geography)
        exposure = derive_exposure(deaths, censuses, tables["exposure/births"], calendar, geography)
    else:
        exposure = corrected_exposure(populations, corrections, calendar, findings)
    registered = split_counts(tables["exposure/counts"], YearKey, "deaths")
    others = join_counts(YearKey, registered=registered, **variants)
    counts = paired_counts(deaths, exposure).join(others.loc[:, "registered":])
    return {
        "counts": counts,
        "single_ages": join_counts(YearKey, exposure=exposure),
        "estimates": frames.estimate_frame(evidence, corrections),
        "factors": frames.factor_frame(counts, populations, corrections),
        "points": frames.point_frame(evidence),
        "findings": findings.frame(),
    }
