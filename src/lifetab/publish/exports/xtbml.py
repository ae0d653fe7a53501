"""qx in the Society of Actuaries' XTbML."""

import zlib
from pathlib import Path
from xml.etree import ElementTree as xml

import numpy as np
import pandas as pd

from lifetab.findings import printable, runs
from lifetab.publish.catalogue import life_table_precisions
from lifetab.publish.labels import region_code
from lifetab.publish.public import Publication, in_last_year
from lifetab.rounding import as_text
from lifetab.settings.model import Settings

_DECLARATION = "<?xml version='1.0' encoding='utf-8'?>\n"
_MORTALITY = "Population Mortality"
# Programs go by these type codes (`tc`), and not by the words. They are those of the Society's own
# files, for the tag and the text.
_TYPE_CODES = {
    ("ContentType", _MORTALITY): "84",
    ("ContentType", "Projection Scale"): "22",
    ("DataType", "Floating Point"): "2",
    ("ScaleType", "Age"): "3",
    ("ScaleType", "Ordinal Date"): "2",
}
# The end of a file's name, its column of generational_rates.csv, its kind, and its comments.
_BY_AGE_AND_YEAR = (
    ("generational", "qx", _MORTALITY, "qx by age and year, from {}. The last age is open."),
    (
        "improvement",
        "improvement",
        "Projection Scale",
        "q(x, t) = q(x, t - 1) (1 - improvement). The base table is the generational one's of {}.",
    ),
)


def _element(tag: str, content: object, **attributes: str) -> xml.Element:
    """`content` is a dictionary of tags and their contents, a list of elements, or a value."""
    element = xml.Element(tag, attributes)
    if isinstance(content, dict):
        element.extend(_element(name, inner) for name, inner in content.items())
    elif isinstance(content, list):
        element.extend(content)
    else:
        element.text = printable(str(content))
        if (tag, element.text) in _TYPE_CODES:
            element.set("tc", _TYPE_CODES[tag, element.text])
    return element


def _comments(rows: pd.DataFrame) -> str:
    table = {name: rows[name].iloc[0] for name in ("modelled_from", "status", "grade")}
    comments = "The last age is an open group."
    comments += f" A model supplied the rates from age {table['modelled_from']}."
    if table["status"] != "forecast":
        comments += f" The table's grade of quality, from A to D, is {table['grade']}."
    return comments


def _axis(name: str, scale: str, values: pd.Series) -> xml.Element:
    axis = {
        "ScaleType": scale,
        "AxisName": name,
        "MinScaleValue": values.min(),
        "MaxScaleValue": values.max(),
        "Increment": 1,
    }
    return _element("AxisDef", axis, id=name)


def _document(
    name: str,
    content: str,
    comments: str,
    axes: list[xml.Element],
    values: list[str],
    settings: Settings,
) -> bytes:
    """`values` are lines of XML. They hold only numbers, and ElementTree is slow with so many."""
    about = {
        # The format asks for a whole number. This one fits in 32 bits with a sign.
        "TableIdentity": zlib.crc32(name.encode()) % 2**31,
        "ProviderDomain": "lifetab",
        "ProviderName": settings.name,
        "TableReference": f"Life tables: {settings.title}",
        "ContentType": content,
        "TableName": name,
        "TableDescription": name,
        "Comments": comments,
        "KeyWord": content,
    }
    metadata = _element("MetaData", {"ScalingFactor": 0, "DataType": "Floating Point"})
    nation = _element("Nation", settings.name, tc=str(settings.publish.xtbml_nation))
    metadata.extend([nation, _element("TableDescription", name), *axes])
    table = [metadata, xml.Element("Values")]
    root = _element("XTbML", {"ContentClassification": about, "Table": table})
    xml.indent(root)
    text = xml.tostring(root, "unicode")
    if values:
        lines = _within("<Values>", values, "</Values>")
        text = text.replace("<Values />", "\n    ".join(lines))
    return (_DECLARATION + text).encode()


def _within(opening: str, lines: list[str], closing: str) -> list[str]:
    return [opening, *["  " + line for line in lines], closing]


def _values(keys: np.ndarray, printed: np.ndarray) -> list[str]:
    lines = [
        f'<Y t="{key}">{value}</Y>' if value else f'<Y t="{key}" />'
        for key, value in zip(keys.tolist(), printed.tolist(), strict=True)
    ]
    return _within("<Axis>", lines, "</Axis>")


def _name(title: str, status: str, settings: Settings) -> str:
    marks = f"{status}, simulated" if settings.simulated else status
    return f"{title} ({marks})"


def _write_by_age_and_year(publication: Publication, folder: Path) -> None:
    """They are laid out as the Society's own improvement scales are: by age, and then by year."""
    settings = publication.settings
    for (region, sex), rows in publication.printed("generational_rates").groupby(["region", "sex"]):
        base_year = rows["year"].min()
        for suffix, column, content, comments in _BY_AGE_AND_YEAR:
            if column == "improvement":
                rows = rows[rows["year"] > base_year]
            axes = [_axis("Age", "Age", rows["age"]), _axis("Year", "Ordinal Date", rows["year"])]
            years, printed = rows["year"].to_numpy(), rows[column].to_numpy()
            values = []
            for age, places in sorted(rows.groupby("age").indices.items()):
                of_age = _values(years[places], printed[places])
                values += _within(f'<Axis t="{age}">', of_age, "</Axis>")
            name = _name(f"{region}, {sex}, {suffix}", "forecast", settings)
            document = _document(name, content, comments.format(base_year), axes, values, settings)
            (folder / f"{region_code(region)}_{sex}_{suffix}.xml").write_bytes(document)


def write(publication: Publication, folder: Path) -> None:
    """qx of each region's last observed period, and of the target year; and generational rates."""
    if "life_tables" not in publication.tables:
        return
    (folder / "xtbml").mkdir()
    tables = publication.life_table_keys
    is_latest = (tables["kind"] == "complete") & in_last_year(tables)
    keys = ["region", "sex", "year", "span", "status"]
    columns = [*keys, "grade", "modelled_from", "age", "qx"]
    printed = as_text(publication.life_tables_at(is_latest, columns), life_table_precisions())
    for (region, sex, year, span, status), rows in printed.groupby(keys):
        period = runs(range(year - span + 1, year + 1))
        file_name = f"{region_code(region)}_{sex}_{period}"
        if status == "forecast":
            file_name += "_forecast"
        name = _name(f"{region}, {sex}, {period}", status, publication.settings)
        axes = [_axis("Age", "Age", rows["age"])]
        values = _values(rows["age"].to_numpy(), rows["qx"].to_numpy())
        document = _document(name, _MORTALITY, _comments(rows), axes, values, publication.settings)
        (folder / "xtbml" / f"{file_name}.xml").write_bytes(document)
    if "generational_rates" in publication.tables:
        _write_by_age_and_year(publication, folder / "xtbml")
