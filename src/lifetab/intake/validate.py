"""The validate stage: every problem in the inputs at once, with file and row."""

from collections.abc import Mapping

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.findings import Finding, Findings
from lifetab.intake.checks import alignment
from lifetab.intake.checks.quality import check_quality
from lifetab.intake.checks.structure import drop_duplicates
from lifetab.intake.checks.values import check_not_negative
from lifetab.intake.declaration import Checking
from lifetab.intake.kinds import KINDS

Tables = Mapping[str, pd.DataFrame]


def _earlier_findings(inputs: Tables, from_register: bool) -> Findings:
    frames = [inputs["ingest/findings"]]
    if "lists/findings" in inputs:
        listed = inputs["lists/findings"]
        # How the register was tabulated matters only where it stands in for the deaths.
        frames.append(listed if from_register else listed[listed["check"] != "deaths_unplaced"])
    return Findings([Finding(*row) for row in pd.concat(frames).itertuples(index=False)])


def _check_alone(
    name: str, ingested: Tables, total: str | None, findings: Findings
) -> pd.DataFrame:
    """The rows of one input that the later stages get."""
    kind, table = KINDS[name], ingested[name]
    if table.empty:
        return table
    if not kind.signed:
        check_not_negative(table, kind.columns.values, findings)
    checking = Checking(kind.columns, table[~table["readable"]], ingested, total, findings)
    table = kind.arrange(table[table["readable"]], checking)
    table = drop_duplicates(table, kind.keys, findings)
    return kind.check(table, checking)


def _check_together(
    tables: Tables, ingested: Tables, calendar: Calendar, total: str | None, findings: Findings
) -> None:
    # A file that was not read would make every other seem to lack something.
    lost = [name for name in KINDS if tables[name].empty and not ingested[name].empty]
    if lost or findings.has("unreadable_file", "no_deaths"):
        return
    alignment.check_people_at_risk(tables, calendar, findings)
    alignment.check_indices(tables["indices"], tables["deaths"], total, findings)
    alignment.check_total(tables["deaths"], total, findings)
    # Rates can be judged only where every age has its deaths and its people.
    has_holes = findings.has("age_gap", "age_overlap", "ages_stop_early", "no_population")
    all_read = all(table["readable"].all() for table in ingested.values())
    if all_read and not has_holes:
        alignment.check_rates(tables, findings)
        check_quality(tables, findings)


def validate_stage(
    inputs: Tables, calendar: Calendar, total: str | None, severities: Mapping[str, str]
) -> dict[str, pd.DataFrame]:
    ingested = {name: inputs[f"ingest/{name}"] for name in KINDS}
    has_people = not (ingested["population"].empty and ingested["census"].empty)
    from_register = has_people and ingested["deaths"].empty
    findings = _earlier_findings(inputs, from_register)
    if from_register and not findings.has("unreadable_file"):
        ingested["deaths"] = inputs["lists/deaths"]
        if ingested["deaths"].empty:
            message = "completeness.register has no dates of death to tabulate. Give inputs.deaths."
            findings.add("error", "no_deaths", message)

    tables = {name: _check_alone(name, ingested, total, findings) for name in KINDS}
    if has_people:
        _check_together(tables, ingested, calendar, total, findings)

    checked = {}
    for name, kind in KINDS.items():
        checked[name] = tables[name].sort_values(list(kind.columns.keys))[
            list(kind.checked_columns)
        ]
    found = findings.frame()
    found["severity"] = found["check"].map(severities).astype("str").fillna(found["severity"])
    return checked | {"findings": found}
