"""The lists stage: reading death lists, decisions on links, and capture counts."""

import json
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from lifetab.ages import age_label
from lifetab.calendars import Calendar
from lifetab.capture.histories import MOST_LISTS
from lifetab.errors import InputError
from lifetab.findings import Findings, some
from lifetab.intake.checks.values import report_rows
from lifetab.intake.columns import Columns
from lifetab.intake.files import Located
from lifetab.intake.grids.grid import Grid, read_grid
from lifetab.intake.ingest import stacked
from lifetab.intake.meanings.spelling import Spelling, one_spelling
from lifetab.intake.meanings.text import fold, quoted, tidy, tidy_column
from lifetab.intake.meanings.vocabulary import HEADERS, key
from lifetab.intake.reader import read_cells, read_table, tell_understood
from lifetab.intake.records.age_groups import single_ages
from lifetab.intake.records.ages import stated_ages
from lifetab.intake.records.choice import person_cells
from lifetab.intake.records.list_columns import (
    FURTHER,
    Column,
    Wanted,
    further_columns,
    joined_cells,
    other_columns,
    report_unused,
    subjects_to_compare,
    with_whole_names,
    without_hints_of_lists,
)
from lifetab.intake.records.persons import typed_persons
from lifetab.intake.records.register import Register
from lifetab.intake.records.stillbirths import without_stillbirths
from lifetab.intake.records.tabulation import report_tabulation, tabulated
from lifetab.intake.records.titles import header_of
from lifetab.intake.records.years import check_not_in_the_future, only_wanted_years
from lifetab.phrases import say
from lifetab.settings.inputs import LIST_INPUTS
from lifetab.settings.regions import Regions

_TEXT = (
    "record_id",
    "national_id",
    "given_name",
    "family_name",
    "father_name",
    "full_name",
    "birth_date",
    "death_date",
)
_DECISIONS = Columns(
    ("list_1", "record_id_1", "list_2", "record_id_2", "decision"), (), (), personal=True
)
_SAME = ("same", "yes", "match", "1", "true", "بله")
_DIFFERENT = ("different", "no", "0", "false", "خیر")
_VERDICTS = dict.fromkeys(_SAME, True) | dict.fromkeys(_DIFFERENT, False)
_STRATA = ("region", "year", "sex", "age")
_ROWS_SEARCHED_FOR_COUNT = 30


def _read_list(
    file: Located, calendar: Calendar, findings: Findings
) -> tuple[pd.DataFrame, list[Column]]:
    """The records, and the further columns that they have."""
    file, hinted = without_hints_of_lists(file)
    grid = read_grid(file.path, file.source)
    found = person_cells(grid, file, counted=False, required="record_id")
    if found.cells.empty:
        raise InputError("there are no rows under the header. Fill it in, or name another file.")
    sheet = without_stillbirths(found.sheet(grid, file, findings), grid.cells[list(found.others)])
    persons = typed_persons(sheet, single_ages(stated_ages(sheet), sheet), calendar)
    tell_understood(grid, file, findings)
    blank = pd.Series(None, persons.index, "str")
    text = {
        name: tidy_column(sheet.cells[name]).replace("", None) if name in sheet else blank
        for name in _TEXT
    }
    header = header_of(grid, file)
    columns = other_columns(grid.cells.loc[persons.index], header, found.others, hinted)
    text = with_whole_names(text, columns)
    persons = persons.astype(dict.fromkeys(persons, "Int64") | {"region": "str", "sex": "str"})
    persons = persons.assign(**text, list=file.label, file=file.name, row=persons.index)
    return only_wanted_years(persons, None, file, findings), further_columns(columns)


