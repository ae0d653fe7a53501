"""Reading the death lists, a file at a time, so that memory follows the largest file."""

from collections.abc import Iterator
from typing import NamedTuple

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.errors import InputError
from lifetab.findings import Findings, some
from lifetab.intake.checks.values import report_rows
from lifetab.intake.files import Located
from lifetab.intake.grids.grid import read_grid
from lifetab.intake.meanings.labels import is_total
from lifetab.intake.meanings.spelling import Spelling, one_spelling
from lifetab.intake.meanings.text import quoted, tidy_column
from lifetab.intake.reader import tell_understood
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
from lifetab.intake.records.titles import field_of, header_of
from lifetab.intake.records.years import check_not_in_the_future, only_wanted_years
from lifetab.phrases import say
from lifetab.plumbing.pieces import Packed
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
_OF_THE_REGISTER = ["region", "year", "month", "death_day", "sex", "age", "row"]


class _File(NamedTuple):
    name: str
    list: str
    records: Packed  # with a column `other_<n>` for each of `further`
    further: tuple[Column, ...]  # without their cells


def _names_a_title(file: Located) -> bool:
    return any(isinstance(column, str) for column in file.source.columns.values())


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
    blank = pd.Series(None, persons.index, "str")
    text = {
        name: tidy_column(sheet.cells[name]).replace("", None) if name in sheet else blank
        for name in _TEXT
    }
    header = header_of(grid, file)
    # Which columns are not used is known only when all the lists have been read.
    untold = ["understood.not_used"]
    # Titles go into findings, and a first row with no title for the id may be a person's record.
    if not (
        "record_id" in map(field_of, header) or file.source.header_rows or _names_a_title(file)
    ):
        header = pd.Series("", header.index)
        untold.append("understood.columns")
    grid.understood[:] = [
        each for each in grid.understood if getattr(each, "key", "") not in untold
    ]
    tell_understood(grid, file, findings)
    columns = other_columns(grid.cells.loc[persons.index], header, found.others, hinted)
    text = with_whole_names(text, columns)
    persons = persons.astype(dict.fromkeys(persons, "Int64") | {"region": "str", "sex": "str"})
    persons = persons.assign(**text, row=persons.index)
    return only_wanted_years(persons, None, file, findings), further_columns(columns)


def _register_deaths(
    on_register: pd.DataFrame, name: str, calendar: Calendar, findings: Findings
) -> pd.DataFrame:
    """The register as a deaths file, so that it is checked like one.

    Its repeats are left to linkage, which merges them.
    """
    file = on_register["file"].max()
    register = Register()
    for each_file, persons in on_register.set_index("row").groupby("file", observed=True):
        check_not_in_the_future(persons, calendar, each_file, findings)
        register.enter(persons, each_file)
    table = tabulated(on_register, name)
    report_tabulation(on_register, table, file, findings)
    table = table.assign(file=file, row=on_register["row"].min(), readable=True)
    register.check(table, calendar, findings, for_tables=True)
    return table


