"""The ingest stage: every input as one typed table. Problems are listed, not raised."""

from collections.abc import Sequence

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.errors import InputError
from lifetab.findings import Findings
from lifetab.intake.declaration import Reading
from lifetab.intake.files import Located
from lifetab.intake.kinds import KINDS
from lifetab.intake.meanings.spelling import one_spelling
from lifetab.intake.meanings.text import tidy
from lifetab.intake.reader import NoRows


def _read(file: Located, reading: Reading) -> pd.DataFrame:
    kind = KINDS[file.input]
    table = kind.read(file, kind.columns, reading)
    absent = {"region": reading.name, "sex": "both", "table": file.label, **kind.absent}
    for name in kind.key_columns:
        if name not in table:
            table[name] = absent.get(name)
    return table.drop(columns="whole", errors="ignore")


def _revised(
    earlier: list[pd.DataFrame], table: pd.DataFrame, file: Located, findings: Findings
) -> list[pd.DataFrame]:
    """What is left of the earlier files.

    A revision replaces whole series, so that it may also change their age groups.
    """
    series = [name for name in KINDS[file.input].keys if name != "age"]
    new_series = pd.MultiIndex.from_frame(table[series])
    kept = []
    for old in earlier:
        replaced = pd.MultiIndex.from_frame(old[series]).isin(new_series)
        if replaced.any():
            old_file = old["file"].iloc[0]
            message = f"{replaced.sum():,} rows of {old_file} are replaced by this file's."
            findings.add("note", "revised", message, file.name)
        if not replaced.all():
            kept.append(old[~replaced])
    return kept


def stacked(frames: list[pd.DataFrame]) -> pd.DataFrame:
    """The rows of an input's files as one table, which is empty if there are no files."""
    return pd.concat(frames, ignore_index=True) if frames else pd.DataFrame()


def ingest_stage(
    files: Sequence[Located], name: str, calendar: Calendar
) -> dict[str, pd.DataFrame]:
    findings = Findings()
    reading = Reading(tidy(name), calendar, findings)
    parts: dict[str, list[pd.DataFrame]] = {kind: [] for kind in KINDS}
    for file in files:
        try:
            table = _read(file, reading)
        except InputError as error:
            if isinstance(error, NoRows) and KINDS[file.input].may_be_unfilled:
                findings.add(
                    "note", "input_unfilled", "It has no rows, and is not used.", file.name
                )
            else:
                findings.add("error", "unreadable_file", str(error), file.name)
            continue
        if file.source.revises:
            parts[file.input] = _revised(parts[file.input], table, file, findings)
        parts[file.input].append(table)
    tables = {kind: stacked(frames) for kind, frames in parts.items()}
    one_spelling(tables, findings)
    return tables | {"findings": findings.frame()}
