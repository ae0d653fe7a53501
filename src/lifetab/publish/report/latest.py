"""Each region's last life expectancies, and the order in which the regions are offered."""

from typing import get_args

import pandas as pd

from lifetab.choices import Sex
from lifetab.geography import Geography
from lifetab.keys import TABLE
from lifetab.precision import Precisions
from lifetab.publish.catalogue import life_table_precisions
from lifetab.rounding import rounded


def expectancies(life_tables: pd.DataFrame) -> pd.DataFrame:
    """The rows of ages 0 and 65 in each region's observed tables of the shortest span.

    They are rounded, so that a difference is that of the figures as they are printed.
    """
    rows = life_tables[life_tables["age"].isin([0, 65])]
    rows = rows.query("status != 'forecast' and kind == 'complete'")
    rows = rows[rows["span"] == rows.groupby("region")["span"].transform("min")]
    return rounded(rows, life_table_precisions())


def latest_expectancies(rows: pd.DataFrame) -> pd.DataFrame:
    """Those of each region's last period, with the change since the year before."""
    keys = [*TABLE, "age"]
    year_before = rows.assign(year=rows["year"] + 1)[[*keys, "ex"]]
    latest = rows[rows["year"] == rows.groupby("region")["year"].transform("max")]
    latest = latest.merge(year_before, how="left", on=keys, suffixes=("", "_before"))
    latest["ex_change"] = latest["ex"] - latest["ex_before"]
    latest = latest.sort_values("sex", key=lambda sex: sex.map(get_args(Sex).index), kind="stable")
    return latest[[*keys, "span", "status", "ex", "ex_lower", "ex_upper", "ex_change"]]


def latest_precisions() -> Precisions:
    declared = life_table_precisions()
    return {**declared, "ex_change": declared["ex"]}


def regions_in_order(latest: pd.DataFrame, geography: Geography) -> list[str]:
    """Level by level from the total down, with the modelled regions last in theirs."""
    rows = latest.assign(
        level=latest["region"].map(geography.level),
        is_modelled=latest["status"].str.contains("modelled"),
    )
    return rows.sort_values(["level", "is_modelled", "region"])["region"].unique().tolist()