def _with_further_columns(
    read: list[tuple[Located, pd.DataFrame, list[Column]]], wanted: Wanted, findings: Findings
) -> tuple[list[pd.DataFrame], pd.DataFrame]:
    """Each file's records with the columns that are compared, and the titles of those."""
    by_list: dict[str, list[Column]] = {}
    for file, _, columns in read:
        by_list.setdefault(str(file.label), []).extend(columns)
    subjects = subjects_to_compare(by_list, wanted, findings)
    tables, titles = [], {}
    for file, table, columns in read:
        cells = dict.fromkeys(FURTHER, pd.Series(None, table.index, "str"))
        for place, subject in zip(FURTHER, subjects, strict=False):
            own = [column for column in columns if column.subject == subject]
            if own:
                cells[place] = joined_cells([column.cells for column in own])
                titles.setdefault(place, own[0].title)
        tables.append(table.assign(**cells))
        report_unused(columns, subjects, wanted, file.name, findings)
    if titles:
        message = say(
            "further_columns",
            "The lists are also compared on {titles}.",
            titles=some(map(quoted, titles.values()), most=len(FURTHER)),
        )
        findings.add("note", "further_columns", message)
    return tables, pd.DataFrame(sorted(titles.items()), columns=["place", "title"])


def _check_record_ids(lists: pd.DataFrame, findings: Findings) -> None:
    problems = {
        "record_id is empty. Give every record one": lists["record_id"].isna(),
        "this record_id is already in the list. Give each row its own": (
            lists.duplicated(["list", "record_id"]) & lists["record_id"].notna()
        ),
    }
    report_rows(lists, problems, "record_id", findings)


def _check_linkable(lists: pd.DataFrame, findings: Findings) -> None:
    has = lists.count() > 0
    fields = [
        has["given_name"] or has["full_name"],
        has["family_name"] or has["full_name"],
        has["father_name"],
        has["birth_year"] or has["age"],
        has["death_day"],
    ]
    if not has["national_id"] and sum(fields) < 2:
        message = (
            "inputs.death_lists: there is too little to link on. The lists need national_id, or at"
            " least two of the names and dates."
        )
        findings.add("error", "too_little_to_link", message)


def _read_decisions(file: Located, findings: Findings) -> pd.DataFrame:
    cells = read_cells(file, _DECISIONS, findings, may_be_empty=True).apply(tidy_column)
    cells = cells[cells["decision"] != ""]
    same = cells["decision"].map(fold).map(_VERDICTS)
    for row in cells.index[same.isna()]:
        findings.add(
            "error", "decision", "the decision must be same, different, or empty.", file.name, row
        )
    return (
        cells.drop(columns="decision")
        .assign(same=same, file=file.name, row=cells.index)
        .dropna(subset="same")
    )


def _names_of_lists(grid: Grid) -> list[str]:
    """Every column that is not the count or a stratum is a list."""
    for cells in grid.cells.head(_ROWS_SEARCHED_FOR_COUNT).to_numpy():
        meanings = [(cell, HEADERS.get(key(cell))) for cell in cells if cell]
        if any(meaning == "count" for _, meaning in meanings):
            return [tidy(cell) for cell, meaning in meanings if meaning not in ("count", *_STRATA)]
    raise InputError("there must be a column `count`, and a column of 0s and 1s for each list.")


