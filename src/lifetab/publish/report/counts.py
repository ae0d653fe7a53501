"""The data behind the tables: the deaths and the people, from what is published of them alone."""

import pandas as pd

from lifetab.geography import Geography
from lifetab.keys import TABLE
from lifetab.precision import Precision
from lifetab.publish.catalogue import CSV_TABLES
from lifetab.publish.public import Publication
from lifetab.rounding import round_half_up, rounded
from lifetab.settings.model import Settings

_WIDTH = 5
_OPEN_AGE = 100
PYRAMID_PRECISIONS = {"percent": Precision(2)}


def _with_wholes(rows: pd.DataFrame, geography: Geography) -> pd.DataFrame:
    """Each row once under its own region, and once under every sum that the region is in."""
    pairs = [
        (region, within)
        for region in rows["region"].unique()
        for within in (region, *geography.wholes_of(region))
    ]
    sums = pd.DataFrame(pairs, columns=["region", "within"])
    return rows.merge(sums).drop(columns="region").rename(columns={"within": "region"})


def registered_and_corrected(publication: Publication) -> pd.DataFrame:
    """By region, sex and year, with the number of `withheld` counts that the sums leave out.

    The true sums would give those counts away, so they are never used.
    """
    public = publication.tables
    cells = public["deaths"].assign(withheld=public["deaths"]["deaths"].isna())
    sums = cells.groupby(TABLE, as_index=False).agg(
        registered=("deaths", "sum"), withheld=("withheld", "sum")
    )
    shares = rounded(public["completeness_by_year"], CSV_TABLES["completeness_by_year"].precisions)
    sums = sums.merge(shares[[*TABLE, "completeness"]])
    # A completeness of 0 means that no death was registered, and then there is none to divide.
    corrected = (sums["registered"].astype(float) / sums.pop("completeness")).fillna(0)
    sums["corrected"] = round_half_up(corrected.to_numpy(), 0).astype("int64")
    sums = _with_wholes(sums, publication.settings.regions.geography)
    return sums.groupby(TABLE, as_index=False).sum()


def largest_withheld(settings: Settings) -> int | None:
    """The most that a blank in deaths.csv can hide, or None if it can hide any number.

    `standard` also withholds the larger counts from which a small one could be solved.
    """
    if settings.publish.protection == "standard":
        return None
    return settings.publish.withhold_below - 1


def pyramids(exposure: pd.DataFrame) -> pd.DataFrame:
    """Region, sex, year, age, width and percent, in each region's last year.

    A group is blank if any of its person-years are withheld. The percentages are of the other
    groups, so that a blank one is not 100 less the rest.
    """
    rows = exposure[exposure["year"] == exposure.groupby("region")["year"].transform("max")]
    is_by_sex = rows["sex"] != "both"
    rows = rows[is_by_sex | ~is_by_sex.groupby(rows["region"]).transform("any")]
    rows = rows.assign(age=(rows["age"] // _WIDTH * _WIDTH).clip(upper=_OPEN_AGE))
    groups = rows.groupby([*TABLE, "age"], as_index=False)["exposure"].sum(skipna=False)
    people = groups.pop("exposure")
    return groups.assign(
        width=pd.Series(_WIDTH, groups.index, "Int64").mask(groups["age"] == _OPEN_AGE),
        percent=100 * people / people.groupby(groups["region"]).transform("sum"),
    )
