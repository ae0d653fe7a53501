"""From the tables stage's counts to one surface for each region and sex."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from lifetab.ages import END, Key
from lifetab.forecasting.surface import Surface
from lifetab.settings.stages import Forecast

OPEN_AGE = 100
FEWEST_YEARS = 6


def _surface(rows: pd.DataFrame, sex: str) -> Surface:
    ages = np.arange(OPEN_AGE + 1)
    deaths, exposure, starts = (
        rows[name].to_numpy().reshape(-1, END).T for name in ("deaths", "exposure", "starts_group")
    )
    return Surface(
        ages,
        rows["year"].unique(),
        np.add.reduceat(deaths, ages),
        np.add.reduceat(exposure, ages),
        sex,
        None,
        starts[ages],
    )


def _group_of(key: Key, surfaces: Mapping[Key, Surface], total: str | None) -> Surface | None:
    region, sex = key
    group = (total, sex) if total not in (None, region) else (region, "both")
    return surfaces.get(group) if group != key else None


def surfaces_to_fit(
    counts: pd.DataFrame, settings: Forecast, total: str | None
) -> dict[Key, Surface]:
    """The years that the models may see. Both sexes together are fitted only if never apart."""
    first, last = settings.fit_years or (0, 9999)
    counts = counts[
        counts["year"].between(first, last) & ~counts["year"].isin(settings.exclude_years)
    ]
    surfaces = {
        key: _surface(rows, key[1])
        for key, rows in counts.sort_values(["year", "age"]).groupby(["region", "sex"])
    }
    return {
        key: replace(surface, group=_group_of(key, surfaces, total))
        for key, surface in surfaces.items()
        if key[1] != "both" or (key[0], "male") not in surfaces
    }


def regions_of(surfaces: Mapping[Key, Surface]) -> list[str]:
    return sorted({region for region, _ in surfaces})
