"""The tables that the public gets, under their public names."""

from collections.abc import Mapping

import pandas as pd

from lifetab.findings import Findings
from lifetab.keys import PERIOD
from lifetab.lifetable.kernel import COLUMNS
from lifetab.publish.bridge import e0_bridge
from lifetab.publish.disclosure import public_capture, published_deaths
from lifetab.publish.summary import all_findings, is_provisional
from lifetab.settings.model import Settings

SOURCES = {
    "life_tables": "tables/life_tables",
    "forecast_life_tables": "forecast/life_tables",
    "cohort_tables": "forecast/cohort_tables",
    "indicators": "tables/indicators",
    "survivorship": "tables/survivorship",
    "decomposition": "tables/decomposition",
    "conversions": "tables/conversions",
    "completeness": "completeness/estimates",
    "completeness_by_year": "completeness/factors",
    "age_quality": "exposure/age_quality",
    "conformity": "conformity/fits",
    "conformity_systems": "conformity/systems",
    "conformity_residuals": "conformity/residuals",
    "model_scores": "models/scores",
    "model_fits": "models/fits",
    "comparisons": "forecast/comparisons",
    "present_values": "forecast/present_values",
}
# What the workbook and the report show of a life table.
SHOWN_COLUMNS = [*PERIOD, "status", "age", "width", *COLUMNS, "ex_lower", "ex_upper"]
_FIGURES = (
    "life_tables",
    "cohort_tables",
    "indicators",
    "survivorship",
    "decomposition",
    "conversions",
    "deaths",
    "bridge",
)


def public_tables(
    tables: Mapping[str, pd.DataFrame], settings: Settings
) -> dict[str, pd.DataFrame]:
    """Those with no rows are left out."""
    findings, options = Findings(), settings.publish
    public = {name: tables[source] for name, source in SOURCES.items() if source in tables}
    if "completeness/counts" in tables:
        public["deaths"] = published_deaths(tables["completeness/counts"], options.withhold_below)
        public["bridge"] = e0_bridge(tables, settings.regions.total)
        if withheld := int(public["deaths"]["withheld"].sum()):
            caveat = (
                " Ungraduated rates times a known population can still reveal them: set"
                " tables.graduation." * (settings.tables.graduation == "none")
            )
            findings.add(
                "note",
                "counts_withheld",
                f"{withheld:,} counts of deaths below {options.withhold_below} are"
                f" withheld.{caveat}",
            )
    if "capture/estimates" in tables:
        public |= public_capture(dict(tables), options.withhold_below, findings)
    for name in (name for name in _FIGURES if name in public):
        public[name] = public[name].assign(
            provisional=is_provisional(public[name], options.provisional_years)
        )
    if "forecast_life_tables" in public:
        public["forecast_life_tables"] = public["forecast_life_tables"].assign(provisional=False)
    public["findings"] = all_findings({**tables, "publish/findings": findings.frame()})
    return {name: frame for name, frame in public.items() if len(frame) or name == "findings"}


def every_life_table(public: Mapping[str, pd.DataFrame]) -> pd.DataFrame | None:
    """Observed and forecast together, with one `status` for formats with one field for it."""
    if "life_tables" not in public:
        return None
    tables = pd.concat(
        [public[name] for name in ("life_tables", "forecast_life_tables") if name in public],
        ignore_index=True,
    )
    final = tables["basis"].replace("observed", "final")
    return tables.assign(
        status=final.mask(
            tables["provisional"], (final + ", provisional").str.removeprefix("final, ")
        )
    )


def in_last_year(life_tables: pd.DataFrame) -> pd.Series:
    """Which rows are of their region's last observed period, or of its target year."""
    periods = life_tables.groupby(["region", "span", life_tables["status"] == "forecast"])
    return life_tables["year"] == periods["year"].transform("max")
