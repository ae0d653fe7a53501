"""The publish stage: the tables as CSV, and the report."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from lifetab.publish.csv_files import csv_text
from lifetab.publish.report import render_report
from lifetab.publish.summary import all_findings
from lifetab.settings.model import Settings

CSV_FILES = {
    "life_tables": "tables/life_tables",
    "forecast_life_tables": "forecast/life_tables",
    "indicators": "tables/indicators",
    "survivorship": "tables/survivorship",
    "decomposition": "tables/decomposition",
    "conversions": "tables/conversions",
    "completeness": "completeness/estimates",
    "completeness_by_year": "completeness/factors",
    "age_quality": "exposure/age_quality",
    "capture_estimates": "capture/estimates",
    "capture_lists": "capture/lists",
    "conformity": "conformity/fits",
    "conformity_systems": "conformity/systems",
    "conformity_residuals": "conformity/residuals",
    "model_scores": "models/scores",
    "model_fits": "models/fits",
    "cohort_tables": "forecast/cohort_tables",
    "comparisons": "forecast/comparisons",
    "present_values": "forecast/present_values",
}


def publish_stage(tables: Mapping[str, pd.DataFrame], settings: Settings, folder: Path) -> None:
    frames = {
        name: tables[source] for name, source in CSV_FILES.items() if len(tables.get(source, ()))
    } | {"findings": all_findings(tables)}
    for name, frame in frames.items():
        marked = frame.assign(source="simulated") if settings.simulated else frame
        (folder / f"{name}.csv").write_bytes(csv_text(marked).encode())
    if "tables/life_tables" in tables:
        (folder / "report.html").write_bytes(render_report(tables, settings).encode())
