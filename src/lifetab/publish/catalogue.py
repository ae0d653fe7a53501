"""Which tables are published, and what they are made from."""

from typing import NamedTuple

from lifetab.plumbing.schema_files import precisions_of
from lifetab.precision import Precisions


class CsvTable(NamedTuple):
    """A table of the data package.

    `source` names a stage's table, and so its schema in schemas/. The publish stage itself makes
    those whose names start with `publish/`. If `provisional` is set, a column of that name is
    added, which marks the periods that include one of `publish.provisional_years`.
    """

    source: str
    provisional: bool = False

    @property
    def precisions(self) -> Precisions:
        return precisions_of(self.source)


# Each is published as NAME.csv, and datapackage.json lists them in this order.
CSV_TABLES = {
    "life_tables": CsvTable("tables/life_tables", provisional=True),
    "forecast_life_tables": CsvTable("forecast/life_tables", provisional=True),
    "cohort_tables": CsvTable("forecast/cohort_tables", provisional=True),
    "indicators": CsvTable("tables/indicators", provisional=True),
    "survivorship": CsvTable("tables/survivorship", provisional=True),
    "decomposition": CsvTable("tables/decomposition", provisional=True),
    "conversions": CsvTable("tables/conversions", provisional=True),
    "completeness": CsvTable("completeness/estimates"),
    "completeness_by_year": CsvTable("completeness/factors"),
    "age_quality": CsvTable("exposure/age_quality"),
    "conformity": CsvTable("conformity/fits"),
    "conformity_systems": CsvTable("conformity/systems"),
    "conformity_residuals": CsvTable("conformity/residuals"),
    "model_scores": CsvTable("models/scores"),
    "model_fits": CsvTable("models/fits"),
    "comparisons": CsvTable("forecast/comparisons"),
    "present_values": CsvTable("forecast/present_values"),
    "deaths": CsvTable("publish/deaths", provisional=True),
    "bridge": CsvTable("publish/bridge", provisional=True),
    "capture_overlaps": CsvTable("publish/capture_overlaps"),
    "capture_estimates": CsvTable("capture/estimates"),
    "capture_lists": CsvTable("capture/lists"),
    "capture_link_errors": CsvTable("capture/link_errors"),
    "quality": CsvTable("tables/quality", provisional=True),
    "benchmarks": CsvTable("tables/benchmarks", provisional=True),
    "forecast_variants": CsvTable("forecast/variants"),
    "annuities": CsvTable("forecast/annuities"),
    "commutation": CsvTable("forecast/commutation"),
    "generational_rates": CsvTable("forecast/generational_rates"),
    "excess_deaths": CsvTable("forecast/excess_deaths", provisional=True),
    "pension_model_scores": CsvTable("models/pension_scores"),
    "findings": CsvTable("publish/ranked_findings"),
}

# These have both lx and Lx, which are one name to a database. Each is also NAME.parquet.
FOR_DATABASES = ("life_tables", "forecast_life_tables", "cohort_tables", "forecast_variants")

# The report draws these. They have no file of their own, and disclosure/derived.py takes out of
# them the regions whose withheld counts they could give away.
DIAGNOSTICS = ("completeness/points", "models/residuals")

# The deaths, the bridge and the overlaps are made from these. No export is given them, because
# their small counts are not withheld.
_COUNTS = (
    "validate/deaths",
    "validate/population",
    "exposure/registered",
    "capture/histories",
    "exposure/counts",
    "completeness/counts",
    "tables/single_ages",
)
# The findings of ingest and lists are among those of validate.
_STAGES_WITH_FINDINGS = (
    "validate",
    "linkage",
    "capture",
    "exposure",
    "completeness",
    "tables",
    "conformity",
    "models",
    "forecast",
)


def life_table_precisions() -> Precisions:
    """For the formats that have the observed and the forecast tables together."""
    return precisions_of("tables/life_tables", "forecast/life_tables")


def tables_read() -> tuple[str, ...]:
    """What the publish stage needs of the others. Findings are published in this order."""
    findings = [f"{stage}/findings" for stage in _STAGES_WITH_FINDINGS]
    sources = [table.source for table in CSV_TABLES.values()]
    from_other_stages = [name for name in sources if not name.startswith("publish/")]
    # Through a dictionary, which drops a name that occurs twice.
    return tuple(dict.fromkeys([*findings, *from_other_stages, *DIAGNOSTICS, *_COUNTS]))
