"""The validate stage: every problem in the inputs at once, with file and row."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.causes import ALL_REGIONS, one_for_each_cause, with_own_names
from lifetab.findings import Findings
from lifetab.intake.checks import alignment
from lifetab.intake.checks.coverage import check_coverage
from lifetab.intake.checks.dating import check_dating
from lifetab.intake.checks.figures import check_figures
from lifetab.intake.checks.structure import drop_duplicates
from lifetab.intake.checks.values import check_not_negative
from lifetab.intake.declaration import Checking
from lifetab.intake.kinds import KINDS
from lifetab.intake.records.register import OF_TABULATION
from lifetab.intake.regions.arranging import arrange_regions
from lifetab.intake.regions.boundaries import Boundaries
from lifetab.intake.regions.rows import COUNTS
from lifetab.intake.regions.unknown import unknown_regions
from lifetab.plumbing.steps import doing
from lifetab.settings.regions import Regions

Tables = Mapping[str, pd.DataFrame]


def _earlier_findings(inputs: Tables, from_register: bool) -> Findings:
    frames = [inputs["ingest/findings"]]
    if "lists/findings" in inputs:
        listed = inputs["lists/findings"]
        # How the register was tabulated matters only where it stands in for the deaths.
        frames.append(listed if from_register else listed[~listed["check"].isin(OF_TABULATION)])
    return Findings.of(pd.concat(frames))


def check_alone(
    name: str, ingested: Tables, regions: Regions | None, findings: Findings
) -> pd.DataFrame:
    """The rows of one input that the later stages get."""
    kind, table = KINDS[name], ingested[name]
    if table.empty:
        return table
    if not kind.signed:
        check_not_negative(table, kind.columns.values, findings)
    regions = regions or Regions()
    checking = Checking(
        kind.columns,
        table[~table["readable"]],
        ingested,
        regions.total,
        findings,
        regions.as_given,
        unknown_regions(ingested, regions.unknown),
    )
    table = kind.arrange(table[table["readable"]], checking)
    table = drop_duplicates(table, kind.keys, findings)
    return kind.check(table, checking)


def _check_together(
    boundaries: Boundaries, ingested: Tables, calendar: Calendar, findings: Findings
) -> None:
    tables, total = boundaries.constant(), boundaries.geography.total
    # A file that was not read would make every other seem to lack something.
    lost = [name for name in KINDS if tables[name].empty and not ingested[name].empty]
    if lost or findings.has("unreadable_file", "no_deaths"):
        return
    alignment.check_people_at_risk(tables, calendar, findings)
    alignment.check_indices(
        tables["indices"], boundaries.tables["deaths"], boundaries.geography, findings
    )
    alignment.check_total(tables["deaths"], total, findings)
    all_read = all(table["readable"].all() for table in ingested.values())
    if all_read:
        check_coverage(tables, total, findings)
        boundaries.check(findings)
    # Rates can be judged only where every age has its deaths and its people.
    has_holes = findings.has("age_gap", "age_overlap", "ages_stop_early", "no_population")
    has_holes |= any(
        tables[name][count].isna().any() for name, count in COUNTS.items() if len(tables[name])
    )
    if all_read and not has_holes:
        check_figures(tables, calendar, findings)
        boundaries.check_rates(findings)


def validate_stage(
    inputs: Tables,
    calendar: Calendar,
    regions: Regions,
    severities: Mapping[str, str],
    timing: str,
) -> dict[str, pd.DataFrame]:
    ingested = {name: inputs[f"ingest/{name}"] for name in KINDS}
    has_people = not (ingested["population"].empty and ingested["census"].empty)
    from_register = has_people and ingested["deaths"].empty
    findings = _earlier_findings(inputs, from_register)
    if from_register and not findings.has("unreadable_file"):
        ingested["deaths"] = inputs["lists/deaths"].assign(days=pd.NA)
        if ingested["deaths"].empty:
            message = "completeness.register has no dates of death to tabulate. Give inputs.deaths."
            findings.add("error", "no_deaths", message)

    doing("checking each input")
    tables = {name: check_alone(name, ingested, regions, findings) for name in KINDS}
    named: list[str] = [ALL_REGIONS]  # what the findings may call a region
    if has_people:
        unknown = unknown_regions(ingested, regions.unknown)
        boundaries = arrange_regions(tables, regions.as_given, unknown, calendar, findings)
        if isinstance(regions.parts, dict) and regions.total in regions.parts:
            boundaries = replace(boundaries, in_total_only=regions.parts[regions.total])
        tables = dict(boundaries.tables)
        named += boundaries.lands.values()
        doing("checking the inputs against each other")
        _check_together(boundaries, ingested, calendar, findings)
        check_dating(tables, calendar, timing, findings, regions.as_given.changes)

    checked = {}
    for name, kind in KINDS.items():
        in_order = tables[name]
        if len(in_order):  # Most inputs are absent, and even an empty table takes time to sort.
            in_order = in_order.sort_values(list(kind.columns.keys))
        checked[name] = in_order.reindex(columns=list(kind.checked_columns))
    found = with_own_names(findings, named).frame()
    found["severity"] = found["check"].map(severities).astype("str").fillna(found["severity"])
    named += [region for name in COUNTS for region in checked[name]["region"].unique()]
    return checked | {"findings": one_for_each_cause(found, named)}
