"""Outside estimates of child mortality, which replace the registered ones."""

import pandas as pd

from lifetab.intake.checks.values import report_rows
from lifetab.intake.columns import Columns
from lifetab.intake.declaration import AT_MOST_ONE, KNOWN_SEX, Checking, InputKind
from lifetab.intake.estimates.arranging import arrange_estimates
from lifetab.intake.estimates.reading import WORKING_COLUMNS, read_estimates
from lifetab.keys import YEARLY
from lifetab.phrases import say

_FIGURES = ("1q0", "5q0", "5q0_lower", "5q0_upper")
# Our own judgement: a higher risk is far likelier to be a mistake of units than a famine.
_HIGHEST_RISK = 0.7


def _usable(table: pd.DataFrame, checking: Checking) -> pd.DataFrame:
    """A country's file has all years and sexes, and the user should not have to prune it."""
    deaths = checking.ingested["deaths"]
    if deaths["year"].isna().all():
        return table
    other_year = ~table["year"].between(deaths["year"].min(), deaths["year"].max())
    catastrophe = (table[["1q0", "5q0"]] > _HIGHEST_RISK).any(axis=1)
    unused = other_year & catastrophe
    if not deaths["sex"].isin(["female", "male"]).any() and (table["sex"] == "both").any():
        unused |= table["sex"].isin(["female", "male"])
    unused &= table["is_country"]
    for file, rows in table[unused].groupby("file"):
        message = say(
            "estimates_left_out",
            "{count:,} estimates, of sexes or years that the deaths lack, are left out.",
            count=len(rows),
        )
        checking.findings.add("note", "estimates_left_out", message, file)
    return table[~unused]


def _check(table: pd.DataFrame, checking: Checking) -> pd.DataFrame:
    table = _usable(table, checking)
    risks = table[["1q0", "5q0"]]
    impossible = ((risks > _HIGHEST_RISK) | (risks == 0)).any(axis=1)
    has_limit = table[["5q0_lower", "5q0_upper"]].notna().any(axis=1)
    inside = table["5q0"].between(table["5q0_lower"], table["5q0_upper"])
    possible_limits = (table["5q0_lower"] > 0) & (table["5q0_upper"] <= 1)
    problems = {
        f"give probabilities above 0 and up to {_HIGHEST_RISK}, such as 0.016": impossible,
        "5q0 must be above 1q0, which it includes": table["5q0"] <= table["1q0"],
        "give both 5q0_lower and 5q0_upper, above 0 and with 5q0 between them": (
            has_limit & ~(inside & possible_limits)
        ),
        "sex must be female, male or both": table["sex"] == "unknown",
    }
    report_rows(table, problems, "child_mortality", checking.findings)
    return table


KIND = InputKind(
    description="Outside estimates of child mortality. The limits of 5q0 are 90% limits.",
    columns=Columns(keys=tuple(YEARLY), values=_FIGURES, optional=("region", *_FIGURES)),
    read=read_estimates,
    arrange=arrange_estimates,
    working_columns=WORKING_COLUMNS,
    check=_check,
    # `lifetab init` names it, and the tables stage warns if its absence matters.
    may_be_unfilled=True,
    guarantees={"sex": KNOWN_SEX, **dict.fromkeys(_FIGURES, AT_MOST_ONE)},
)
