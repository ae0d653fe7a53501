"""Simulated projects whose truth is known. Nothing here uses lifetab's own simulation.

Settings are away from their defaults where that can show that one is ignored.
"""

from functools import cache

import numpy as np
import pandas as pd
from scipy.integrate import cumulative_trapezoid
from scipy.special import expit

from support import write_project

SEXES = ("female", "male")
AGES = np.arange(111)
AGE_LABELS = [*map(str, range(110)), "110+"]
_STEPS_A_YEAR = 100
_EXACT_AGES = np.arange(125 * _STEPS_A_YEAR + 1) / _STEPS_A_YEAR


@cache
def stable_population(sex, level=1.0, growth=0.0):
    """People and yearly deaths by single age, for one birth a year.

    The hazard is Siler's in childhood and Kannisto's in old age. `level` scales it.
    """
    age = _EXACT_AGES
    level = level * {"female": 1.0, "male": 1.6}[sex]
    young = 0.2 * np.exp(-8 * age) + 0.004 * np.exp(-0.5 * age) + 0.001
    hazard = level * young + expit(np.log(level) - 10.2 + 0.098 * age)
    alive = np.exp(-cumulative_trapezoid(hazard, age, initial=0) - growth * age)

    def by_single_age(density):
        below = cumulative_trapezoid(density, age, initial=0)
        return np.diff(below[AGES * _STEPS_A_YEAR], append=below[-1])

    return by_single_age(alive), by_single_age(alive * hazard)


def true_e0(sex, level=1.0):
    """A stationary population with one birth a year has e0 people."""
    people, _ = stable_population(sex, level)
    return people.sum()


# ---- A register by single age, in two regions: one complete, and one that misses deaths.

YEARS = range(2012, 2022)
TARGET_YEAR = 2024
BIRTHS = {"North": 300_000, "South": 8_000}
COMPLETENESS = {"North": 1.0, "South": 0.8}
SOUTH_LOWER, SOUTH_UPPER = 0.76, 0.9
LEVEL = 0.9
INTEREST = 0.03
WITHHOLD_BELOW = 40
COHORT = 1950
FORECAST = {
    "models": ["random_walk", "lee_carter"],
    "publish": "random_walk",
    "target_year": TARGET_YEAR,
    "cohorts": [COHORT],
    "interest_rate": INTEREST,
}
CENSUS_HEAPING = 1.3
# Mortality falls by 2% a year, with good and bad years around that line.
_SHOCKS = [0, 0.025, 0.035, 0, -0.025, -0.005, 0.02, 0.025, -0.005, 0]
MORTALITY_LEVEL = dict(zip(YEARS, np.exp(-0.02 * np.arange(10) + _SHOCKS), strict=True))
# People by the lists that hold them: hospital, cemetery, registry. The cemetery is independent
# of the other two but for chance, and those two feed each other.
OVERLAPS = {"100": 210, "010": 590, "001": 390, "110": 190, "101": 820, "011": 415, "111": 785}
LISTS = ("hospital", "cemetery", "registry")
INSURERS_QX = np.append(np.minimum(0.0005 * np.exp(0.07 * np.arange(100)), 0.6).round(6), 1)
# Somebody else's e0 of North in 2021: the truth for women, and a year too much for men.
OTHERS_E0 = {
    "female": round(true_e0("female", MORTALITY_LEVEL[2021]), 2),
    "male": round(true_e0("male", MORTALITY_LEVEL[2021]) + 1, 2),
}


@cache
def register_counts():
    """Registered deaths and people, by region, sex, year and single age."""
    parts = []
    for region, births in BIRTHS.items():
        for sex in SEXES:
            for year in YEARS:
                people, deaths = stable_population(sex, MORTALITY_LEVEL[year], growth=0.005)
                size = births * 1.005 ** (year - YEARS[0])
                columns = {
                    "region": region,
                    "sex": sex,
                    "year": year,
                    "age": AGES,
                    "deaths": np.round(size * deaths * COMPLETENESS[region]).astype(int),
                    "population": np.ceil(size * people).astype(int),
                }
                parts.append(pd.DataFrame(columns))
    return pd.concat(parts, ignore_index=True)


def heaped_census():
    """The people of 2016, with too many at the ages that end in 0 or 5."""
    census = register_counts().query("year == 2016").drop(columns=["year", "deaths"])
    heaped = (census["population"] * CENSUS_HEAPING).round().astype(int)
    census["population"] = census["population"].mask(census["age"] % 5 == 0, heaped)
    return census.assign(date="2016-07-01")


def _labelled(rows):
    return rows.assign(age=np.array(AGE_LABELS)[rows["age"]])


def _capture_counts(overlaps):
    rows = [[*map(int, history), count] for history, count in overlaps.items()]
    return pd.DataFrame(rows, columns=[*LISTS, "count"])


