"""The reading and the checks that the inputs of counts share. It is no input itself."""

import pandas as pd

from lifetab.intake.checks import alignment, structure
from lifetab.intake.checks.open_group import reopened
from lifetab.intake.checks.totals import drop_sums
from lifetab.intake.columns import Columns
from lifetab.intake.declaration import Checking, Reading, read_plainly
from lifetab.intake.files import Located
from lifetab.intake.meanings.vocabulary import key


def _time(columns: Columns) -> str:
    return "date" if "date" in columns.keys else "year"


def _series(columns: Columns) -> list[str]:
    return ["region", _time(columns), "sex"]


def read_by_age(file: Located, columns: Columns, reading: Reading) -> pd.DataFrame:
    """Counts of everyone, whose last age group may be open without saying so."""
    table = read_plainly(file, columns, reading)
    series = [name for name in _series(columns) if name in table]
    return reopened(table, series, _time(columns), columns.values[0], reading.findings)


def without_totals(table: pd.DataFrame, checking: Checking) -> pd.DataFrame:
    """Rows for both sexes or the whole country, beside their parts, are checked and set aside."""
    time, count = _time(checking.columns), checking.columns.values[0]
    table = structure.drop_both_sexes(table, time, count, checking.findings)
    if not checking.total:
        return table
    is_total = table["region"].map(key) == key(checking.total)
    if is_total.all() or not is_total.any():
        return table
    return drop_sums(table, is_total, [time, "sex"], count, checking.total, checking.findings)


def check_ages(table: pd.DataFrame, checking: Checking) -> None:
    structure.check_ages(table, checking.unreadable, _series(checking.columns), checking.findings)


def check_sexes(table: pd.DataFrame, checking: Checking) -> None:
    # A sex that seems to be missing may be among the rows that could not be read.
    if checking.unreadable.empty:
        alignment.check_sexes(table, _time(checking.columns), checking.findings)


def check_by_age(table: pd.DataFrame, checking: Checking) -> pd.DataFrame:
    """Counts that must cover everyone, of every age and sex, exactly once."""
    table = without_totals(table, checking)
    check_ages(table, checking)
    structure.check_ends(table, checking.unreadable, _series(checking.columns), checking.findings)
    check_sexes(table, checking)
    return table
