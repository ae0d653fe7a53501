"""What the benchmarks share."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

import pandas as pd

from lifetab.forecasting.surface import Surface

ROOT = Path(__file__).resolve().parents[1]
SHARED = Path(os.environ.get("LIFETAB_REFERENCE_DIR", ROOT.parent / "shared")).resolve()


def hmd_counts(name: str, open_age: int = 100) -> pd.DataFrame:
    """Deaths and exposure by year, sex and age, with higher ages summed into `open_age`."""
    deaths, people = (
        pd.read_csv(SHARED / "data" / name / f"{kind}.csv", dtype={"age": str})
        for kind in ("deaths", "population")
    )
    counts = deaths.merge(people).rename(columns={"population": "exposure"})
    counts["age"] = counts["age"].str.rstrip("+").astype(int).clip(upper=open_age)
    return counts.groupby(["year", "sex", "age"], as_index=False)[["deaths", "exposure"]].sum()


def hmd_surface(name: str, sex: str) -> Surface:
    """With both sexes together as its group, where there are two."""

    def surface(rows: pd.DataFrame, group: Surface | None) -> Surface:
        deaths, exposure = (
            rows.pivot_table(index="age", columns="year", values=column, aggfunc="sum")
            for column in ("deaths", "exposure")
        )
        return Surface(
            deaths.index.to_numpy(),
            deaths.columns.to_numpy(),
            deaths.to_numpy(),
            exposure.to_numpy(),
            sex,
            group,
        )

    counts = hmd_counts(name)
    return surface(
        counts[counts["sex"] == sex], surface(counts, None) if counts["sex"].nunique() > 1 else None
    )


def best_time(work: Callable[[], object], repeats: int = 5) -> float:
    """The least of several wall times, in seconds."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def measured_run(
    folder: Path, *arguments: str, python: str | Path = sys.executable
) -> tuple[float, float]:
    """Wall seconds of a lifetab command, and the peak megabytes of its largest process."""
    # Through a small new process: a child's peak starts at its parent's.
    measure = (
        "import resource, subprocess, sys;"
        "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)"
    )
    start = time.perf_counter()
    peak = subprocess.check_output(
        [sys.executable, "-c", measure, python, "-m", "lifetab", *arguments], cwd=folder
    )
    return time.perf_counter() - start, float(peak)


def pair_scores(clusters: pd.DataFrame, truth: pd.DataFrame) -> dict[str, float]:
    """Over all pairs of records within a person. Both tables have list, record_id and person."""
    both = clusters.merge(truth, on=["list", "record_id"], suffixes=("", "_true"))
    right, found, true = (
        (sizes * (sizes - 1)).sum()
        for sizes in (
            both.groupby(keys).size()
            for keys in (["person", "person_true"], "person", "person_true")
        )
    )
    return {"precision": right / found, "recall": right / true, "f1": 2 * right / (found + true)}
