"""Choosing the sheet of a workbook, or the table of a web page, that holds the data."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

import pandas as pd

from lifetab.errors import InputError
from lifetab.findings import some
from lifetab.intake.grids.cells import Grid, hint
from lifetab.intake.meanings.text import fold, tidy
from lifetab.phrases import say, term

_ROWS_JUDGED = 300
_FIGURE = re.compile(r"[-+]?\d[\d ,.'٫٬/:-]*")  # a number or a date
_NAME_OF_NOTES = re.compile(
    r"\b(notes?|nota[se]?|footnotes|contents?|index|[ií]ndice|meta ?dat\w*|métadonnées|read ?me"
    r"|cover|about|info\w*|summary|structure|flags|definitions?|terms|sources?|sommaire"
    r"|inhalt\w*|impressum|hinweise|erläuterung\w*|toelichting|açıklama\w*|содержание"
    r"|примечани\w+|паспорт|فهرست|توضیحات|فراداده|ملاحظات|目次|目录|说明|메타정보)\b"
)
# These limits are our own judgement. A sheet of notes has a few figures, such as its date, but
# fewer than a table by age; and the sheet of data beside it has several times as many.
_MOST_FIGURES_IN_NOTES = 9
_TIMES_AS_MANY = 4


@dataclass(frozen=True)
class Book:
    names: Sequence[str]
    hidden: Collection[str]
    # Takes a sheet's name, and how many of its rows are wanted, or None for all.
    load: Callable[[str, int | None], Grid]
    word: str = "sheet"


def _figures(cells: pd.DataFrame) -> int:
    """How many cells hold numbers, leaving out the 1, 2, 3 of a list of notes or contents."""
    count = 0
    for _, column in cells.items():
        numbers = [text for text in map(tidy, column.dropna()) if _FIGURE.fullmatch(text)]
        is_a_list = all(text.rstrip(".") == str(n) for n, text in enumerate(numbers, 1))
        if not is_a_list:
            count += len(numbers)
    return count


def _holding_data(book: Book, names: Sequence[str]) -> list[str]:
    """Those that may be the table, with the fullest first."""
    figures, mostly_words = {}, set()
    for name in names:
        cells = book.load(name, _ROWS_JUDGED).cells.fillna("")
        filled = cells != ""
        if filled.any(axis=1).sum() > 1 and filled.any(axis=0).sum() > 1:
            figures[name] = _figures(cells)
            if figures[name] * _TIMES_AS_MANY < filled.to_numpy().sum():
                mostly_words.add(name)
    most = max(figures.values(), default=0)

    def is_notes(name: str) -> bool:
        if figures[name] == most:
            return False
        if name in mostly_words and _NAME_OF_NOTES.search(fold(name)):
            return True
        return figures[name] <= _MOST_FIGURES_IN_NOTES and figures[name] * _TIMES_AS_MANY <= most

    data = [name for name in figures if not is_notes(name)]
    return sorted(data, key=lambda name: -figures[name])


def _named(book: Book, wanted: str) -> str:
    if wanted in book.names:
        return wanted
    named = [name for name in book.names if fold(name) == fold(wanted)]
    if not named and wanted.isdecimal():
        named = list(book.names[int(wanted) - 1 : int(wanted)])
    if len(named) != 1:
        raise InputError(
            f"it has no {book.word} {wanted}. Its {book.word}s are {some(book.names, 12)}. Name"
            f" the right one, as {hint('sheet', book.names[0])}."
        )
    return named[0]


def _unnamed(book: Book, usual: Sequence[str]) -> str:
    names = visible = [name for name in book.names if name not in book.hidden]
    for pattern in usual:
        matches = [name for name in visible if re.fullmatch(pattern, fold(name))]
        if matches:
            names = matches
            break
    if len(names) == 1 and not book.hidden:
        return names[0]
    data = _holding_data(book, names)
    if len(data) == 1:
        return data[0]
    if data:
        raise InputError(
            f"several {book.word}s hold data: {some(data, 12)}. Name the right one, as"
            f" {hint('sheet', data[0])}. To read more than one, list the file once for each."
        )
    unseen = _holding_data(book, [name for name in book.names if name in book.hidden])
    if unseen:
        raise InputError(
            f"only a hidden sheet holds a table ({some(unseen)}), and it may be out of date. If it"
            f" is the right one, give the input {hint('sheet', unseen[0])}."
        )
    raise InputError(
        f"none of its {book.word}s holds a table: {some(book.names, 12)}. Name another file, or"
        f" the right one, as {hint('sheet', book.names[0])}."
    )


def sheet_grid(book: Book, wanted: str | None, usual: Sequence[str]) -> Grid:
    """`usual` are patterns of the names to prefer. A hidden sheet is read only if it is named."""
    if not book.names:
        raise InputError(f"it holds no {book.word}. Export the data again, as CSV or a workbook.")
    name = _unnamed(book, usual) if wanted is None else _named(book, wanted)
    grid = book.load(name, None)
    grid.sheet = name

    def shown(sheet: str) -> str:
        return (
            say("understood.hidden_sheet", "{name}, which is hidden", name=sheet)
            if sheet in book.hidden
            else sheet
        )

    others = [shown(other) for other in book.names if other != name]
    left_out = (
        say("understood.others_left_out", " (left out: {names})", names=some(others, 8))
        if others
        else ""
    )
    grid.understood.insert(
        0,
        say(
            "understood.sheet",
            "{kind} {name}{left_out}",
            kind=term(book.word),
            name=shown(name),
            left_out=left_out,
        ),
    )
    return grid
