"""qx in the Society of Actuaries' XTbML."""

import zlib
from pathlib import Path
from xml.etree import ElementTree as xml

import pandas as pd

from lifetab.findings import printable, runs
from lifetab.publish.catalogue import life_table_precisions
from lifetab.publish.labels import region_code
from lifetab.publish.public import Publication, in_last_year
from lifetab.rounding import as_text
from lifetab.settings.model import Settings


def _element(tag: str, content: object, **attributes: str) -> xml.Element:
    """`content` is a dictionary of tags and their contents, a list of elements, or a value."""
    element = xml.Element(tag, attributes)
    if isinstance(content, dict):
        element.extend(_element(name, inner) for name, inner in content.items())
    elif isinstance(content, list):
        element.extend(content)
    else:
        element.text = printable(str(content))
    return element


def _comments(rows: pd.DataFrame) -> str:
    table = rows.iloc[0]
    comments = "The last age is an open group."
    comments += f" A model supplied the rates from age {table['modelled_from']}."
    if table["status"] != "forecast":
        comments += f" The table's grade of quality, from A to D, is {table['grade']}."
    return comments


def _document(name: str, rows: pd.DataFrame, settings: Settings) -> bytes:
    """The file of one table, whose qx is already text."""
    about = {
        # The format asks for a whole number. This one fits in 32 bits with a sign.
        "TableIdentity": zlib.crc32(name.encode()) % 2**31,
        "ProviderDomain": "lifetab",
        "ProviderName": settings.name,
        "TableReference": f"Life tables: {settings.title}",
        "ContentType": "Population Mortality",
        "TableName": name,
        "TableDescription": name,
        "Comments": _comments(rows),
        "KeyWord": "Population Mortality",
    }
    axis = {
        "ScaleType": "Age",
        "AxisName": "Age",
        "MinScaleValue": 0,
        "MaxScaleValue": rows["age"].max(),
        "Increment": 1,
    }
    values = [_element("Y", row.qx, t=str(row.age)) for row in rows.itertuples()]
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
    root = _element("XTbML", {"ContentClassification": about, "Table": table})
    xml.indent(root)
    return xml.tostring(root, "utf-8", xml_declaration=True)


def write(publication: Publication, folder: Path) -> None:
    """qx of each region's last observed period, and of the target year."""
    tables = publication.life_tables
    if tables is None:
        return
    (folder / "xtbml").mkdir()
    latest = tables[(tables["kind"] == "complete") & in_last_year(tables)]
    keys = ["region", "sex", "year", "span", "status"]
    columns = [*keys, "grade", "modelled_from", "age", "qx"]
    printed = as_text(latest[columns], life_table_precisions())
    for (region, sex, year, span, status), rows in printed.groupby(keys):
        period = runs(range(year - span + 1, year + 1))
        marks = status
        if publication.settings.simulated:
            marks += ", simulated"
        file_name = f"{region_code(region)}_{sex}_{period}"
        if status == "forecast":
            file_name += "_forecast"
        document = _document(f"{region}, {sex}, {period} ({marks})", rows, publication.settings)
        (folder / "xtbml" / f"{file_name}.xml").write_bytes(document)
