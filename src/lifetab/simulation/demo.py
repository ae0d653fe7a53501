"""The demo's input files: a simulated country with the faults of a real one."""

from pathlib import Path

import numpy as np
import pandas as pd

from lifetab.ages import abridged_ages, age_label, widths_of
from lifetab.arrays import Ints
from lifetab.errors import InputError
from lifetab.pipeline.bundle import BUNDLE
from lifetab.simulation.country import Region, simulate
from lifetab.simulation.reporting import record

YEARS = range(2002, 2022)
REGIONS = (
    Region("Simulated Capital", 14e6, 0.85, {"female": 0.92, "male": 0.96}),
    Region("Simulated Coast", 10e6, 1.0, {"female": 0.82, "male": 0.89}),
    Region("Simulated Highlands", 8e6, 1.25, {"female": 0.68, "male": 0.77}),
)
# Date, time in years, and the share of the people counted.
CENSUSES = (("2006-10-01", 2006.75, 0.98), ("2016-10-01", 2016.75, 1.0))


def _rows(key: tuple, recorded: tuple[np.ndarray, int], ages: Ints) -> list[tuple]:
    counts, unknown = recorded
    labels = map(age_label, ages, widths_of(ages))
    cells = [*zip(labels, np.add.reduceat(counts, ages), strict=True), ("unknown", unknown)]
    return [(*key, *cell) for cell in cells]


def demo_tables(seed: int = 1) -> dict[str, pd.DataFrame]:
    rng = np.random.default_rng(seed)
    deaths, census, births, truth = [], [], [], []
    for region in REGIONS:
        history = simulate(region, YEARS, rng)
        truth.append(history.truth(region))
        for sex, completeness in region.completeness.items():
            for year in YEARS:
                registered = record(history.deaths[sex][year], completeness, 0.03, 0.02, rng)
                deaths += _rows(
                    (region.name, year, sex),
                    registered,
                    abridged_ages(0, 85 if year < 2011 else 100),
                )
                births.append((region.name, year, sex, history.births[sex][year]))
            for date, time, coverage in CENSUSES:
                counted = record(history.population[sex][time], coverage, 0.03, 0.002, rng)
                census += _rows((region.name, date, sex), counted, np.arange(101))
    return {
        "deaths": pd.DataFrame(deaths, columns=["region", "year", "sex", "age", "deaths"]),
        "census": pd.DataFrame(census, columns=["region", "date", "sex", "age", "population"]),
        "births": pd.DataFrame(births, columns=["region", "year", "sex", "births"]),
        "truth": pd.concat(truth).round(3),
    }


def write_demo(folder: Path) -> Path:
    """Returns the settings file. Settings that the user has edited are kept."""
    settings = folder / "lifetab.yaml"
    if settings.exists() and not (folder / "data" / "simulated_truth.csv").exists():
        raise InputError(
            f"{settings} exists and is not the demo's. Name another folder: lifetab demo DIR"
        )
    (folder / "data").mkdir(parents=True, exist_ok=True)
    for name, table in demo_tables().items():
        table.to_csv(folder / "data" / f"simulated_{name}.csv", index=False, lineterminator="\n")
    if not settings.exists():
        settings.write_bytes((BUNDLE / "config" / "demo.yaml").read_bytes())
    return settings
