"""The public tables as CSV files, with their Frictionless description."""

import json
from pathlib import Path
from typing import Any

import pandas as pd

from lifetab.plumbing.digests import file_digest
from lifetab.publish.catalogue import CSV_TABLES, FOR_DATABASES
from lifetab.publish.csv_files import write_csv
from lifetab.publish.public import Publication

# From numpy's letter for a kind of column to Frictionless's name for it.
_FIELD_TYPES = {"b": "boolean", "i": "integer", "f": "number"}
# These follow `provisional` and `source`, so that a program which reads columns by their place
# finds the others where they have always been.
_LAST_COLUMNS = {
    "life_tables": ["ex_margin_children", "ex_margin_old_ages", "ex_margin_method", "modelled"],
    "forecast_life_tables": [
        "ex_margin_level",
        "modelled",
        *(
            f"{name}_underlying_{side}"
            for name in ("ex", "qx", "mx")
            for side in ("lower", "upper")
        ),
    ],
    "cohort_tables": ["modelled"],
    "indicators": ["modelled_from"],
    "survivorship": ["modelled"],
    "decomposition": ["modelled"],
    "conversions": ["modelled"],
    "completeness_by_year": ["adults", "children", "basis"],
    "findings": ["e0_effect", "effect_measure", "effect_in"],
}


def _resource(rows: pd.DataFrame, path: Path, *, with_parquet: bool) -> dict[str, Any]:
    fields = [
        {"name": column, "type": _FIELD_TYPES.get(dtype.kind, "string")}
        for column, dtype in rows.dtypes.items()
    ]
    resource: dict[str, Any] = {
        "name": path.stem,
        "path": path.name,
        "profile": "tabular-data-resource",
        "format": "csv",
        "encoding": "utf-8",
        "hash": f"sha256:{file_digest(path)}",
        "dialect": {"delimiter": ","},
        "schema": {"fields": fields},
    }
    if path.stem in FOR_DATABASES:
        remedy = "Rename Lx before you load this file."
        if with_parquet:
            remedy = f"Give it {path.stem}.parquet, in which Lx is called nLx."
        resource["description"] = (
            f"A database takes lx and Lx for one column, and may return the wrong one. {remedy}"
        )
    return resource


def as_published(publication: Publication, name: str) -> pd.DataFrame:
    """One of the publication's tables, with the columns of its file in their order."""
    rows = publication.tables[name]
    if publication.settings.simulated and "source" in rows:
        rows = rows.assign(source="simulated: " + rows["source"])  # a benchmark's own
    elif publication.settings.simulated:
        rows = rows.assign(source="simulated")
    last = _LAST_COLUMNS.get(name, [])
    return rows[[*rows.columns.drop(last), *last]]


def write(publication: Publication, folder: Path) -> None:
    marked = publication.settings.publish.byte_order_mark
    with_parquet = "parquet" in publication.settings.publish.exports
    resources = []
    for name in publication.tables:
        rows, path = as_published(publication, name), folder / f"{name}.csv"
        write_csv(rows, CSV_TABLES[name].precisions, path, byte_order_mark=marked)
        resources.append(_resource(rows, path, with_parquet=with_parquet))
    package = {
        "name": "life-tables",
        "title": f"Life tables: {publication.settings.title}",
        "profile": "tabular-data-package",
        "resources": resources,
    }
    text = json.dumps(package, indent=1, ensure_ascii=False) + "\n"
    (folder / "datapackage.json").write_bytes(text.encode())
