"""The validate stage: every problem in the inputs at once, with file and row."""

from collections.abc import Mapping

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.findings import Finding, Findings
from lifetab.intake.checks import alignment, structure, values
from lifetab.intake.checks.quality import check_quality
from lifetab.intake.checks.totals import drop_sums
from lifetab.intake.layout import LAYOUTS
from lifetab.intake.meanings.vocabulary import key


def _check_input(
    kind: str, table: pd.DataFrame, total: str | None, findings: Findings
) -> pd.DataFrame:
    layout = LAYOUTS[kind]
    if table.empty:
        return table
    values.check_ranges(
        table, () if kind in ("migration", "model_coefficients") else layout.values, findings
    )
    unreadable = table[~table["readable"]]
    keys = ("table", *layout.keys) if "table" in table else layout.keys
    table = structure.drop_duplicates(table[table["readable"]], keys, findings)
    if kind == "comparison_tables":
        structure.check_ages(table, unreadable, keys[:-1], findings, from_birth=False)
        values.check_life_table(table, findings)
        return table
    if kind in ("indices", "model_coefficients"):
        return table  # checked when they are matched, by the system's own limits
    if kind == "completeness":
        values.check_completeness(table, findings)
        return table
    if kind == "child_mortality":
        values.check_child_mortality(table, findings)
        return table
    table = structure.drop_both_sexes(table, layout.keys[1], layout.values[0], findings)
    if total and (whole := table["region"].map(key) == key(total)).any() and not whole.all():
        table = drop_sums(table, whole, layout.keys[1:3], layout.values[0], total, findings)
    if "age" in layout.keys:
        structure.check_ages(table, unreadable, layout.keys[:-1], findings)
    if kind == "migration":
        values.check_migration(table, findings)
    elif "age" in layout.keys:
        structure.check_ends(table, unreadable, list(layout.keys[:-1]), findings)
    if unreadable.empty:
        alignment.check_sexes(table, layout.keys[1], findings)
    return table


def validate_stage(
    inputs: Mapping[str, pd.DataFrame],
    calendar: Calendar,
    total: str | None,
    severities: Mapping[str, str],
) -> dict[str, pd.DataFrame]:
    ingested = {kind: inputs[f"ingest/{kind}"] for kind in LAYOUTS}
    at_risk = len(ingested["population"]) + len(ingested["census"])
    from_register = bool(at_risk) and ingested["deaths"].empty
    earlier = [inputs["ingest/findings"]]
    if (listed := inputs.get("lists/findings")) is not None:
        # How the register was tabulated matters only where it stands in for the deaths.
        earlier.append(listed[from_register | (listed["check"] != "deaths_unplaced")])
    findings = Findings([Finding(*row) for row in pd.concat(earlier).itertuples(index=False)])
    if from_register and not findings.has("unreadable_file"):
        ingested["deaths"] = inputs["lists/deaths"]
        if ingested["deaths"].empty:
            findings.add(
                "error",
                "no_deaths",
                "completeness.register has no dates of death to tabulate. Give inputs.deaths.",
            )
    tables = {kind: _check_input(kind, ingested[kind], total, findings) for kind in LAYOUTS}
    # A file that was not read would make every other seem to lack something.
    if (
        at_risk
        and not findings.has("unreadable_file", "no_deaths")
        and all(len(tables[kind]) or ingested[kind].empty for kind in LAYOUTS)
    ):
        alignment.check_people_at_risk(tables, calendar, findings)
        alignment.check_indices(tables["indices"], tables["deaths"], total, findings)
        alignment.check_total(tables["deaths"], total, findings)
        if not findings.has("age_gap", "age_overlap", "ages_stop_early", "no_population") and all(
            ingested[kind]["readable"].all() for kind in LAYOUTS
        ):
            alignment.check_rates(tables, findings)
            check_quality(tables, findings)
    clean = {
        kind: table.sort_values(list(LAYOUTS[kind].keys)).drop(
            columns=["readable"] if kind == "indices" else ["file", "row", "readable"]
        )
        for kind, table in tables.items()
    }
    found = findings.frame()
    return clean | {
        "findings": found.assign(
            severity=found["check"].map(severities).astype("str").fillna(found["severity"])
        )
    }
