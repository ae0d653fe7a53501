"""`lifetab check`: ingest and validate in memory, writing nothing."""

from pathlib import Path

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.completeness.given import given_factors, given_rules
from lifetab.errors import InputError
from lifetab.findings import describe, located, printable, runs
from lifetab.forecasting.populations import check_years, years_to_fit
from lifetab.intake.ingest import ingest_stage
from lifetab.intake.kinds import KINDS
from lifetab.intake.lists import lists_stage
from lifetab.intake.validate import validate_stage
from lifetab.pipeline.plan import Plan
from lifetab.pipeline.schemas import conform
from lifetab.pipeline.stages import FILES_READ
from lifetab.settings.load import load_settings
from lifetab.settings.model import Settings


def _check_settings(tables: dict[str, pd.DataFrame], settings: Settings) -> None:
    """Those that a run would refuse once it had seen which regions and years there are."""
    deaths = tables["deaths"][tables["deaths"]["sex"] != "unknown"]
    check_years(deaths, years_to_fit(deaths, settings.forecast), settings.forecast)
    given = conform(tables["completeness"], "validate/completeness")
    rules = given_rules(settings.completeness.given, given, set(deaths["region"]))
    if len(rules) and settings.completeness.method in ("auto", "given"):
        for (region, sex), years in deaths.groupby(["region", "sex"])["year"]:
            given_factors(rules, region, sex, years.unique().tolist())


def check_inputs(config: Path) -> None:
    settings = load_settings(config)
    calendar = Calendar(settings.calendar, settings.year_starts)
    plan = Plan(settings, config.absolute())
    register = settings.completeness.register_
    files = {
        stage: [file for file in plan.files if file.input in names]
        for stage, names in FILES_READ.items()
    }
    read = {
        "ingest": ingest_stage(files["ingest"], settings.name, calendar),
        "lists": lists_stage(files["lists"], settings.name, register, calendar),
    }
    named = {
        name if "/" in name else f"{stage}/{name}": frame
        for stage in read
        for name, frame in read[stage].items()
    }
    tables = validate_stage(
        {name: conform(frame, name) for name, frame in named.items()},
        calendar,
        settings.regions.total,
        settings.checks,
    )
    findings = tables["findings"]
    understood = findings["check"] == "understood"
    for finding in findings[understood].itertuples():
        print(printable(located(finding)))
    findings = findings[~understood]
    for kind, declared in KINDS.items():
        if len(table := tables[kind]) and declared.columns.count:
            times = (
                runs(table["year"])
                if "year" in table
                else ", ".join(sorted(table["date"].unique()))
            )
            total = f"{table[declared.columns.values[0]].sum():,.2f}".removesuffix(".00")
            print(
                f"{kind}: {len(table):,} rows, {table['region'].nunique()} region(s), {times},"
                f" total {total}"
            )
    if text := describe(findings, ["warning", "note"]):
        print(text)
    if errors := (findings["severity"] == "error").sum():
        raise InputError(f"{describe(findings, ['error'])}\n{errors:,} error(s): a run would stop.")
    if len(tables["deaths"]):
        _check_settings(tables, settings)
    print("No errors: the inputs are ready for `lifetab run`.")
