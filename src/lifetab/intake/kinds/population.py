"""The population by age: on a stated day of each year, or as the person-years lived."""

import numpy as np
import pandas as pd

from lifetab.intake.checks.values import report_rows
from lifetab.intake.columns import Columns
from lifetab.intake.declaration import ADDITION, Checking, InputKind, Reading
from lifetab.intake.files import Located
from lifetab.intake.kinds.counts import add_up, check_by_age, read_by_age
from lifetab.keys import YEARLY

_AS_OF = {"dtype": "str", "isin": ["year_start", "mid_year", "year_end"]}
_CELL = [*YEARLY, "age", "width"]


def _read(file: Located, columns: Columns, reading: Reading) -> pd.DataFrame:
    table = read_by_age(file, columns, reading)
    if file.source.as_of:
        table["as_of"] = file.source.as_of
    return table


def _with_earlier_territory(table: pd.DataFrame, checking: Checking) -> pd.DataFrame:
    """Where the borders changed, the count within the old ones becomes `population_before`."""
    is_before = table["territory"] == "before"
    if not is_before.any():
        return table.assign(population_before=np.nan)
    has_after = (~is_before).groupby([table[name] for name in YEARLY]).transform("any")
    before, kept = table[is_before & has_after], table[~(is_before & has_after)]
    paired = before.merge(kept[_CELL].drop_duplicates(), how="left", indicator=True)
    problem = "the counts before and after the change of territory must have the same age groups"
    unpaired = (paired["_merge"] == "left_only") | paired.duplicated(_CELL)
    report_rows(paired, {f"{problem}, each once": unpaired}, "territory", checking.findings)
    counts = kept[_CELL].merge(before.drop_duplicates(_CELL), on=_CELL, how="left")["population"]
    return kept.assign(population_before=counts.to_numpy())


def _with_one_count_a_year(table: pd.DataFrame) -> pd.DataFrame:
    """Where a year has a count at each of its ends, the second is the next year's first."""
    if not (table["as_of"] == "year_end").any():
        return table
    series = [table[name] for name in YEARLY]
    has_start = (table["as_of"] == "year_start").groupby(series).transform("any")
    moves = has_start & (table["as_of"] == "year_end")
    if not moves.any():
        return table
    # The region's other counts at a year's end move too, to make room.
    moves = moves.groupby(table["region"]).transform("any") & (table["as_of"] == "year_end")
    return table.assign(year=table["year"] + moves, as_of=table["as_of"].mask(moves, "year_start"))


def _arrange(table: pd.DataFrame, checking: Checking) -> pd.DataFrame:
    if table["addition"].notna().any():
        problem = "a population with a change of territory cannot be used with `adds`"
        report_rows(
            table, {problem: table["territory"] == "before"}, "territory", checking.findings
        )
    table = add_up(_with_one_count_a_year(table), checking)
    return _with_earlier_territory(table, checking)


KIND = InputKind(
    description=(
        "The population as stated. Age is null if unknown; width is null for the open group. A null"
        " as_of is mid-year. population_before is the count before a change of territory."
    ),
    columns=Columns(keys=(*YEARLY, "age"), values=("population",)),
    read=_read,
    arrange=_arrange,
    check=check_by_age,
    remarks={
        "as_of": _AS_OF,
        "territory": {"dtype": "str", "isin": ["before", "after"]},
        **ADDITION,
    },
    checked_remarks={
        "as_of": _AS_OF,
        "population_before": {"dtype": "float64", "greater_than_or_equal_to": 0},
    },
)
