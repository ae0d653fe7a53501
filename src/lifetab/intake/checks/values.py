"""Checks that each figure of an input is a possible one."""

from collections.abc import Sequence

import pandas as pd
import pandera.pandas as pa

from lifetab.findings import Findings
from lifetab.plumbing.validation import validated

_MOST_ROWS = 1000  # reported for one problem


def check_ranges(table: pd.DataFrame, values: Sequence[str], findings: Findings) -> None:
    schema = pa.DataFrameSchema(
        {name: pa.Column(float, pa.Check.ge(0), nullable=True) for name in values}
    )
    try:
        validated(schema, table)
    except pa.errors.SchemaErrors as failures:
        for column, value, index in failures.failure_cases[
            ["column", "failure_case", "index"]
        ].to_numpy():
            message = f"{column} is {value:g}, but cannot be negative. Correct the number."
            findings.add("error", "negative_count", message, *table.loc[index, ["file", "row"]])


def check_child_mortality(table: pd.DataFrame, findings: Findings) -> None:
    values = table[["1q0", "5q0"]]
    problems = {
        "give probabilities between 0 and 0.7, such as 0.016: not per thousand": (
            (values > 0.7) | (values == 0)
        ).any(axis=1),
        "5q0 must be above 1q0, which it includes": table["5q0"] <= table["1q0"],
        "sex must be female, male or both": table["sex"] == "unknown",
    }
    report_rows(table, problems, "child_mortality", findings)


def check_life_table(table: pd.DataFrame, findings: Findings) -> None:
    table = table.sort_values("age")
    series = table.groupby(["table", "sex"])
    whole = (
        table[["qx", "lx", "mx"]]
        .notna()
        .groupby([table["table"], table["sex"]])
        .transform("all")
        .any(axis=1)
    )
    problems = {
        "qx is above 1. Give probabilities, not per thousand": table["qx"] > 1,
        "mx is too high. Give deaths per person-year": (table["mx"] > 1.5) & (table["age"] < 90),
        "lx is higher than at the age before. Correct it": series["lx"].diff() > 0,
        "every row needs its age": table["age"].isna(),
        "a value is missing. Fill one of qx, lx and mx in every row": ~whole
        & (
            table[["qx", "lx", "mx"]].isna() & (series[["qx", "lx", "mx"]].transform("count") > 0)
        ).any(axis=1),
    }
    report_rows(table, problems, "life_table", findings)


def check_completeness(table: pd.DataFrame, findings: Findings) -> None:
    shares = table[["lower", "completeness", "upper"]]
    problems = {
        "a completeness is a share above 0 and at most 1, such as 0.84": (
            (shares > 1) | (shares == 0)
        ).any(axis=1),
        "the completeness must lie between lower and upper": (
            shares["lower"] > shares["completeness"]
        )
        | (shares["completeness"] > shares["upper"]),
        "sex must be female, male or both": table["sex"] == "unknown",
    }
    report_rows(table, problems, "completeness", findings)


def check_migration(table: pd.DataFrame, findings: Findings) -> None:
    unknown = table["age"].isna() | (table["sex"] == "unknown")
    report_rows(
        table,
        {"net migrants of unknown age or sex cannot be spread. Assign them": unknown},
        "migration",
        findings,
    )


def report_rows(
    table: pd.DataFrame, problems: dict[str, pd.Series], check: str, findings: Findings
) -> None:
    for message, wrong in problems.items():
        for file, row in table.loc[wrong.fillna(False), ["file", "row"]].to_numpy()[:_MOST_ROWS]:
            findings.add("error", check, f"{message}.", file, row)
