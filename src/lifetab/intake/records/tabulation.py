"""From a row for each death to counts."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from lifetab.ages import TOP_AGE, age_label, widths_of
from lifetab.findings import Findings
from lifetab.intake.meanings.text import tidy
from lifetab.keys import YEARLY


def age_bands(ages: pd.Series, starts: Sequence[int]) -> pd.Series:
    names = list(map(age_label, starts, widths_of(np.array(starts))))
    return pd.cut(ages.astype(float), [*starts, np.inf], right=False, labels=names).astype("str")


def tabulated(persons: pd.DataFrame, name: str) -> pd.DataFrame:
    """Deaths by region, year, sex and single age, with zeros where there are none.

    Deaths without a year, or without a region where others have one, are shared out pro rata.
    """
    keys = [*YEARLY, "age"]
    persons = persons[keys].assign(
        region=persons["region"] if persons["region"].notna().any() else tidy(name),
        sex=persons["sex"].fillna("unknown"),
        age=persons["age"].clip(upper=TOP_AGE),
    )
    placed = persons.dropna(subset=["region", "year"])
    counts = placed.groupby(keys, dropna=False).size().reset_index(name="deaths")
    if counts.empty:
        return pd.DataFrame()
    counts["deaths"] *= len(persons) / counts["deaths"].sum()
    sexes = sorted(set(counts["sex"]) - {"unknown"})
    grid = pd.MultiIndex.from_product(
        [counts["region"].unique(), counts["year"].unique(), sexes, range(TOP_AGE + 1)], names=keys
    ).to_frame(index=False)
    table = grid.astype(counts[keys].dtypes).merge(counts, "outer").fillna({"deaths": 0})
    if not sexes:
        table["sex"] = "both"
    is_single_year = (table["age"] < TOP_AGE).fillna(False)
    return table.assign(width=pd.Series(1, table.index, "Int64").where(is_single_year))


def report_unplaced(persons: pd.DataFrame, file: str, findings: Findings) -> None:
    """Tells of the deaths that `tabulated` shares out."""
    unplaced = persons["year"].isna() | (persons["region"].isna() & persons["region"].notna().any())
    if unplaced.any():
        findings.add(
            "warning",
            "deaths_unplaced",
            f"{unplaced.sum():,} deaths have no year or region, and were shared out pro rata.",
            file,
        )
