"""Which records are linked together. Time and memory follow the largest window, not all years."""

import numpy as np
import pandas as pd

from lifetab.arrays import Ints
from lifetab.linkage.ids import plain_ids

# These are our own judgement.
_MARGIN = 45  # days by which two records of one death may straddle New Year
_FEW_RECORDS = 50_000  # years are joined up to this size, so that there is enough to learn from
COLUMNS = ["year", "death_day", "national_id"]


def _spans(years: pd.Series) -> list[list[int]]:
    """A stray year, or a year of a small list, joins the year before it."""
    sizes = years.value_counts().sort_index()
    most = max(1.02 * sizes.max(), _FEW_RECORDS) if len(sizes) else 0
    spans: list[list[int]] = [[]]
    for year in sizes.index:
        if sizes[[*spans[-1], year]].sum() > most:
            spans.append([])
        spans[-1].append(year)
    return spans


def windows_of(lists: pd.DataFrame) -> list[tuple[Ints, np.ndarray]]:
    """The places of each window's records, and which of them are its own.

    Beside the records of its years, a window has those that could be of the same deaths: those
    near in date, those with the same id, and those with no date. The first owns the last sort.
    """
    years, days = lists["year"], lists["death_day"]
    spans = _spans(years)
    if len(spans) == 1:
        return [(np.arange(len(lists)), np.ones(len(lists), bool))]
    ids = plain_ids(lists["national_id"]).factorize()[0]
    windows: list[tuple[Ints, np.ndarray]] = []
    for span in spans:
        own = years.isin(span).to_numpy(bool)
        inside = own | years.isna().to_numpy() | np.isin(ids, ids[own & (ids >= 0)], kind="table")
        if days[own].count():
            # A few dates are in another year than the one that their record counts under.
            first, last = days[own].quantile([0.001, 0.999])
            inside |= days.between(first - _MARGIN, last + _MARGIN).fillna(False).to_numpy(bool)
        if not windows:
            own = own | years.isna().to_numpy()
        windows.append((np.flatnonzero(inside), own[inside]))
    return windows


def linkage_windows(lists: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """`lists` needs only the columns of `COLUMNS`."""
    windows = windows_of(lists)
    members = (
        pd.DataFrame({"window": number, "place": places, "is_own": is_own})
        for number, (places, is_own) in enumerate(windows)
    )
    return {"windows": pd.DataFrame({"window": range(len(windows))}), "members": pd.concat(members)}