class DeathLists:
    """Call `read` for each file, and then the other methods in their order here."""

    def __init__(self, calendar: Calendar, regions: Regions, findings: Findings) -> None:
        self._calendar, self._regions, self._findings = calendar, regions, findings
        self._spelling = Spelling(regions)
        self._files: list[_File] = []
        self._filled: set[str] = set()  # the columns that any record has
        self._subjects: list[str] = []
        self._region_of: dict[str, str | None] = {}

    def read(self, file: Located) -> None:
        records, further = _read_list(file, self._calendar, self._findings)
        records = self._spelling.applied(records, file.name, self._findings)
        if len(records) and is_total(str(records["record_id"].iloc[-1])):
            message = "this row is a total, and no person. Remove it, or leave it out with `rows`."
            self._findings.add("error", "record_id", message, file.name, records["row"].iloc[-1])
        self._filled |= set(records.columns[records.count() > 0])
        cells = {f"other_{n}": column.cells[records.index] for n, column in enumerate(further)}
        emptied = tuple(column._replace(cells=pd.Series()) for column in further)
        self._files.append(
            _File(file.name, str(file.label), Packed(records.assign(**cells)), emptied)
        )

    def _of_list(self, name: str | None) -> list[_File]:
        return [file for file in self._files if file.list == name]

    @property
    def _names(self) -> list[str]:
        return list(dict.fromkeys(file.list for file in self._files))

    def choose_further_columns(self, wanted: Wanted) -> pd.DataFrame:
        """The table `lists/further_columns`."""
        by_list = {
            name: [column for file in self._of_list(name) for column in file.further]
            for name in self._names
        }
        self._subjects = subjects_to_compare(by_list, wanted, self._findings)
        title_of: dict[str, str] = {}
        for file in self._files:
            report_unused(file.further, self._subjects, wanted, file.name, self._findings)
            title_of = {column.subject: column.title for column in file.further} | title_of
        titles = [title_of[subject] for subject in self._subjects]
        if titles:
            message = say(
                "further_columns",
                "The lists are also compared on {titles}.",
                titles=some(map(quoted, titles), most=len(FURTHER)),
            )
            self._findings.add("note", "further_columns", message)
        return pd.DataFrame({"place": FURTHER[: len(titles)], "title": titles})

    def _rows(self, files: list[_File], columns: list[str]) -> pd.DataFrame:
        names = pd.CategoricalDtype(sorted({file.name for file in files}), ordered=True)
        frames = (file.records.frame(columns).assign(file=file.name) for file in files)
        return pd.concat([each.astype({"file": names}) for each in frames], ignore_index=True)

    def _check_record_ids(self, name: str) -> None:
        rows = self._rows(self._of_list(name), ["record_id", "row"])
        problems = {
            "record_id is empty. Give every record one": rows["record_id"].isna(),
            "this record_id is already in the list. Give each row its own": (
                rows["record_id"].duplicated() & rows["record_id"].notna()
            ),
        }
        report_rows(rows, problems, "record_id", self._findings)

    def _check_linkable(self) -> None:
        fields = [
            {"given_name", "full_name"},
            {"family_name", "full_name"},
            {"father_name"},
            {"birth_year", "age"},
            {"death_day"},
        ]
        if "national_id" not in self._filled and sum(bool(f & self._filled) for f in fields) < 2:
            message = (
                "inputs.death_lists: there is too little to link on. The lists need national_id, or"
                " at least two of the names and dates."
            )
            self._findings.add("error", "too_little_to_link", message)

    def _spell_regions_once(self) -> None:
        regions = self._rows(self._files, ["region"])
        written = regions["region"].dropna().drop_duplicates()
        one_spelling({"lists": regions}, self._findings)
        forms = regions["region"][written.index]
        forms = forms.mask(forms.isin(self._regions.unknown))
        self._region_of = dict(zip(written, forms, strict=True))

    def _respelt(self, rows: pd.DataFrame) -> pd.DataFrame:
        regions = rows["region"].astype("category").map(self._region_of, na_action="ignore")
        return rows.assign(region=regions.astype("str"))

    def check(self, name: str, register: str | None) -> pd.DataFrame:
        """Returns the register's deaths, if one of the lists is that."""
        if not self._files:
            return pd.DataFrame()
        for each in self._names:
            self._check_record_ids(each)
        self._check_linkable()
        self._spell_regions_once()
        if register not in self._names:
            return pd.DataFrame()
        rows = self._respelt(self._rows(self._of_list(register), _OF_THE_REGISTER))
        return _register_deaths(rows, name, self._calendar, self._findings)

    def tables(self) -> Iterator[pd.DataFrame]:
        """Each file's rows of `ingest/death_lists`."""
        for number, name in enumerate(self._names, start=1):
            for file in self._of_list(name):
                rows = self._respelt(file.records.frame())
                others = [rows.pop(f"other_{n}") for n in range(len(file.further))]
                rows[list(FURTHER)] = None
                for place, subject in zip(FURTHER, self._subjects, strict=False):
                    columns = zip(others, file.further, strict=True)
                    own = [cells for cells, column in columns if column.subject == subject]
                    if own:
                        rows[place] = joined_cells(own)
                # Linkage knows a record by its place, so the order of the rows must not matter.
                rows = rows.drop(columns="row").sort_values("record_id")
                yield rows.assign(list=name, number=number)
