"""The abridged life tables as SDMX-CSV 2."""

from pathlib import Path

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.publish.catalogue import life_table_precisions
from lifetab.publish.csv_files import write_csv
from lifetab.publish.labels import age_labels, region_codes
from lifetab.publish.public import Publication
from lifetab.rounding import as_text
from lifetab.settings.model import Settings

_MEASURES = ["mx", "qx", "lx", "ex"]
_SEXES = {"female": "F", "male": "M", "both": "_T"}
# SDMX's codes for a normal, provisional, forecast, imputed and estimated value.
_STATUS = {"final": "A", "provisional": "P", "forecast": "F", "modelled": "I", "borrowed": "E"}


def _age_codes(rows: pd.DataFrame) -> pd.Series:
    """Such as Y0, Y1T4 and Y_GE100."""
    labels = age_labels(rows).str.replace(r"^(\d+)\+$", r"_GE\1", regex=True)
    return "Y" + labels.str.replace("-", "T")


def _dimensions(rows: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "STRUCTURE": "dataflow",
            "STRUCTURE_ID": settings.publish.sdmx_dataflow,
            "ACTION": "I",
            "REF_AREA": rows["region"].map(region_codes(rows["region"].unique())),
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
    year_starts = "03-21" if settings.calendar == "solar_hijri" else settings.year_starts
    if year_starts != "01-01":
        periods += "-A1"
        # A code, not users' text: it must not get the apostrophe that guards a leading minus.
        start = pd.Series(f"--{year_starts}", index=rows.index, dtype="category")
        attributes["REPORTING_YEAR_START_DAY"] = start
    # An attribute of its own, as a provisional figure can be a model's too.
    attributes["MODELLED"] = rows["modelled"].map({True: "true", False: "false"})

    dimensions = _dimensions(rows, settings)
    values = as_text(rows[_MEASURES], life_table_precisions())
    observations = [
        dimensions.assign(
            MEASURE=measure.upper(), TIME_PERIOD=periods, OBS_VALUE=values[measure], **attributes
        )
        for measure in _MEASURES
    ]
    # The values are text already, so no column is left to round.
    write_csv(pd.concat(observations), declared={}, path=folder / "life_tables.sdmx.csv")
