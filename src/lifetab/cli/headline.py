"""What a run says when it ends: e0, the grades, the warnings, and where the report is."""

import json
import shutil
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from lifetab.findings import describe, printable, runs, some
from lifetab.keys import PERIOD
from lifetab.pipeline.places import PUBLISH, RESULTS
from lifetab.publish.catalogue import life_table_precisions
from lifetab.publish.effects import AGES_READ, MEASURES, NOT_MEASURED
from lifetab.publish.summary import all_findings, headline, is_provisional
from lifetab.rounding import as_text, rounded
from lifetab.settings.model import Settings

REGIONS_SHOWN = 6  # Our own choice, so that the end of a run fits on one screen.
_LINE_WIDTH = 100


def _read(directory: Path, name: str, **options: object) -> pd.DataFrame:
    return pd.read_parquet(directory / RESULTS / f"{name}.parquet", **options)


def _print_e0(rows: pd.DataFrame, settings: Settings) -> None:
    regions = rows["region"].unique()
    rows = rows.assign(provisional=is_provisional(rows, settings.publish.provisional_years))
    shown = as_text(rows[rows["region"].isin(regions[:REGIONS_SHOWN])], life_table_precisions())
    heading = "\nLife expectancy at birth"
    if settings.simulated:
        heading += " (simulated)"
    print(heading)
    periods = shown.groupby(["region", "year", "span", "basis"], sort=False)
    for (region, year, span, basis), sexes in periods:
        figures = "  ".join(f"{row.sex} {row.ex}" for row in sexes.itertuples())
        line = f"  {figures}   {region}, {runs(range(year - span + 1, year + 1))}"
        marks = []
        if basis != "observed":
            marks.append(basis)
        if sexes["provisional"].any():
            marks.append("provisional")
        if marks:
            line += f" ({', '.join(marks)})"
        print(printable(line))
    if len(regions) > REGIONS_SHOWN:
        print(f"  ... and {len(regions) - REGIONS_SHOWN} more regions")


def _print_grades(rows: pd.DataFrame, quality: pd.DataFrame) -> None:
    """Of the observed tables just shown. Those with the same reasons share a line."""
    regions = rows["region"].unique()[:REGIONS_SHOWN]
    shown = rows[rows["region"].isin(regions) & (rows["basis"] != "forecast")]
    graded = shown[PERIOD].merge(quality)
    sexes_differ = graded.groupby("region")["explanation"].transform("nunique") > 1
    with_sex = graded["region"] + " (" + graded["sex"] + ")"
    graded["name"] = graded["region"].mask(sexes_differ, with_sex)
    width = min(shutil.get_terminal_size((_LINE_WIDTH, 0)).columns, _LINE_WIDTH)
    print("\nQuality, from A (measured) to D (mostly assumed)")
    for (grade, explanation), tables in graded.groupby(["grade", "explanation"], sort=False):
        line = printable(f"  {grade}  {some(tables['name'], REGIONS_SHOWN)}: {explanation}")
        print(textwrap.fill(line, width, subsequent_indent="     "))


def _print_warnings(warnings: pd.DataFrame) -> None:
    """Those that share a measure stand together, under the largest of their effects."""
    if warnings["e0_effect"].isna().all():
        print(f"\n{describe(warnings)}")
        return
    print("\nWarnings, by how far they may move e0")
    for measure, own in warnings.groupby("effect_measure", sort=False):
        worst = own.iloc[0]
        heading = "Not measured, and so not known to be small"
        if measure != NOT_MEASURED:
            heading = (
                f"About {worst['e0_effect']:.1f} years: {MEASURES[measure]} ({worst['effect_in']})"
            )
        print(f"\n{printable(heading)}\n{describe(own)}")


def summarise(
    settings: Settings, directory: Path, stages: Sequence[str], own: pd.DataFrame | None = None
) -> dict[str, Any]:
    """Prints e0, the grades and the warnings, and returns e0 and the warnings.

    `own` are the findings of the publish stage that are for the office alone.
    """
    summary: dict[str, Any] = {"published": "publish" in stages, "e0": [], "warnings": []}
    observed = {}
    if "publish" in stages and "tables" in stages:
        observed["tables/life_tables"] = _read(
            directory, "tables/life_tables", filters=[("age", "in", AGES_READ)]
        )
        if settings.inputs.benchmarks:
            observed["tables/benchmarks"] = _read(directory, "tables/benchmarks")
        births = observed["tables/life_tables"].query("age == 0")
        if "forecast" in stages:
            forecast = _read(directory, "forecast/life_tables", filters=[("age", "=", 0)])
            births = pd.concat([births, forecast])
        rows = headline(births, settings.regions.geography)
        summary["e0"] = json.loads(rounded(rows, life_table_precisions()).to_json(orient="records"))
        _print_e0(rows, settings)
        _print_grades(rows, _read(directory, "tables/quality"))
    if "capture" in stages:
        total = _read(directory, "capture/findings").query("check == 'capture_total'")
        print("", *total["message"], sep="\n")
    # Those of ingest and lists are repeated by validate.
    names = [f"{stage}/findings" for stage in stages if stage not in ("ingest", "lists", "publish")]
    if names:
        by_stage = {} if own is None else {"publish/findings": own}
        by_stage |= {name: _read(directory, name) for name in names}
        findings = all_findings(by_stage | observed)
        warnings = findings.query("severity == 'warning'")
        summary["warnings"] = json.loads(warnings.round(2).to_json(orient="records"))
        if len(warnings):
            _print_warnings(warnings)
        print()
    if "publish" in stages and "report" in settings.publish.exports:
        print(f"Report: {directory / PUBLISH / 'report.html'}")
    elif "publish" in stages:
        print(f"Published: {directory / PUBLISH}")
    else:
        print(f"Up to date as far as {stages[-1]}. The publication was left as it is.")
    return summary
