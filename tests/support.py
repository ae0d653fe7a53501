"""What many tests share: the reference data, and the command line."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from lifetab.ages import abridged_ages, age_label, widths_of
from lifetab.simulation.country import expected_counts

ROOT = Path(__file__).resolve().parents[1]
SHARED = Path(os.environ.get("LIFETAB_REFERENCE_DIR", ROOT.parent / "shared")).resolve()
# For `lifetab run` on one region, where a second batch would be a job with nothing to do.
ONE_BATCH = ("--", "--set-scatter", "regions=1")
needs_posix = pytest.mark.skipif(os.name != "posix", reason="needs bash, signals, modes or links")
AWKWARD_REGIONS = ("=1+1", "</script><script>alert(1)</script>")


def shared(name):
    """A file of other people's data, read in place."""
    if not (SHARED / name).exists():
        give_up(f"{name} is not in {SHARED}; set LIFETAB_REFERENCE_DIR")
    return SHARED / name


def give_up(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def reference(name):
    return pd.read_csv(shared(f"reference/{name}.csv"))


def country(name):
    """Deaths and exposure of an HMD country, by year, sex and single age."""
    deaths, people = (
        pd.read_csv(shared(f"data/{name}/{kind}.csv"), dtype={"age": str})
        for kind in ("deaths", "population")
    )
    counts = deaths.merge(people).rename(columns={"population": "exposure"})
    return counts.assign(age=counts["age"].str.rstrip("+").astype(int))


def lifetab(*arguments, cwd=None, status=0, env=None):
    done = subprocess.run(
        [sys.executable, "-m", "lifetab", *map(str, arguments)],
        cwd=cwd,
        env=env and {**os.environ, **env},
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == status, done.stdout + done.stderr
    assert "Traceback" not in done.stderr
    return done


def write_settings(folder, **settings):
    path = folder / "lifetab.yaml"
    path.write_text(yaml.safe_dump(settings, allow_unicode=True, sort_keys=False), encoding="utf-8")
    return path


def result(folder, table):
    return pd.read_parquet(folder / "results" / f"{table}.parquet")


def e0_of(tables):
    rows = tables.query("kind == 'complete' and age == 0 and span == 1")
    return rows.set_index(["region", "sex", "year"])["ex"].sort_index()


def small_country(years=range(2010, 2018), regions=("Testland",), people=2e6):
    """Deaths and population in five-year groups, simulated from the demo's hazard."""
    rng, ages, rows = np.random.default_rng(0), abridged_ages(0, 90), []
    labels = list(map(age_label, ages, widths_of(ages)))
    for region in regions:
        for year in years:
            for sex in ("female", "male"):
                deaths, exposure = (
                    np.add.reduceat(each, ages) for each in expected_counts(sex, year, people / 2)
                )
                rows += [
                    (region, year, sex, *cell)
                    for cell in zip(
                        labels, rng.poisson(deaths), exposure.round().astype(int), strict=True
                    )
                ]
    table = pd.DataFrame(rows, columns=["region", "year", "sex", "age", "deaths", "population"])
    return {"deaths": table.drop(columns="population"), "population": table.drop(columns="deaths")}


def write_project(folder, tables, /, **settings):
    for name, table in tables.items():
        table.to_csv(folder / f"{name}.csv", index=False)
    inputs = {name: f"{name}.csv" for name in tables} | settings.pop("inputs", {})
    return write_settings(folder, inputs=inputs, **settings)
