"""Linking simulated national years, from CSV to clusters: `linkage.py [DEATHS [YEARS]]`.

A year has 400,000 deaths in three lists, and each list has a file for each year.
"""

import datetime as dt
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from common import measured_run, pair_scores

from lifetab.simulation.lists import invent_people, three_lists

REGIONS = [f"Simulated {number}" for number in range(31)]


def write_lists(folder: Path, deaths: int, years: int) -> pd.DataFrame:
    """Returns the person that each record is of."""
    rng = np.random.default_rng(1)
    people = invent_people(
        deaths * years, dt.date(2017, 3, 21), 365 * years, REGIONS, "persian", rng
    )
    lists = three_lists(people, 0.68, True, rng)
    for name, records in lists.items():
        for year, own in records.groupby(records["death_date"].str[:4]):
            own.drop(columns="person").to_csv(folder / f"{name}_{year}.csv", index=False)
    named = ", ".join(f"{name}: {name}_*.csv" for name in lists)
    settings = f"calendar: solar_hijri\ninputs:\n  death_lists: {{{named}}}\n"
    (folder / "lifetab.yaml").write_text(settings)
    return pd.concat(
        rows[["record_id", "person"]].assign(list=name) for name, rows in lists.items()
    )


def main(deaths: int = 400_000, years: int = 1) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        truth = write_lists(folder, deaths, years)
        seconds, megabytes = measured_run(folder, "run", "--until", "linkage")
        f1 = pair_scores(pd.read_parquet(folder / "results/linkage/clusters.parquet"), truth)["f1"]
    print(f"{len(truth):,} records: {seconds:.0f} s, {megabytes:,.0f} MB, F1 {f1:.4f}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
