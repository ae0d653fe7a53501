"""From a long table of text to typed columns, with a finding for each cell that has no meaning."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from lifetab.calendars import Calendar
from lifetab.intake.account import Account, listed
from lifetab.intake.columns import COUNTS, Columns
from lifetab.intake.grids.cells import Grid
from lifetab.intake.meanings import labels, numbers, own_calendar
from lifetab.intake.meanings.dates import order_of
from lifetab.intake.meanings.guesses import GUESSED, likely_meaning
from lifetab.intake.meanings.text import quoted, tidy
from lifetab.phrases import term

_MOST_REPORTED = 10_000  # cells of one column
_MOST_HINTED = 100  # distinct labels


def _how_to_label(
    name: str, text: str, unread: list[str], texts: list[str], account: Account
) -> str:
    """`unread` are those of the column's `texts` that have no meaning. `text` is one of them."""
    if name == "region" and not text:
        return (
            f" If it is not known, say so with {account.hint('labels', {name: {'': 'unknown'}})}."
        )
    if name not in GUESSED:
        return ""
    # The first refusal settles them all. The sexes cannot be told from their labels.
    meant = unread if text == unread[0] and name != "sex" else [text]
    hint = account.hint(
        "labels", {name: {each: likely_meaning(name, each, texts) for each in meant}}
    )
    if not text:
        # Leaving such rows out would lose the counts under a merged cell.
        return (
            " If a label holds for the rows around it, write it in each. Or say what a blank means,"
            f" as in {hint}."
        )
    ignored = account.hint("labels", {name: {text: "ignore"}})
    return f" Or say what it means, as in {hint}; or leave its rows out with {ignored}."


def _meant(cells: pd.Series, meanings: dict[str, Any], dtype: str) -> pd.Series:
    """Each cell's meaning, or nothing. It is looked up once for each distinct text."""
    codes, texts = cells.factorize(use_na_sentinel=False)
    distinct = pd.array([meanings.get(text) for text in texts.tolist()], dtype)
    return pd.Series(distinct.take(codes), cells.index, name=cells.name, copy=False)


def _parse(
    cells: pd.Series, rows: pd.Series, parser: Callable[[str], Any], account: Account
) -> tuple[dict[str, Any], pd.Series]:
    """The meaning of each distinct cell, and which rows have none."""
    name = str(cells.name)
    meanings, problems = {}, {}
    texts = cells.unique().tolist()
    without_a_hint = []
    for text in texts:
        try:
            meanings[text] = parser(text)
        except ValueError as remedy:
            problems[text] = f"{name} is {quoted(text) if text else 'empty'}: {remedy}."
            if len(problems) <= _MOST_HINTED and "`" not in str(remedy):
                without_a_hint.append(text)
    for text in without_a_hint:
        problems[text] += _how_to_label(name, text, without_a_hint, texts, account)
    if not problems:
        return meanings, pd.Series(False, cells.index)
    unreadable = cells.isin(list(problems))
    for place, text in cells[unreadable].head(_MOST_REPORTED).items():
        account.refuse(f"unreadable_{name}", problems[text], rows[place])
    return meanings, unreadable


def settle_bare_ages(
    table: pd.DataFrame, series: Sequence[str], *, only_even_steps: bool = False
) -> None:
    """Bare numbers are single years, unless they run 0, 1, 5, 10: then they start groups.

    `only_even_steps` is for a file that lists only some ages, which may all be round by chance.
    """
    bare = table["width"].eq(labels.BARE).fillna(False)
    table.loc[bare, "width"] = 1
    if not (table["age"][bare] >= 5).any():  # as in 0, 1-4, 5-9
        return
    known = table[(table["age"] >= 0).fillna(False)]
    number = known.groupby(list(series) or np.zeros(len(known)), dropna=False).ngroup()
    could_start_a_group = (known["age"] % 5 == 0) | (known["age"] < 5)
    in_fives = could_start_a_group.groupby(number).transform("all").astype(bool)
    in_fives &= bare[known.index].groupby(number).transform("any").astype(bool)
    if not in_fives.any():
        return
    for _, rows in known[in_fives].groupby(number):
        ages = rows["age"].to_numpy(int)
        starts = np.unique(ages)
        is_last = ages == starts[-1]
        if np.count_nonzero(starts >= 5) <= 2 or not bare[rows.index[~is_last]].all():
            continue
        steps = np.append(np.diff(starts), 0)
        if only_even_steps and (starts[0] > 0 or len(set(steps[starts >= 5][:-1])) > 1):
            continue
        # A step wider than the usual one is a row that is missing, not a wide group.
        usual_step = np.median(steps[starts >= 5][:-1]) // 5 * 5
        widths = np.minimum(steps, usual_step)[np.searchsorted(starts, ages)]
        table.loc[rows.index, "width"] = np.where(is_last, np.nan, widths)


def _age_or_total(text: str) -> tuple[int | None, int | None]:
    return (labels.TOTAL, None) if labels.is_total(text) else labels.parse_age(text)


