"""The demo's input files: a simulated country with the faults of a real one."""

import datetime as dt
from pathlib import Path

import numpy as np
import pandas as pd

from lifetab.errors import InputError
from lifetab.plumbing.bundle import BUNDLE, SETTINGS_FILE
from lifetab.simulation.country import Region, simulate, true_q5
from lifetab.simulation.lists import invent_people, three_lists
from lifetab.simulation.reporting import Faults, records

YEARS = range(2002, 2022)
REGIONS = (
    Region("Simulated Capital", 14e6, 0.85, {"female": 0.92, "male": 0.96}),
    Region("Simulated Coast", 10e6, 1.0, {"female": 0.82, "male": 0.89}),
    Region("Simulated Highlands", 8e6, 1.25, {"female": 0.68, "male": 0.77}),
)
CENSUSES = {2006.75: 0.98, 2016.75: 1.0}  # and the share of the people that each counts
OPEN_AGES = dict.fromkeys(range(2011, YEARS.stop), 100)  # earlier deaths close at 85
FAULTS = Faults(heaping=0.03, ageless_deaths=0.02, ageless_counted=0.002)


def _child_mortality(region: Region) -> pd.DataFrame:
    """What a perfect survey would find: the true 5q0."""
    rows = [
        (region.name, year, sex, round(true_q5(sex, year, region.mortality), 5))
        for year in YEARS
        for sex in region.completeness
    ]
    return pd.DataFrame(rows, columns=["region", "year", "sex", "5q0"])


def demo_tables(seed: int = 1) -> dict[str, pd.DataFrame]:
    rng = np.random.default_rng(seed)
    parts = []
    for region in REGIONS:
        history = simulate(region, YEARS, rng)
        tables = records(region, history, CENSUSES, FAULTS, rng, OPEN_AGES)
        tables["child_mortality"] = _child_mortality(region)
        parts.append(tables | {"truth": history.truth(region).round(3)})
    return {
        name: pd.concat([part[name] for part in parts])
        for name in ("deaths", "census", "births", "child_mortality", "truth")
    }


def demo_lists(seed: int = 1) -> dict[str, pd.DataFrame]:
    """A study of 5,000 of the last year's deaths in the Highlands."""
    rng, region = np.random.default_rng(seed), REGIONS[-1]
    people = invent_people(5000, dt.date(YEARS[-1], 1, 1), 365, [region.name], "persian", rng)
    registered = people["sex"].map(region.completeness).to_numpy()
    lists = three_lists(people, registered, solar_hijri=False, rng=rng)
    return {f"list_{name}": records.drop(columns="person") for name, records in lists.items()}


def write_demo(folder: Path) -> Path:
    """Returns the settings file. Settings that the user has edited are kept."""
    settings = folder / SETTINGS_FILE
    if settings.exists() and not (folder / "data" / "simulated_truth.csv").exists():
        raise InputError(
            f"{settings} exists and is not the demo's. Name another folder: lifetab demo DIR"
        )
    (folder / "data").mkdir(parents=True, exist_ok=True)
    for name, table in (demo_tables() | demo_lists()).items():
        table.to_csv(folder / "data" / f"simulated_{name}.csv", index=False, lineterminator="\n")
    if not settings.exists():
        settings.write_bytes((BUNDLE / "config" / "demo.yaml").read_bytes())
    return settings
