"""The share of deaths that is registered, as the user knows it."""

import pandas as pd

from lifetab.intake.checks.values import report_rows
from lifetab.intake.columns import Columns
from lifetab.intake.declaration import AT_MOST_ONE, Checking, InputKind
from lifetab.keys import YEARLY


def _check(table: pd.DataFrame, checking: Checking) -> pd.DataFrame:
    shares = table[["lower", "completeness", "upper"]]
    impossible = ((shares > 1) | (shares == 0)).any(axis=1)
    outside = (table["lower"] > table["completeness"]) | (table["completeness"] > table["upper"])
    problems = {
        "a completeness is a share above 0 and at most 1, such as 0.84": impossible,
        "the completeness must lie between lower and upper": outside,
        "sex must be female, male or both": table["sex"] == "unknown",
    }
    report_rows(table, problems, "completeness", checking.findings)
    return table


KIND = InputKind(
    description="Given completeness. A null key stands for all.",
    columns=Columns(
        keys=(*YEARLY, "age"),
        values=("completeness", "lower", "upper"),
        optional=(*YEARLY, "age", "lower", "upper"),
    ),
    check=_check,
    absent={"region": None, "year": None, "age": None},
    ages_may_overlap=True,
    guarantees={
        "completeness": {"greater_than": 0, **AT_MOST_ONE},
        "lower": AT_MOST_ONE,
        "upper": AT_MOST_ONE,
    },
)
