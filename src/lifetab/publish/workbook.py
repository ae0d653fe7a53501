"""The workbook, after the UK Analysis Function's guidance on accessible spreadsheets."""

import datetime as dt
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
import xlsxwriter

from lifetab.publish.public import SHOWN_COLUMNS
from lifetab.rounding import decimals_of, rounded
from lifetab.settings.model import Settings

_MOST_ROWS = 30_000
_MEANINGS = {
    "year, span": "The last year of the period, and the number of years pooled in it.",
    "status": (
        "final; provisional; forecast; modelled, from indices alone; or borrowed, with the age"
        " pattern of a larger population."
    ),
    "age, width": (
        "The start and the length of the age group. The width is blank for the open group."
    ),
    "mx": "Deaths for each person-year lived in the group.",
    "qx": "The probability of dying in the group, having reached it.",
    "ax": "Years lived in the group by those who die in it.",
    "lx, dx": "Survivors to the start of the group, and deaths in it, of 100,000 born.",
    "Lx, Tx": "Person-years lived in the group, and from its start on.",
    "ex": "Life expectancy, in years.",
    "ex_lower, ex_upper": "The limits of its interval. They are blank for modelled tables.",
}


def _fitting(rows: pd.DataFrame) -> tuple[pd.DataFrame, str]:
    """The latest periods that fit on a sheet that still opens quickly."""
    if len(rows) <= _MOST_ROWS:
        return rows, ""
    sizes = rows["year"].value_counts().sort_index(ascending=False).cumsum()
    first = sizes.index[max(int((sizes <= _MOST_ROWS).sum()) - 1, 0)]
    return (
        rows[rows["year"] >= first],
        f" Only the years from {first} fit here; the CSV files have all.",
    )


def _sheets(
    public: Mapping[str, pd.DataFrame], tables: pd.DataFrame | None
) -> dict[str, tuple[str, pd.DataFrame]]:
    """Every sheet is there in every workbook, so that scripts can rely on the layout."""
    tables = pd.DataFrame(columns=[*SHOWN_COLUMNS, "kind"]) if tables is None else tables
    headline = tables[(tables["kind"] == "abridged") & tables["age"].isin([0, 65])]
    sheets = {
        "Life_expectancy": (
            "Life expectancy at birth and at 65.",
            headline[[*SHOWN_COLUMNS[:6], "ex", "ex_lower", "ex_upper"]],
        )
    }
    for prefix, forecast in (("", False), ("Forecast_", True)):
        for kind in ("abridged", "complete"):
            rows, cut = _fitting(
                tables.loc[
                    (tables["kind"] == kind) & ((tables["status"] == "forecast") == forecast),
                    SHOWN_COLUMNS,
                ]
            )
            sheets[(prefix + kind).capitalize()] = (
                f"{(prefix.replace('_', ' ') + kind).capitalize()} life tables.{cut}",
                rows,
            )
    columns = ["stratum", "number", "list", "completeness", "total"]
    sheets["Death_lists"] = (
        "Each list's completeness by capture-recapture.",
        public.get("capture_lists", pd.DataFrame(columns=columns))[columns],
    )
    return sheets


def _add_sheet(book: Any, name: str, title: str, description: str, frame: pd.DataFrame) -> Any:
    sheet, frame = book.add_worksheet(name), rounded(frame)
    sheet.write_string(0, 0, title, book.add_format({"bold": True, "font_size": 15}))
    sheet.write_string(
        1,
        0,
        (
            f"{description} This sheet has one table."
            if len(frame)
            else f"{description} This release has none."
        ),
    )
    sheet.add_table(
        2,
        0,
        2 + max(len(frame), 1),
        len(frame.columns) - 1,
        {
            "name": name.lower(),
            "autofilter": False,
            "style": "Table Style Light 1",
            "columns": [{"header": _header(column)} for column in frame],
        },
    )
    for place, column in enumerate(frame):
        text = frame[column].dtype.kind not in "if"
        decimals = decimals_of(column)
        width = (
            min(max([len(column), *map(len, frame[column].dropna().unique())]) + 3, 100)
            if text
            else 12
        )
        shape = (
            {"text_wrap": True, "valign": "top"}
            if text
            else (
                {}
                if decimals is None
                else {"num_format": "0." + "0" * decimals if decimals else "#,##0"}
            )
        )
        sheet.set_column(place, place, width, book.add_format(shape))
        write = sheet.write_string if text else sheet.write_number
        for row, value in frame[column].reset_index(drop=True).dropna().items():
            write(row + 3, place, value)
    sheet.freeze_panes(3, 0)
    return sheet


def _header(column: str) -> str:
    """Excel's tables do not tell lx from Lx."""
    return "nLx" if column == "Lx" else column


def write_workbook(
    public: Mapping[str, pd.DataFrame],
    life_tables: pd.DataFrame | None,
    settings: Settings,
    path: Path,
) -> None:
    sheets, title = _sheets(public, life_tables), f"Life tables: {settings.title}"
    warnings = public["findings"].query("severity == 'warning'")["message"]
    notes = [
        *((name.replace("Lx, Tx", "nLx, Tx"), text) for name, text in _MEANINGS.items()),
        ("Intervals", f"They are {settings.level:.0%} intervals."),
        *(("Warning", text) for text in warnings),
    ]
    contents = pd.DataFrame(
        [
            ("Notes", "What the columns mean, and warnings."),
            *((name, text) for name, (text, _) in sheets.items()),
        ],
        columns=["sheet", "contents"],
    )
    with xlsxwriter.Workbook(path, {"in_memory": True}) as book:
        # A fixed date, so that the same tables give the same bytes.
        book.set_properties({"title": title, "created": dt.datetime(2000, 1, 1)})
        first = _add_sheet(book, "Contents", title, "The sheets of this workbook.", contents)
        for row, name in enumerate(contents["sheet"], 3):
            first.write_url(row, 0, f"internal:{name}!A1", string=name)
        _add_sheet(book, "Notes", title, "Notes.", pd.DataFrame(notes, columns=["subject", "note"]))
        for name, (description, frame) in sheets.items():
            _add_sheet(book, name, title, description, frame)
