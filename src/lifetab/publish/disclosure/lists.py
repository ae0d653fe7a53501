"""What may be published of the death lists.

The estimates, their errors and the lists' sizes together determine every overlap. So where one
overlap is small, only what is named here is published. A row or a column that is added to the
capture stage is withheld until it is named.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from lifetab.capture.strata import DIMENSIONS, OTHERS
from lifetab.lifetable.intervals import z_score
from lifetab.population.stand_ins import is_small
from lifetab.publish.disclosure.cells import Withholding
from lifetab.settings.model import Settings

_EVERYONE = "all"
# The columns that say what a row is about. All others are blank, unless they are rounded below.
_LABELS = ("stratum", "method", "model", "status", "chosen", "advised", "number", "list")
# A total has two significant digits, and its last is worth at least this many thresholds.
_THRESHOLDS_IN_A_STEP = 10
_SHARE_DECIMALS = 2


class PublicLists(NamedTuple):
    overlaps: pd.DataFrame
    estimates: pd.DataFrame
    lists: pd.DataFrame
    is_limited: bool  # Only the rounded total of everyone is left.
    has_limits: bool  # The interval of that total may be shown.
    limited_strata: list[str]  # the dimensions, such as `sex`, whose strata are rounded


def all_overlaps(histories: pd.DataFrame) -> pd.DataFrame:
    used = histories[histories["used"]]
    return used.groupby("history", as_index=False)["count"].sum().round().astype({"count": "int64"})


def dimensions_of(rows: pd.DataFrame) -> pd.Series:
    """Such as `sex`, of the stratum `sex=male`."""
    return rows["stratum"].str.split("=").str[0]


def _only_labels(rows: pd.DataFrame) -> pd.DataFrame:
    """With every other column blank. A yes or no cannot be, and is false."""
    blank = {}
    for name in rows.columns.difference(_LABELS):
        kind = rows[name].dtype.kind
        dtype = "Int64" if kind in "iu" else rows[name].dtype
        blank[name] = False if kind == "b" else pd.Series(None, index=rows.index, dtype=dtype)
    return rows.assign(**blank)


def _steps(totals: pd.Series, threshold: int) -> pd.Series:
    second_digit = 10 ** (np.floor(np.log10(totals.clip(lower=1))) - 1)
    return second_digit.clip(lower=_THRESHOLDS_IN_A_STEP * threshold)


def _is_sure(estimates: pd.DataFrame, people: pd.Series, settings: Settings) -> pd.Series:
    """Whether each interval leaves `people` as sure as a count of twice the threshold would be.

    If not, a small overlap may be what sets that figure and its limits, which would tell its size.
    """
    most = z_score(settings.level) / np.sqrt(2 * settings.publish.withhold_below)
    return estimates["upper"] - estimates["total"] < most * people


def _limited_estimates(
    rows: pd.DataFrame, seen: pd.Series, lists: int, settings: Settings
) -> pd.DataFrame:
    """A sure total, rounded; and its limits, rounded outwards, if the people missed are sure."""
    total = rows["total"]
    missed = total - rows["stratum"].map(seen).astype(float)
    steps = _steps(total, settings.publish.withhold_below)
    # The overlap of two lists is their total times the completeness of each, so these go.
    has_limits = _is_sure(rows, missed, settings) & (lists > 2)
    return _only_labels(rows).assign(
        total=((total / steps).round().clip(lower=1) * steps).where(
            _is_sure(rows, total, settings)
        ),
        lower=(np.floor(rows["lower"] / steps) * steps).where(has_limits),
        upper=(np.ceil(rows["upper"] / steps) * steps).where(has_limits),
    )


def _limited_lists(rows: pd.DataFrame, estimates: pd.DataFrame) -> pd.DataFrame:
    """`estimates` are the limited ones. A list's completeness goes with its stratum's limits."""
    shown = estimates.groupby("stratum")[["total", "upper"]].first()
    has_limits = rows["stratum"].map(shown["upper"]).notna()
    return _only_labels(rows).assign(
        total=rows["stratum"].map(shown["total"]).astype(float),
        completeness=rows["completeness"].round(_SHARE_DECIMALS).where(has_limits),
    )


def _strata_of(values: pd.Series, dimension: str, strata: pd.Series) -> pd.Series:
    """The stratum of each value. Those that are unknown are the whole less the strata."""
    named = f"{dimension}=" + values.astype("str")
    return named.where(named.isin(strata), OTHERS).mask(values.isna(), "unknown")


def _gives_away_deaths(dimension: str, strata: pd.Series, held: Withholding | None) -> bool:
    """The register's size in a stratum is a total of deaths.csv, if the deaths come from it."""
    if held is None or held.settings.completeness.register_ is None:
        return False
    cells = held.cells[held.cells["withheld"]]
    if dimension == _EVERYONE:
        return not held.may_be_added_up(cells)
    if dimension == "age":
        parts = np.searchsorted(held.settings.capture.age_bands, cells["age"], side="right")
    else:
        parts = _strata_of(cells[dimension], dimension, strata)
    return not all(held.may_be_added_up(part) for _, part in cells.groupby(parts))


