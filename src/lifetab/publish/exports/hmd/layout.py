"""What all the files share: their folders, titles, and columns of fixed width."""

import re
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow.compute as pc

from lifetab import __version__
from lifetab.findings import printable, runs
from lifetab.plumbing.text_columns import Text, as_lines, side_by_side, text_of
from lifetab.publish.csv_files import FORMULA_START
from lifetab.publish.labels import age_labels, region_code

SEX_TITLES = {"female": "Females", "male": "Males", "both": "Total"}
_AGE_STEPS = {"complete": 1, "abridged": 5}
_LABEL_WIDTHS = {"Year": 9, "Age": 12}
# R's package vital takes a file for one of these if its first line has the word anywhere.
_KINDS_OF_FILE = re.compile("Births|Deaths|Population|Exposure")


def shape_of(kind: str, span: int) -> str:
    """Such as `5x1`: the years of age in a row, and the years of time."""
    return f"{_AGE_STEPS[kind]}x{span}"


def folder_of(region: str, publication_folder: Path) -> Path:
    """R's readHMD takes any file for a population if its path has `pop`, so the word is broken."""
    name = re.sub("(?i)(p)(?=op)", r"\1-", region_code(region))
    folder = publication_folder / "hmd" / name
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def row_labels(rows: pd.DataFrame) -> Text:
    """The start of each row's line: its period and its age."""
    last_year = text_of(rows["year"])
    first_year = text_of(rows["year"] - rows["span"] + 1)
    is_one_year = (rows["span"] == 1).to_numpy()
    period = pc.if_else(is_one_year, last_year, side_by_side(first_year, "-", last_year))
    ages = {"Age": text_of(age_labels(rows))}
    return lines_of(pc.ascii_lpad(period, _LABEL_WIDTHS["Year"]), ages, _LABEL_WIDTHS)


def lines_of(labels: Text, cells: Mapping[str, Text], widths: Mapping[str, int]) -> Text:
    """A space always comes first, so that a figure too wide for its field joins no other."""
    fields = [pc.ascii_lpad(column, widths[name] - 1) for name, column in cells.items()]
    return side_by_side(labels, *fields, between=" ")


class Marks:
    """The years of one file that have each status, and each first modelled age."""

    def __init__(self) -> None:
        self.years_of_status: dict[str, list[int]] = defaultdict(list)
        self.years_modelled_from: dict[int, list[int]] = defaultdict(list)

    @classmethod
    def of_files(cls, rows: pd.DataFrame, keys: list[str]) -> dict[tuple[Any, ...], "Marks"]:
        """By the values of `keys`. For thousands of small files, this is quicker than groupby."""
        tables = rows.loc[rows["age"] == 0, ["year", "status", "modelled_from", *keys]]
        marks: dict[tuple[Any, ...], Marks] = defaultdict(cls)
        for year, status, age, *file in tables.to_numpy(object).tolist():
            marks[tuple(file)].years_of_status[status].append(year)
            marks[tuple(file)].years_modelled_from[age].append(year)
        return dict(marks)


def title_of(region: str, subject: str, marks: Marks | None, simulated: bool) -> str:
    """The format has no field for the marks, so the title gives them."""
    name = _KINDS_OF_FILE.sub(lambda word: word[0].lower(), printable(region))
    title = f"{name}, {subject}\tlifetab {__version__}"
    if simulated:
        title += "; simulated"
    if marks:
        for status, years in sorted(marks.years_of_status.items()):
            if status != "final":
                title += f"; {status}: {runs(years)}"
        for age, years in sorted(marks.years_modelled_from.items()):
            title += f"; modelled from age {age}: {runs(years)}"
    if re.match(FORMULA_START, title):
        return "'" + title
    return title


def write_file(path: Path, title: str, widths: Mapping[str, int], lines: Text) -> None:
    header = "".join(name.rjust(width) for name, width in {**_LABEL_WIDTHS, **widths}.items())
    path.write_bytes(f"{title}\n\n{header}\n".encode() + as_lines(lines))
