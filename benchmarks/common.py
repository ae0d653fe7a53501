"""What the benchmarks share."""

import os
import time
from collections.abc import Callable
from pathlib import Path

import pandas as pd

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


def best_time(work: Callable[[], object], repeats: int = 5) -> float:
    """The least of several wall times, in seconds."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)
