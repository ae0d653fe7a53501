"""Stillbirths, which some registers hold beside the deaths, and no life table counts."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from lifetab.arrays import Mask
from lifetab.errors import InputError
from lifetab.intake.account import listed
from lifetab.intake.meanings.lexicon import LONGEST_LABEL, meaning_of, phrases
from lifetab.intake.records.cells import Sheet, whole_number
from lifetab.phrases import say, tally

# Brazil's TIPOBITO and Colombia's TIPO_DEFUN have 1 for a fetal death and 2 for any other.
_CODES = {1: True, 0: False, 2: False, 9: False}
_ROWS_SAMPLED = 2000
_MOST_KINDS = 30  # our own judgement: a column with more values does not give the kind of death
_ICD_10, _FETAL_DEATH = r"[A-Z]\d\d\.?[\dX]?", "P95"
_MOST_AGES = 3  # ways to write the age of a stillbirth in one file
_LABELS = say(
    "unreadable.stillbirth_codes",
    "Say what its values mean, as in `labels: {{stillbirth: {{1: stillbirth, 2: live}}}}`.",
)


def outcome_of(text: str) -> str | None:
    return meaning_of(text, "outcomes") if len(text) <= LONGEST_LABEL else None


def _is_marked(text: str) -> bool:
    """Of a cell in the column that is there to mark them."""
    code, meaning = whole_number(text), outcome_of(text)
    if code in _CODES:
        return _CODES[code]
    if meaning in (None, "cancelled"):
        raise ValueError
    return meaning in ("stillbirth", "yes")


def _says_stillbirth(cells: pd.Series) -> Mask:
    words = [text for text in cells.unique() if outcome_of(text) == "stillbirth"]
    return cells.isin(words).to_numpy()


def short_lists(others: pd.DataFrame, sheet: Sheet) -> Iterator[tuple[int, pd.Series]]:
    """The unused columns that have few values, each with its number, in the sheet's rows."""
    for place, cells in others.items():
        if cells.head(_ROWS_SAMPLED).nunique() <= _MOST_KINDS:
            yield int(place) + 1, cells.loc[sheet.cells.index]


def without_stillbirths(sheet: Sheet, others: pd.DataFrame) -> Sheet:
    """They are marked in a column of their own, or by a word among the ages or in `others`."""
    marked = np.zeros(len(sheet.cells), bool)
    if "stillbirth" in sheet:
        marked |= sheet.parsed("stillbirth", _is_marked, remedy=_LABELS).where(bool)
        if marked.mean() > 0.5:
            raise InputError(
                "most rows are marked as stillbirths, which are no deaths. If they are not, the"
                f" marks were misread. {_LABELS}"
            )
    for name in ("age", "age_unit"):
        if name in sheet:
            marked |= _says_stillbirth(sheet.cells[name])
    for _, cells in short_lists(others, sheet):
        marked |= _says_stillbirth(cells)
    if not marked.any():
        return sheet
    message = say(
        "stillbirths_left_out",
        "{count} row(s) are of stillbirths, and were left out.",
        count=tally(marked.sum()),
    )
    first = sheet.cells.index[marked][0]
    sheet.findings.add("note", "stillbirths_left_out", message, sheet.file.name, first)
    return replace(sheet, cells=sheet.cells[~marked])


def _hints_at_stillbirth(text: str) -> bool:
    if text.upper() == "SB":
        return True
    found = phrases(text, ("outcomes",)) if len(text) <= LONGEST_LABEL else ()
    # The bare adjective is also in the names of causes of which live-born children die.
    return any(
        phrase.meanings.get("outcomes") == "stillbirth" and phrase.word not in ("fetal", "foetal")
        for phrase in found
    )


def _doubtful_marks(others: pd.DataFrame, sheet: Sheet) -> Iterator[tuple[int, pd.Series]]:
    """The number of each column that may mark stillbirths, with the cells that would."""
    for number, cells in short_lists(others, sheet):
        yield number, cells[cells.isin(list(filter(_hints_at_stillbirth, cells.unique())))]
    for place, cells in others.items():
        if cells.head(_ROWS_SAMPLED).str.fullmatch(_ICD_10).mean() > 0.5:
            cells = cells.loc[sheet.cells.index]
            yield int(place) + 1, cells[cells.str.startswith(_FETAL_DEATH)]


def doubt_stillbirths(sheet: Sheet, others: pd.DataFrame) -> None:
    """They are still counted, since the mark may mean something else."""
    for number, marks in _doubtful_marks(others, sheet):
        if marks.empty:
            continue
        # A stillbirth has no age, so a mark that the old have too is the code of something else.
        ages = sheet.cells.get("age", pd.Series("", marks.index)).loc[marks.index]
        if ages.nunique() > _MOST_AGES or len(marks) > len(sheet.cells) / 2:
            continue
        words = marks.unique().tolist()
        message = say(
            "infant_deaths.stillbirths",
            "{count} row(s) say {labels} in column {number}, which may stand for a stillbirth, and"
            " are counted as deaths. If they were not born alive, leave them out with {hint}.",
            count=tally(len(marks)),
            labels=listed(words),
            number=number,
            hint=sheet.hint("where", {str(number): {"not": words}}),
        )
        sheet.findings.add("warning", "infant_deaths", message, sheet.file.name, marks.index[0])
