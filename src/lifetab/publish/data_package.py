"""The public tables as CSV files, with their Frictionless description."""

import json
from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from lifetab.plumbing.digests import file_digest
from lifetab.publish.csv_files import write_csv
from lifetab.settings.model import Settings

_TYPES = {"b": "boolean", "i": "integer", "f": "number"}


def write_data_package(
    public: Mapping[str, pd.DataFrame], settings: Settings, folder: Path
) -> None:
    resources = []
    for name, frame in public.items():
        frame = frame.assign(source="simulated") if settings.simulated else frame
        write_csv(frame, path := folder / f"{name}.csv")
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
                "hash": f"sha256:{file_digest(path)}",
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
