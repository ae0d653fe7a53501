"""A population that is read as mid-year, though its file speaks of a year's start or end.

The reader takes the day from a header or a title. A file's name, a footnote or a spare column may
be about something else, so those only raise a warning.
"""

import re

import pandas as pd

from lifetab.findings import Findings
from lifetab.intake.files import Located
from lifetab.intake.grids.grid import Grid
from lifetab.intake.meanings.lexicon import phrases
from lifetab.intake.meanings.stated_days import stated_day
from lifetab.intake.meanings.text import tidy
from lifetab.phrases import say

_ROWS_AT_EACH_END = 12  # where titles, headers and footnotes are
_DAYS = {
    "year_start": say("day.year_start", "1 January"),
    "mid_year": say("day.mid_year", "the middle of the year"),
    "year_end": say("day.year_end", "31 December"),
}
_END_OF_YEAR = re.compile(r"(?i)\bend[- ]?year|\bend[- ](of[- ])?(1[34]|19|20)\d\d\b")
_OF_A_MEAN = re.compile(r"(?i)\b(mean|average|exposures?|person[- ]years)\b")


def _as_of(text: str, years: set[int]) -> str | None:
    """The day of the count that a text states. The day of a release is not one."""
    found = phrases(text, ("as_of", "released"))
    if any("released" in phrase.meanings for phrase in found):
        return None
    if _OF_A_MEAN.search(text):
        return "mid_year"
    for phrase in found:
        if "as_of" in phrase.meanings:
            return phrase.meanings["as_of"]
    if _END_OF_YEAR.search(text):
        return "year_end"
    day = stated_day(text)
    if day and (day.year is None or int(day.year) in years):
        return day.as_of
    return None


def _days_spoken_of(grid: Grid, file: Located, years: set[int]) -> dict[str, str]:
    """Each day, with the words that speak of it."""
    ends = pd.concat([grid.cells.head(_ROWS_AT_EACH_END), grid.cells.tail(_ROWS_AT_EACH_END)])
    cells = [text for text in pd.unique(ends.to_numpy().ravel()) if not _is_a_figure(text)]
    days: dict[str, str] = {}
    for text in (file.path.stem, *grid.titles, *cells):
        as_of = _as_of(tidy(text.replace("_", " ")), years)
        if as_of:
            days.setdefault(as_of, text)
    return days


def _is_a_figure(text: str) -> bool:
    return re.fullmatch(r"\d*([.,]\d+)?", text) is not None


def check_day_of_count(table: pd.DataFrame, grid: Grid, file: Located, findings: Findings) -> None:
    """`table` is a population as the reader gives it, before the hint `as_of` is applied."""
    read = set(table["as_of"].dropna()) if "as_of" in table else set()
    hinted = file.source.as_of
    if hinted and read and hinted not in read:
        message = say(
            "population_date.hint_differs",
            "the file says that it is of {day}, but `as_of: {hint}` is followed. If the file is"
            " right, remove that hint.",
            day=_DAYS[min(read)],
            hint=hinted,
        )
        findings.add("warning", "population_date", message, file.name)
    if hinted or read or "year" not in table:
        return
    days = _days_spoken_of(grid, file, set(table["year"].dropna().unique()))
    # A file that speaks of both ends of the year is telling how its mean was made.
    if len(days) != 1 or "mid_year" in days:
        return
    ((as_of, words),) = days.items()
    message = say(
        "population_date.says_otherwise",
        'it is read as a mid-year population, though it says "{words}". If it is of {day}, give it'
        " `as_of: {hint}`; if not, `as_of: mid_year`.",
        words=words[:80],
        day=_DAYS[as_of],
        hint=as_of,
    )
    findings.add("warning", "population_date", message, file.name)
