"""`lifetab run`: the workflow, and what a person or a scheduler wants to know when it ends."""

import datetime as dt
import json
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from lifetab.errors import InputError, RunFailed
from lifetab.pipeline.plan import PUBLISH, RESULTS, Plan
from lifetab.pipeline.runner import results_lock, run_workflow

REGIONS_SHOWN = 6


def _write_summary(directory: Path, **summary: Any) -> None:
    draft = directory / RESULTS / ".run_summary.json"
    summary = {"time": dt.datetime.now(dt.UTC).isoformat(timespec="seconds"), **summary}
    draft.write_bytes(json.dumps(summary, indent=1, ensure_ascii=False).encode())
    draft.replace(draft.with_name("run_summary.json"))


def run_pipeline(
    config: Path,
    directory: Path,
    cores: int,
    until: str | None = None,
    extra: Sequence[str] = (),
    then: Callable[[Plan], None] | None = None,
) -> None:
    """`then` is called while the results are still locked."""
    try:
        plan = Plan.of_file(config, directory)
        if until is not None and until not in plan.stages:
            raise InputError(f"--until {until}: this run's stages are {', '.join(plan.stages)}.")
        print(plan.settings.title)
        with results_lock(directory, print) as lock:
            _write_summary(directory, status="running")
            # Planned again: the inputs may have changed while we waited for the lock.
            plan = Plan.of_file(config, directory)
            stages = run_workflow(plan, directory.absolute(), lock, print, cores, until, extra)
            _write_summary(
                directory,
                status="done",
                exit_status=0,
                stages=stages,
                **_summarise(plan, directory, list(stages)),
            )
            if then:
                then(plan)
    except (InputError, RunFailed) as error:
        refused = isinstance(error, InputError)
        with suppress(OSError):
            _write_summary(
                directory,
                status="refused" if refused else "failed",
                exit_status=2 if refused else 1,
                error=str(error),
            )
        if (directory / PUBLISH).exists():
            raise type(error)(
                f"{error}\nNothing was published: {directory / PUBLISH} still holds the last good"
                " run."
            ) from None
        raise


def _summarise(plan: Plan, directory: Path, stages: Sequence[str]) -> dict[str, Any]:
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
