"""What the public may see: the stages' tables under their public names, less the small counts."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from lifetab.findings import Findings
from lifetab.keys import PERIOD
from lifetab.lifetable.kernel import COLUMNS
from lifetab.publish.bridge import e0_bridge
from lifetab.publish.catalogue import CSV_TABLES, DIAGNOSTICS
from lifetab.publish.disclosure import public_capture, public_deaths, public_excess
from lifetab.publish.marks import with_marks
from lifetab.publish.summary import all_findings, is_provisional
from lifetab.releases.revision import Revision
from lifetab.rounding import as_text
from lifetab.settings.model import Settings

# What the workbook and the report show of a life table.
SHOWN_COLUMNS = [*PERIOD, "status", "age", "width", *COLUMNS, "ex_lower", "ex_upper", "modelled"]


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

    def printed(self, name: str) -> pd.DataFrame:
        """One of `tables`, with its decimal numbers as the text that is published."""
        return as_text(self.tables[name], CSV_TABLES[name].precisions)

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
        quality = self.tables["quality"][[*PERIOD, "grade", "modelled_from"]]
        parts = [self.tables["life_tables"].merge(quality, how="left", on=PERIOD)]
        if "forecast_life_tables" in self.tables:
            parts.append(self.tables["forecast_life_tables"].assign(modelled_from=0))
        rows = pd.concat(parts, ignore_index=True)
        if_final = rows["basis"].replace("observed", "final")
        if_provisional = (if_final + ", provisional").replace("final, provisional", "provisional")
        return rows.assign(status=if_final.mask(rows["provisional"], if_provisional))


def _made_for_the_public(
    tables: Mapping[str, pd.DataFrame], settings: Settings
) -> dict[str, pd.DataFrame]:
    """The publish stage's own tables, and those of other stages from which it withholds rows."""
    findings = Findings()
    made = {}
    if "completeness/counts" in tables:
        made["publish/deaths"] = public_deaths(tables["completeness/counts"], settings, findings)
        made["publish/bridge"] = e0_bridge(tables, settings)
    if "forecast/excess_deaths" in tables:
        excess = tables["forecast/excess_deaths"]
        made["forecast/excess_deaths"] = public_excess(excess, made["publish/deaths"])
    if "capture/estimates" in tables:
        made |= public_capture(tables, settings.publish.withhold_below, findings)
    made["publish/ranked_findings"] = all_findings({**tables, "publish/findings": findings.frame()})
    return made


def prepare_publication(
    tables: Mapping[str, pd.DataFrame], settings: Settings, revision: Revision | None
) -> Publication:
    """`tables` are the stages' own, by names such as `tables/life_tables`."""
    sources = {**tables, **_made_for_the_public(tables, settings)}
    public = {}
    for name, declared in CSV_TABLES.items():
        if declared.source not in sources:
            continue  # Its stage did not run.
        rows = sources[declared.source]
        # An empty table of findings is published, as it says that there were none.
        if rows.empty and name != "findings":
            continue
        if declared.provisional:
            rows = rows.assign(provisional=is_provisional(rows, settings.publish.provisional_years))
        public[name] = with_marks(name, rows, tables)
    diagnostics = {
        name: tables[name] for name in DIAGNOSTICS if name in tables and not tables[name].empty
    }
    exposure = None
    if "deaths" in public:
        exposure = _public_exposure(tables["tables/single_ages"], public["deaths"])
    return Publication(public, diagnostics, settings, revision, exposure)


def _public_exposure(single_ages: pd.DataFrame, deaths: pd.DataFrame) -> pd.DataFrame:
    """Times the rates they are the deaths, so the ages of a withheld count have none."""
    keys = ["region", "sex", "year", "age"]
    rows = single_ages[[*keys, "exposure"]].merge(deaths[[*keys, "withheld"]], how="left")
    rows = rows.sort_values(keys, ignore_index=True)
    is_withheld = (
        rows.pop("withheld").astype(float).groupby([rows[key] for key in keys[:3]]).ffill()
    )
    either_sex = is_withheld.groupby([rows["region"], rows["year"], rows["age"]]).transform("max")
    return rows.assign(exposure=rows["exposure"].mask(either_sex > 0))


def in_last_year(life_tables: pd.DataFrame) -> pd.Series:
    """Which rows are of their region's last observed period, or of its target year."""
    is_forecast = life_tables["status"] == "forecast"
    last_year = life_tables.groupby(["region", "span", is_forecast])["year"].transform("max")
    return life_tables["year"] == last_year
