"""The life tables as SDMX-CSV."""

from pathlib import Path

import pandas as pd

from lifetab.calendars import Calendar
from lifetab.publish.csv_files import write_csv
from lifetab.publish.labels import age_labels, region_codes
from lifetab.rounding import as_text
from lifetab.settings.model import Settings

_STATUS = {"final": "A", "provisional": "P", "forecast": "F", "modelled": "I", "borrowed": "E"}


def write_sdmx(tables: pd.DataFrame, settings: Settings, path: Path) -> None:
    """SDMX-CSV 2 of the abridged tables."""
    rows = tables[tables["kind"] == "abridged"]
    ages = age_labels(rows).str.replace(r"^(\d+)\+$", r"_GE\1", regex=True).str.replace("-", "T")
    # SDMX knows only Gregorian years: any other is a reporting year, named for its start.
    year_starts = "03-21" if settings.calendar == "solar_hijri" else settings.year_starts
    years = (rows["year"] + Calendar(settings.calendar).offset).astype("str")
    years += "" if year_starts == "01-01" else "-A1"
    keys = pd.DataFrame(
        {
            "STRUCTURE": "dataflow",
            "STRUCTURE_ID": settings.publish.sdmx_dataflow,
            "ACTION": "I",
            "REF_AREA": rows["region"].map(region_codes(rows["region"].unique())),
            "SEX": rows["sex"].map({"female": "F", "male": "M", "both": "_T"}),
            "AGE": "Y" + ages,
            "YEARS_POOLED": rows["span"],
            "BASIS": rows["basis"].str.upper(),
        }
    )
    attributes = {
        "OBS_STATUS": rows["status"].str.split(", ").str[-1].map(_STATUS),
        "REF_AREA_NAME": rows["region"],
    } | ({"COMMENT": "simulated"} if settings.simulated else {})
    if year_starts != "01-01":
        # A code, not users' text: it must not get the apostrophe that guards a leading minus.
        start = pd.Series(f"--{year_starts}", rows.index, "category")
        attributes["REPORTING_YEAR_START_DAY"] = start
    values = as_text(rows[["mx", "qx", "lx", "ex"]])
    write_csv(
        pd.concat(
            [
                keys.assign(
                    MEASURE=name.upper(), TIME_PERIOD=years, OBS_VALUE=values[name], **attributes
                )
                for name in values
            ]
        ),
        path,
    )
