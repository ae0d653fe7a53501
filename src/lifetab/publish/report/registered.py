"""Each year's deaths as registered and as corrected, worked out from the published files alone."""

import pandas as pd

from lifetab.keys import TABLE
from lifetab.publish.catalogue import CSV_TABLES
from lifetab.publish.public import Publication
from lifetab.publish.pyramid import with_wholes
from lifetab.rounding import round_half_up, rounded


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
    sums = with_wholes(sums, publication.settings.regions.geography)
    return sums.groupby(TABLE, as_index=False).sum()
