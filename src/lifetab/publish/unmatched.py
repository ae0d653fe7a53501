"""Settings that name something which is not there, and so do nothing."""

import difflib
import re
from collections.abc import Collection, Iterable

import pandas as pd

from lifetab.calendars import SOLAR_HIJRI_OFFSET
from lifetab.findings import Findings, runs
from lifetab.publish.report.language import words_in
from lifetab.publish.withdrawals import named_by
from lifetab.settings.checks import ADJUSTABLE, FATAL
from lifetab.settings.model import Settings

# The figures or their marks may not be what the office meant, so this one stops a gated run.
MISTAKEN = "setting_unmatched"
# Nothing published can be wrong for it, so it never stops a run.
HARMLESS = "setting_idle"
# Our judgement: a year this near to the data may be named ahead of its file, or left from before.
_YEARS_NEAR = 10


def is_a_check(name: str) -> bool:
    """Every warning has a title in the report, and a test holds the titles to the code."""
    return name in _named_checks() or name.startswith("unreadable_")


def _named_checks() -> list[str]:
    titled = [name for name in words_in("en")["warnings"] if name != "other"]
    return [*titled, *ADJUSTABLE, *FATAL]


def _nearest(name: str, names: Iterable[str], cutoff: float = 0.6) -> str:
    near = difflib.get_close_matches(name, sorted(names), n=1, cutoff=cutoff)
    return f" Did you mean `{near[0]}`?" if near else ""


def _report_accepted(accept: list[str], raised: Collection[str], findings: Findings) -> None:
    for name in accept:
        if name == "tables_withdrawn":
            message = "publish.accept lets no table vanish. Name the tables in publish.withdrawn."
            findings.add("warning", HARMLESS, message)
        elif name not in raised and not is_a_check(name):
            suggestion = _nearest(name.lower(), [*raised, *_named_checks()])
            message = f"publish.accept names `{name}`, but no warning is called so.{suggestion}"
            findings.add("warning", HARMLESS, message)


def _report_years(
    setting: str, named: Iterable[int], years: Collection[int], effect: str, findings: Findings
) -> None:
    absent = set(named) - set(years)
    if not absent:
        return
    far = [year for year in absent if min(abs(year - each) for each in years) > _YEARS_NEAR]
    message = f"{setting} names {runs(absent)}, but the data are of {runs(years)}, so {effect}."
    if far:
        sign = 1 if far[0] < min(years) else -1
        converted = [year + sign * SOLAR_HIJRI_OFFSET for year in far]
        if min(abs(year - each) for year in converted for each in years) <= _YEARS_NEAR:
            message += (
                " The settings take years in the project's calendar, in which that is about"
                f" {runs(converted)}."
            )
    findings.add("warning", MISTAKEN if far else HARMLESS, message)


def _report_forecast(settings: Settings, years: Collection[int], findings: Findings) -> None:
    options = settings.forecast
    effect = "no such year is left out of the fit"
    _report_years("forecast.exclude_years", options.exclude_years, years, effect, findings)
    effect = "no such year is weighed"
    _report_years("forecast.shock_weights", options.shock_weights, years, effect, findings)
    if options.fit_years:
        first, last = options.fit_years
        # A bound may lie beyond the data on purpose, but not in the other calendar.
        other = [year for year in (first, last) if _is_of_other_calendar(year, years)]
        _report_years("forecast.fit_years", other, years, "it sets no such bound", findings)


def _years_in(given: object) -> list[int]:
    """Those among the keys of `completeness.given`, at any depth."""
    if not isinstance(given, dict):
        return []
    own = [int(key) for key in given if key.isdigit() and len(key) == 4]
    return own + [year for inner in given.values() for year in _years_in(inner)]


def _report_given(settings: Settings, years: Collection[int], findings: Findings) -> None:
    # Any other year serves, as the factors are interpolated between years and carried beyond them.
    other = [
        year
        for year in _years_in(settings.completeness.given)
        if _is_of_other_calendar(year, years)
    ]
    effect = "their factors are not applied year by year"
    _report_years("completeness.given", other, years, effect, findings)


