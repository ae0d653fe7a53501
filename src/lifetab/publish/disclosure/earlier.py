"""What `publish.protection: earlier` publishes, so that releases made with it can be rebuilt."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from lifetab.keys import YEARLY
from lifetab.population.registered import in_published_groups
from lifetab.population.stand_ins import is_small
from lifetab.publish.disclosure.lists import PublicLists, all_overlaps, dimensions_of


def registered_as_earlier(counts: pd.DataFrame) -> pd.DataFrame:
    """From `completeness/counts`, and so after any smoothing."""
    rows = counts.sort_values([*YEARLY, "age"]).assign(deaths=counts["registered"])
    return in_published_groups(rows).assign(stand_in=False)


def _without_small_strata(lists: pd.DataFrame, threshold: int) -> pd.DataFrame:
    """One small stratum is the whole less the other strata, so its whole dimension goes."""
    if lists.empty:
        return lists
    dimension = dimensions_of(lists)
    few_on_the_list = is_small(lists["size"], threshold)
    few_off_the_list = is_small(lists["seen"] - lists["size"], threshold)
    small_dimensions = dimension[few_on_the_list | few_off_the_list]
    return lists[~dimension.isin(small_dimensions)]


def lists_as_earlier(tables: Mapping[str, pd.DataFrame], threshold: int) -> PublicLists:
    """If one overlap is small, all go, and only the chosen estimate stays."""
    overlaps = all_overlaps(tables["capture/histories"])
    estimates, lists = tables["capture/estimates"], tables["capture/lists"]
    has_small_overlap = bool(is_small(overlaps["count"], threshold).any())
    if has_small_overlap:
        overlaps = overlaps.iloc[:0]
        estimates = estimates[estimates["chosen"]].assign(g2=np.nan, aic=np.nan, bic=np.nan)
        lists = lists[lists["stratum"] == "all"]
    lists = _without_small_strata(lists, threshold)
    return PublicLists(overlaps, estimates, lists, has_small_overlap, True, [])
