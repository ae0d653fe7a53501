"""The layouts of WHO and Eurostat, rewritten as ordinary long tables."""

import re
from itertools import zip_longest

import pandas as pd

from lifetab.ages import age_label
from lifetab.errors import InputError
from lifetab.intake.columns import Columns
from lifetab.intake.grids.grid import Grid

_WHO_STARTS = (0, 1, 2, 3, 4, *range(5, 96, 5))
# The code for all causes of death, in each of the lists of causes that WHO has used.
_ALL_CAUSES = ("AAA", "1000", "A000", "B00", "0")


def _with_header(table: pd.DataFrame, row: int) -> pd.DataFrame:
    header = pd.DataFrame([table.columns], index=[row], dtype="str")
    return pd.concat([header, table.astype("str").set_axis(header.columns, axis=1)])


def _who_cells(counts: list[str]) -> list[tuple[str, str]]:
    """Columns 1 to 26, each with its age. A blank group has been merged into the one before it."""
    total, *by_age, unknown = counts
    given = {start: count for start, count in zip(_WHO_STARTS, by_age, strict=True) if count}
    starts = list(given)
    cells = [("total", total)]
    for start, end in zip_longest(starts, starts[1:]):
        width = None if end is None else end - start
        cells.append((age_label(start, width), given[start]))
    cells.append(("unknown", unknown))
    return [(age, count) for age, count in cells if count]


def _who(table: pd.DataFrame, expected: Columns, grid: Grid) -> pd.DataFrame:
    national = (table["Admin1"] == "") & (table["SubDiv"] == "")
    if "Cause" in table:
        national &= table["Cause"].isin(_ALL_CAUSES)
    grid.understood.append(
        f"WHO Mortality Database layout; {(~national).sum():,} rows for parts of countries or"
        " single causes set aside"
    )
    table = table[national]
    prefix = "Deaths" if "Deaths1" in table else "Pop"
    keys = table[["Country", "Year", "Sex"]]
    if expected.count == "births" and "Lb" in table:
        return keys.assign(births=table["Lb"])[table["Lb"] != ""]
    counts = table[[f"{prefix}{number}" for number in range(1, 27)]]
    cells_of_each_row = [_who_cells(row) for row in counts.to_numpy().tolist()]
    cells = pd.Series(cells_of_each_row, table.index, object).explode().dropna()
    return keys.loc[cells.index].assign(age=cells.str[0], **{prefix: cells.str[1]})


def _eurostat_long(table: pd.DataFrame) -> pd.DataFrame:
    """From the TSV, whose first column holds all the codes and whose cells carry flags."""
    codes = table.iloc[:, 0].str.split(",", expand=True)
    names = table.columns[0].split("\\")[0].split(",")
    if codes.shape[1] != len(names):
        raise InputError(
            "the codes in its first column do not match their header. Download it again."
        )
    wide = pd.concat([codes.set_axis(names, axis=1), table.iloc[:, 1:]], axis=1)
    long = wide.melt(names, var_name="TIME_PERIOD", value_name="OBS_VALUE", ignore_index=False)
    return long.assign(
        OBS_VALUE=long["OBS_VALUE"].str.replace(r"\s*[a-z@][a-zA-Z ]*$", "", regex=True)
    )


def _eurostat(table: pd.DataFrame) -> pd.DataFrame:
    """Codes that a country does not use are empty, and Y_OPEN follows its last single age."""
    table = table[~table["OBS_VALUE"].isin(["", ":"])]
    if "age" not in table:
        return table
    codes = table["age"].str.replace(":.*", "", regex=True)
    single = pd.to_numeric(codes.str.extract(r"^Y(\d+)$")[0])
    series = [table[name].to_numpy() for name in ("geo", "sex", "TIME_PERIOD") if name in table]
    last = single.groupby(series).transform("max")
    open_group = (last + 1).astype("Int64").astype("str") + "+"
    return table.assign(age=codes.mask(codes == "Y_OPEN", open_group)).dropna(subset="age")


def rewrite(grid: Grid, expected: Columns) -> str | None:
    """Returns the agency, if the grid was one of theirs."""
    header, row = grid.cells.iloc[0].tolist(), grid.cells.index[0]
    table = grid.cells.iloc[1:].set_axis(header, axis=1)
    has_who_keys = {"Country", "Admin1", "SubDiv", "Year", "Sex", "Frmat"} <= set(header)
    if has_who_keys and ("Pop26" in header or "Deaths26" in header):
        grid.cells = _with_header(_who(table, expected, grid), row)
        return "WHO"
    if re.fullmatch(r"[\w,]+\\(TIME_PERIOD|time)", header[0]):
        table, agency = _eurostat_long(table), "Eurostat"
        grid.understood.append("Eurostat layout")
    elif "TIME_PERIOD" in header and "OBS_VALUE" in header:
        agency = "Eurostat" if "geo" in header else "SDMX"
        grid.understood.append("SDMX-CSV")
    else:
        return None
    grid.cells = _with_header(_eurostat(table), row)
    grid.decimal = "."
    return agency
