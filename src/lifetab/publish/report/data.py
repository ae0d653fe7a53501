"""The figures behind the report's charts: a compressed block a region, opened when chosen."""

import base64
import gzip
from typing import NamedTuple

import pandas as pd

from lifetab.keys import PERIOD
from lifetab.plumbing.schema_files import precisions_of
from lifetab.publish.catalogue import CSV_TABLES, life_table_precisions
from lifetab.publish.public import SHOWN_COLUMNS, Publication, in_last_year
from lifetab.rounding import MOST_DECIMALS, Precisions, rounded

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
    "benchmarks",
)
_NARROW_MARGINS = ["ex_margin_sampling", "ex_margin_completeness"]


class Part(NamedTuple):
    """A table of all regions."""

    rows: pd.DataFrame
    precisions: Precisions


def _life_tables_shown(tables: pd.DataFrame) -> pd.DataFrame:
    if (tables["kind"] == "complete").sum() > _MOST_SINGLE_AGE_ROWS:
        tables = tables[(tables["kind"] == "abridged") | in_last_year(tables)]
    return tables[["kind", *SHOWN_COLUMNS]]


def _margins(tables: pd.DataFrame, narrow: bool) -> pd.DataFrame:
    """The parts of the intervals of e0 and e65. A part that was left out is not shown as 0."""
    names = [name for name in tables if name.startswith("ex_margin_")]
    if narrow:
        names = _NARROW_MARGINS
    return tables.loc[tables["age"].isin([0, 65]), [*PERIOD, "status", "kind", "age", *names]]


def _margin_precisions() -> Precisions:
    """With those of the two columns in which the report shows the parts."""
    declared = life_table_precisions()
    of_margin = declared["ex_margin_sampling"]
    return {**declared, "margin_e0": of_margin, "margin_e65": of_margin}


def regional_parts(publication: Publication) -> dict[str, Part]:
    """By the names under which templates/sections.js reads them."""
    public, diagnostics = publication.tables, publication.diagnostics
    parts = {}
    for name in _TABLES_SHOWN_WHOLE:
        if name in public:
            parts[name] = Part(public[name], CSV_TABLES[name].precisions)
    if "conformity" in public:
        best_fits = public["conformity"].query("about_best")
        names = ["region", "sex", "year", "family", "age_from", "age_to"]
        parts["conformity"] = Part(best_fits[names], CSV_TABLES["conformity"].precisions)
    if "completeness/points" in diagnostics:
        points = diagnostics["completeness/points"].query("method == 'ggb'")
        parts["points"] = Part(points, precisions_of("completeness/points"))
    if "models/residuals" in diagnostics:
        residuals = diagnostics["models/residuals"]
        parts["model_residuals"] = Part(residuals, precisions_of("models/residuals"))
    if publication.life_tables is not None:
        parts["tables"] = Part(_life_tables_shown(publication.life_tables), life_table_precisions())
        margins = _margins(publication.life_tables, publication.settings.narrow_intervals)
        parts["margins"] = Part(margins, _margin_precisions())
        parts["grades"] = Part(public["quality"][[*PERIOD, "grade", "reasons"]], precisions={})
    return parts


def _json_object(members: dict[str, str]) -> str:
    """An object whose members are JSON already: pandas writes a long column much the quickest."""
    pairs = [f'"{name}":{text}' for name, text in members.items()]
    return "{" + ",".join(pairs) + "}"


def _columns_as_json(rows: pd.DataFrame) -> str:
    columns = {
        name: rows[name].to_json(orient="values", double_precision=MOST_DECIMALS) for name in rows
    }
    return _json_object(columns)


def region_blocks(parts: dict[str, Part], regions: list[str]) -> list[str]:
    """For each region, base64 of gzip of JSON: {part: {column: values}}."""
    by_region = {name: part.rows.groupby("region") for name, part in parts.items()}
    blocks = []
    for region in regions:
        texts = {}
        for name, groups in by_region.items():
            if region in groups.groups:
                rows = groups.get_group(region).drop(columns="region")
                texts[name] = _columns_as_json(rounded(rows, parts[name].precisions))
        # With no time in it, so that the same figures give the same bytes.
        packed = gzip.compress(_json_object(texts).encode(), compresslevel=6, mtime=0)
        blocks.append(base64.b64encode(packed).decode())
    return blocks
