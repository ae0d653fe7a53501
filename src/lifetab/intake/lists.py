"""The lists stage: reading death lists, decisions on links, and capture counts."""

import json
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from lifetab.ages import age_label
from lifetab.calendars import Calendar
from lifetab.capture.histories import MOST_LISTS
from lifetab.errors import InputError
from lifetab.findings import Findings
from lifetab.intake.checks.values import report_rows
from lifetab.intake.columns import Columns
from lifetab.intake.files import Located
from lifetab.intake.grids.grid import Grid, read_grid
from lifetab.intake.ingest import stacked
from lifetab.intake.meanings.spelling import Spelling
from lifetab.intake.meanings.text import fold, tidy, tidy_column
from lifetab.intake.meanings.vocabulary import HEADERS, key
from lifetab.intake.reader import read_cells, read_table
from lifetab.intake.records.death_lists import DeathLists
from lifetab.intake.records.list_columns import (
    Wanted,
)
from lifetab.plumbing.pieces import Pieces
from lifetab.plumbing.steps import with_progress
from lifetab.settings.inputs import LIST_INPUTS
from lifetab.settings.regions import Regions

_DECISIONS = Columns(
    ("list_1", "record_id_1", "list_2", "record_id_2", "decision"), (), (), personal=True
)
_SAME = ("same", "yes", "match", "1", "true", "بله")
_DIFFERENT = ("different", "no", "0", "false", "خیر")
_VERDICTS = dict.fromkeys(_SAME, True) | dict.fromkeys(_DIFFERENT, False)
_STRATA = ("region", "year", "sex", "age")
_ROWS_SEARCHED_FOR_COUNT = 30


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


def lists_stage(
    files: Sequence[Located],
    name: str,
    register: str | None,
    calendar: Calendar,
    regions: Regions,
    further: Wanted = "auto",
) -> dict[str, pd.DataFrame | Pieces]:
    """`further` is the setting `linkage.further_columns`."""
    findings = Findings()
    spelling = Spelling(regions)
    parts: dict[str, list[pd.DataFrame]] = {kind: [] for kind in LIST_INPUTS}
    lists = DeathLists(calendar, regions, findings)
    for file in with_progress(files, "files"):
        try:
            if file.input == "death_lists":
                lists.read(file)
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

    titles = lists.choose_further_columns(further)
    deaths = lists.check(name, register)
    return {
        "ingest/death_lists": Pieces(lists.tables),
        "ingest/link_decisions": stacked(parts["link_decisions"]),
        "further_columns": titles,
        "histories": counts,
        "deaths": deaths,
        "findings": findings.frame(),
    }
