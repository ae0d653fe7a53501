"""Totals that include people of unknown age or sex, who have no row of their own.

A mistake in one figure looks much the same, so it takes a shortfall in many places to show this.
"""

from collections.abc import Sequence

import pandas as pd

from lifetab.intake.account import Account
from lifetab.intake.meanings.labels import TOTAL
from lifetab.intake.sums.holes import NO_END, series_numbers
from lifetab.intake.sums.totals import age_totals
from lifetab.phrases import say, tally

# These limits are our own judgement of how common, and how small, such a shortfall must be.
_SHARE_OF_SERIES = 0.75
_MOST_OF_UNKNOWN_AGE = 0.1
_FEWEST_AGES = 3
_MOST_OF_UNKNOWN_SEX = 0.005


def _every_age_is_there(table: pd.DataFrame, series: Sequence[str]) -> bool:
    known = table[(table["age"] >= 0).fillna(False)]
    spans = known["width"].fillna(NO_END - known["age"])
    return bool((spans.groupby(series_numbers(known, series)).sum() == NO_END).all())


def with_unknown_ages(
    table: pd.DataFrame, series: Sequence[str], count: str, account: Account
) -> pd.DataFrame:
    if not table["age"].eq(TOTAL).any() or table["age"].isna().any():
        return table
    totals = age_totals(table, series, count).dropna(subset="gap")
    short = totals[totals["gap"] > 0.5]
    is_systematic = (
        (totals["gap"] > totals["allowed"]).any()
        and len(short) >= max(2, _SHARE_OF_SERIES * len(totals))
        and (totals["gap"] >= -totals["allowed"]).all()
        and (short["gap"] <= _MOST_OF_UNKNOWN_AGE * short[count]).all()
    )
    # One wrong figure is short by the same amount in its own sex and in both sexes.
    if not is_systematic or short["gap"].nunique() < 2 or not _every_age_is_there(table, series):
        return table
    message = say(
        "unknown_in_total.ages",
        "the totals exceed the ages by up to {share:.1%} in {short:,} of {series:,} series. The"
        " difference was taken to be of unknown age.",
        share=(short["gap"] / short[count]).max(),
        short=len(short),
        series=len(totals),
    )
    account.warn("unknown_in_total", message, short["row"].min())
    unknown = short.assign(**{count: short["gap"]})[table.columns]
    return pd.concat([table, unknown.assign(age=table["age"].iloc[:0])], ignore_index=True)


def with_unknown_sex(
    table: pd.DataFrame, keys: Sequence[str], count: str, account: Account
) -> pd.DataFrame:
    if set(table["sex"].unique()) != {"female", "male", "both"} or not table["readable"].all():
        return table
    cell = series_numbers(
        table, [name for name in (*keys, "width") if name in table and name != "sex"]
    )
    is_both = table["sex"] == "both"
    apart = table[~is_both].groupby(cell)[count].agg(["sum", "size"])
    both = table[is_both & cell.isin(apart.index[apart["size"] == 2])]
    gaps = both[count] - cell[both.index].map(apart["sum"])
    short = gaps > 0.5
    # Rounding errs in both directions.
    if short.sum() < _FEWEST_AGES or (gaps < -0.5).any() or (both[count] % 1 != 0).any():
        return table
    if not 1e-3 * both[count].sum() < gaps.sum() <= _MOST_OF_UNKNOWN_SEX * both[count].sum():
        return table
    message = say(
        "unknown_in_total.sexes",
        "both sexes together exceed females and males by {gap}, at {ages:,} ages. The difference"
        " was taken to be of unknown sex.",
        gap=tally(gaps.sum()),
        ages=short.sum(),
    )
    account.warn("unknown_in_total", message, both.loc[short, "row"].min())
    unknown = both[short].assign(sex="unknown", **{count: gaps[short]})
    return pd.concat([table, unknown], ignore_index=True)
