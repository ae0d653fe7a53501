"""The figures behind the report's charts: a compressed block a region, opened when chosen."""

import base64
import gzip
import json
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from lifetab.arrays import Ints
from lifetab.calendars import Calendar
from lifetab.keys import PERIOD
from lifetab.plumbing.schema_files import precisions_of
from lifetab.precision import MOST_DECIMALS, Precision, Precisions
from lifetab.publish.catalogue import CSV_TABLES, life_table_precisions
from lifetab.publish.public import SHOWN_COLUMNS, Publication, in_last_year, rows_at
from lifetab.publish.report.counts import PYRAMID_PRECISIONS, pyramids, registered_and_corrected
from lifetab.rounding import rounded

# Above this many rows, single ages are shown only for each region's last and target years.
# It is our own judgement, and keeps the report of a country with many regions small.
_MOST_SINGLE_AGE_ROWS = 70_000
_REGIONS_AT_ONCE = 32  # Our own choice. It bounds the memory used, and changes no byte.
_TABLES_SHOWN_WHOLE = (
    "bridge",
    "completeness_by_year",
    "age_quality",
    "conformity_residuals",
    "model_scores",
    "model_fits",
    "comparisons",
    "present_values",
    "benchmarks",
    "annuities",
    "excess_deaths",
)
_NARROW_MARGINS = ["ex_margin_sampling", "ex_margin_completeness"]
# These points have no file of their own, so the page holds only as many digits as can be drawn.
_POINT_PRECISIONS = dict.fromkeys(["x", "y", "fitted"], Precision(3, significant=True))


class Part(NamedTuple):
    """A table of all regions."""

    rows: pd.DataFrame
    precisions: Precisions


def _life_tables_shown(publication: Publication) -> pd.DataFrame:
    keys = publication.life_table_keys
    is_shown = np.ones(len(keys), bool)
    if (keys["kind"] == "complete").sum() > _MOST_SINGLE_AGE_ROWS:
        is_shown = (keys["kind"] == "abridged") | in_last_year(keys)
    return publication.life_tables_at(is_shown, ["kind", *SHOWN_COLUMNS])


def _margins(publication: Publication) -> pd.DataFrame:
    """The parts of the intervals of e0 and e65. A part that was left out is not shown as 0."""
    tables = publication.life_tables_at(publication.life_table_keys["age"].isin([0, 65]))
    names = [name for name in tables if name.startswith("ex_margin_")]
    if publication.settings.narrow_intervals:
        names = _NARROW_MARGINS
    return tables[[*PERIOD, "status", "kind", "age", *names]]


def _margin_precisions() -> Precisions:
    """With those of the two columns in which the report shows the parts."""
    declared = life_table_precisions()
    of_margin = declared["ex_margin_sampling"]
    return {**declared, "margin_e0": of_margin, "margin_e65": of_margin}


def _estimates_in_time(publication: Publication) -> Part:
    """With their censuses' places on an axis where each year's number stands at its middle."""
    settings, rows = publication.settings, publication.tables["completeness"]
    reasons = publication.translated("completeness")["reason"]
    if settings.language != "en":
        # Where there is no translation, the sentences on each year's basis stand alone.
        reasons = reasons.mask(reasons == rows["reason"])
    calendar = Calendar(settings.calendar, settings.year_starts)
    dates = set(rows["date_from"].dropna()) | set(rows["date_to"].dropna())
    times = {date: calendar.time(date) - 0.5 for date in dates}
    ends = {f"time_{end}": rows[f"date_{end}"].map(times).astype(float) for end in ("from", "to")}
    precisions = {**CSV_TABLES["completeness"].precisions, **dict.fromkeys(ends, Precision(2))}
    return Part(rows.assign(reason=reasons, **ends), precisions)


def _outlook_parts(public: Mapping[str, pd.DataFrame]) -> dict[str, Part]:
    """Of the variants and the cohorts, whose whole tables are left to their files."""
    parts = {}
    if "forecast_variants" in public:
        rows = public["forecast_variants"].query("age == 0 and kind == 'abridged'")
        names = [*PERIOD, "variant", "ex"]
        parts["variants"] = Part(rows[names], CSV_TABLES["forecast_variants"].precisions)
    if "cohort_tables" in public:
        by_age = public["cohort_tables"].sort_values("age", kind="stable")
        rows = by_age.drop_duplicates(["region", "sex", "cohort"]).sort_index()
        names = ["region", "sex", "cohort", "year", "age", "ex"]
        parts["cohorts"] = Part(rows[names], CSV_TABLES["cohort_tables"].precisions)
    return parts


