"""The ingest stage: every input as one typed table. Problems are listed, not raised."""

from collections.abc import Sequence

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.errors import InputError
from lifetab.findings import Findings
from lifetab.intake.checks.open_group import reopened
from lifetab.intake.files import Located
from lifetab.intake.layout import LAYOUTS
from lifetab.intake.meanings.spelling import one_spelling
from lifetab.intake.meanings.text import tidy
from lifetab.intake.reader import read_table


def _read(file: Located, name: str, calendar: Calendar, findings: Findings) -> pd.DataFrame:
    layout = LAYOUTS[file.input]
    table = read_table(file, layout, calendar, findings)
    # A factor without a region, year or age is for all of them.
    absent = {"sex": "both"} | ({} if file.input == "completeness" else {"region": tidy(name)})
    keys = [*layout.keys, *["width"] * ("age" in layout.keys)]
    table = table.assign(**{each: absent.get(each) for each in keys if each not in table})
    if layout.count in ("deaths", "population"):
        table = reopened(table, layout.keys[:-1], layout.count, findings)
    table = table.drop(columns="whole")
    return table if file.label is None else table.assign(table=file.label)


def _revised(
    earlier: list[pd.DataFrame], table: pd.DataFrame, file: Located, findings: Findings
) -> list[pd.DataFrame]:
    """A revision replaces whole series, so that it may also change their age groups."""
    series = [
        name for name in (*LAYOUTS[file.input].keys, "table") if name != "age" and name in table
    ]
    kept = []
    for old in earlier:
        replaced = pd.MultiIndex.from_frame(old[series]).isin(
            pd.MultiIndex.from_frame(table[series])
        )
        if replaced.any():
            findings.add(
                "note",
                "revised",
                f"{replaced.sum():,} rows of {old['file'].iloc[0]} are replaced by this file's.",
                file.name,
            )
        kept += [old[~replaced]] * (not replaced.all())
    return kept


def ingest_stage(
    files: Sequence[Located], name: str, calendar: Calendar
) -> dict[str, pd.DataFrame]:
    findings = Findings()
    parts: dict[str, list[pd.DataFrame]] = {kind: [] for kind in LAYOUTS}
    for file in files:
        try:
            table = _read(file, name, calendar, findings)
        except InputError as error:
            findings.add("error", "unreadable_file", str(error), file.name)
            continue
        earlier = parts[file.input]
        parts[file.input] = [
            *(_revised(earlier, table, file, findings) if file.source.revises else earlier),
            table,
        ]
    tables = {
        kind: pd.concat(frames, ignore_index=True) if frames else pd.DataFrame()
        for kind, frames in parts.items()
    }
    one_spelling(tables, findings)
    return tables | {"findings": findings.frame()}