def _report_years_of_inputs(settings: Settings, years: Collection[int], findings: Findings) -> None:
    changes = [change.year for change in settings.regions.changes]
    other = [year for year in changes if _is_of_other_calendar(year, years)]
    _report_years("regions.changes", other, years, "that change is misdated", findings)
    for name in ("deaths", "population", "births"):
        hints = [text for source in getattr(settings.inputs, name) for text in source.only_years]
        bounds = map(int, re.findall(r"\d+", " ".join(hints)))
        other = [year for year in bounds if _is_of_other_calendar(year, years)]
        setting = f"`only_years` of inputs.{name}"
        _report_years(setting, other, years, "it sets no such bound", findings)


def _is_of_other_calendar(year: int, years: Collection[int]) -> bool:
    return any(abs(abs(year - each) - SOLAR_HIJRI_OFFSET) <= _YEARS_NEAR for each in years)


def _report_inputs(settings: Settings, findings: Findings) -> None:
    """Settings for an input that the project does not have, or for a step that is not taken."""
    inputs, completeness = settings.inputs, settings.completeness
    smoothed = [name for name in settings.exposure.smooth if getattr(inputs, name)]
    idle = {
        "exposure.smooth names only inputs that this project lacks, so nothing is smoothed.": (
            settings.exposure.smoothing != "none" and bool(inputs.deaths) and not smoothed
        ),
        "completeness.floor_year is not used without `rate_floor: true`.": (
            completeness.floor_year is not None and not completeness.rate_floor
        ),
        "tables.separation is not used without `q0_from_births: true`.": (
            settings.tables.separation is not None and not settings.tables.q0_from_births
        ),
        "`as_of` is for inputs.population, and does nothing for the deaths or the births.": any(
            source.as_of for source in (*inputs.deaths, *inputs.births)
        ),
    }
    for message, applies in idle.items():
        if applies:
            findings.add("warning", HARMLESS, message)


def _report_sexes(settings: Settings, sexes: Collection[str], findings: Findings) -> None:
    for sex in settings.tables.nax:
        if sex not in sexes:
            message = f"tables.nax names the sex {sex}, of which there is no table."
            findings.add("warning", HARMLESS, message)


def _report_regions(settings: Settings, regions: Collection[str], findings: Findings) -> None:
    """A list of names may hold regions that these data lack, so only a near miss is told."""
    named = settings.regions.names
    for name in sorted(set(named) - set(regions)) if isinstance(named, dict) else ():
        suggestion = _nearest(name, set(regions) - set(named), cutoff=0.8)
        if suggestion:
            message = f"regions.names has {name}, of which there is no table.{suggestion}"
            findings.add("warning", HARMLESS, message)


def _report_still_published(settings: Settings, tables: pd.DataFrame, findings: Findings) -> None:
    for number, entry in enumerate(settings.publish.withdrawn, start=1):
        named = tables[named_by(tables, entry) & (tables["forecast"] == entry.forecast)]
        if len(named):
            findings.add(
                "warning",
                HARMLESS,
                f"Entry {number} of publish.withdrawn names tables that this run makes, such as"
                f" {named['region'].iloc[0]}, {named['year'].iloc[0]}. It lets tables vanish, but"
                " removes none: take their deaths out of the inputs, or else remove the entry.",
            )


def report_unmatched(
    settings: Settings, tables: pd.DataFrame, raised: Collection[str], findings: Findings
) -> None:
    """`tables` has a row for each table and each year of deaths, as `list_of_tables` gives them.

    `raised` are the names of the run's findings.
    """
    _report_accepted(settings.publish.accept, raised, findings)
    _report_inputs(settings, findings)
    _report_regions(settings, set(tables["region"]), findings)
    _report_still_published(settings, tables, findings)
    years = sorted(set(tables.loc[~tables["forecast"], "year"].tolist()))
    if not years:
        return
    provisional, effect = settings.publish.provisional_years, "nothing is marked for it"
    _report_years("publish.provisional_years", provisional, years, effect, findings)
    _report_forecast(settings, years, findings)
    _report_given(settings, years, findings)
    _report_years_of_inputs(settings, years, findings)
    _report_sexes(settings, set(tables["sex"]), findings)
