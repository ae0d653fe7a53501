"""`lifetab check`: ingest and validate in memory, writing nothing."""

from pathlib import Path

import pandas as pd

from lifetab.completeness.given import given_factors, given_rules
from lifetab.errors import InputError
from lifetab.findings import describe, located, printable, runs
from lifetab.forecasting.populations import check_years, years_to_fit
from lifetab.intake.kinds import KINDS
from lifetab.pipeline.in_memory import RunInMemory
from lifetab.pipeline.places import RESULTS
from lifetab.pipeline.plan import Plan
from lifetab.pipeline.schemas import conform
from lifetab.pipeline.stages import STAGES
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


def _validated(plan: Plan) -> dict[str, pd.DataFrame]:
    """The tables of the validate stage, whether or not it found errors."""
    run = RunInMemory(plan, RESULTS)
    try:
        run.make("validate")
    except InputError:
        if "validate/findings" not in run.tables:
            raise
    return {name.partition("/")[2]: run.tables[name] for name in STAGES["validate"].writes}


def _contents(table: pd.DataFrame, count: str) -> str:
    times = runs(table["year"]) if "year" in table else ", ".join(sorted(table["date"].unique()))
    total = f"{table[count].sum():,.2f}".removesuffix(".00")
    return f"{len(table):,} rows, {table['region'].nunique()} region(s), {times}, total {total}"


def check_inputs(config: Path) -> None:
    plan = Plan.of_file(config)
    settings = plan.settings
    tables = _validated(plan)
    findings = tables["findings"]
    understood = findings["check"] == "understood"
    for finding in findings[understood].itertuples():
        print(printable(located(finding)))
    findings = findings[~understood]
    for kind, declared in KINDS.items():
        if len(tables[kind]) and declared.columns.count:
            print(f"{kind}: {_contents(tables[kind], declared.columns.count)}")
    remarks = describe(findings, ["warning", "note"])
    if remarks:
        print(remarks)
    errors = (findings["severity"] == "error").sum()
    if errors:
        raise InputError(f"{describe(findings, ['error'])}\n{errors:,} error(s): a run would stop.")
    if len(tables["deaths"]):
        _check_settings(tables, settings)
    print("No errors: the inputs are ready for `lifetab run`.")
