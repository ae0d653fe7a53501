"""`lifetab run`: the workflow, and what a person wants to see when it ends."""

from collections.abc import Sequence
from pathlib import Path

from lifetab.errors import InputError, RunFailed
from lifetab.pipeline.plan import PUBLISH, RESULTS, Plan
from lifetab.pipeline.runner import results_lock, run_workflow
from lifetab.settings.load import load_settings
from lifetab.settings.model import Settings

REGIONS_SHOWN = 6


def run_pipeline(
    config: Path,
    directory: Path,
    cores: int,
    until: str | None = None,
    extra: Sequence[str] = (),
    *,
    summary: bool = True,
) -> None:
    try:
        plan = Plan(load_settings(config), config.absolute().parent)
        if until is not None and until not in plan.stages:
            raise InputError(f"--until {until}: this run's stages are {', '.join(plan.stages)}.")
        print(plan.settings.name + " (simulated data)" * plan.settings.simulated)
        with results_lock(directory, print):
            finished = run_workflow(
                plan, config.absolute(), directory.absolute(), cores, until, extra, print
            )
            if summary:
                _summarise(plan.settings, directory, finished)
    except (InputError, RunFailed) as error:
        if (directory / PUBLISH).exists():
            raise type(error)(
                f"{error}\nNothing was published: {directory / PUBLISH} still holds the last good"
                " run."
            ) from None
        raise


def _summarise(settings: Settings, directory: Path, stages: Sequence[str]) -> None:
    import pandas as pd

    from lifetab.findings import describe
    from lifetab.publish.rounding import as_text
    from lifetab.publish.summary import all_findings, headline

    def read(name: str, **options: object) -> pd.DataFrame:
        return pd.read_parquet(directory / RESULTS / f"{name}.parquet", **options)

    if "publish" in stages and "tables" in stages:
        births = (
            read(f"{stage}/life_tables", filters=[("age", "=", 0)])
            for stage in ("tables", "forecast")
        )
        observed, forecast = births
        rows = as_text(headline(observed, forecast, settings.regions.total))
        regions = rows["region"].unique()
        print("\nLife expectancy at birth" + " (simulated)" * settings.simulated)
        for (region, year, status), sexes in rows[
            rows["region"].isin(regions[:REGIONS_SHOWN])
        ].groupby(["region", "year", "status"], sort=False):
            figures = "  ".join(f"{row.sex} {row.ex}" for row in sexes.itertuples())
            print(f"  {figures}   {region}, {year}" + f" ({status})" * (status != "observed"))
        if len(regions) > REGIONS_SHOWN:
            print(f"  ... and {len(regions) - REGIONS_SHOWN} more regions")
    if "capture" in stages:
        print("", *read("capture/findings").query("check == 'capture_total'")["message"], sep="\n")
    # Those of ingest and lists are repeated by validate.
    reporting = [stage for stage in stages if stage not in ("ingest", "lists", "publish")]
    if reporting and (
        text := describe(
            all_findings({f"{stage}/findings": read(f"{stage}/findings") for stage in reporting}),
            ["warning"],
        )
    ):
        print(f"\n{text}")
    if "publish" in stages:
        print(f"\nReport: {directory / PUBLISH / 'report.html'}")
    else:
        print(f"\nStopped before publish. Snakemake's log is in {directory / RESULTS / 'logs'}.")
