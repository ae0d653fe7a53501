"""The life tables in others' formats: HMD text, XTbML and SDMX-CSV."""

import re
import zlib
from collections.abc import Iterable
from pathlib import Path
from xml.etree import ElementTree as xml

import pandas as pd

from lifetab import __version__
from lifetab.ages import age_label
from lifetab.calendars import Calendar
from lifetab.findings import printable, runs
from lifetab.lifetable.kernel import COLUMNS
from lifetab.publish.csv_files import write_csv
from lifetab.rounding import as_text
from lifetab.settings.model import Settings

_HMD_SEXES = {"female": ("f", "Females"), "male": ("m", "Males"), "both": ("b", "Total")}
# The HMD's own, but one wider for the sixth decimal of mx and qx.
_HMD_WIDTHS = {
    "Year": 9,
    "Age": 12,
    "mx": 12,
    "qx": 10,
    "ax": 6,
    "lx": 8,
    "dx": 8,
    "Lx": 8,
    "Tx": 9,
    "ex": 7,
}
_SDMX_STATUS = {"final": "A", "provisional": "P", "forecast": "F", "modelled": "I", "borrowed": "E"}


def region_codes(regions: Iterable[str]) -> dict[str, str]:
    """Safe as file names and SDMX codes. A region's code depends on its own name alone."""
    return {
        region: (
            (re.sub(r"[^A-Za-z0-9]+", "_", region).strip("_")[:30] or "region")
            + f"_{zlib.crc32(region.encode()):08x}"
        )
        for region in regions
    }


def _ages(rows: pd.DataFrame) -> pd.Series:
    groups = rows[["age", "width"]].drop_duplicates()
    labels = groups.assign(label=list(map(age_label, groups["age"], groups["width"])))
    return pd.Series(
        rows[["age", "width"]].merge(labels, "left")["label"].to_numpy(), rows.index, "str"
    )


def write_hmd(tables: pd.DataFrame, settings: Settings, folder: Path) -> None:
    """The format has no field for a status, so the title says it and forecasts stand apart."""
    codes = region_codes(tables["region"].unique())
    header = "".join(name.rjust(width) for name, width in _HMD_WIDTHS.items())
    for region, own in tables.groupby("region"):
        (folder / codes[region]).mkdir(parents=True)
        years = own["year"].astype("str")
        text = as_text(own[list(COLUMNS)]).assign(
            Age=_ages(own),
            Year=years.where(
                own["span"] == 1, (own["year"] - own["span"] + 1).astype("str") + "-" + years
            ),
        )
        lines = pd.Series("", own.index, "str")
        for name, width in _HMD_WIDTHS.items():
            lines += text[name].str.rjust(width)
        for (sex, kind, span, forecast), rows in own.groupby(
            ["sex", "kind", "span", own["status"] == "forecast"]
        ):
            shape = f"{1 if kind == 'complete' else 5}x{span}"
            marks = "".join(
                f"; {status}: {runs(part['year'])}"
                for status, part in rows.groupby("status")
                if status != "final"
            )
            title = (
                f"{printable(region)}, Life tables (period {shape}), {_HMD_SEXES[sex][1]}\tlifetab"
                f" {__version__}{'; simulated' * settings.simulated}{marks}"
            )
            title = "'" * bool(re.match(r"[=+\-@]", title)) + title
            path = (
                folder
                / codes[region]
                / f"{_HMD_SEXES[sex][0]}ltper_{shape}{'_forecast' * forecast}.txt"
            )
            path.write_bytes(
                "\n".join([title, "", header, *lines[rows.index].tolist(), ""]).encode()
            )


def _element(tag: str, content: object, **attributes: str) -> xml.Element:
    element = xml.Element(tag, attributes)
    if isinstance(content, dict):
        element.extend(_element(name, inner) for name, inner in content.items())
    elif isinstance(content, list):
        element.extend(content)
    else:
        element.text = printable(str(content))
    return element


def write_xtbml(tables: pd.DataFrame, settings: Settings, folder: Path) -> None:
    """qx of each region's last observed period, and of the target year."""
    folder.mkdir()
    codes = region_codes(tables["region"].unique())
    complete = tables[tables["kind"] == "complete"]
    complete = complete[
        complete["year"]
        == complete.groupby(["region", "span", complete["status"] == "forecast"])["year"].transform(
            "max"
        )
    ]
    for (region, sex, year, span, status), rows in complete.groupby(
        ["region", "sex", "year", "span", "status"]
    ):
        period = runs(range(year - span + 1, year + 1))
        name = f"{region}, {sex}, {period} ({status}{', simulated' * settings.simulated})"
        axis = {
            "ScaleType": "Age",
            "AxisName": "Age",
            "MinScaleValue": 0,
            "MaxScaleValue": rows["age"].max(),
            "Increment": 1,
        }
        values = [
            _element("Y", qx, t=str(age))
            for age, qx in zip(rows["age"], as_text(rows[["qx"]])["qx"], strict=True)
        ]
        about = {
            "TableIdentity": zlib.crc32(name.encode()) % 2**31,
            "ProviderDomain": "lifetab",
            "ProviderName": settings.name,
            "TableReference": f"Life tables: {settings.title}",
            "ContentType": "Population Mortality",
            "TableName": name,
            "TableDescription": name,
            "Comments": "The last age is an open group.",
            "KeyWord": "Population Mortality",
        }
        table = {
            "MetaData": {
                "ScalingFactor": 0,
                "DataType": "Floating Point",
                "Nation": settings.name,
                "TableDescription": name,
                "AxisDef": axis,
            },
            "Values": {"Axis": values},
        }
        xml.indent(root := _element("XTbML", {"ContentClassification": about, "Table": table}))
        (
            folder / f"{codes[region]}_{sex}_{period}{'_forecast' * (status == 'forecast')}.xml"
        ).write_bytes(xml.tostring(root, "utf-8", xml_declaration=True))


def write_sdmx(tables: pd.DataFrame, settings: Settings, path: Path) -> None:
    """SDMX-CSV 2 of the abridged tables."""
    rows = tables[tables["kind"] == "abridged"]
    ages = _ages(rows).str.replace(r"^(\d+)\+$", r"_GE\1", regex=True).str.replace("-", "T")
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
        "OBS_STATUS": rows["status"].str.split(", ").str[-1].map(_SDMX_STATUS),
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
