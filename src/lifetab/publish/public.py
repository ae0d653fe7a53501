"""What the public may see: the stages' tables under their public names, less the small counts."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from lifetab.arrays import Ints, Mask
from lifetab.findings import Findings
from lifetab.keys import PERIOD
from lifetab.lifetable.kernel import COLUMNS
from lifetab.plumbing.on_demand import OnDemand, each_changed
from lifetab.publish.bridge import e0_bridge
from lifetab.publish.catalogue import CSV_TABLES, DIAGNOSTICS
from lifetab.publish.disclosure.stage import protected
from lifetab.publish.labels import report_area_codes
from lifetab.publish.marks import with_marks
from lifetab.publish.summary import all_findings, is_provisional
from lifetab.publish.translation import translated
from lifetab.releases.revision import Revision
from lifetab.rounding import as_text
from lifetab.settings.model import Settings

# What the workbook and the report show of a life table.
SHOWN_COLUMNS = [*PERIOD, "status", "age", "width", *COLUMNS, "ex_lower", "ex_upper", "modelled"]
_LIFE_TABLES = ("life_tables", "forecast_life_tables")
_KEYS = [*PERIOD, "kind", "age", "basis"]
# A longer table is read again by each export that needs it, to save memory. It is our own choice,
# and changes no byte.
_MOST_ROWS_KEPT = 500_000


def _status(rows: pd.DataFrame) -> pd.Series:
    status = rows["basis"].replace("observed", "final")
    if not rows["provisional"].any():
        return status
    if_provisional = (status + ", provisional").replace("final, provisional", "provisional")
    return status.mask(rows["provisional"], if_provisional)


def rows_at(rows: pd.DataFrame, places: Ints) -> pd.DataFrame:
    """The same as `rows.take(places)`, which would copy each column of text whole on the way."""
    if not len(places):
        return rows.iloc[:0]
    first = places.min()
    return rows.iloc[first : places.max() + 1].take(places - first)


def _with_own_labels(rows: pd.DataFrame) -> pd.DataFrame:
    own = rows.copy(deep=False)
    own.index, own.columns = rows.index.copy(deep=True), rows.columns.copy(deep=True)
    return own


@dataclass(frozen=True)
class Publication:
    """All that an export is given. The figures are not yet rounded."""

    tables: Mapping[str, pd.DataFrame]  # those of CSV_TABLES that have rows, and the findings
    diagnostics: Mapping[str, pd.DataFrame]  # those of DIAGNOSTICS that have rows
    settings: Settings
    revision: Revision | None  # what changed since the last release, if there is one
    # The person-years behind the yearly tables: region, sex, year, single age and exposure. Those
    # that would give away a withheld count are NaN, or their region is absent.
    exposure: pd.DataFrame | None = None
    # How the sentences in `tables` were made, by the tables' names. `translated` uses them.
    recipes: Mapping[str, pd.DataFrame] = field(default_factory=dict)

    def printed(self, name: str) -> pd.DataFrame:
        """One of `tables`, with its decimal numbers as the text that is published."""
        return as_text(self.tables[name], CSV_TABLES[name].precisions)

    def translated(self, name: str) -> pd.DataFrame:
        """One of `tables`, with its sentences in the language of the report."""
        rows = self.tables[name].assign(**self.recipes.get(name, {}))
        return translated(rows, self.settings.language)[self.tables[name].columns]

    @cached_property
    def life_tables(self) -> pd.DataFrame | None:
        """The observed and forecast tables together, or None if the run made no life table.

        The added column `status` joins `basis` and `provisional`, for formats that have one
        field for both: `final`, `provisional`, `forecast`, `borrowed, provisional` and so on.
        `grade` and `modelled_from` are the table's in quality.csv. A forecast has no grade, and
        is a model's from age 0.
        Print them with `as_text(rows, life_table_precisions())`.
        """
        if "life_tables" not in self.tables:
            return None
        return self.life_tables_at(np.ones(len(self.life_table_keys), bool))

    @property
    def life_table_keys(self) -> pd.DataFrame:
        """The period, kind, age and basis of each row of `life_tables`, if the run made any."""
        parts = [self.tables[name][_KEYS] for name in _LIFE_TABLES if name in self.tables]
        return pd.concat(parts, ignore_index=True)

    def life_tables_at(
        self, is_wanted: Mask | pd.Series, columns: list[str] | None = None
    ) -> pd.DataFrame:
        """Some rows of `life_tables`, chosen by `life_table_keys`, and some of its columns.

        For hundreds of regions, the whole would take a gigabyte of memory.
        """

        def some_of(name: str, is_chosen: Mask) -> pd.DataFrame:
            rows = self.tables[name]
            if columns:
                rows = rows.loc[:, rows.columns.isin([*columns, *PERIOD, "basis", "provisional"])]
            return rows_at(rows, np.flatnonzero(is_chosen))

        observed, forecast = np.split(np.asarray(is_wanted), [len(self.tables["life_tables"])])
        parts = [some_of("life_tables", observed)]
        if not columns or "grade" in columns or "modelled_from" in columns:
            quality = self.tables["quality"][[*PERIOD, "grade", "modelled_from"]]
            parts = [parts[0].merge(quality, how="left", on=PERIOD)]
        if "forecast_life_tables" in self.tables:
            parts.append(some_of("forecast_life_tables", forecast).assign(modelled_from=0))
        rows = pd.concat(parts, ignore_index=True)
        rows = rows.assign(status=_status(rows))
        return rows[columns] if columns else rows

    def for_one_thread(self) -> "Publication":
        """The same figures, not copied, under labels of its own.

        pandas indexes the labels of rows and columns on their first use, and does not promise
        that two threads can do so at once.
        """
        return replace(
            self,
            tables=each_changed(self.tables, _with_own_labels),
            diagnostics=each_changed(self.diagnostics, _with_own_labels),
            recipes=each_changed(self.recipes, _with_own_labels),
            exposure=None if self.exposure is None else _with_own_labels(self.exposure),
        )


def _columns_apart(rows: pd.DataFrame) -> pd.DataFrame:
    """Columns that were read together share their memory, so a replaced one is never freed."""
    return rows.assign(**{name: column.copy() for name, column in rows.items()})


def _for_the_public(
    tables: Mapping[str, pd.DataFrame], settings: Settings
) -> Mapping[str, pd.DataFrame]:
    """The stages' tables less what is withheld, and the publish stage's own."""
    findings = Findings()
    made = protected(tables, settings, findings)
    if "completeness/counts" in tables:
        made["tables/life_tables"] = _columns_apart(made["tables/life_tables"])
        made["publish/bridge"] = e0_bridge(tables, settings)
    if "tables/life_tables" in tables:
        regions = made["tables/life_tables"]["region"].unique()
        report_area_codes(regions, settings.publish.sdmx_areas, findings)
    made["publish/findings"] = findings.frame()
    made["publish/ranked_findings"] = all_findings(made)
    return made


def prepare_publication(
    tables: Mapping[str, pd.DataFrame], settings: Settings, revision: Revision | None
) -> Publication:
    """`tables` are the stages' own, by names such as `tables/life_tables`."""
    sources = _for_the_public(tables, settings)

    def marked(name: str) -> pd.DataFrame:
        rows = sources[CSV_TABLES[name].source]
        if rows.empty:
            return rows
        if CSV_TABLES[name].provisional:
            rows = rows.assign(provisional=is_provisional(rows, settings.publish.provisional_years))
        return with_marks(name, rows, tables)

    names, kept = [], {}
    for name, declared in CSV_TABLES.items():
        if declared.source not in sources:
            continue  # Its stage did not run.
        rows = marked(name)
        # An empty table of findings is published, as it says that there were none.
        if rows.empty and name != "findings":
            continue
        names.append(name)
        if len(rows) <= _MOST_ROWS_KEPT or name in _LIFE_TABLES:
            kept[name] = rows
    public = OnDemand(names, lambda name: kept[name] if name in kept else marked(name))
    drawn = {name: sources[name] for name in DIAGNOSTICS if name in sources}
    diagnostics = {name: rows for name, rows in drawn.items() if not rows.empty}
    return Publication(public, diagnostics, settings, revision, sources.get("publish/exposure"))


def in_last_year(life_tables: pd.DataFrame) -> pd.Series:
    """Which rows are of their region's last observed period, or of its target year."""
    is_forecast = life_tables["basis"] == "forecast"
    last_year = life_tables.groupby(["region", "span", is_forecast])["year"].transform("max")
    return life_tables["year"] == last_year
