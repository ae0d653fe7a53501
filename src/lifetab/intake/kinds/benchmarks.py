"""Other people's estimates, to set beside the finished tables. They change no table."""

import pandas as pd

from lifetab.intake.checks.values import report_rows
from lifetab.intake.columns import Columns
from lifetab.intake.declaration import AT_MOST_ONE, KNOWN_SEX, Checking, InputKind
from lifetab.intake.estimates.arranging import arrange_estimates
from lifetab.intake.estimates.reading import WORKING_COLUMNS, read_estimates
from lifetab.keys import YEARLY

_RISKS = ["1q0", "5q0", "45q15"]
_FIGURES = ("e0", "e65", *_RISKS)
# Our own judgement: wide enough for the years of genocide and for projections to 2100, so that
# only a wrong column or unit falls outside.
_YEARS_OF_LIFE = {"e0": (2, 110), "e65": (0.5, 45)}


def _check(table: pd.DataFrame, checking: Checking) -> pd.DataFrame:
    problems = {}
    for name, (least, most) in _YEARS_OF_LIFE.items():
        outside = (table[name] < least) | (table[name] > most)
        problems[f"{name} must be the years still to live, from {least} to {most}"] = outside
    for name in _RISKS:
        outside = (table[name] == 0) | (table[name] > 1)
        problems[f"{name} must be a probability above 0. Leave it empty if it is unknown"] = outside
    problems["5q0 cannot be below 1q0, which it includes"] = table["5q0"] < table["1q0"]
    problems["sex must be female, male or both"] = table["sex"] == "unknown"
    problems["every row needs its source"] = table["source"] == ""
    report_rows(table, problems, "benchmarks", checking.findings)
    return table


KIND = InputKind(
    description="Other people's estimates, to compare the tables with.",
    columns=Columns(
        keys=("source", *YEARLY),
        values=_FIGURES,
        optional=("source", "region", "sex", *_FIGURES),
    ),
    read=read_estimates,
    arrange=arrange_estimates,
    working_columns=WORKING_COLUMNS,
    check=_check,
    guarantees={"sex": KNOWN_SEX, **dict.fromkeys(_RISKS, AT_MOST_ONE)},
)
