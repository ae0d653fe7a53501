"""Files of coefficients or of many life tables, named on the command line."""

from pathlib import Path

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.errors import InputError
from lifetab.findings import Findings, stop_on_errors
from lifetab.intake.columns import Columns
from lifetab.intake.files import Located
from lifetab.intake.kinds import KINDS
from lifetab.intake.reader import read_table
from lifetab.settings.inputs import Source

_NAMES = ("region", "period", "year", "split", "sex")
_CORPUS = Columns((*_NAMES, "age"), ("mx", "qx", "lx"), (*_NAMES, "mx", "qx", "lx"))


def read_collection(path: Path, kind: str) -> pd.DataFrame:
    """`kind` is a kind of input; anything else means a file of many life tables."""
    findings = Findings()
    if not path.is_file():
        raise InputError(f"{path}: no such file.")
    file = Located(kind, str(path), path, Source(path=str(path)))
    expected = KINDS[kind].columns if kind in KINDS else _CORPUS
    try:
        table = read_table(file, expected, Calendar("any"), findings)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    stop_on_errors(findings)
    table["sex"] = table.get("sex", "both")
    return table.drop(columns=["file", "row", "readable", "whole", "width"])