def _unsafe_dimensions(
    histories: pd.DataFrame, strata: pd.Series, threshold: int, held: Withholding | None
) -> Iterator[str]:
    """One stratum is the whole less the others, so those of a dimension stand or fall together."""
    used = histories[histories["used"]]
    for dimension in DIMENSIONS:
        if not strata.str.startswith(f"{dimension}=").any():
            continue
        parts = _strata_of(used[dimension], dimension, strata)
        overlaps = used.groupby([parts, "history"])["count"].sum()
        overlaps = overlaps.drop("unknown", errors="ignore")
        if is_small(overlaps, threshold).any() or _gives_away_deaths(dimension, strata, held):
            yield dimension


def public_lists(
    tables: Mapping[str, pd.DataFrame], settings: Settings, held: Withholding | None
) -> PublicLists:
    """The capture tables. `held` is what is withheld of the deaths, if the run has any."""
    threshold = settings.publish.withhold_below
    histories = tables["capture/histories"]
    overlaps = all_overlaps(histories)
    estimates = tables["capture/estimates"].reset_index(drop=True)
    lists = tables["capture/lists"].reset_index(drop=True)
    strata = estimates["stratum"]
    is_limited = bool(is_small(overlaps["count"], threshold).any())
    is_limited |= _gives_away_deaths(_EVERYONE, strata, held)
    if is_limited:
        overlaps, unsafe = overlaps.iloc[:0], [_EVERYONE]
        estimates = estimates[estimates["chosen"] & (strata == _EVERYONE)]
        lists = lists[lists["stratum"].isin(estimates["stratum"])]
    else:
        unsafe = list(_unsafe_dimensions(histories, strata, threshold, held))
    if not unsafe:
        return PublicLists(overlaps, estimates, lists, False, True, [])

    seen = lists.groupby("stratum")["seen"].first()
    in_part = dimensions_of(estimates).isin(unsafe)
    limited = _limited_estimates(
        estimates[in_part], seen, len(histories["history"].iloc[0]), settings
    )
    on_lists = lists[dimensions_of(lists).isin(unsafe)]
    limited_lists = _limited_lists(on_lists, limited)
    return PublicLists(
        overlaps,
        pd.concat([estimates[~in_part], limited]).sort_index(),
        pd.concat([lists.drop(on_lists.index), limited_lists]).sort_index(),
        is_limited,
        has_limits=not is_limited or bool(limited["upper"].notna().any()),
        limited_strata=[] if is_limited else unsafe,
    )


def public_completeness(estimates: pd.DataFrame, shown: PublicLists) -> pd.DataFrame:
    """The register's completeness by the lists, with no more digits than the lists' own tables."""
    if estimates.empty or not (shown.is_limited or shown.limited_strata):
        return estimates
    is_from_lists = estimates["method"] == "capture_recapture"
    columns = {}
    for name in ("completeness", "lower", "upper"):
        coarse = estimates[name].round(_SHARE_DECIMALS)
        if name != "completeness" and not shown.has_limits:
            coarse = np.nan
        columns[name] = estimates[name].mask(is_from_lists, coarse)
    return estimates.assign(**columns)
