"""Reading and tabulating five million simulated death records."""

import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
from common import measured_run


def read_records(folder: Path, size: int = 5_000_000) -> str:
    rng = np.random.default_rng(1)
    died = np.datetime64("2010-01-01") + rng.integers(3650, size=size)
    pd.DataFrame(
        {
            "record_id": np.arange(size),
            "region": pd.Categorical.from_codes(
                rng.integers(31, size=size), [f"Simulated {n}" for n in range(31)]
            ),
            "sex": pd.Categorical.from_codes(rng.integers(2, size=size), ["F", "M"]),
            "birth_date": died - rng.integers(36_500, size=size),
            "death_date": died,
        }
    ).to_csv(folder / "deaths.csv", index=False)
    (folder / "population.csv").write_text("year,sex,age,population\n2010,male,0+,1\n")
    (folder / "lifetab.yaml").write_text(
        "inputs: {deaths: deaths.csv, population: population.csv}\n"
    )
    seconds, megabytes = measured_run(folder, "run", "--until", "ingest")
    found = pd.read_parquet(folder / "results/ingest/deaths.parquet")["deaths"].sum()
    return f"{found:,.0f} deaths: {seconds:.0f} s, {megabytes:,.0f} MB"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        print(read_records(Path(folder)))
