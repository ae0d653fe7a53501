"""The lists stage: reading death lists, decisions on links, and capture counts."""

import json
from collections.abc import Sequence

import pandas as pd

from lifetab.ages import age_label
from lifetab.calendars import Calendar
from lifetab.capture.histories import MOST_LISTS
from lifetab.errors import InputError
from lifetab.findings import Findings
from lifetab.intake.checks.values import report_rows
from lifetab.intake.columns import PERSON_FIELDS, Columns
from lifetab.intake.files import Located
from lifetab.intake.grids.grid import read_grid
from lifetab.intake.meanings.spelling import one_spelling
from lifetab.intake.meanings.text import fold, tidy, tidy_column
from lifetab.intake.meanings.vocabulary import HEADERS, key
from lifetab.intake.reader import read_cells, read_table
from lifetab.intake.records.persons import typed_persons
from lifetab.intake.records.tabulation import report_unplaced, tabulated

_TEXT = (
    "record_id",
    "national_id",
    "given_name",
    "family_name",
    "father_name",
    "birth_date",
    "death_date",
)
_LIST = Columns(("record_id", *PERSON_FIELDS), (), PERSON_FIELDS, personal=True)
_DECISIONS = Columns(
    ("list_1", "record_id_1", "list_2", "record_id_2", "decision"), (), (), personal=True
)
_VERDICTS = dict.fromkeys(("same", "yes", "match", "1", "true", "بله"), True) | dict.fromkeys(
    ("different", "no", "0", "false", "خیر"), False
)
_STRATA = ("region", "year", "sex", "age")


def _read_list(file: Located, calendar: Calendar, findings: Findings) -> pd.DataFrame:
    cells = read_cells(file, _LIST, findings)
    text = {
        name: tidy_column(cells[name]).replace("", None) if name in cells else None
        for name in _TEXT
    }
    return typed_persons(cells, file, calendar, findings).assign(
        **text, list=file.label, file=file.name, row=cells.index
    )


def _check_record_ids(lists: pd.DataFrame, findings: Findings) -> None:
    problems = {
        "record_id is empty. Give every record one": lists["record_id"].isna(),
        "this record_id is already in the list. Give each row its own": (
            lists.duplicated(["list", "record_id"]) & lists["record_id"].notna()
        ),
    }
    report_rows(lists, problems, "record_id", findings)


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


def _read_counts(file: Located, calendar: Calendar, findings: Findings) -> pd.DataFrame:
    """Every column that is not the count or a stratum is a list."""
    grid = read_grid(file.path, file.source)
    header = next(
        (
            row
            for row in grid.cells.head(30).to_numpy()
            if "count" in map(HEADERS.get, map(key, row))
        ),
        None,
    )
    if header is None:
        raise InputError("there must be a column `count`, and a column of 0s and 1s for each list.")
    names = [
        tidy(cell) for cell in header if cell and HEADERS.get(key(cell)) not in ("count", *_STRATA)
    ]
    if not 2 <= len(names) <= MOST_LISTS:
        raise InputError(
            f"there are {len(names)} columns of lists, but there must be 2 to {MOST_LISTS}."
        )
    own = {f"on_{place}": name for place, name in enumerate(names)}
    file = Located(
        file.input, file.name, file.path, file.source.model_copy(update={"columns": own})
    )
    table = read_table(
        file, Columns(_STRATA, ("count", *own), _STRATA), calendar, findings
    ).reindex(columns=[*_STRATA, "width", "count", *own, "file", "row"])
    history = table[list(own)].fillna(0).astype(int).astype(str).agg("".join, axis=1)
    problems = {
        "each list's column must hold 0 or 1": ~table[list(own)].fillna(0).isin([0, 1]).all(axis=1),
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


def lists_stage(
    files: Sequence[Located], name: str, register: str | None, calendar: Calendar
) -> dict[str, pd.DataFrame]:
    findings = Findings()
    parts: dict[str, list[pd.DataFrame]] = {
        "death_lists": [],
        "link_decisions": [],
        "capture_counts": [],
    }
    for file in files:
        try:
            if file.input == "link_decisions":
                parts[file.input].append(_read_decisions(file, findings))
            else:
                parts[file.input].append(
                    (_read_list if file.input == "death_lists" else _read_counts)(
                        file, calendar, findings
                    )
                )
        except InputError as error:
            findings.add("error", "unreadable_file", str(error), file.name)
    lists, decisions, counts = (
        pd.concat(frames, ignore_index=True) if frames else pd.DataFrame()
        for frames in parts.values()
    )
    deaths = pd.DataFrame()
    if len(counts) and (counts["lists"].nunique() > 1 or not counts["count"].any()):
        findings.add(
            "error",
            "capture_counts",
            "inputs.capture_counts must have the same lists in every file, and a count above 0.",
        )
    if len(lists):
        _check_record_ids(lists, findings)
        one_spelling({"lists": lists}, findings)
        lists["number"] = lists["list"].factorize()[0] + 1
        on_register = lists[lists["list"] == register]
        report_unplaced(on_register, on_register["file"].max(), findings)
        deaths = tabulated(on_register, name).assign(
            file=on_register["file"].max(), row=on_register["row"].min(), readable=True
        )
        lists = lists.drop(columns=["file", "row"])
    return {
        "ingest/death_lists": lists,
        "ingest/link_decisions": decisions,
        "histories": counts,
        "deaths": deaths,
        "findings": findings.frame(),
    }
