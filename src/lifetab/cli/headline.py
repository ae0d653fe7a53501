"""What a run says when it ends: e0, the warnings, and where the report is."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from lifetab.pipeline.places import PUBLISH, RESULTS
from lifetab.pipeline.plan import Plan

REGIONS_SHOWN = 6


def summarise(plan: Plan, directory: Path, stages: Sequence[str]) -> dict[str, Any]:
    """Prints e0 and the warnings, and returns them."""
    import pandas as pd

    from lifetab.findings import describe, printable
    from lifetab.publish.summary import all_findings, headline
    from lifetab.rounding import as_text, rounded

    def read(name: str, **options: object) -> pd.DataFrame:
        return pd.read_parquet(directory / RESULTS / f"{name}.parquet", **options)

    summary: dict[str, Any] = {"published": "publish" in stages, "e0": [], "warnings": []}
    if "publish" in stages and "tables" in stages:
        births = pd.concat(
            [
                read(f"{stage}/life_tables", filters=[("age", "=", 0)])
                for stage in ("tables", "forecast")
                if stage in stages
            ]
        )
        rows = headline(births, plan.settings.regions.total)
        summary["e0"] = json.loads(rounded(rows).to_json(orient="records"))
        regions = rows["region"].unique()
        print("\nLife expectancy at birth" + " (simulated)" * plan.settings.simulated)
        for (region, year, basis), sexes in as_text(
            rows[rows["region"].isin(regions[:REGIONS_SHOWN])]
        ).groupby(["region", "year", "basis"], sort=False):
            marks = [basis] * (basis != "observed") + ["provisional"] * (
                basis != "forecast" and year in plan.settings.publish.provisional_years
            )
            figures = "  ".join(f"{row.sex} {row.ex}" for row in sexes.itertuples())
            print(
                printable(
                    f"  {figures}   {region}, {year}" + f" ({', '.join(marks)})" * bool(marks)
                )
            )
        if len(regions) > REGIONS_SHOWN:
            print(f"  ... and {len(regions) - REGIONS_SHOWN} more regions")
    if "capture" in stages:
        print("", *read("capture/findings").query("check == 'capture_total'")["message"], sep="\n")
    # Those of ingest and lists are repeated by validate.
    if reporting := [stage for stage in stages if stage not in ("ingest", "lists", "publish")]:
        warnings = all_findings(
            {f"{stage}/findings": read(f"{stage}/findings") for stage in reporting}
        ).query("severity == 'warning'")
        summary["warnings"] = json.loads(warnings.to_json(orient="records"))
        print(f"\n{describe(warnings)}\n" if len(warnings) else "")
    print(
        f"Report: {directory / PUBLISH / 'report.html'}"
        if "publish" in stages
        else f"Nothing was published. Snakemake's log is in {directory / RESULTS / 'logs'}."
    )
    return summary
