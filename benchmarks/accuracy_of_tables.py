"""Coverage of the intervals for e0, and the error that grouping by age leaves."""

import warnings

import numpy as np
import pandas as pd
from common import hmd_counts

from lifetab import life_table
from lifetab.ages import END, abridged_ages, single
from lifetab.findings import Findings
from lifetab.population.ungroup import ungroup_deaths, ungroup_population
from lifetab.settings.model import Settings
from lifetab.simulation.country import true_e0
from lifetab.simulation.districts import sampled_districts
from lifetab.tables.preparation import Sources
from lifetab.tables.stage import observed_tables


def coverage(people: float, total: str | None) -> float:
    counts = sampled_districts(4000, people, np.random.default_rng(7))
    settings = Settings.model_validate(
        {"inputs": {"deaths": "-", "population": "-"}, "regions": {"total": total}}
    )
    rows = observed_tables(Sources(counts, counts), settings, Findings())["life_tables"]
    rows = rows.query("age == 0 and kind == 'complete' and region != 'All'")
    return float(
        (
            (rows["ex_lower"] - true_e0("male", 2010)) * (rows["ex_upper"] - true_e0("male", 2010))
            < 0
        ).mean()
    )


def e0(deaths: np.ndarray, exposure: np.ndarray, **options: object) -> float:
    table = life_table(np.arange(len(deaths)), deaths=deaths, exposure=exposure, **options)
    return float(table["ex"].iloc[0])


def grouping_errors(open_age: int) -> pd.DataFrame:
    edges, errors = np.append(abridged_ages(0, open_age), END), []
    for name in ("norway", "france", "japan"):
        for (_, sex), rows in hmd_counts(name, END - 1).groupby(["year", "sex"]):
            deaths, exposure = (
                np.pad(rows[column].to_numpy(), (0, END - len(rows)))
                for column in ("deaths", "exposure")
            )
            full = e0(rows["deaths"], rows["exposure"], old_age="kannisto")
            dead, exposed = single(deaths).regroup(edges), single(exposure).regroup(edges)
            modelled = ungroup_population(exposed, dead)
            plain = life_table(
                edges[:-1], deaths=dead.values, exposure=exposed.values, ungroup=False
            )
            errors.append(
                {
                    "deaths grouped": (
                        e0(ungroup_deaths(dead, exposure, sex), exposure, old_age="kannisto") - full
                    ),
                    "exposure too": (
                        e0(ungroup_deaths(dead, modelled, sex), modelled, old_age="kannisto") - full
                    ),
                    "closed by l/m": plain["ex"].iloc[0] - full,
                }
            )
    return pd.DataFrame(errors).abs().agg(["mean", "max"])


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for open_age in (75, 85):
        print(f"Absolute error of e0, closed at {open_age}+\n{grouping_errors(open_age).round(3)}")
    for people in (1e4, 2.5e4, 5e4, 1e5, 1e6, 1e7):
        print(
            f"{people:>12,.0f} simulated people: {coverage(people, 'All'):.1%} under a total,"
            f" {coverage(people, None):.1%} alone"
        )
