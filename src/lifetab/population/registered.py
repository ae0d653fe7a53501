"""The deaths as they were registered, in the groups in which they are published."""

import pandas as pd

from lifetab.ages import YearlyCounts, join_counts
from lifetab.keys import YEARLY, YearKey
from lifetab.population.stand_ins import published_groups


def in_published_groups(rows: pd.DataFrame) -> pd.DataFrame:
    """The `deaths` of rows that are in order of table and age, in abridged groups."""
    cells = rows.assign(age=published_groups(rows))
    cells = cells.groupby([*YEARLY, "age"], as_index=False)["deaths"].sum()
    cells.insert(4, "width", cells.groupby(YEARLY)["age"].shift(-1) - cells["age"])
    return cells


def registered_frame(
    registered: YearlyCounts, used: YearlyCounts, stand_ins: pd.DataFrame
) -> pd.DataFrame:
    """`exposure/registered`. Its open groups are those of `used`, the deaths of the tables.

    `stand_ins` are the rows of the input whose counts were replaced.
    """
    regrouped = {key: registered[key].regroup(counts.edges) for key, counts in used.items()}
    cells = in_published_groups(join_counts(YearKey, deaths=regrouped)).assign(stand_in=False)
    if len(stand_ins):
        replaced = stand_ins[[*YEARLY, "age"]].astype({"age": "int64"}).sort_values("age")
        starts = cells[[*YEARLY, "age"]].reset_index().sort_values("age")
        cells.loc[pd.merge_asof(replaced, starts, on="age", by=YEARLY)["index"], "stand_in"] = True
    return cells
