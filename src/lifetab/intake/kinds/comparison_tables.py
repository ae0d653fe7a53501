"""Other people's life tables, to set beside the forecast."""

import pandas as pd

from lifetab.intake.checks import structure
from lifetab.intake.checks.values import report_rows
from lifetab.intake.columns import Columns
from lifetab.intake.declaration import AT_MOST_ONE, KNOWN_AGE, Checking, InputKind

_FUNCTIONS = ["qx", "lx", "mx"]
_SERIES = ["table", "sex"]
# Our own judgement: a higher rate under age 90 means that the column is per thousand.
_HIGHEST_RATE = 1.5


def _check(table: pd.DataFrame, checking: Checking) -> pd.DataFrame:
    structure.check_ages(table, checking.unreadable, _SERIES, checking.findings, from_birth=False)
    rows = table.sort_values("age")
    series = rows.groupby(_SERIES)
    given = series[_FUNCTIONS].transform("count")
    has_a_full_column = given.eq(series["row"].transform("size"), axis=0).any(axis=1)
    in_a_hole = (rows[_FUNCTIONS].isna() & (given > 0)).any(axis=1)
    too_high = (rows["mx"] > _HIGHEST_RATE) & (rows["age"] < 90)
    problems = {
        "qx is above 1. Give probabilities, not per thousand": rows["qx"] > 1,
        "mx is too high. Give deaths per person-year": too_high,
        "lx is higher than at the age before. Correct it": series["lx"].diff() > 0,
        "every row needs its age": rows["age"].isna(),
        "a value is missing. Fill one of qx, lx and mx in every row": (
            in_a_hole & ~has_a_full_column
        ),
    }
    report_rows(rows, problems, "life_table", checking.findings)
    return table


KIND = InputKind(
    description="Other life tables. One for both sexes also serves for each.",
    columns=Columns(keys=("sex", "age"), values=tuple(_FUNCTIONS), optional=("sex", *_FUNCTIONS)),
    check=_check,
    labelled=True,
    guarantees={"age": KNOWN_AGE, "qx": AT_MOST_ONE},
)
