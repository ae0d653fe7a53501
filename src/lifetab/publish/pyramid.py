"""The population by age and sex, as shares that give away no withheld count of deaths."""

from collections.abc import Mapping

import pandas as pd

from lifetab.geography import Geography
from lifetab.keys import TABLE
from lifetab.rounding import Precision

_WIDTH = 5
_OPEN_AGE = 85
PYRAMID_PRECISIONS = {"percent": Precision(1)}
_LAST_DIGIT = 0.001  # of a percentage with one decimal, as a share of the population


def with_wholes(rows: pd.DataFrame, geography: Geography) -> pd.DataFrame:
    """Each row once under its own region, and once under every sum that the region is in."""
    pairs = [
        (region, within)
        for region in rows["region"].unique()
        for within in (region, *geography.wholes_of(region))
    ]
    sums = pd.DataFrame(pairs, columns=["region", "within"])
    return rows.merge(sums).drop(columns="region").rename(columns={"within": "region"})


def _people_in_cells(single_ages: pd.DataFrame, deaths: pd.DataFrame) -> pd.DataFrame:
    """Person-years in the age groups of deaths.csv, cut where the pyramid's groups are."""
    cells = deaths[[*TABLE, "age", "withheld"]].assign(cell=deaths["age"])
    # The single ages have the sums of regions and of sexes too, and the deaths have not.
    rows = single_ages[[*TABLE, "age", "exposure"]].merge(deaths[TABLE].drop_duplicates())
    rows = rows.merge(cells, how="left")
    rows = rows.sort_values([*TABLE, "age"])
    # Every table starts at age 0, so nothing is carried over from the one before it.
    rows[["cell", "withheld"]] = rows[["cell", "withheld"]].ffill()
    rows["age"] = (rows["age"] // _WIDTH * _WIDTH).clip(upper=_OPEN_AGE)
    people = rows.groupby([*TABLE, "age", "cell", "withheld"], as_index=False)["exposure"].sum()
    return people.astype({"withheld": bool})


def public_pyramids(
    single_ages: pd.DataFrame, public: Mapping[str, pd.DataFrame], geography: Geography
) -> pd.DataFrame:
    """Region, sex, year, age, width and percent, in each region's last year.

    A rate times a population is a count of deaths. So a group is blank if the people behind a
    withheld count are enough to show in its last digit. The percentages are of the groups that
    are not blank, so that a blank one is not 100 less the others.
    """
    last_years = public["indicators"].groupby("region", as_index=False)["year"].max()
    recent = single_ages[single_ages["year"].isin(last_years["year"])]
    cells = with_wholes(_people_in_cells(recent, public["deaths"]), geography).merge(last_years)
    everyone = cells.groupby("region")["exposure"].transform("sum")
    cells["revealing"] = cells["withheld"] & (cells["exposure"] > _LAST_DIGIT * everyone)
    groups = cells.groupby([*TABLE, "age"], as_index=False).agg(
        people=("exposure", "sum"), revealing=("revealing", "any")
    )
    shown = groups["people"].mask(groups["revealing"])
    width = pd.Series(_WIDTH, groups.index, "Int64").mask(groups["age"] == _OPEN_AGE)
    percent = 100 * shown / shown.groupby(groups["region"]).transform("sum")
    return groups[[*TABLE, "age"]].assign(width=width, percent=percent)
