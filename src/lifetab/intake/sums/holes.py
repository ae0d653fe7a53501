"""Counts that a file does not give: marked as missing, or without a row at all."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from lifetab.ages import TOP_AGE
from lifetab.errors import InputError
from lifetab.findings import some
from lifetab.intake.account import Account
from lifetab.intake.meanings.labels import TOTAL
from lifetab.intake.meanings.numbers import MISSING
from lifetab.intake.meanings.text import quoted
from lifetab.intake.sums.agreement import tolerance, unit_of
from lifetab.phrases import key_label, say, term

NO_END = 1000  # stands for the end of the open age group
_MOST_REPORTED = 10_000
_FEWEST_NOT_BY_CHANCE = 30  # our own judgement: so many are not all of round ages by chance


def series_numbers(table: pd.DataFrame, series: Sequence[str]) -> pd.Series:
    return table.groupby(list(series) or np.zeros(len(table)), dropna=False).ngroup()


def _times(rows: pd.DataFrame) -> str:
    time = next((name for name in ("year", "date", "region") if name in rows), None)
    return (
        some(map(key_label, rows[time].dropna().unique()), 6)
        if time
        else say("the_table", "the table")
    )


def without_empty_series(
    table: pd.DataFrame, series: Sequence[str], account: Account
) -> pd.DataFrame:
    """A year with no figures at all is left out, and so is one that has only its total."""
    if "absent" not in table:
        return table
    if table["absent"].isna().all() and not ("age" in table and table["age"].eq(TOTAL).any()):
        return table
    # Without ages each row is a series, and a year is empty if all its rows are.
    by = series if "age" in table else [name for name in series if name == "year"]
    number = series_numbers(table, [*by, "summed"])
    absent = table["absent"].notna()
    empty = absent.groupby(number).transform("all")
    if "age" in table:
        empty &= absent.groupby(number).transform("size") > 1
    if empty.any() and by:
        message = say(
            "empty_series",
            "{count:,} rows belong to a year or sex with no figures at all ({times}), and were"
            " left out.",
            count=empty.sum(),
            times=_times(table[empty]),
        )
        account.warn("empty_series", message, table.loc[empty, "row"].min())
        table, number, absent = table[~empty], number[~empty], absent[~empty]
    if "age" not in table:
        return table
    is_detail = ~absent & (table["age"].ne(TOTAL).fillna(False) | ~table["readable"])
    has_total = (table["age"].eq(TOTAL).fillna(False) & ~absent).groupby(number).transform("any")
    only_total = has_total & ~is_detail.groupby(number).transform("any") & ~table["summed"]
    if "sex" in table:
        only_total &= table["sex"] != "unknown"
    if only_total.any() and is_detail.any():
        rows = table[only_total]
        message = say(
            "only_a_total", "{times} has a total but no ages, and was left out.", times=_times(rows)
        )
        if "sex" in table and (rows["sex"] == "both").all() and (table["sex"] != "both").any():
            return table  # it is checked against the sexes
        account.warn("only_a_total", message, rows["row"].min())
        return table[~only_total]
    return table


def _is_needless(rows: pd.DataFrame, count: str, unit: float) -> np.ndarray:
    """Which absent counts of one series the others make up for."""
    start = rows["age"].to_numpy(float, na_value=np.nan)
    end = np.where(rows["width"].isna(), NO_END, start + rows["width"].to_numpy(float, na_value=0))
    absent = rows["absent"].notna().to_numpy()
    given = ~absent & (start >= 0)
    overlaps = ((start[:, None] < end[given]) & (start[given] < end[:, None])).any(axis=1)
    needless = absent & (overlaps | np.isnan(start) | (start == TOTAL))
    # The oldest ages may be merged into the last that has a figure, if the total shows them there.
    totals = rows.loc[~absent & (start == TOTAL), count]
    beyond = absent & (start >= end[given].max(initial=0))
    if beyond.any() and len(totals):
        stated = rows.loc[~absent & (start != TOTAL), count]
        if stated.sum() >= totals.iloc[0] - tolerance(totals.iloc[0], len(stated), unit):
            needless |= beyond
    return needless


def without_absent(
    table: pd.DataFrame, series: Sequence[str], count: str, account: Account
) -> pd.DataFrame:
    """An absent count is an error, unless it is a total or other rows hold the same people."""
    absent = table["absent"].notna()
    if not absent.any():
        return table.drop(columns="absent")
    needless = absent & table["summed"]
    if "sex" in table and {"female", "male"} <= set(table["sex"]):
        needless |= absent & table["sex"].isin(["both", "unknown"])
    if "age" in table:
        number, unit = series_numbers(table, series), unit_of(table[count])
        suspect = table[number.isin(number[absent & ~needless]) & table["readable"]]
        for _, rows in suspect.groupby(number):
            needless[rows.index] |= _is_needless(rows, count, unit)
    if needless.any():
        account.say(
            "understood.needless_cells",
            "{count:,} cells without a figure, which others make up for",
            count=needless.sum(),
        )
    table = table[~needless]
    for row, text in table[["row", "absent"]].dropna().head(_MOST_REPORTED).to_numpy():
        zero = account.hint("labels", {text: "0"}) if text else "`sparse: true`"
        problem = "missing. Fill it in" if text.casefold() in MISSING else "withheld. Ask for it"
        message = (
            f"{count} is {quoted(text) if text else 'empty'}: the number is {problem}; or, if there"
            f" are none, say so with {zero}."
        )
        account.refuse(f"unreadable_{count}", message, row)
    return table.drop(columns="absent")


def _all_groups(known: pd.DataFrame) -> pd.DataFrame:
    """The age groups that a file uses, with any that fall between them."""
    groups = known[["age", "width"]].drop_duplicates().sort_values("age")
    closed = groups.dropna()
    if len(closed) and (closed["width"] == 1).all():
        # Single years, as in a tabulated register: the oldest death is not the end of life.
        opens = groups.loc[groups["width"].isna(), "age"]
        end = opens.min() if len(opens) else max(TOP_AGE, closed["age"].max() + 1)
        widths = pd.array([1] * end + [None], "Int64")
        return pd.DataFrame({"age": pd.array(range(end + 1), "Int64"), "width": widths})
    added, reached = [], 0
    for age, width in groups.itertuples(index=False):
        starts = [reached, *range(reached // 5 * 5 + 5, age, 5)] if age > reached else []
        added += [
            (start, end - start) for start, end in zip(starts, [*starts[1:], age], strict=False)
        ]
        reached = max(reached, NO_END if pd.isna(width) else age + width)
    return pd.concat([groups, pd.DataFrame(added, columns=["age", "width"], dtype="Int64")])


def refuse_uneven_starts(bare: pd.DataFrame, count: str, account: Account) -> None:
    """Ages such as 0, 15, 65 start groups. Zeros between them would put everyone at those ages."""
    groups = bare[["age", "width"]].drop_duplicates("age").sort_values("age")
    starts = groups["age"].tolist()
    are_round = all(age % 5 == 0 or age < 5 for age in starts) and max(starts, default=0) >= 5
    ends = (groups["age"] + groups["width"]).tolist()[:-1]
    if not are_round or ends == starts[1:] or bare[count].sum() < _FEWEST_NOT_BY_CHANCE:
        return
    ranges = {str(start): f"{start}-{end - 1}" for start, end in pairwise(starts)}
    hint = account.hint("labels", {"age": ranges | {str(starts[-1]): f"{starts[-1]}+"}})
    raise InputError(
        f"its ages are {some(map(str, starts), 8)}, which seem to start groups of uneven widths. If"
        f" they do, say so with {hint}. If a row is missing, add it."
    )


def with_zeros(
    table: pd.DataFrame, series: Sequence[str], count: str, account: Account
) -> pd.DataFrame:
    """For a file that has rows only where something happened."""
    known = table[table["readable"] & table["age"].notna()]
    if "sex" in known:
        known = known[known["sex"] != "unknown"]
    if known.empty:
        return table
    wanted = known.drop_duplicates(list(series) or ["file"]).drop(columns=["age", "width"])
    wanted = wanted.merge(_all_groups(known), how="cross").assign(**{count: 0.0})
    cell = [*series, "age", "width"]
    is_new = (
        wanted.merge(known[cell].drop_duplicates(), how="left", indicator=True)["_merge"] != "both"
    )
    if not is_new.any():
        return table
    account.say(
        "understood.zeros",
        "{count:,} age groups that have no row taken to have no {counted}",
        count=is_new.sum(),
        counted=term(count),
    )
    return pd.concat([table, wanted[is_new.to_numpy()]], ignore_index=True)
