"""The abridged life tables as SDMX-CSV 2, with the definition of their structure."""

from pathlib import Path

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.publish.catalogue import life_table_precisions
from lifetab.publish.csv_files import write_csv
from lifetab.publish.exports.sdmx_structure import Component, Dataflow, structure_message
from lifetab.publish.labels import age_labels, area_codes
from lifetab.publish.public import Publication
from lifetab.rounding import as_text
from lifetab.settings.model import Settings

_MEASURES = {
    "mx": "Deaths for each person-year",
    "qx": "Probability of dying",
    "lx": "Survivors of 100,000 born",
    "ex": "Life expectancy, in years",
}
_SEXES = {"female": "F", "male": "M", "both": "_T"}
# SDMX's codes for a normal, provisional, forecast, imputed and estimated value.
_STATUS = {"final": "A", "provisional": "P", "forecast": "F", "modelled": "I", "borrowed": "E"}
_BASES = {
    "OBSERVED": "From the population's own deaths",
    "BORROWED": "With the age pattern of a larger population",
    "MODELLED": "From indices alone",
    "FORECAST": "Forecast",
}
_ATTRIBUTES = (
    Component("OBS_STATUS", "Status", {code: name.title() for name, code in _STATUS.items()}),
    Component("REF_AREA_NAME", "Name of the region"),
    Component("COMMENT", "Comment"),
    Component("REPORTING_YEAR_START_DAY", "First day of the year", text_type="MonthDay"),
    Component("MODELLED", "A model or a law supplied the rate", text_type="Boolean"),
)


def _age_codes(rows: pd.DataFrame) -> pd.Series:
    """Such as Y0, Y1T4 and Y_GE100."""
    labels = age_labels(rows).str.replace(r"^(\d+)\+$", r"_GE\1", regex=True)
    return "Y" + labels.str.replace("-", "T")


def _first_days(years: pd.Series, settings: Settings) -> pd.Series:
    """Such as `--03-21`. A Solar Hijri year begins at the equinox, on 20, 21 or 22 March."""
    calendar = Calendar(settings.calendar, settings.year_starts)
    days = {year: f"--{calendar.first_day(year):%m-%d}" for year in years.unique().tolist()}
    # A code, not users' text: it must not get the apostrophe that guards a leading minus.
    return years.map(days).astype("category")


def _structure(rows: pd.DataFrame, attributes: list[str], settings: Settings) -> bytes:
    areas = area_codes(rows["region"].unique(), settings.publish.sdmx_areas)
    groups = rows[["age", "width"]].drop_duplicates().sort_values(["age", "width"])
    ages = dict(zip(_age_codes(groups), age_labels(groups), strict=True))
    dimensions = [
        Component("REF_AREA", "Region", {code: region for region, code in areas.items()}),
        Component("SEX", "Sex", {code: sex.title() for sex, code in _SEXES.items()}),
        Component("AGE", "Age group", ages),
        Component("YEARS_POOLED", "Number of years pooled", text_type="Integer"),
        Component("BASIS", "Basis of the table", _BASES),
        Component("MEASURE", "Measure", {code.upper(): name for code, name in _MEASURES.items()}),
    ]
    return structure_message(
        Dataflow.of(settings.publish.sdmx_dataflow),
        f"Life tables: {settings.title}",
        dimensions,
        [each for each in _ATTRIBUTES if each.id in attributes],
    )


def _dimensions(rows: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    areas = area_codes(rows["region"].unique(), settings.publish.sdmx_areas)
    return pd.DataFrame(
        {
            "STRUCTURE": "dataflow",
            "STRUCTURE_ID": settings.publish.sdmx_dataflow,
            "ACTION": "I",
            "REF_AREA": rows["region"].map(areas),
            "SEX": rows["sex"].map(_SEXES),
            "AGE": _age_codes(rows),
            "YEARS_POOLED": rows["span"],
            "BASIS": rows["basis"].str.upper(),
        }
    )


def write(publication: Publication, folder: Path) -> None:
    if publication.life_tables is None:
        return
    settings = publication.settings
    rows = publication.life_tables.query("kind == 'abridged'")

    # There is room for one status, so a table that is `borrowed, provisional` is provisional.
    last_status = rows["status"].str.split(", ").str[-1]
    attributes = {"OBS_STATUS": last_status.map(_STATUS), "REF_AREA_NAME": rows["region"]}
    if settings.simulated:
        attributes["COMMENT"] = "simulated"

    # SDMX knows only Gregorian years: any other is a reporting year, named for its start.
    periods = (rows["year"] + Calendar(settings.calendar).offset).astype("str")
    if settings.calendar == "solar_hijri" or settings.year_starts != "01-01":
        periods += "-A1"
        attributes["REPORTING_YEAR_START_DAY"] = _first_days(rows["year"], settings)
    # An attribute of its own, as a provisional figure can be a model's too.
    attributes["MODELLED"] = rows["modelled"].map({True: "true", False: "false"})

    dimensions = _dimensions(rows, settings)
    values = as_text(rows[list(_MEASURES)], life_table_precisions())
    observations = [
        dimensions.assign(
            MEASURE=measure.upper(), TIME_PERIOD=periods, OBS_VALUE=values[measure], **attributes
        )
        for measure in _MEASURES
    ]
    # The values are text already, so no column is left to round.
    write_csv(pd.concat(observations), declared={}, path=folder / "life_tables.sdmx.csv")
    (folder / "life_tables.sdmx.xml").write_bytes(_structure(rows, list(attributes), settings))