def _life_table_parts(publication: Publication) -> dict[str, Part]:
    if "life_tables" not in publication.tables:
        return {}
    return {
        "tables": Part(_life_tables_shown(publication), life_table_precisions()),
        "margins": Part(_margins(publication), _margin_precisions()),
        "grades": Part(publication.tables["quality"][[*PERIOD, "grade", "reasons"]], precisions={}),
    }


def regional_parts(publication: Publication) -> dict[str, Part]:
    """By the names under which the scripts in templates/ read them."""
    public, diagnostics = publication.tables, publication.diagnostics
    # These come last in the page, but are chosen before other long tables take up memory.
    of_life_tables = _life_table_parts(publication)
    parts = _outlook_parts(public)
    for name in _TABLES_SHOWN_WHOLE:
        if name in public:
            parts[name] = Part(public[name], CSV_TABLES[name].precisions)
    if "completeness" in public:
        parts["completeness"] = _estimates_in_time(publication)
    if "deaths" in public:
        parts["registered"] = Part(registered_and_corrected(publication), precisions={})
    if publication.exposure is not None and len(publication.exposure):
        parts["pyramid"] = Part(pyramids(publication.exposure), PYRAMID_PRECISIONS)
    if "conformity" in public:
        best_fits = public["conformity"].query("about_best")
        names = ["region", "sex", "year", "family", "age_from", "age_to"]
        parts["conformity"] = Part(best_fits[names], CSV_TABLES["conformity"].precisions)
    if "completeness/points" in diagnostics:
        points = diagnostics["completeness/points"].query("method == 'ggb'")
        parts["points"] = Part(points, _POINT_PRECISIONS)
    if "models/residuals" in diagnostics:
        residuals = diagnostics["models/residuals"]
        parts["model_residuals"] = Part(residuals, precisions_of("models/residuals"))
    return parts | of_life_tables


def records(rows: pd.DataFrame, declared: Precisions) -> list[dict[str, Any]]:
    """By way of JSON, which turns a missing value into None."""
    text = rounded(rows, declared).to_json(orient="records", double_precision=MOST_DECIMALS)
    return json.loads(text)


def _json_object(members: dict[str, str]) -> str:
    """An object whose members are JSON already: pandas writes a long column much the quickest."""
    pairs = [f'"{name}":{text}' for name, text in members.items()]
    return "{" + ",".join(pairs) + "}"


def _columns_as_json(rows: pd.DataFrame) -> str:
    columns = {
        name: rows[name].to_json(orient="values", double_precision=MOST_DECIMALS) for name in rows
    }
    return _json_object(columns)


def _by_region(part: Part, places_of: Mapping[str, Ints], regions: list[str]) -> dict[str, str]:
    """As JSON, the rows of each of these regions that has any."""
    regions = [region for region in regions if region in places_of]
    if not regions:
        return {}
    # In order of region, so that each region's rows are a slice, which costs next to nothing.
    places = np.concatenate([places_of[region] for region in regions])
    rows = rounded(rows_at(part.rows.drop(columns="region"), places), part.precisions)
    texts, start = {}, 0
    for region in regions:
        stop = start + len(places_of[region])
        texts[region] = _columns_as_json(rows.iloc[start:stop])
        start = stop
    return texts


def region_blocks(parts: dict[str, Part], regions: list[str]) -> list[str]:
    """For each region, base64 of gzip of JSON: {part: {column: values}}."""
    places = {name: part.rows.groupby("region").indices for name, part in parts.items()}
    blocks = []
    for start in range(0, len(regions), _REGIONS_AT_ONCE):
        some = regions[start : start + _REGIONS_AT_ONCE]
        by_part = {name: _by_region(part, places[name], some) for name, part in parts.items()}
        for region in some:
            texts = {name: own[region] for name, own in by_part.items() if region in own}
            # With no time in it, so that the same figures give the same bytes.
            packed = gzip.compress(_json_object(texts).encode(), compresslevel=4, mtime=0)
            blocks.append(base64.b64encode(packed).decode())
    return blocks
