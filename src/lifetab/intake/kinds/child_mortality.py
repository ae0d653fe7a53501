"""Outside estimates of child mortality, which replace the registered ones."""

import pandas as pd

from lifetab.intake.checks.values import report_rows
from lifetab.intake.columns import Columns
from lifetab.intake.kinds.declaration import AT_MOST_ONE, KNOWN_SEX, Checking, InputKind
from lifetab.keys import YEARLY


def _check(table: pd.DataFrame, checking: Checking) -> pd.DataFrame:
    values = table[["1q0", "5q0"]]
    problems = {
        "give probabilities between 0 and 0.7, such as 0.016: not per thousand": (
            (values > 0.7) | (values == 0)
        ).any(axis=1),
        "5q0 must be above 1q0, which it includes": table["5q0"] <= table["1q0"],
        "sex must be female, male or both": table["sex"] == "unknown",
    }
    report_rows(table, problems, "child_mortality", checking.findings)
    return table


KIND = InputKind(
    description="Outside estimates of child mortality.",
    columns=Columns(keys=tuple(YEARLY), values=("1q0", "5q0"), optional=("region", "1q0", "5q0")),
    check=_check,
    guarantees={"sex": KNOWN_SEX, "1q0": AT_MOST_ONE, "5q0": AT_MOST_ONE},
)
