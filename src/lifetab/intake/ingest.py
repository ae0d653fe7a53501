"""The ingest stage: every input as one typed table. Problems are listed, not raised."""

from collections.abc import Sequence

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.errors import InputError
from lifetab.findings import Findings
from lifetab.intake.account import NothingLeft
from lifetab.intake.checks.names import (
    check_passed_over,
    check_spans_in_names,
    check_years_in_names,
)
from lifetab.intake.checks.periods import check_periods
from lifetab.intake.declaration import Reading
from lifetab.intake.files import Located
from lifetab.intake.joined_weeks import mark_days
from lifetab.intake.kinds import KINDS
from lifetab.intake.meanings.spelling import Spelling, one_spelling
from lifetab.intake.meanings.text import tidy
from lifetab.intake.reader import NoRows
from lifetab.intake.records.register import Register
from lifetab.intake.records.years import only_wanted_years
from lifetab.intake.revisions import Part, check_not_in_a_revision, revised
from lifetab.phrases import reason_in, say
from lifetab.plumbing.steps import with_progress
from lifetab.settings.regions import Regions

_READERS_REMARKS = ("whole", "as_of", "territory", "days")


def _read(file: Located, reading: Reading) -> pd.DataFrame:
    kind = KINDS[file.input]
    if file.source.adds and "addition" not in kind.remarks:
        raise InputError(f"`adds` is for counts, and inputs.{file.input} has none. Remove it.")
    if file.source.adds and file.source.revises:
        raise InputError("it cannot both add and revise. Keep `adds: true` or `revises: true`.")
    table = kind.read(file, kind.columns, reading)
    table = only_wanted_years(table, kind.columns.count, file, reading.findings)
    absent = {"region": reading.name, "sex": "both", "table": file.label, **kind.absent}
    for name in kind.key_columns:
        if name not in table:
            table[name] = absent.get(name)
    for name, rules in kind.remarks.items():
        table[name] = pd.Series(table.get(name), table.index, rules["dtype"])
    unused = [name for name in _READERS_REMARKS if name not in kind.remarks]
    return table.drop(columns=unused, errors="ignore")


def stacked(frames: list[pd.DataFrame]) -> pd.DataFrame:
    """The rows of an input's files as one table, which is empty if there are no files."""
    return pd.concat(frames, ignore_index=True) if frames else pd.DataFrame()


def _report_left_out(
    left_out: list[tuple[Located, str]], as_read: list[Part], findings: Findings
) -> None:
    """A hint on a glob may rightly leave nothing of one of its files, but not of them all."""
    for file, why in left_out:
        if any(part.file.input == file.input for part in as_read):
            findings.add(
                "note",
                "left_out",
                say("left_out.file", "the file is not used: {why}", why=why),
                file.name,
            )
        else:
            findings.add("error", "unreadable_file", f"{why} Correct the hint.", file.name)


def ingest_stage(
    files: Sequence[Located], name: str, calendar: Calendar, regions: Regions | None = None
) -> dict[str, pd.DataFrame]:
    findings = Findings()
    regions = regions or Regions()
    spelling = Spelling(regions)
    reading = Reading(tidy(name), calendar, findings, Register(spelling))
    parts: dict[str, list[Part]] = {kind: [] for kind in KINDS}
    as_read: list[Part] = []
    left_out: list[tuple[Located, str]] = []
    for number, file in enumerate(with_progress(files, "files"), start=1):
        try:
            table = spelling.applied(_read(file, reading), file.name, findings)
        except NothingLeft as why:
            left_out.append((file, reason_in(why)))
            continue
        except InputError as error:
            # In some months there is nothing to add.
            may_be_unfilled = KINDS[file.input].may_be_unfilled or file.source.adds
            if isinstance(error, NoRows) and may_be_unfilled:
                findings.add(
                    "note",
                    "input_unfilled",
                    say("input_unfilled", "It has no rows, and is not used."),
                    file.name,
                )
            else:
                findings.add("error", "unreadable_file", str(error), file.name)
            continue
        if file.source.adds:
            table["addition"] = pd.Series(number, table.index, "Int64")
        part = Part(file, table)
        if file.source.revises:
            parts[file.input], gain = revised(parts[file.input], part, regions, findings)
            part = part._replace(gain=gain)
        if file.source.adds:
            check_not_in_a_revision(parts[file.input], part, findings)
        parts[file.input].append(part)
        as_read.append(part)
    _report_left_out(left_out, as_read, findings)
    for kind, declared in KINDS.items():
        if declared.columns.count:
            own = [(part.file, part.rows) for part in as_read if part.file.input == kind]
            check_years_in_names(own, findings)
            check_spans_in_names(own, calendar, findings)
    check_passed_over(files, findings)
    events = {
        kind: [(part.file, part.rows) for part in parts[kind]] for kind in ("deaths", "births")
    }
    for kind, own in events.items():
        mark_days(own, kind, reading.register.periods)
    tables = {kind: stacked([part.rows for part in kept]) for kind, kept in parts.items()}
    for_tables = any(file.input in ("population", "census") for file in files)
    reading.register.check(tables["deaths"], calendar, findings, for_tables=for_tables)
    for kind, own in events.items():
        check_periods(own, kind, reading.register.periods, spelling, findings)
    one_spelling(tables, findings)
    return tables | {"findings": findings.frame()}
