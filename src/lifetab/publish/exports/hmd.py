"""The life tables in the Human Mortality Database's text layout."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from lifetab import __version__
from lifetab.findings import printable, runs
from lifetab.lifetable.kernel import COLUMNS
from lifetab.publish.catalogue import life_table_precisions
from lifetab.publish.csv_files import FORMULA_START
from lifetab.publish.labels import age_labels, region_code
from lifetab.publish.public import Publication
from lifetab.rounding import as_text

_SEX_LETTERS = {"female": "f", "male": "m", "both": "b"}
SEX_TITLES = {"female": "Females", "male": "Males", "both": "Total"}
_AGE_STEPS = {"complete": 1, "abridged": 5}
_ROWS_AT_ONCE = 100_000  # Our own choice. It bounds the memory used, and changes no byte.

# After the HMD's own, with room for the sixth decimal of mx and qx.
_WIDTHS = {
    "Year": 9,
    "Age": 12,
    "mx": 12,
    "qx": 10,
    "ax": 6,
    "lx": 8,
    "dx": 8,
    "Lx": 8,
    "Tx": 9,
    "ex": 7,
}
# R's package vital takes a file for one of these if its first line has the word anywhere.
_KINDS_OF_FILE = re.compile("Births|Deaths|Population|Exposure")


def header(widths: Mapping[str, int]) -> str:
    return "".join(name.rjust(width) for name, width in widths.items())


def shape_of(kind: str, span: int) -> str:
    """Such as `5x1`: the years of age in a row, and the years of time."""
    return f"{_AGE_STEPS[kind]}x{span}"


def folder_of(region: str, publication_folder: Path) -> Path:
    """R's readHMD takes any file for a population if its path has `pop`, so the word is broken."""
    name = re.sub("(?i)(p)(?=op)", r"\1-", region_code(region))
    folder = publication_folder / "hmd" / name
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def lines_of(rows: pd.DataFrame, cells: pd.DataFrame, widths: Mapping[str, int]) -> pd.Series:
    """Each row as a line of text: its period, its age, and its `cells`, which are text."""
    last_year = rows["year"].astype("str")
    first_year = (rows["year"] - rows["span"] + 1).astype("str")
    period = last_year.where(rows["span"] == 1, first_year + "-" + last_year)
    lines = period.str.rjust(widths["Year"])
    for name, column in [("Age", age_labels(rows)), *cells.items()]:
        # A space always comes first, so that a figure too wide for its field joins no other.
        lines += " " + column.str.rjust(widths[name] - 1)
    return lines


def _years_by_mark(marks: pd.Series, years: pd.Series) -> list[tuple[Any, str]]:
    """In plain Python, which for thousands of small files is far quicker than groupby."""
    years_of: dict[Any, list[int]] = {}
    for mark, year in set(zip(marks.tolist(), years.tolist(), strict=True)):
        years_of.setdefault(mark, []).append(year)
    return [(mark, runs(years_of[mark])) for mark in sorted(years_of)]


def title_of(region: str, subject: str, rows: pd.DataFrame | None, simulated: bool) -> str:
    """The format has no field for them, so the title gives the marks of `rows`, if there are any:
    each status, and the modelled ages.
    """
    name = _KINDS_OF_FILE.sub(lambda word: word[0].lower(), printable(region))
    title = f"{name}, {subject}\tlifetab {__version__}"
    if simulated:
        title += "; simulated"
    if rows is not None:
        for status, years in _years_by_mark(rows["status"], rows["year"]):
            if status != "final":
                title += f"; {status}: {years}"
        for age, years in _years_by_mark(rows["modelled_from"], rows["year"]):
            title += f"; modelled from age {age}: {years}"
    if re.match(FORMULA_START, title):
        return "'" + title
    return title


def in_batches(tables: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Many small regions are printed at once, which is much quicker than one by one."""
    batch_of = tables.groupby("region").size().cumsum() // _ROWS_AT_ONCE
    for _, batch in tables.groupby(tables["region"].map(batch_of)):
        yield batch


def write(publication: Publication, folder: Path) -> None:
    """A folder for each region. Forecasts have files of their own."""
    if publication.life_tables is None:
        return
    keys = ["region", "sex", "kind", "span", "is_forecast"]
    for batch in in_batches(publication.life_tables):
        cells = as_text(batch[list(COLUMNS)], life_table_precisions())
        batch = batch.assign(
            line=lines_of(batch, cells, _WIDTHS), is_forecast=batch["status"] == "forecast"
        )
        files = batch[[*keys, "year", "status", "modelled_from", "line"]].groupby(keys)
        for (region, sex, kind, span, is_forecast), rows in files:
            shape = shape_of(kind, span)
            name = f"{_SEX_LETTERS[sex]}ltper_{shape}"
            if is_forecast:
                name += "_forecast"
            subject = f"Life tables (period {shape}), {SEX_TITLES[sex]}"
            title = title_of(region, subject, rows, publication.settings.simulated)
            text = "\n".join([title, "", header(_WIDTHS), *rows["line"].tolist(), ""])
            (folder_of(region, folder) / f"{name}.txt").write_bytes(text.encode())
