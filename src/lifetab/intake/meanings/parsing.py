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
    groups = [known[name] for name in series] or np.zeros(len(known))
    in_fives = (
        ((known["age"] % 5 == 0) | (known["age"] < 5))
        .groupby(groups, dropna=False)
        .transform("all")
    )
    for _, rows in known[in_fives].groupby(list(series) or np.zeros(in_fives.sum()), dropna=False):
        ages = rows["age"].to_numpy(int)
        starts = np.unique(ages)
        if (starts >= 5).sum() > 2 and bare[rows.index[ages < starts[-1]]].all():
            steps = np.append(np.diff(starts), 0)
            # A step wider than the usual one is a row that is missing, not a wide group.
            widths = np.minimum(steps, np.median(steps[starts >= 5][:-1]) // 5 * 5)[
                np.searchsorted(starts, ages)
            ]
            table.loc[rows.index, "width"] = np.where(ages == starts[-1], np.nan, widths)


def typed_table(
    cells: pd.DataFrame,
    grid: Grid,
    file: Located,
    expected: Columns,
    calendar: Calendar,
    findings: Findings,
) -> pd.DataFrame:
    """`summed` marks the totals of regions or years, whose other keys may be blank."""
    source = file.source
    keys = [name for name in expected.keys if name in cells]
    parsers: dict[str, Callable[[str], Any]] = {
        "region": labels.parse_region,
        "year": partial(labels.parse_year, calendar=calendar),
        "date": partial(
            labels.parse_date,
            calendar=calendar,
            order=source.date_order or order_of(cells["date"].unique() if "date" in cells else ()),
        ),
        "sex": labels.parse_sex,
        "age": lambda text: (
            (labels.TOTAL, None)
            if expected.adds_up and labels.is_total(text)
            else labels.parse_age(text)
        ),
    }
    total = {
        name: (
            cells[name].isin(
                [text for text in cells[name].unique().tolist() if labels.is_total(text)]
            )
        )
        for name in keys
    }
    summed = pd.Series(False, cells.index)
    for name in keys if expected.adds_up else ():
        summed |= total[name] & (
            (name not in ("age", "sex") and not total[name].all()) | (cells[keys] == "").any(axis=1)
        )
    table = pd.DataFrame(
        {"file": file.name, "row": cells["row"], "readable": True, "summed": summed}
    )
    for name in keys:
        column = cells.loc[~(summed & (total[name] | (cells[name] == ""))), name]
        meanings, unreadable = _parse(
            column, cells["row"], parsers.get(name, tidy), file.name, findings
        )
        table.loc[unreadable.index[unreadable], "readable"] = False
        if name == "age":
            for part, target in enumerate(("age", "width")):
                table[target] = column.map(
                    {text: pair[part] for text, pair in meanings.items()}
                ).astype("Int64")
        else:
            table[name] = column.map(meanings).astype("Int64" if name == "year" else "str")
    for name in expected.values:
        column = cells[name] if name in cells else pd.Series("", cells.index, name=name)
        column = (
            column[~column.str.casefold().isin(MISSING)] if name in expected.optional else column
        )
        decimal = (
            source.decimal
            or grid.decimal
            or decimal_mark(
                column.unique().tolist(), grid.separator, counts=name in (*COUNTS, "lx")
            )
        )
        meanings, _ = _parse(
            column, cells["row"], partial(parse_number, decimal=decimal), file.name, findings
        )
        table[name] = column.map(meanings).astype(float) * (source.scale if name in COUNTS else 1)
    if "age" in table:
        for _, part in table.groupby("summed"):
            _settle_bare_ages(part, [name for name in keys if name != "age"])
            table.loc[part.index, "width"] = part["width"]
    return table
