"""The abridged life tables as SDMX-CSV 2, with the definition of their structure."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.keys import PERIOD
from lifetab.plumbing.text_columns import Text, as_lines, either, side_by_side, text_of
from lifetab.publish.catalogue import life_table_precisions
from lifetab.publish.csv_files import a_few_at_a_time, csv_header, csv_lines
from lifetab.publish.exports.sdmx_structure import Component, Dataflow, structure_message
from lifetab.publish.labels import age_labels, area_codes
from lifetab.publish.public import Publication
from lifetab.rounding import printed_column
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
    group_of_row, labels = age_labels(rows).factorize()
    codes = "Y" + labels.str.replace(r"^(\d+)\+$", r"_GE\1", regex=True).str.replace("-", "T")
    return pd.Series(codes.take(group_of_row), index=rows.index)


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


def _coded(names: pd.Series, codes: Mapping[str, str]) -> pd.Series:
    """The same as `names.map(codes)`, which would look up every row by itself."""
    name_of_row, distinct = names.factorize()
    return pd.Series(distinct.map(codes).take(name_of_row), index=names.index)


def _dimensions(rows: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    areas = area_codes(rows["region"].unique(), settings.publish.sdmx_areas)
    return pd.DataFrame(
        {
            "STRUCTURE": "dataflow",
            "STRUCTURE_ID": settings.publish.sdmx_dataflow,
            "ACTION": "I",
            "REF_AREA": _coded(rows["region"], areas),
            "SEX": _coded(rows["sex"], _SEXES),
            "AGE": _age_codes(rows),
            "YEARS_POOLED": rows["span"],
            "BASIS": rows["basis"].str.upper(),
        }
    )


def _is_gregorian(settings: Settings) -> bool:
    """SDMX knows only Gregorian years: any other is a reporting year, named for its start."""
    return settings.calendar != "solar_hijri" and settings.year_starts == "01-01"


def _periods(rows: pd.DataFrame, settings: Settings) -> Text:
    years = text_of(rows["year"] + Calendar(settings.calendar).offset)
    return years if _is_gregorian(settings) else side_by_side(years, "-A1")


def _attributes(rows: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    # There is room for one status, so a table that is `borrowed, provisional` is provisional.
    statuses = {status: _STATUS[status.split(", ")[-1]] for status in rows["status"].unique()}
    attributes = {"OBS_STATUS": _coded(rows["status"], statuses), "REF_AREA_NAME": rows["region"]}
    if settings.simulated:
        attributes["COMMENT"] = "simulated"
    if not _is_gregorian(settings):
        attributes["REPORTING_YEAR_START_DAY"] = _first_days(rows["year"], settings)
    # An attribute of its own, as a provisional figure can be a model's too.
    attributes["MODELLED"] = pd.array(either(rows["modelled"], "true", "false"), dtype="str")
    return pd.DataFrame(attributes)


def write(publication: Publication, folder: Path) -> None:
    if "life_tables" not in publication.tables:
        return
    settings, declared = publication.settings, life_table_precisions()
    rows = publication.life_tables_at(
        publication.life_table_keys["kind"] == "abridged",
        [*PERIOD, "basis", "status", "modelled", "age", "width", *_MEASURES],
    )
    # All but the measure and its value is the same for each measure, and so is printed once.
    lots = []
    for lot in a_few_at_a_time(rows):
        dimensions, attributes = _dimensions(lot, settings), _attributes(lot, settings)
        before, after = csv_lines(dimensions, declared={}), csv_lines(attributes, declared={})
        lots.append((lot, before, _periods(lot, settings), after))
    with (folder / "life_tables.sdmx.csv").open("wb") as file:
        file.write(csv_header([*dimensions, "MEASURE", "TIME_PERIOD", "OBS_VALUE", *attributes]))
        for measure in _MEASURES:
            for lot, before, periods, after in lots:
                values = printed_column(lot[measure], declared[measure])
                lines = side_by_side(before, measure.upper(), periods, values, after, between=",")
                file.write(as_lines(lines))
    (folder / "life_tables.sdmx.xml").write_bytes(_structure(rows, list(attributes), settings))
