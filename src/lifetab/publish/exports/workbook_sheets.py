"""What each sheet of the workbook holds."""

import textwrap
from typing import NamedTuple

import numpy as np
import pandas as pd

from lifetab.keys import PERIOD
from lifetab.precision import Precisions
from lifetab.publish.catalogue import CSV_TABLES, life_table_precisions
from lifetab.publish.public import SHOWN_COLUMNS, Publication

_MOST_ROWS = 30_000  # Our own judgement of what still opens quickly.
# Excel's own limits. A sheet's 1,048,576 rows include its title, description and header.
_EXCEL_ROWS = 1_048_576 - 3
EXCEL_LETTERS = 32_767
_CUT_SHORT = " [Cut short: findings.csv has the rest.]"
# The sheets that a workbook has only if the run made their table, by the name of that table.
_OPTIONAL = {
    "annuities": (
        "Annuities",
        "Life expectancy, a whole-life annuity-due of 1 a year and a whole-life assurance of 1.",
    ),
    "forecast_variants": (
        "Forecast_variants",
        "Abridged life tables if life expectancy follows the upper or lower limit of its trend.",
    ),
    "excess_deaths": ("Excess_deaths", "The deaths and the years of life that unusual years cost."),
}
WIDEST_TEXT = 100  # characters in a column, chosen by eye. A longer text is wrapped.
_LINE_HEIGHT, _TALLEST_ROW = 15, 409  # in points: Excel's usual line, and its limit
_ON_SMALL_COUNTS = ("counts_withheld", "small_counts_replaced", "overlaps_withheld")
_ABOUT_CSV = (
    "The CSV files are in UTF-8. If Excel garbles their text, open them with Data > From Text/CSV,"
    " and choose the file origin 65001: Unicode (UTF-8)."
)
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
    "nLx, Tx": "Person-years lived in the group, and from its start on.",
    "ex": "Life expectancy, in years.",
    "ex_lower, ex_upper": "The limits of its interval. They are blank for modelled tables.",
    "modelled": (
        "TRUE where a model or a law supplied the rates of all or part of the age group, in place"
        " of its own deaths. Every forecast is a model's."
    ),
    "modelled_from": "The age from which a model or a law supplied the table's rates.",
    "grade": (
        "The table's quality, from A (measured) to D (mostly assumed). The sheet Quality gives the"
        " reasons. A forecast has no grade."
    ),
}


class Sheet(NamedTuple):
    name: str
    description: str
    rows: pd.DataFrame
    precisions: Precisions


def _latest_years(years: pd.Series) -> tuple[int, str]:
    """The first of the latest years that fit on a sheet, and what to say if any is lost.

    The last year is always kept.
    """
    if len(years) <= _MOST_ROWS:
        return 0, ""
    rows_from_year = years.value_counts().sort_index(ascending=False).cumsum()
    fitting_years = rows_from_year.index[rows_from_year <= _MOST_ROWS]
    first_year = min(fitting_years, default=years.max())
    if first_year == years.min():
        return 0, ""
    return first_year, f" Only the years from {first_year} fit here; the CSV files have all."


def within_excel(sheet: Sheet) -> Sheet:
    """The rows beyond Excel's last would be dropped without a word."""
    if len(sheet.rows) <= _EXCEL_ROWS:
        return sheet
    note = (
        f" Only the first {_EXCEL_ROWS:,} of its {len(sheet.rows):,} rows fit here; the CSV files"
        " have all."
    )
    return sheet._replace(rows=sheet.rows.head(_EXCEL_ROWS), description=sheet.description + note)


def _life_table_sheet(name: str, publication: Publication, kind: str, *, forecast: bool) -> Sheet:
    rows, note = pd.DataFrame(columns=SHOWN_COLUMNS), ""
    if "life_tables" in publication.tables:
        keys = publication.life_table_keys
        is_wanted = (keys["kind"] == kind) & ((keys["basis"] == "forecast") == forecast)
        first_year, note = _latest_years(keys["year"][is_wanted])
        rows = publication.life_tables_at(is_wanted & (keys["year"] >= first_year), SHOWN_COLUMNS)
    description = f"{name.replace('_', ' ')} life tables.{note}"
    return Sheet(name, description, rows, life_table_precisions())


