"""The ingest stage: every input as one typed table. Problems are listed, not raised."""

from collections.abc import Sequence

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.errors import InputError
from lifetab.findings import Findings
from lifetab.intake.files import Located
from lifetab.intake.reader import Layout, read_table
from lifetab.intake.text import tidy
from lifetab.lifetable.indicators import INDICES

_COEFFICIENTS = ("lx", "lx_standard", "gamma", "theta", "intercept", *INDICES)
LAYOUTS = {
    "deaths": Layout(("region", "year", "sex", "age"), ("deaths",)),
    "population": Layout(("region", "year", "sex", "age"), ("population",)),
    "census": Layout(("region", "date", "sex", "age"), ("population",)),
    "births": Layout(("region", "year", "sex"), ("births",)),
    "migration": Layout(("region", "year", "sex", "age"), ("migration",)),
    "completeness": Layout(
        ("region", "year", "sex", "age"),
        ("completeness", "lower", "upper"),
        ("region", "year", "sex", "age", "lower", "upper"),
    ),
    "indices": Layout(("region", "year", "sex"), INDICES, ("region", *INDICES)),
    "model_coefficients": Layout(("sex", "age"), _COEFFICIENTS, ("sex", *_COEFFICIENTS)),
    "child_mortality": Layout(("region", "year", "sex"), ("1q0", "5q0"), ("region", "1q0", "5q0")),
    "comparison_tables": Layout(("sex", "age"), ("qx", "lx", "mx"), ("sex", "qx", "lx", "mx")),
}


def ingest_stage(
    files: Sequence[Located], name: str, calendar: Calendar
) -> dict[str, pd.DataFrame]:
    findings = Findings()
    parts: dict[str, list[pd.DataFrame]] = {kind: [] for kind in LAYOUTS}
    for file in files:
        try:
            table = read_table(file, LAYOUTS[file.input], calendar, findings)
        except InputError as error:
            findings.add("error", "unreadable_file", str(error), file.name)
        else:
            # A factor without a region, year or age is for all of them.
            absent = {"sex": "both"} | (
                {} if file.input == "completeness" else {"region": tidy(name)}
            )
            keys = [*LAYOUTS[file.input].keys, *["width"] * ("age" in LAYOUTS[file.input].keys)]
            table = table.assign(**{key: absent.get(key) for key in keys if key not in table})
            parts[file.input].append(
                table if file.label is None else table.assign(table=file.label)
            )
    tables = {
        kind: pd.concat(frames, ignore_index=True) if frames else pd.DataFrame()
        for kind, frames in parts.items()
    }
    return tables | {"findings": findings.frame()}
