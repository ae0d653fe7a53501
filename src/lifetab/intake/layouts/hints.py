"""The hints that pick a file's rows and columns, or that give one key for the whole file."""

import difflib
import re
from collections.abc import Mapping

import numpy as np
import pandas as pd

from lifetab.errors import InputError
from lifetab.intake.account import Account, NothingLeft, listed
from lifetab.intake.columns import Columns
from lifetab.intake.grids.cells import Grid
from lifetab.intake.layouts import cues
from lifetab.intake.layouts.relabelling import comparable
from lifetab.intake.meanings import labels
from lifetab.intake.meanings.text import tidy
from lifetab.intake.meanings.vocabulary import key
from lifetab.intake.meanings.years import FOUR_DIGITS
from lifetab.phrases import say, term
from lifetab.settings.inputs import Excluded, Source

Wanted = str | list[str] | Excluded
_YEAR = re.compile(rf"(?<!\d){FOUR_DIGITS}(?!\d)")


def used_columns(grid: Grid, account: Account) -> pd.DataFrame:
    """The cells, with each column labelled by its place in the file, from 0."""
    cells = grid.cells.set_axis(range(grid.cells.shape[1]), axis=1)
    wanted = account.source.use_columns
    if not wanted:
        return cells
    places = [place - 1 for place in dict.fromkeys(wanted) if place <= cells.shape[1]]
    if not places:
        raise InputError(f"it has {cells.shape[1]} columns, and `use_columns` names none of them.")
    account.say(
        "understood.use_columns",
        "{count} column(s) left out by `use_columns`",
        count=cells.shape[1] - len(places),
    )
    cells = cells[sorted(places)]
    return cells[(cells != "").any(axis=1)]


def in_rows(index: pd.Index, source: Source) -> np.ndarray:
    """Which of these row numbers the hint `rows` keeps."""
    kept = np.full(len(index), not source.rows)
    for text in source.rows:
        first, dash, last = (part.strip() for part in text.partition("-"))
        end = int(last) if last else (np.inf if dash else int(first))
        kept |= (index >= int(first)) & (index <= end)
    return kept


def columns_called(
    name: str | int, titles: Mapping[int, str], other_titles: Mapping[int, list[str]]
) -> list[int]:
    """By title, to the letter if there are several; or else by number."""
    if isinstance(name, str):
        exact = [column for column, title in titles.items() if title == name]
        alike = [
            column
            for column, title in titles.items()
            if key(name) and key(name) in map(key, [title, *other_titles.get(column, ())])
        ]
        if exact or alike or not name.isdigit():
            return exact or alike
    return [int(name) - 1] if int(name) - 1 in titles else []


def rows_wanted(cells: pd.Series, wanted: Wanted, codes: Mapping[str, str]) -> pd.Series:
    """Which rows one condition of `where` keeps. A label may be named by its code."""
    values = wanted.values if isinstance(wanted, Excluded) else wanted
    distinct = cells.unique().tolist()
    matches = []
    for value in [values] if isinstance(values, str) else values:
        form = comparable(value)
        exact = [t for t in distinct if form in (comparable(t), comparable(codes.get(t, t)))]
        alike = [text for text in distinct if key(value) and key(text) == key(value)]
        of_year = [
            text for text in distinct if value.isdigit() and cues.is_year(text) and value in text
        ]
        # Released settings have 01 for a cell that holds 1, since YAML once read it as a number.
        as_number = [text for text in distinct if text.isdigit() and text == value.lstrip("0")]
        matches += exact or alike or of_year or as_number
    return cells.isin(matches) != isinstance(wanted, Excluded)


def no_row_has(
    name: str, wanted: Wanted, cells: pd.Series, *, personal: bool = False
) -> InputError:
    if isinstance(wanted, Excluded):
        return NothingLeft(
            say(
                "left_out.all_rows", "`where` leaves out all its rows, for their {name}.", name=name
            )
        )
    has = "" if personal else f" It has {listed(cells.unique().tolist(), 8)}."
    return InputError(f"no row has that {name}.{has} Correct `where`.")


def doubt_exclusion(name: str, wanted: Wanted, cells: pd.Series, account: Account) -> None:
    """A misspelt exclusion leaves the rows in. One that is like no label may be for other files."""
    if not isinstance(wanted, Excluded):
        return
    texts = cells.unique().tolist()
    for value in [wanted.values] if isinstance(wanted.values, str) else wanted.values:
        if any(map(str.isdigit, value)) or rows_wanted(pd.Series(texts), value, {}).any():
            continue
        for like in difflib.get_close_matches(value, texts, n=1, cutoff=0.8):
            message = say(
                "setting_unmatched.where",
                "`where` leaves out the {name} {value}, which no row has. Is {like} meant?",
                name=name,
                value=value,
                like=like,
            )
            account.warn("setting_unmatched", message)


def filtered(body: pd.DataFrame, header: pd.Series, where: Mapping[str, Wanted]) -> pd.DataFrame:
    """`where`, for a table whose `header` is one row."""
    for name, wanted in where.items():
        columns = columns_called(name, header.to_dict(), {})
        if len(columns) != 1:
            raise InputError(
                f"`where` names the column {name}, which the header does not have exactly once."
            )
        kept = rows_wanted(body[columns[0]], wanted, {})
        if not kept.any():
            raise no_row_has(name, wanted, body[columns[0]])
        body = body[kept]
    return body


def years_in(text: str) -> set[str]:
    return set(_YEAR.findall(tidy(text)))


def _check_year(stated: str, year: str, account: Account) -> None:
    """A file for one year is often last year's, saved under this year's name."""
    if years_in(stated) in (set(), {year}):
        return
    if account.source.year == "from_name":
        message = say(
            "year_contradicted.name",
            "its name says {year}, but its contents say {stated}. If it is the wrong file, replace"
            " it. If only its name is wrong, rename it.",
            year=term(year),
            stated=term(stated),
        )
        account.refuse_anew("year_contradicted", message)
    else:
        message = say(
            "year_contradicted.hint",
            "its contents say {stated}, but they are taken as of {year}, as `year` says.",
            stated=term(stated),
            year=term(year),
        )
        account.warn("year_contradicted", message)


def with_constants(table: pd.DataFrame, expected: Columns, account: Account) -> pd.DataFrame:
    """Adds the keys that the hints give for the whole file."""
    for name in expected.keys:
        constant = getattr(account.source, name, None)
        if constant is None:
            continue
        if constant == "from_name":
            years = years_in(account.file.path.name)
            if len(years) != 1:
                raise InputError("`year: from_name` needs exactly one year in the file's name.")
            constant = years.pop()
        if name in table:
            stated = [text for text in table[name].unique() if text and not labels.is_total(text)]
            is_other_sex = name == "sex" and not all(
                cues.reads(labels.parse_sex, text) and labels.parse_sex(text) == constant
                for text in table[name].unique()
            )
            if is_other_sex or (table[name].nunique() > 1 and name != "sex"):
                raise InputError(
                    f"`{name}` is both a column and a setting of this input. Remove the setting, or"
                    " pick rows with `where`."
                )
            if name == "year" and stated:
                _check_year(stated[0], str(constant), account)
        table[name] = str(constant)
    return table
