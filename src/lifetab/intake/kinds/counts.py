"""The reading and the checks that the inputs of counts share. It is no input itself."""

import pandas as pd

from lifetab.intake.additions import check_not_twice, with_additions
from lifetab.intake.checks import alignment, structure
from lifetab.intake.checks.open_group import reopened
from lifetab.intake.columns import Columns
from lifetab.intake.declaration import Checking, Reading, read_plainly
from lifetab.intake.files import Located
from lifetab.intake.meanings.vocabulary import key
from lifetab.intake.regions.parents import without_parents
from lifetab.intake.sums.totals import drop_sums
from lifetab.phrases import say


def _time(columns: Columns) -> str:
    return "date" if "date" in columns.keys else "year"


def _series(columns: Columns) -> list[str]:
    return ["region", _time(columns), "sex"]


def read_by_age(file: Located, columns: Columns, reading: Reading) -> pd.DataFrame:
    """Counts of everyone, whose last age group may be open without saying so."""
    table = read_plainly(file, columns, reading)
    if file.source.adds:
        return table  # it may list only some ages, so its last need not be the oldest
    series = [name for name in (*_series(columns), "territory") if name in table]
    return reopened(table, series, _time(columns), columns.values[0], reading.findings)


def without_totals(table: pd.DataFrame, checking: Checking) -> pd.DataFrame:
    """Rows for both sexes or a sum of regions, beside their parts, are checked and set aside."""
    time, count = _time(checking.columns), checking.columns.values[0]
    table = structure.drop_both_sexes(table, time, count, checking.findings)
    table = without_parents(table, count, checking.geography, checking.findings)
    if not checking.total:
        return table
    is_total = table["region"].isin(
        [name for name in table["region"].unique() if key(name) == key(checking.total)]
    )
    if is_total.all() or not is_total.any():
        return table
    return drop_sums(table, is_total, [time, "sex"], count, checking.total, checking.findings)


def add_up(table: pd.DataFrame, checking: Checking) -> pd.DataFrame:
    """The files that add are joined to the others, once each has been rid of its own totals."""
    if "addition" not in table or table["addition"].isna().all():
        return table
    keys, count = list(checking.columns.keys), checking.columns.values[0]
    check_not_twice(table, keys, count, checking.findings)

    def details(rows: pd.DataFrame) -> pd.DataFrame:
        if rows.empty:
            return rows
        return without_totals(structure.drop_duplicates(rows, keys, checking.findings), checking)

    base = details(table[table["addition"].isna()])
    files = [details(rows) for _, rows in table.groupby("addition")]
    for rows in files:
        if base["region"].nunique() > 1 and set(rows["region"]) == {checking.total}:
            message = say(
                "nothing_to_add_to.no_region",
                "it names no region to add its counts to. Give it a column or a `region`.",
            )
            checking.findings.add("error", "nothing_to_add_to", message, rows["file"].iloc[0])
    return with_additions(base, files, keys, count, checking.findings)


def _placed(table: pd.DataFrame, checking: Checking) -> pd.DataFrame:
    return table[~table["region"].isin(checking.unknown_regions)]


def check_ages(table: pd.DataFrame, checking: Checking) -> None:
    structure.check_ages(
        _placed(table, checking), checking.unreadable, _series(checking.columns), checking.findings
    )


def check_sexes(table: pd.DataFrame, checking: Checking) -> None:
    # A sex that seems to be missing may be among the rows that could not be read.
    if checking.unreadable.empty:
        alignment.check_sexes(_placed(table, checking), _time(checking.columns), checking.findings)


def check_by_age(table: pd.DataFrame, checking: Checking) -> pd.DataFrame:
    """Counts that must cover everyone, of every age and sex, exactly once."""
    table = without_totals(table, checking)
    check_ages(table, checking)
    structure.check_ends(
        _placed(table, checking), checking.unreadable, _series(checking.columns), checking.findings
    )
    check_sexes(table, checking)
    return table
