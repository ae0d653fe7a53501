"""How long the report of 310 regions takes to open in Chromium.

Two simulated regions over 30 years are run through every stage. Their published tables are then
copied until there are 310, each with a simulated shape on the map. So the page is of the real size,
without the quarter of an hour that such a run takes. Given a file's name, it keeps the report
there, or opens the one that is there already.
"""

import json
import shutil
import statistics
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import yaml
from playwright.sync_api import Browser, sync_playwright

from lifetab.pipeline.in_memory import RunInMemory
from lifetab.pipeline.plan import Plan
from lifetab.publish.labels import region_code
from lifetab.publish.public import Publication, prepare_publication
from lifetab.publish.report.attachments import with_attachments
from lifetab.publish.report.page import render_report
from lifetab.settings.report import Report
from lifetab.simulation.country import expected_counts

REGIONS = [f"District {number:03}" for number in range(1, 311)]
SIMULATED, TOTAL = ("East", "West"), "Simulated country"
YEARS = range(1990, 2020)
REPEATS = 5


def small_publication(folder: Path) -> Publication:
    rng, rows = np.random.default_rng(0), []
    ages = [*map(str, range(100)), "100+"]
    for region in SIMULATED:
        for year in YEARS:
            for sex in ("female", "male"):
                expected, people = (
                    np.add.reduceat(each, range(101)) for each in expected_counts(sex, year, 5e5)
                )
                counts = {"deaths": rng.poisson(expected), "population": people.round() + 1}
                rows.append(
                    pd.DataFrame(counts).assign(region=region, year=year, sex=sex, age=ages)
                )
    table = pd.concat(rows)
    table.drop(columns="population").to_csv(folder / "deaths.csv", index=False)
    table.drop(columns="deaths").to_csv(folder / "population.csv", index=False)
    inputs = {"deaths": "deaths.csv", "population": "population.csv"}
    settings = {"name": TOTAL, "simulated": True, "inputs": inputs, "regions": {"total": TOTAL}}
    (folder / "lifetab.yaml").write_text(yaml.safe_dump(settings))
    run = RunInMemory(Plan.of_file(folder / "lifetab.yaml", folder), folder)
    for stage in run.plan.stages[:-1]:
        run.make(stage)
    return prepare_publication(run.tables, run.plan.settings, None)


def copied(rows: pd.DataFrame) -> pd.DataFrame:
    if "region" not in rows:
        return rows
    originals = [rows[rows["region"] == region] for region in SIMULATED]
    copies = [originals[place % 2].assign(region=name) for place, name in enumerate(REGIONS)]
    return pd.concat([rows[rows["region"] == TOTAL], *copies], ignore_index=True)


def boundaries() -> str:
    """Blots in rows of twenty, each with 500 corners."""
    angles = np.linspace(0, 2 * np.pi, 500)
    blot = (0.45 + 0.05 * np.sin(12 * angles)) * np.array([np.cos(angles), np.sin(angles)])
    features = [
        {
            "properties": {"name": name},
            "geometry": {"type": "Polygon", "coordinates": [(blot.T + divmod(place, 16)).tolist()]},
        }
        for place, name in enumerate(REGIONS)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


def write_report(path: Path, folder: Path) -> None:
    small = small_publication(folder)
    (folder / "map.json").write_text(boundaries())
    report = with_attachments(Report.model_validate({"boundaries": "map.json"}), folder)
    large = replace(
        small,
        tables={name: copied(rows) for name, rows in small.tables.items()},
        diagnostics={name: copied(rows) for name, rows in small.diagnostics.items()},
        exposure=copied(small.exposure),
        settings=small.settings.model_copy(update={"report": report}),
    )
    files = [f"{name}.csv" for name in large.tables]
    files += [f"hmd/{region_code(name)}/{each}.txt" for name in REGIONS for each in range(24)]
    start = time.process_time()
    path.write_text(render_report(large, files), encoding="utf-8")
    seconds, megabytes = time.process_time() - start, path.stat().st_size / 1e6
    print(f"Made in {seconds:.0f} s of processor time: {megabytes:.0f} MB")


def opening(browser: Browser, path: Path) -> tuple[float, float, float]:
    """Seconds to the first chart and to the last, and processor seconds of the page's thread."""
    page = browser.new_page(viewport={"width": 1200, "height": 900})
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})
    page.add_init_script(
        """new MutationObserver(() => {
            if (document.querySelector(".chart svg")) window.firstChart ??= performance.now();
            if (document.body?.ariaBusy === "false") window.lastChart ??= performance.now();
        }).observe(document, { subtree: true, attributeFilter: ["aria-busy", "aria-hidden"] })"""
    )
    page.goto(path.as_uri())
    page.wait_for_function("window.lastChart", polling=200)
    metrics = session.send("Performance.getMetrics")["metrics"]
    busy = next(each["value"] for each in metrics if each["name"] == "TaskDuration")
    first, last = page.evaluate("[window.firstChart, window.lastChart]")
    assert page.locator(".map .region").count() == len(REGIONS)
    page.close()
    return first / 1000, last / 1000, busy


def main() -> None:
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        path = Path(sys.argv[1]).absolute() if sys.argv[1:] else Path(name) / "report.html"
        if not path.exists():
            write_report(path, Path(name))
        program = shutil.which("chromium") or shutil.which("chromium-browser")
        browser = playwright.chromium.launch(executable_path=program)
        runs = [opening(browser, path) for _ in range(REPEATS)]
    first, last, busy = map(statistics.median, zip(*runs, strict=True))
    print(f"First chart after {first:.1f} s, and all after {last:.1f} s (target 3 s)")
    print(f"Processor time of the page's main thread: {busy:.1f} s. Medians of {REPEATS} openings.")


if __name__ == "__main__":
    main()