def _read_counts(file: Located, calendar: Calendar, findings: Findings) -> pd.DataFrame:
    names = _names_of_lists(read_grid(file.path, file.source))
    if not 2 <= len(names) <= MOST_LISTS:
        raise InputError(
            f"there are {len(names)} columns of lists, but there must be 2 to {MOST_LISTS}."
        )
    # The user's names of lists could be any word, so they are read under names of our own.
    titles = {f"on_{place}": name for place, name in enumerate(names)}
    file = replace(file, source=file.source.model_copy(update={"columns": titles}))
    expected = Columns(keys=_STRATA, values=("count", *titles), optional=_STRATA)
    table = read_table(file, expected, calendar, findings)
    table = table.reindex(columns=[*expected.names, "width", "file", "row"])
    on_list = table[list(titles)].fillna(0)
    history = on_list.astype(int).astype(str).agg("".join, axis=1)
    problems = {
        "each list's column must hold 0 or 1": ~on_list.isin([0, 1]).all(axis=1),
        "count cannot be negative": table["count"] < 0,
        "those on no list cannot have been counted. Remove the row": (
            ~history.str.contains("1") & (table["count"] > 0)
        ),
        "this history is already in the file. Keep one row": (
            table[[*_STRATA]].assign(history=history).duplicated()
        ),
    }
    report_rows(table, problems, "capture_counts", findings)
    ages = [
        None if pd.isna(age) else age_label(age, width)
        for age, width in zip(table["age"], table["width"], strict=True)
    ]
    table = table.assign(
        history=history,
        age=ages,
        year=table["year"].astype("Int64").astype("str"),
        sex=table["sex"].where(table["sex"].isin(["female", "male"])),
    )
    sound = history.str.fullmatch("[01]*1[01]*") & (table["count"] >= 0)
    return table.loc[sound, [*_STRATA, "history", "count"]].assign(
        threshold=None, used=True, lists=json.dumps(names, ensure_ascii=False)
    )


def _register_deaths(
    on_register: pd.DataFrame, name: str, calendar: Calendar, findings: Findings
) -> pd.DataFrame:
    """The register as a deaths file, so that it is checked like one.

    Its repeats are left to linkage, which merges them.
    """
    file = on_register["file"].max()
    register = Register()
    for each_file, persons in on_register.set_index("row").groupby("file"):
        check_not_in_the_future(persons, calendar, each_file, findings)
        register.enter(persons, each_file)
    table = tabulated(on_register, name)
    report_tabulation(on_register, table, file, findings)
    table = table.assign(file=file, row=on_register["row"].min(), readable=True)
    register.check(table, calendar, findings, for_tables=True)
    return table


def lists_stage(
    files: Sequence[Located],
    name: str,
    register: str | None,
    calendar: Calendar,
    regions: Regions,
    further: Wanted = "auto",
) -> dict[str, pd.DataFrame]:
    """`further` is the setting `linkage.further_columns`."""
    findings = Findings()
    spelling = Spelling(regions)
    parts: dict[str, list[pd.DataFrame]] = {kind: [] for kind in LIST_INPUTS}
    read = []
    for file in files:
        try:
            if file.input == "death_lists":
                table, columns = _read_list(file, calendar, findings)
                read.append((file, spelling.applied(table, file.name, findings), columns))
                continue
            if file.input == "link_decisions":
                table = _read_decisions(file, findings)
            else:
                table = _read_counts(file, calendar, findings)
        except InputError as error:
            findings.add("error", "unreadable_file", str(error), file.name)
        else:
            parts[file.input].append(spelling.applied(table, file.name, findings))

    counts = stacked(parts["capture_counts"])
    if len(counts) and (counts["lists"].nunique() > 1 or not counts["count"].any()):
        message = (
            "inputs.capture_counts must have the same lists in every file, and a count above 0."
        )
        findings.add("error", "capture_counts", message)

    tables, titles = _with_further_columns(read, further, findings)
    lists, deaths = stacked(tables), pd.DataFrame()
    if len(lists):
        _check_record_ids(lists, findings)
        _check_linkable(lists, findings)
        one_spelling({"lists": lists}, findings)
        lists["region"] = lists["region"].mask(lists["region"].isin(regions.unknown))
        lists["number"] = lists["list"].factorize()[0] + 1
        deaths = _register_deaths(lists[lists["list"] == register], name, calendar, findings)
        # Linkage knows a record by its place, so the order of the files' rows must not matter.
        lists = lists.drop(columns=["file", "row"])
        lists = lists.sort_values(["number", "record_id"], ignore_index=True)
    return {
        "ingest/death_lists": lists,
        "ingest/link_decisions": stacked(parts["link_decisions"]),
        "further_columns": titles,
        "histories": counts,
        "deaths": deaths,
        "findings": findings.frame(),
    }
