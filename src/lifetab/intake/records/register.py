"""All the files of records of one input together: a year's records may come in several."""

from dataclasses import dataclass, field

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.findings import Findings, some
from lifetab.intake.checks.periods import Periods
from lifetab.intake.files import Located
from lifetab.intake.meanings.spelling import Spelling, region_key
from lifetab.intake.records.age_doubts import check_ages_at_death
from lifetab.intake.records.months import check_months
from lifetab.intake.records.years import check_stray_years
from lifetab.phrases import join, say
from lifetab.settings.regions import Regions

# What the checks of records may find, which matters only where they become deaths.
OF_TABULATION = (
    "deaths_unplaced",
    "no_records_of_region",
    "future_date",
    "stray_year",
    "partial_year",
    "infant_deaths",
    "odd_ages",
)
_DATE = ["region", "year", "month", "death_day"]


def _not_revised(rows: pd.DataFrame, revision: pd.DataFrame) -> pd.DataFrame:
    series = ["region", "year"]
    revised = pd.MultiIndex.from_frame(revision[series].drop_duplicates())
    return rows[~pd.MultiIndex.from_frame(rows[series]).isin(revised)]


@dataclass
class Register:
    """What the files that were read so far have shown. None of it is ever stored."""

    spelling: Spelling = field(default_factory=lambda: Spelling(Regions()))
    forms: dict[str, str] = field(default_factory=dict)  # the name of each region, by its key
    marks: list[pd.DataFrame] = field(default_factory=list)  # of each file, to find repeats
    days: list[pd.DataFrame] = field(default_factory=list)  # its records by region and date
    periods: Periods = field(default_factory=Periods)  # the like, of the files of counts

    def spelt_once(self, regions: pd.Series, file: str, findings: Findings) -> pd.Series:
        """Before they are counted, or each spelling would get a table of its own.

        A region takes its name in the settings, or else its commonest in the first file.
        """
        written = regions.value_counts().index.astype("str")
        named = self.spelling.applied(pd.DataFrame({"region": written}), file, findings)["region"]
        forms = [self.forms.setdefault(region_key(name), name) for name in named]
        changes = [
            join(" = ", [old, new]) for old, new in zip(named, forms, strict=True) if old != new
        ]
        if changes:
            findings.add(
                "note",
                "regions_joined",
                say("regions_joined", "Read as one region: {changes}.", changes=some(changes)),
                file,
            )
        return regions.map(dict(zip(written, forms, strict=True))).astype("category")

    def make_way_for(self, persons: pd.DataFrame, file: Located) -> None:
        """The records that a file revises are no longer there to be repeated."""
        if file.source.revises:
            self.marks = [_not_revised(each, persons) for each in self.marks]
            self.days = [_not_revised(each, persons) for each in self.days]

    def enter(self, persons: pd.DataFrame, file: str) -> None:
        if persons["month"].notna().any():
            self.periods.dated.add(file)
        rows = persons[_DATE].assign(row=persons.index, deaths=persons.get("deaths", 1.0))
        days = rows.groupby(_DATE, dropna=False, sort=False).agg(
            records=("row", "size"), deaths=("deaths", "sum"), row=("row", "min")
        )
        self.days.append(days.reset_index().astype({"region": "str"}).assign(file=file))

    def check(
        self, deaths: pd.DataFrame, calendar: Calendar, findings: Findings, *, for_tables: bool
    ) -> None:
        """`deaths` are those of every file, counts included. Only a table needs whole years."""
        if not self.days or deaths.empty:
            return
        days = pd.concat(self.days, ignore_index=True)
        totals = deaths.groupby("year")["deaths"].sum()
        strays = check_stray_years(days, totals, "error" if for_tables else "warning", findings)
        days = days[~days["year"].isin(strays)]
        check_months(days, totals, calendar, findings)
        of_records = deaths["year"].isin(days["year"].unique())
        check_ages_at_death(deaths[of_records], findings)
