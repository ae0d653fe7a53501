"""The figures behind the report's charts: a compressed block a region, opened when chosen."""

import base64
import gzip

import pandas as pd

from lifetab.publish.public import SHOWN_COLUMNS, Publication, in_last_year
from lifetab.rounding import rounded

# Above this many rows, single ages are shown only for each region's last and target years.
# It is our own judgement, and keeps the report of a country with many regions small.
_MOST_SINGLE_AGE_ROWS = 70_000
_TABLES_SHOWN_WHOLE = (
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


def _life_tables_shown(tables: pd.DataFrame) -> pd.DataFrame:
    if (tables["kind"] == "complete").sum() > _MOST_SINGLE_AGE_ROWS:
        tables = tables[(tables["kind"] == "abridged") | in_last_year(tables)]
    return tables[["kind", *SHOWN_COLUMNS]]


def _parts(publication: Publication) -> dict[str, pd.DataFrame]:
    """The tables of all regions, by the names under which templates/sections.js reads them."""
    public, diagnostics = publication.tables, publication.diagnostics
    parts = {name: public[name] for name in _TABLES_SHOWN_WHOLE if name in public}
    if "conformity" in public:
        best_fits = public["conformity"].query("about_best")
        parts["conformity"] = best_fits[["region", "sex", "year", "family", "age_from", "age_to"]]
        parts["conformity_residuals"] = parts["conformity_residuals"].round({"residual": 2})
    if "completeness/points" in diagnostics:
        parts["points"] = diagnostics["completeness/points"].query("method == 'ggb'")
    if "models/residuals" in diagnostics:
        parts["model_residuals"] = diagnostics["models/residuals"]
    if publication.life_tables is not None:
        parts["tables"] = _life_tables_shown(publication.life_tables)
    return parts


def _json_object(members: dict[str, str]) -> str:
    """An object whose members are JSON already: pandas writes a long column much the quickest."""
    pairs = [f'"{name}":{text}' for name, text in members.items()]
    return "{" + ",".join(pairs) + "}"


def region_blocks(publication: Publication, regions: list[str]) -> list[str]:
    """For each region, base64 of gzip of JSON: {part: {column: values}}."""
    by_region = {name: rows.groupby("region") for name, rows in _parts(publication).items()}
    blocks = []
    for region in regions:
        parts = {}
        for name, groups in by_region.items():
            if region in groups.groups:
                rows = rounded(groups.get_group(region).drop(columns="region"))
                columns = {column: rows[column].to_json(orient="values") for column in rows}
                parts[name] = _json_object(columns)
        # With no time in it, so that the same figures give the same bytes.
        packed = gzip.compress(_json_object(parts).encode(), compresslevel=6, mtime=0)
        blocks.append(base64.b64encode(packed).decode())
    return blocks
