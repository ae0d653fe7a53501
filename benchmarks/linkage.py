"""Linking a simulated national year: 400,000 deaths in three lists, from CSV to clusters."""

import datetime as dt
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from common import measured_run

from lifetab.simulation.lists import invent_people, three_lists


def national_year(folder: Path, deaths: int) -> str:
    rng = np.random.default_rng(1)
    people = invent_people(
        deaths, dt.date(2017, 3, 21), 365, [f"Simulated {n}" for n in range(31)], "persian", rng
    )
    lists = three_lists(people, 0.68, True, rng)
    for name, records in lists.items():
        records.drop(columns="person").to_csv(folder / f"{name}.csv", index=False)
    named = ", ".join(f"{name}: {name}.csv" for name in lists)
    (folder / "lifetab.yaml").write_text(
        f"calendar: solar_hijri\ninputs:\n  death_lists: {{{named}}}\n"
    )
    seconds, megabytes = measured_run(folder, "run", "--until", "linkage")
    truth = pd.concat([records.assign(list=name) for name, records in lists.items()])
    found = pd.read_parquet(folder / "results/linkage/clusters.parquet").merge(
        truth, on=["list", "record_id"]
    )
    both, ours, true = (
        (sizes * (sizes - 1)).sum()
        for sizes in (
            found.groupby(keys).size()
            for keys in (["person_x", "person_y"], "person_x", "person_y")
        )
    )
    return (
        f"{len(found):,} records: {seconds:.0f} s, {megabytes:,.0f} MB, F1"
        f" {2 * both / (ours + true):.4f}"
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        print(national_year(Path(folder), int(sys.argv[1]) if sys.argv[1:] else 400_000))
