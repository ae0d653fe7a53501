"""One file of counts, taken through the ingest and validate stages with no project."""

import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.errors import InputError, require_choice, tell
from lifetab.findings import Findings, describe, located, printable
from lifetab.intake.checks.structure import LOWEST_CLOSED_END
from lifetab.intake.files import Located
from lifetab.intake.ingest import ingest_stage
from lifetab.intake.kinds import KINDS
from lifetab.intake.validate import check_alone
from lifetab.pipeline.schemas import conform
from lifetab.settings.hints import source_of
from lifetab.settings.model import Settings

KINDS_ALONE = ("deaths", "population", "census", "births")
CALENDARS = ("gregorian", "solar_hijri")
UNNAMED = Settings.model_fields["name"].default  # the region of a file that names none

# A run cannot make a table past these, but the file says what it says, and was read rightly.
_ONLY_A_RUN_REFUSES = ("missing_sex", "wide_first_group", "no_known_age")
# These may also mean that codes were taken for ages, or that rows were lost. They are let through
# only if the file as a whole has every age, as an export has that omits its rows of zero.
_AGES_LACKING = ("age_gap", "ages_stop_early")
_RUN_WOULD_STOP = "The file was read, but a run would stop here: "


@dataclass(frozen=True)
class OneFile:
    """What came of reading a file. With errors, the table may be partial or empty."""

    kind: str
    calendar: str
    table: pd.DataFrame
    findings: pd.DataFrame

    @property
    def count(self) -> str:
        """The name of its column of counts."""
        return KINDS[self.kind].columns.values[0]

    @property
    def total(self) -> float:
        return float(self.table[self.count].sum())

    @property
    def years(self) -> list[int]:
        """Those of its counts, or of its censuses' dates."""
        times = self.table["date" if "date" in self.table else "year"].dropna().unique()
        return sorted({int(str(time)[:4]) for time in times})

    @property
    def error_count(self) -> int:
        return int((self.findings["severity"] == "error").sum())

    @property
    def errors(self) -> str:
        return describe(self.findings, ["error"])

    def may_lack(self, key: str) -> bool:
        """Whether nothing was read, and the refusal speaks of this column."""
        refusals = self.findings.loc[self.findings["severity"] == "error", "message"]
        return self.table.empty and bool(refusals.str.contains(rf"\b{key}\b").any())

    @property
    def understood(self) -> str:
        return " ".join(self.findings.loc[self.findings["check"] == "understood", "message"])


def require_file(path: Path) -> None:
    if path.is_dir():
        raise InputError(f"{path}: this is a folder. Name one file in it.")
    if not path.is_file():
        raise InputError(f"{path}: no such file.")
    if not os.access(path, os.R_OK):
        raise InputError(f"{path}: no permission to read it.")


def _has_every_age(table: pd.DataFrame) -> bool:
    """Whether the age groups of all the series together run from birth to old age."""
    groups = table[["age", "width"]].dropna(subset="age").drop_duplicates().sort_values("age")
    reached = 0
    for age, width in groups.itertuples(index=False):
        if age > reached:
            break
        if pd.isna(width):
            return True
        reached = max(reached, age + width)
    return reached >= LOWEST_CLOSED_END


def _judged_alone(findings: pd.DataFrame, table: pd.DataFrame) -> pd.DataFrame:
    """What only a run would refuse becomes a warning that says so."""
    let_through = list(_ONLY_A_RUN_REFUSES)
    if "age" in table and _has_every_age(table):
        let_through += _AGES_LACKING
    lowered = findings["check"].isin(let_through) & (findings["severity"] == "error")
    findings.loc[lowered, "severity"] = "warning"
    findings.loc[lowered, "message"] = _RUN_WOULD_STOP + findings.loc[lowered, "message"]
    return findings


def read_alone(kind: str, path: Path, calendar: str, hints: Mapping[str, Any]) -> OneFile:
    """Problems in the file are listed. Only wrong arguments raise."""
    require_choice("calendar", str(calendar), CALENDARS)
    file = Located(kind, str(path), path, source_of(str(path), hints))
    require_file(path)
    ingested = ingest_stage([file], UNNAMED, Calendar(calendar))
    findings = Findings.of(ingested.pop("findings"))
    # The checks may look at the other inputs, which in a run have their columns even when empty.
    for name, declared in KINDS.items():
        if ingested[name].empty:
            ingested[name] = pd.DataFrame(columns=list(declared.checked_columns))
    table = check_alone(kind, ingested, None, findings)
    if len(table):
        table = table.sort_values(list(KINDS[kind].columns.keys))
    table = table.reindex(columns=list(KINDS[kind].checked_columns))
    return OneFile(kind, calendar, table, _judged_alone(findings.frame(), table))


def read_input(
    kind: str, path: str | os.PathLike[str], *, calendar: str = "gregorian", **hints: Any
) -> pd.DataFrame:
    """Read and check one file of counts, as a run would, with no project.

    The counts are those that the file states. Totals are checked against their parts and left
    out, and unknown ages and sexes keep their own rows. A file that contradicts itself is
    refused. One that is sound but not enough for a life table, such as a sheet of one sex, is
    returned with an `AdjustmentWarning` that says why a run would stop.

    Parameters
    ----------
    kind : {"deaths", "population", "census", "births"}
        What the file holds.
    path : str or path
        The file, in any format and layout that a run reads. It is not a glob.
    calendar : {"gregorian", "solar_hijri"}
        The calendar of the file's years and dates.
    **hints
        The hints that the settings take for a file, such as `sheet="Table 2"`, `year=2021` or
        `where={"Area": "Total"}`.

    Returns
    -------
    pandas.DataFrame
        The columns region, year, sex, age, width and the count, which is named deaths,
        population or births. A census has date in place of year, and births have no age. `age`
        is where a group starts, and is null if unknown; `width` is null for the open group.
        Weekly counts have the `days` that their year's weeks cover. A population has `as_of`,
        the day of the year on which it was counted, and `population_before` where the file also
        has it on the territory before a change.
        `attrs["understood"]` says how the file was read, and `attrs["findings"]` lists every
        warning and note as text.

    Raises
    ------
    InputError
        If the file cannot be read or contradicts itself, or if an argument is wrong. The
        message names the row and the remedy.

    Examples
    --------
    Invented deaths, with the sexes across the columns and a total:

    >>> from pathlib import Path
    >>> from lifetab import read_input
    >>> rows = ["Age,Males,Females", "0-4,30,20", "5-64,400,250", "65+,900,950", "Total,1330,1220"]
    >>> _ = Path("deaths.csv").write_text("\\n".join(rows))
    >>> deaths = read_input("deaths", "deaths.csv", year=2021)
    >>> deaths.groupby("sex")["deaths"].sum().to_dict()
    {'female': 1220.0, 'male': 1330.0}
    """
    require_choice("kind", str(kind), KINDS_ALONE)
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path must be the name of a file, not a {type(path).__name__}.")
    read = read_alone(kind, Path(os.path.expanduser(path)), calendar, hints)  # noqa: PTH111
    if read.errors:
        raise InputError(read.errors)
    for line in describe(read.findings, ["warning"]).splitlines():
        tell(line.removeprefix("warning "))
    remarks = read.findings[read.findings["check"] != "understood"]
    table = conform(read.table, f"validate/{kind}")
    table.attrs = {
        "understood": read.understood,
        "findings": [
            printable(f"{each.severity} [{each.check}] {located(each)}")
            for each in remarks.itertuples()
        ],
    }
    return table
