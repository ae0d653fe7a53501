"""`lifetab check`: ingest and validate in memory, writing nothing."""

from pathlib import Path

from lifetab.calendars import Calendar
from lifetab.errors import InputError
from lifetab.findings import describe, runs
from lifetab.intake.files import locate_inputs
from lifetab.intake.ingest import LAYOUTS, ingest_stage
from lifetab.intake.validate import validate_stage
from lifetab.pipeline.schemas import conform
from lifetab.settings.load import load_settings


def check_inputs(config: Path) -> None:
    settings = load_settings(config)
    calendar = Calendar(settings.calendar, settings.year_starts)
    ingested = ingest_stage(
        locate_inputs(settings.inputs, config.absolute().parent), settings.name, calendar
    )
    ingested = {name: conform(frame, f"ingest/{name}") for name, frame in ingested.items()}
    tables = validate_stage(ingested, calendar, settings.regions.total)
    for kind, layout in LAYOUTS.items():
        if len(table := tables[kind]) and "region" in table:
            times = (
                runs(table["year"])
                if "year" in table
                else ", ".join(sorted(table["date"].unique()))
            )
            total = f"{table[layout.values[0]].sum():,.2f}".removesuffix(".00")
            print(
                f"{kind}: {len(table):,} rows, {table['region'].nunique()} region(s), {times},"
                f" total {total}"
            )
    findings = tables["findings"]
    if text := describe(findings, ["warning", "note"]):
        print(text)
    if errors := (findings["severity"] == "error").sum():
        raise InputError(f"{describe(findings, ['error'])}\n{errors:,} error(s): a run would stop.")
    print("No errors: the inputs are ready for `lifetab run`.")