def _expectancies(publication: Publication) -> pd.DataFrame:
    columns = [*PERIOD, "status", "age", "ex", "ex_lower", "ex_upper", "grade", "modelled_from"]
    if "life_tables" not in publication.tables:
        return pd.DataFrame(columns=columns)
    keys = publication.life_table_keys
    is_wanted = (keys["kind"] == "abridged") & keys["age"].isin([0, 65])
    return publication.life_tables_at(is_wanted, columns)


def _optional_sheets(publication: Publication) -> list[Sheet]:
    sheets = []
    for table, (name, description) in _OPTIONAL.items():
        if table not in publication.tables:
            continue
        rows = publication.tables[table]
        if table == "forecast_variants":
            rows = rows[rows["kind"] == "abridged"].drop(columns="kind")
        first_year, note = _latest_years(rows["year"])
        rows = rows[rows["year"] >= first_year]
        sheets.append(Sheet(name, description + note, rows, CSV_TABLES[table].precisions))
    return sheets


def sheets_of_figures(publication: Publication) -> list[Sheet]:
    """The first seven are in every workbook, so that scripts can rely on the layout."""
    list_columns = ["stratum", "number", "list", "completeness", "total"]
    lists = publication.tables.get("capture_lists", pd.DataFrame(columns=list_columns))
    lists = lists[list_columns]
    quality_columns = [*PERIOD, "grade", "modelled_from", "explanation"]
    quality = publication.tables.get("quality", pd.DataFrame(columns=quality_columns))
    return [
        Sheet(
            "Life_expectancy",
            "Life expectancy at birth and at 65.",
            _expectancies(publication),
            life_table_precisions(),
        ),
        _life_table_sheet("Abridged", publication, "abridged", forecast=False),
        _life_table_sheet("Complete", publication, "complete", forecast=False),
        _life_table_sheet("Forecast_abridged", publication, "abridged", forecast=True),
        _life_table_sheet("Forecast_complete", publication, "complete", forecast=True),
        Sheet(
            "Death_lists",
            "Each list's completeness by capture-recapture.",
            lists,
            CSV_TABLES["capture_lists"].precisions,
        ),
        Sheet(
            "Quality",
            "Each observed table's grade, with the reasons.",
            quality[quality_columns],
            precisions={},
        ),
        *_optional_sheets(publication),
    ]


def notes_sheet(publication: Publication) -> Sheet:
    notes = list(_MEANINGS.items())
    notes.append(("Intervals", f"They are {publication.settings.level:.0%} intervals."))
    notes.append(("CSV files", _ABOUT_CSV))
    findings = publication.tables["findings"]
    for message in findings.loc[findings["check"].isin(_ON_SMALL_COUNTS), "message"]:
        notes.append(("Small counts", message))
    warnings = findings[findings["severity"] == "warning"]
    for check, message in zip(warnings["check"], warnings["message"], strict=True):
        message = f"{message} [{check}]"  # A warning whose details are withheld has only its name.
        if len(message) > EXCEL_LETTERS:
            message = message[: EXCEL_LETTERS - len(_CUT_SHORT)] + _CUT_SHORT
        notes.append(("Warning", message))
    return Sheet("Notes", "Notes.", pd.DataFrame(notes, columns=["subject", "note"]), precisions={})


def contents_sheet(figures: list[Sheet]) -> Sheet:
    entries = [("Notes", "What the columns mean, and warnings.")]
    entries += [(sheet.name, sheet.description) for sheet in figures]
    rows = pd.DataFrame(entries, columns=["sheet", "contents"])
    return Sheet("Contents", "The sheets of this workbook.", rows, precisions={})


def tall_rows(rows: pd.DataFrame) -> dict[int, int]:
    """The height of each row whose text wraps, by its place. LibreOffice does not work it out."""
    heights: dict[int, int] = {}
    for _, column in rows.select_dtypes("str").items():
        for place in np.flatnonzero(column.str.len() > WIDEST_TEXT).tolist():
            lines = len(textwrap.wrap(column.iloc[place], WIDEST_TEXT))
            heights[place] = min(max(heights.get(place, 0), lines * _LINE_HEIGHT), _TALLEST_ROW)
    return heights