def _key_parsers(
    cells: pd.DataFrame, expected: Columns, calendar: Calendar, account: Account
) -> dict[str, Callable[[str], Any]]:
    dates = cells["date"].unique() if "date" in cells else ()
    order = account.source.date_order or order_of(dates)
    distinct = [text for text in cells["sex"].unique() if text] if "sex" in cells else []
    sexes = labels.sex_meanings(distinct, account.titles)
    for text, sex in sexes.items():
        if len(text) == 1 and {"m": "male", "f": "female"}.get(text.casefold(), sex) != sex:
            account.say("understood.as", "{label} as {meaning}", label=text, meaning=term(sex))
    return {
        "region": labels.parse_region,
        "year": partial(own_calendar.parse_year, calendar=calendar, account=account),
        "date": partial(own_calendar.parse_date, order=order, calendar=calendar, account=account),
        "sex": lambda text: sexes.get(text) or labels.parse_sex(text),
        "age": _age_or_total if expected.adds_up else labels.parse_age,
    }


def _grand_totals(keys: pd.DataFrame) -> pd.Series:
    """The rows that add up regions or years, or that say `total` and leave another key blank."""
    summed = pd.Series(False, keys.index)
    has_a_blank = (keys == "").any(axis=1)
    for name in keys:
        says_total = labels.are_totals(keys[name])
        if name in ("age", "sex") or says_total.all():
            summed |= says_total & has_a_blank
        else:
            summed |= says_total
    return summed


def _is_absent(text: str) -> bool:
    if text.isdigit():  # as nearly every count is
        return False
    return text.casefold() in numbers.MISSING or numbers.is_withheld(text)


def _values(
    name: str, cells: pd.DataFrame, grid: Grid, expected: Columns, account: Account
) -> pd.Series:
    column = cells[name] if name in cells else pd.Series("", cells.index, name=name)
    texts = column.unique().tolist()
    if name in expected.optional or name == expected.count:
        # A count may be absent with good reason, which only the other rows can show.
        column = column[~column.isin([text for text in texts if _is_absent(text)])]
    flagged = {}
    for text in texts:
        number, flag = (text, "") if text.isdigit() else numbers.flagged_number(text)
        if flag and not _is_absent(text):
            flagged[text] = number
    if flagged:
        account.say(
            "understood.flags",
            "flags on figures passed over, as in {example}",
            example=quoted(next(iter(flagged))),
        )
        column = column.map(flagged).fillna(column)
    decimal = account.source.decimal or grid.decimal
    if decimal is None:
        large = name in (*COUNTS, "lx")
        has_totals = "age" in cells and bool(labels.are_totals(cells["age"]).any())
        decimal = numbers.decimal_mark(
            column.unique().tolist(), grid.separator, counts=large, has_totals=has_totals
        )
    parser = partial(numbers.parse_number, decimal=decimal)
    meanings, _ = _parse(column, cells["row"], parser, account)
    values = _meant(column, meanings, "float64").reindex(cells.index)
    return values * _scale(cells, account) if name in COUNTS else values


def _scale(cells: pd.DataFrame, account: Account) -> pd.Series | float:
    """The hint `scale` stands in place of what the file says, so that thousands count once."""
    if account.source.scale != 1 or "scale" not in cells:
        return account.source.scale
    stated = listed(term(f"{scale:,.0f}") for scale in cells["scale"].dropna().unique())
    if stated:
        account.say(
            "understood.multiplied",
            "figures multiplied by {unit}, which is their unit",
            unit=stated,
        )
    return cells["scale"].astype(float).fillna(1)


def typed_table(
    cells: pd.DataFrame, grid: Grid, expected: Columns, calendar: Calendar, account: Account
) -> pd.DataFrame:
    """`summed` marks the totals of regions or years, whose other keys may be blank.

    An age that is a bare number has the width `labels.BARE`, until `settle_bare_ages` is called.
    """
    keys = [name for name in expected.keys if name in cells]
    parsers = _key_parsers(cells, expected, calendar, account)
    table = pd.DataFrame({"file": account.file.name, "row": cells["row"], "readable": True})
    table["summed"] = _grand_totals(cells[keys]) if expected.adds_up else False

    for name in keys:
        column, stands_for_all = cells[name], table["summed"]
        if stands_for_all.any():
            stands_for_all = stands_for_all & (labels.are_totals(column) | (column == ""))
            column = column[~stands_for_all]
        meanings, unreadable = _parse(column, cells["row"], parsers.get(name, tidy), account)
        if unreadable.any():
            table.loc[unreadable.index[unreadable], "readable"] = False
        if name == "age":
            starts = {text: start for text, (start, _) in meanings.items()}
            widths = {text: width for text, (_, width) in meanings.items()}
            table["age"] = _meant(column, starts, "Int64")
            table.loc[stands_for_all, "age"] = labels.TOTAL
            table["width"] = _meant(column, widths, "Int64")
        else:
            table[name] = _meant(column, meanings, "Int64" if name == "year" else "str")

    for name in expected.values:
        table[name] = _values(name, cells, grid, expected, account)
    if expected.count:
        texts = cells[expected.count]
        absent = [text for text in texts.unique().tolist() if _is_absent(text)]
        table["absent"] = texts.where(texts.isin(absent))
    return table
