"""Checks that each figure of an input is a possible one."""

from collections.abc import Sequence

import pandas as pd
import pandera.pandas as pa

from lifetab.findings import Findings
from lifetab.plumbing.validation import validated

_MOST_ROWS = 1000  # reported for one problem: enough to show its pattern


def check_not_negative(table: pd.DataFrame, values: Sequence[str], findings: Findings) -> None:
    if all(table[name].dtype == float and not (table[name] < 0).any() for name in values):
        return  # pandera is slow, and would find nothing.
    schema = pa.DataFrameSchema(
        {name: pa.Column(float, pa.Check.ge(0), nullable=True) for name in values}
    )
    try:
        validated(schema, table)
    except pa.errors.SchemaErrors as failures:
        cases = failures.failure_cases[["column", "failure_case", "index"]]
        for column, value, index in cases.to_numpy():
            message = f"{column} is {value:g}, but cannot be negative. Correct the number."
            findings.add("error", "negative_count", message, *table.loc[index, ["file", "row"]])


def report_rows(
    table: pd.DataFrame, problems: dict[str, pd.Series], check: str, findings: Findings
) -> None:
    """An error for each wrong row. `problems` has each message, and the rows that it is true of."""
    for message, wrong in problems.items():
        for file, row in table.loc[wrong.fillna(False), ["file", "row"]].to_numpy()[:_MOST_ROWS]:
            findings.add("error", check, f"{message}.", file, row)
