"""The figures behind the report's charts: a compressed block a region, opened when chosen."""

import base64
import gzip
from collections.abc import Mapping

import pandas as pd

from lifetab.publish.public import SHOWN_COLUMNS, in_last_year
from lifetab.rounding import rounded

# Above this many rows, single ages are shown only for each region's last and target years.
_ALL_SINGLE_AGES = 70_000


def _shown(tables: pd.DataFrame) -> pd.DataFrame:
    if (tables["kind"] == "complete").sum() > _ALL_SINGLE_AGES:
        tables = tables[(tables["kind"] == "abridged") | in_last_year(tables)]
    return tables[["kind", *SHOWN_COLUMNS]]


def _parts(
    public: Mapping[str, pd.DataFrame], tables: Mapping[str, pd.DataFrame]
) -> dict[str, pd.DataFrame]:
    names = (
        "bridge",
        "completeness",
        "completeness_by_year",
        "age_quality",
        "conformity_residuals",
        "model_scores",
        "model_fits",
        "comparisons",
        "present_values",
    )
    parts = {name: public[name] for name in names if name in public}
    if "conformity" in public:
        parts["conformity"] = public["conformity"].query("about_best")[
            ["region", "sex", "year", "family", "age_from", "age_to"]
        ]
        parts["conformity_residuals"] = parts["conformity_residuals"].round({"residual": 2})
    if len(tables.get("completeness/points", ())):
        parts["points"] = tables["completeness/points"].query("method == 'ggb'")
    if len(tables.get("models/residuals", ())):
        parts["model_residuals"] = tables["models/residuals"]
    return parts


def region_blocks(
    public: Mapping[str, pd.DataFrame],
    tables: Mapping[str, pd.DataFrame],
    life_tables: pd.DataFrame,
    regions: list[str],
) -> list[str]:
    """For each region, base64 of gzip of JSON: {part: {column: values}}."""
    frames = _parts(public, tables) | {"tables": _shown(life_tables)}
    parts = {name: frame.groupby("region") for name, frame in frames.items()}
    blocks = []
    for region in regions:
        texts = []
        for name, groups in parts.items():
            if region in groups.groups:
                rows = rounded(groups.get_group(region).drop(columns="region"))
                texts.append(
                    f'"{name}":{{'
                    + ",".join(
                        f'"{column}":{rows[column].to_json(orient="values")}' for column in rows
                    )
                    + "}"
                )
        blocks.append(
            base64.b64encode(gzip.compress(f"{{{','.join(texts)}}}".encode(), 6, mtime=0)).decode()
        )
    return blocks
