"""What is not known about the register's rates, worked out from the documented rules.

Each doubt is the least and the most that the rates may be, as multiples by single age. The
coefficients of the old-age line are read from their file, and nothing here imports lifetab.
"""

from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from published import expected, projects, textbook

NAMES = ("completeness", "children", "old_ages", "method")
_LINE = pd.read_csv(Path(__file__).parents[2] / "src/lifetab/constants/old_age_line.csv")
_NO_DOUBT = np.ones((2, len(projects.AGES)))


def against_the_line(mx, sex):
    """By single age: ln of the line's rate over the table's own, and the line's scatter."""
    line = _LINE[_LINE["sex"] == sex]
    groups = textbook.grouped(textbook.single_age_table(mx, sex), list(range(60, 101, 5)))
    log_rates = np.log(groups["mx"].to_numpy())
    shortfall = line["alpha"] + line["beta"] * log_rates[:2].mean() - log_rates[1:]
    return [
        np.where(projects.AGES >= 65, np.interp(projects.AGES, line["age"] + 2, values), 0)
        for values in (shortfall, line["sd"])
    ]


def _rates_to_judge_by(region, sex, year):
    """The year's own, or those of all years if it has fewer than 1,000 deaths at ages 60-69."""
    cells = expected.counts(region, sex, year)
    if cells["registered"].loc[60:69].sum() < 1000:
        cells = expected.counts(region, sex, projects.YEARS[-1], len(projects.YEARS))
    deaths, people = cells["deaths"].to_numpy(), cells["population"].to_numpy()
    law_start = next((age for age in range(80, 95) if cells["registered"][age] <= 100), 95)
    return np.where(law_start > projects.AGES, deaths / people, textbook.kannisto(deaths, people))


@cache
def _of_one_year(region, sex, year):
    if region == "North":
        return dict.fromkeys(NAMES, _NO_DOUBT)
    applied = projects.COMPLETENESS["South"]
    shares = np.array([[projects.SOUTH_UPPER], [projects.SOUTH_LOWER]])

    # Children are likely to be registered 0.85 as well as adults, with a scatter of 0.24 in ln.
    reach = np.exp(0.24 * textbook.z_score(projects.LEVEL))
    of_children = np.array([[min(0.85 * applied * reach, 1)], [0.85 * applied / reach]])

    # The limits hold the rates as counted, and one standard deviation on each side of the line.
    shortfall, scatter = against_the_line(_rates_to_judge_by(region, sex, year), sex)
    return {
        "completeness": _NO_DOUBT * applied / shares,
        "children": np.where(projects.AGES < 5, applied / of_children, 1),
        "old_ages": np.exp(
            [np.minimum(shortfall - scatter, 0), np.maximum(shortfall + scatter, 0)]
        ),
        "method": _NO_DOUBT,
    }


@cache
def multiples(region, sex, year, span=1):
    """By doubt. Those of a sum of tables are its parts', weighted by their deaths at each age."""
    keys = [
        (each_region, each_sex, each_year)
        for each_region in projects.BIRTHS
        for each_sex in projects.SEXES
        for each_year in range(year - span + 1, year + 1)
        if region in (each_region, "Country") and sex in (each_sex, "both")
    ]
    # With a trace, for the ages at which nobody died.
    deaths = np.array([expected.counts(*key)["deaths"].to_numpy() + 1e-12 for key in keys])
    weights = (deaths / deaths.sum(axis=0))[:, None]
    return {
        name: (weights * [_of_one_year(*key)[name] for key in keys]).sum(axis=0) for name in NAMES
    }


def reaches(mx, least_and_most, sex, kind):
    """How far one doubt reaches below and above ex and qx."""
    table, best, worst = (
        textbook.grouped(textbook.single_age_table(mx * multiple, sex), textbook.STARTS[kind])
        for multiple in (1, *least_and_most)
    )
    return pd.DataFrame(
        {
            "ex_below": table["ex"] - worst["ex"],
            "ex_above": best["ex"] - table["ex"],
            "qx_below": table["qx"] - best["qx"],
            "qx_above": worst["qx"] - table["qx"],
        }
    )
