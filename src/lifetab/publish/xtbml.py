"""qx in the Society of Actuaries' XTbML."""

import zlib
from pathlib import Path
from xml.etree import ElementTree as xml

import pandas as pd

from lifetab.findings import printable, runs
from lifetab.publish.labels import region_codes
from lifetab.publish.public import in_last_year
from lifetab.rounding import as_text
from lifetab.settings.model import Settings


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
    complete = tables[(tables["kind"] == "complete") & in_last_year(tables)]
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