def write_register(folder, **other_settings):
    """A project that publishes every file."""
    counts = _labelled(register_counts())
    thousands = counts.drop(columns="deaths").assign(population=counts["population"] / 1000)
    completeness = pd.DataFrame(
        [("North", 1, 1, 1), ("South", COMPLETENESS["South"], SOUTH_LOWER, SOUTH_UPPER)],
        columns=["region", "completeness", "lower", "upper"],
    )
    insurers = pd.DataFrame({"age": [*range(100), "100+"], "qx": INSURERS_QX})
    insurers.to_csv(folder / "insurers.csv", index=False)
    tables = {
        "deaths": counts.drop(columns="population"),
        "population": thousands,
        "census": _labelled(heaped_census()),
        "completeness": completeness,
        "capture_counts": _capture_counts(OVERLAPS),
        "benchmarks": pd.DataFrame(
            {"region": "North", "year": 2021, "sex": list(OTHERS_E0), "e0": OTHERS_E0.values()}
        ),
    }
    settings = {
        "name": "Country",
        "simulated": True,
        "inputs": {
            "population": {"path": "population.csv", "scale": 1000, "decimal": "."},
            "comparison_tables": {"insurers": "insurers.csv"},
        },
        "regions": {"total": "Country"},
        "completeness": {"method": "given"},
        "tables": {"spans": [1, 3]},
        "forecast": FORECAST,
        # So that every limit is there to be checked. publish/test_disclosure.py has the default.
        "publish": {
            "provisional_years": [2020],
            "withhold_below": WITHHOLD_BELOW,
            "protection": "earlier",
        },
        "level": LEVEL,
    }
    return write_project(folder, tables, **settings | other_settings)


# ---- The complete region alone, with the default forecast, and an island that has only indices.

ISLAND = {"female": {"5q0": 0.03, "e0": 74.0}, "male": {"5q0": 0.04, "e0": 69.0}}


def write_north(folder):
    counts = _labelled(register_counts().query("region == 'North'"))
    indices = [{"region": "Island", "year": 2021, "sex": sex} | ISLAND[sex] for sex in SEXES]
    tables = {
        "deaths": counts.drop(columns="population"),
        "population": counts.drop(columns="deaths"),
        "indices": pd.DataFrame(indices),
    }
    return write_project(
        folder,
        tables,
        simulated=True,
        completeness={"given": 1},
        forecast={"models": ["lee_carter"], "target_year": TARGET_YEAR},
    )


# ---- A closed, stable population with two censuses, and deaths in groups.

GROWTH = 0.015
CLOSED_YEARS = range(2011, 2016)
GROUP_STARTS = np.array([0, 1, *range(5, 86, 5)])
GROUP_LABELS = ["0", "1-4", *(f"{age}-{age + 4}" for age in range(5, 85, 5)), "85+"]
REGISTERED_SHARE = {"female": 0.7, "male": 0.85}
UNKNOWN_AGE_SHARE = 0.04
FIRST_CENSUS_COVERAGE = 0.96
POPULATION_COVERAGE = 0.95
# Infants' deaths are registered only this well, relative to the others'.
INFANT_SHORTFALL = 0.6
SMALL_OVERLAPS = OVERLAPS | {"110": 3}


def closed_population(sex, time):
    """The true people and yearly deaths at a moment, in the groups."""
    births = 200_000 * np.exp(GROWTH * (time - 2011))
    people, deaths = stable_population(sex, growth=GROWTH)
    return (
        births * np.add.reduceat(people, GROUP_STARTS),
        births * np.add.reduceat(deaths, GROUP_STARTS),
    )


def closed_tables(infant_shortfall=1.0):
    """What the office of the closed population has on file."""
    deaths, population, census = [], [], []
    for sex in SEXES:
        for year in CLOSED_YEARS:
            people, dead = closed_population(sex, year + 0.5)
            registered = dead * REGISTERED_SHARE[sex]
            registered[0] *= infant_shortfall
            stated = [*registered * (1 - UNKNOWN_AGE_SHARE), registered.sum() * UNKNOWN_AGE_SHARE]
            key = {"year": year, "sex": sex}
            deaths.append(pd.DataFrame(key | {"age": [*GROUP_LABELS, "unknown"], "deaths": stated}))
            counted = people * POPULATION_COVERAGE
            population.append(pd.DataFrame(key | {"age": GROUP_LABELS, "population": counted}))
        for year, coverage in ((2011, FIRST_CENSUS_COVERAGE), (2016, 1)):
            people, _ = closed_population(sex, year)
            key = {"date": f"{year}-01-01", "sex": sex}
            census.append(
                pd.DataFrame(key | {"age": GROUP_LABELS, "population": people * coverage})
            )
    return {
        "deaths": pd.concat(deaths).round().astype({"deaths": int}),
        "population": pd.concat(population).round().astype({"population": int}),
        "census": pd.concat(census).round().astype({"population": int}),
    }


def true_child_mortality(sex):
    _, deaths = stable_population(sex)
    return {"1q0": round(deaths[0], 6), "5q0": round(deaths[:5].sum(), 6)}


def write_faulty_office(folder, **other_settings):
    """Every step of the bridge has something to mend, and one overlap of the lists is small."""
    children = [
        {"year": year, "sex": sex} | true_child_mortality(sex)
        for year in CLOSED_YEARS
        for sex in SEXES
    ]
    tables = closed_tables(INFANT_SHORTFALL) | {
        "child_mortality": pd.DataFrame(children),
        "capture_counts": _capture_counts(SMALL_OVERLAPS),
    }
    # A sample with a weight of 1.05. A mistake with a scale this small would pass every check.
    tables["population"]["population"] = (tables["population"]["population"] / 1.05).round()
    inputs = {"population": {"path": "population.csv", "scale": 1.05}}
    return write_project(
        folder,
        tables,
        inputs=inputs,
        simulated=True,
        completeness={"method": "ggb"},
        **other_settings,
    )


def write_censuses_only(folder):
    """Exposure has to be derived from the censuses."""
    tables = closed_tables()
    del tables["population"]
    return write_project(folder, tables, simulated=True, completeness={"method": "ggb"})
