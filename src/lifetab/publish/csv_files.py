"""Tidy CSV in which users' text stays text, and its Frictionless data package."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from lifetab.rounding import as_text
from lifetab.settings.model import Settings

_TYPES = {"b": "boolean", "i": "integer", "f": "number"}
_ROWS_AT_ONCE = 200_000


def defused(text: pd.Series) -> pd.Series:
    """A spreadsheet would run a cell that starts like a formula; an apostrophe stops it."""
    return text.mask(text.str.match(r"\s*[=+\-@]", na=False), "'" + text)


def _cells(text: pd.Series) -> pd.Series:
    text = defused(text)
    return text.mask(
        text.str.contains('[",\r\n]', na=False), '"' + text.str.replace('"', '""') + '"'
    )


def csv_text(frame: pd.DataFrame, header: bool = True) -> str:
    """Joined by Arrow: pandas' own writer takes ten times as long on a country's tables."""
    frame = as_text(
        frame.assign(**{name: _cells(frame[name]) for name in frame.select_dtypes("str")})
    )
    columns = [pa.array(frame[name].astype("str").fillna(""), pa.large_string()) for name in frame]
    lines = pc.binary_join_element_wise(*columns, pa.scalar(",", pa.large_string())).to_pylist()
    return "".join(f"{line}\n" for line in [*[",".join(frame.columns)] * header, *lines])


def write_csv(frame: pd.DataFrame, path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        for start in range(0, max(len(frame), 1), _ROWS_AT_ONCE):
            file.write(csv_text(frame.iloc[start : start + _ROWS_AT_ONCE], header=start == 0))


def write_data_package(
    public: Mapping[str, pd.DataFrame], settings: Settings, folder: Path
) -> None:
    resources = []
    for name, frame in public.items():
        frame = frame.assign(source="simulated") if settings.simulated else frame
        write_csv(frame, path := folder / f"{name}.csv")
        with path.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()
        fields = [
            {"name": column, "type": _TYPES.get(frame[column].dtype.kind, "string")}
            for column in frame
        ]
        resources.append(
            {
                "name": name,
                "path": path.name,
                "profile": "tabular-data-resource",
                "format": "csv",
                "encoding": "utf-8",
                "hash": f"sha256:{digest}",
                "dialect": {"delimiter": ","},
                "schema": {"fields": fields},
            }
        )
    package = {
        "name": "life-tables",
        "title": f"Life tables: {settings.title}",
        "profile": "tabular-data-package",
        "resources": resources,
    }
    (folder / "datapackage.json").write_bytes(
        json.dumps(package, indent=1, ensure_ascii=False).encode() + b"\n"
    )
