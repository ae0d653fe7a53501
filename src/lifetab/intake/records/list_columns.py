"""The columns of a death list beyond those of any file of persons: other names, and the rest."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

import pandas as pd

from lifetab.errors import InputError
from lifetab.findings import Findings, some
from lifetab.intake.files import Located
from lifetab.intake.meanings.lexicon import meaning_of, plain
from lifetab.intake.meanings.text import quoted, tidy, tidy_column
from lifetab.phrases import say

# The places that the table of the lists has for further columns. The number is our own limit.
FURTHER = tuple(f"further_{number}" for number in range(1, 7))
# Each of these is added to the name's cell on the right.
_PARTS_OF_NAMES = {
    "middle_name": "given_name",
    "second_family_name": "family_name",
    "grandfather_name": "father_name",
}
_NAMES = ("full_name", *_PARTS_OF_NAMES)
_KNOWN = (*_NAMES, "mother_name", "spouse_name", "address", "postcode", "place")


Wanted = list[str] | Literal["auto"]


class Column(NamedTuple):
    subject: str  # the same in two lists if their columns are to be compared
    title: str
    cells: pd.Series


def without_hints_of_lists(file: Located) -> tuple[Located, dict[str | int, str]]:
    """The file without those hints `columns` that only a list has, and what they said."""
    hinted = {
        column if isinstance(column, int) else plain(column): name
        for name, column in file.source.columns.items()
        if name in _KNOWN
    }
    columns = {name: column for name, column in file.source.columns.items() if name not in _KNOWN}
    # They are hidden from the reader of persons, which would take `Name` for the given name.
    hidden = {
        column: "ignore"
        for name, column in file.source.columns.items()
        if name in _KNOWN and isinstance(column, str)
    }
    update = {"columns": columns, "labels": file.source.labels | hidden}
    return replace(file, source=file.source.model_copy(update=update)), hinted


def other_columns(
    cells: pd.DataFrame, header: pd.Series, unused: dict[int, str], hinted: dict[str | int, str]
) -> list[Column]:
    """`cells` are the records' rows of the grid, and `unused` the columns that nothing has read."""
    found, lacking = [], dict(hinted)
    for number, (column, title) in enumerate(header.items(), start=1):
        subject = lacking.pop(number, None) or lacking.pop(plain(title), None)
        if subject or column in unused:
            subject = subject or meaning_of(title, "list_columns") or plain(title)
            texts = tidy_column(cells[column]).replace("", None)
            if texts.count():
                found.append(Column(subject, tidy(title) or f"column {number}", texts))
    if lacking:
        raise InputError(
            f"the hint `columns` names a column for {some(lacking.values())} that the file does not"
            " have. Check its title."
        )
    return found


def joined_cells(columns: list[pd.Series]) -> pd.Series:
    joined = columns[0]
    for column in columns[1:]:
        joined = (joined.fillna("") + " " + column.fillna("")).str.strip().replace("", None)
    return joined


def with_whole_names(text: dict[str, pd.Series], columns: list[Column]) -> dict[str, pd.Series]:
    """`text` has the cells of the three names and of `full_name`, all null where there are none."""
    text = dict(text)
    for column in columns:
        if column.subject not in _NAMES:
            continue
        name = _PARTS_OF_NAMES.get(column.subject, "full_name")
        # Beside a family name, a bare `Name` is the given name or the whole. Either is read there.
        if name == "full_name" and text["family_name"].count() and not text["given_name"].count():
            name = "given_name"
        text[name] = joined_cells([text[name], column.cells])
    return text


def further_columns(columns: list[Column]) -> list[Column]:
    return [column for column in columns if column.subject not in _NAMES]


def subjects_to_compare(
    columns: dict[str, list[Column]], wanted: Wanted, findings: Findings
) -> list[str]:
    """Those that two lists have, in the order of `FURTHER`. `columns` are by list.

    `wanted` is the setting `linkage.further_columns`.
    """
    lists_of = pd.Series(
        [subject for own in columns.values() for subject in dict.fromkeys(c.subject for c in own)],
        dtype="str",
    ).value_counts(sort=False)
    shared = [subject for subject in lists_of.index[lists_of > 1] if subject]
    if isinstance(wanted, str):
        # Those whose meaning we know are surer to help than those that only share a title.
        return sorted(shared, key=lambda subject: subject not in _KNOWN)[: len(FURTHER)]
    subjects = {
        title: title if title in _KNOWN else meaning_of(title, "list_columns") or plain(title)
        for title in wanted
    }
    absent = [quoted(title) for title, subject in subjects.items() if subject not in shared]
    if absent:
        message = (
            f"linkage.further_columns names {some(absent)}, which fewer than two of the lists have."
            " Give the column the same title in each list, or take it out of the setting."
        )
        findings.add("error", "further_columns", message)
    return [subject for subject in dict.fromkeys(subjects.values()) if subject in shared]


def report_unused(
    columns: Sequence[Column], subjects: list[str], wanted: Wanted, file: str, findings: Findings
) -> None:
    unused = [quoted(column.title) for column in columns if column.subject not in subjects]
    if unused:
        message = say(
            "list_column_unused",
            "these columns are not used to link the lists: {titles}. If one holds a name or a date,"
            " name it in the hint `columns`, as in `columns: {{full_name: Deceased}}`. Any other is"
            " compared if a second list has a column of the same title.",
            titles=some(unused, most=12),
        )
        # Who has chosen the columns in the settings knows that the rest are left out.
        findings.add("warning" if wanted == "auto" else "note", "list_column_unused", message, file)
