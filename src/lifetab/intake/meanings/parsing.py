"""From a long table of text to typed columns, with a finding for each cell that has no meaning."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from lifetab.calendars import Calendar
from lifetab.findings import Findings
from lifetab.intake.columns import COUNTS, Columns
from lifetab.intake.files import Located
from lifetab.intake.grids.grid import Grid
from lifetab.intake.meanings import labels
from lifetab.intake.meanings.dates import order_of
from lifetab.intake.meanings.numbers import MISSING, decimal_mark, parse_number
from lifetab.intake.meanings.text import quoted, tidy


def _parse(
    cells: pd.Series, rows: pd.Series, parser: Callable[[str], Any], file: str, findings: Findings
) -> tuple[dict[str, Any], pd.Series]:
    """The meaning of each distinct cell, and which rows have none."""
    meanings, problems = {}, {}
    for text in cells.unique().tolist():
        try:
            meanings[text] = parser(text)
        except ValueError as remedy:
            problems[text] = f"{cells.name} is {quoted(text) if text else 'empty'}: {remedy}."
    unreadable = cells.isin(list(problems))
    for place, text in cells[unreadable].head(10_000).items():
        findings.add("error", f"unreadable_{cells.name}", problems[text], file, rows[place])
    return meanings, unreadable


def _settle_bare_ages(table: pd.DataFrame, series: Sequence[str]) -> None:
    """Bare numbers are single years, unless they run 0, 1, 5, 10: then they start groups."""
    bare = table["width"].eq(labels.BARE).fillna(False)
    table.loc[bare, "width"] = 1
    known = table[(table["age"] >= 0).fillna(False)]
    number = known.groupby(list(series) or np.zeros(len(known)), dropna=False).ngroup()
    could_start_a_group = (known["age"] % 5 == 0) | (known["age"] < 5)
    in_fives = could_start_a_group.groupby(number).transform("all").astype(bool)
    for _, rows in known[in_fives].groupby(number):
        ages = rows["age"].to_numpy(int)
        starts = np.unique(ages)
        is_last = ages == starts[-1]
        if np.count_nonzero(starts >= 5) <= 2 or not bare[rows.index[~is_last]].all():
            continue
        steps = np.append(np.diff(starts), 0)
        # A step wider than the usual one is a row that is missing, not a wide group.
        usual_step = np.median(steps[starts >= 5][:-1]) // 5 * 5
        widths = np.minimum(steps, usual_step)[np.searchsorted(starts, ages)]
        table.loc[rows.index, "width"] = np.where(is_last, np.nan, widths)


def _age_or_total(text: str) -> tuple[int | None, int | None]:
    return (labels.TOTAL, None) if labels.is_total(text) else labels.parse_age(text)


def _key_parsers(
    cells: pd.DataFrame, file: Located, expected: Columns, calendar: Calendar
) -> dict[str, Callable[[str], Any]]:
    dates = cells["date"].unique() if "date" in cells else ()
    order = file.source.date_order or order_of(dates)
    return {
        "region": labels.parse_region,
        "year": partial(labels.parse_year, calendar=calendar),
        "date": partial(labels.parse_date, calendar=calendar, order=order),
        "sex": labels.parse_sex,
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


def typed_table(
    cells: pd.DataFrame,
    grid: Grid,
    file: Located,
    expected: Columns,
    calendar: Calendar,
    findings: Findings,
) -> pd.DataFrame:
    """`summed` marks the totals of regions or years, whose other keys may be blank."""
    keys = [name for name in expected.keys if name in cells]
    parsers = _key_parsers(cells, file, expected, calendar)
    table = pd.DataFrame({"file": file.name, "row": cells["row"], "readable": True})
    table["summed"] = _grand_totals(cells[keys]) if expected.adds_up else False

    for name in keys:
        stands_for_all = table["summed"] & (labels.are_totals(cells[name]) | (cells[name] == ""))
        column = cells.loc[~stands_for_all, name]
        parser = parsers.get(name, tidy)
        meanings, unreadable = _parse(column, cells["row"], parser, file.name, findings)
        table.loc[unreadable.index[unreadable], "readable"] = False
        if name == "age":
            starts = {text: start for text, (start, _) in meanings.items()}
            widths = {text: width for text, (_, width) in meanings.items()}
            table["age"] = column.map(starts).astype("Int64")
            table["width"] = column.map(widths).astype("Int64")
        else:
            table[name] = column.map(meanings).astype("Int64" if name == "year" else "str")

    for name in expected.values:
        column = cells[name] if name in cells else pd.Series("", cells.index, name=name)
        if name in expected.optional:
            column = column[~column.str.casefold().isin(MISSING)]
        decimal = file.source.decimal or grid.decimal
        if decimal is None:
            large = name in (*COUNTS, "lx")
            decimal = decimal_mark(column.unique().tolist(), grid.separator, counts=large)
        parser = partial(parse_number, decimal=decimal)
        meanings, _ = _parse(column, cells["row"], parser, file.name, findings)
        table[name] = column.map(meanings).astype(float)
        if name in COUNTS:
            table[name] *= file.source.scale

    if "age" in table:
        for _, part in table.groupby("summed"):
            _settle_bare_ages(part, [name for name in keys if name != "age"])
            table.loc[part.index, "width"] = part["width"]
    return table
