"""Stand-ins for small counts of deaths, under `publish.protection: strict`.

A stand-in is the count to be expected, given only what will be published: the other counts, and
that this one is above 0 and below the threshold. All later stages see the stand-in alone, so no
figure that they make can depend on the true count.
"""

import numpy as np
import pandas as pd

from lifetab.ages import END, abridged_ages
from lifetab.arrays import Floats, Ints, Mask, ratio
from lifetab.keys import YEARLY

# These are our own choices.
_ROUNDS = 60  # of expectation and maximisation
_PRIOR_DEATHS = 5.0  # with this many deaths, a group's own count weighs as much as the pattern
_PRIOR_OF_A_LEVEL = 0.5  # the same for a whole table, whose level is all but its own
_LIFE_STAGES = (1, 15, 45, 65, 80)  # where one region's deaths may depart from the others'
_LAST_GROUP = 100


def is_small(counts: pd.Series, threshold: int) -> pd.Series:
    return (counts > 0) & (counts < threshold)


def published_groups(rows: pd.DataFrame, open_ages: pd.Series | int = _LAST_GROUP) -> pd.Series:
    """Where each row's group of deaths.csv starts. Rows are in order of table and age."""
    starts_a_group = rows["age"].isin(abridged_ages(0, _LAST_GROUP)) & (rows["age"] <= open_ages)
    starts_a_group |= ~rows.duplicated(YEARLY)
    return rows["age"].where(starts_a_group).ffill().astype(int)


def mean_if_small(expected: Floats, threshold: int) -> Floats:
    """The mean of a Poisson count, given that it is from 1 to `threshold` less one."""
    counts = np.arange(1, max(threshold, 2))
    log_odds = counts * np.log(np.maximum(expected, 1e-9))[:, None] - np.cumsum(np.log(counts))
    odds = np.exp(log_odds - log_odds.max(axis=1, keepdims=True))
    return odds @ counts / odds.sum(axis=1)


def _numbered(cells: pd.DataFrame, keys: list[str]) -> Ints:
    return cells.groupby(keys).ngroup().to_numpy()


def _scale(groups: Ints, deaths: Floats, expected: Floats, prior: float) -> Floats:
    """For each cell, the deaths of the others in its group, over those expected of them.

    Its own are left out, or a chance death would raise the very mean by which it is judged.
    """
    of_others = np.bincount(groups, deaths)[groups] - deaths
    expected_of_others = np.bincount(groups, expected)[groups] - expected
    return (of_others + prior) / (expected_of_others + prior)


def _of_neighbours(cells: pd.DataFrame) -> tuple[Ints, Floats]:
    """Each cell's age group, and weights that average a group with those on either side.

    Infants have no neighbour, as their deaths do not lie on a curve with the others'.
    """
    groups = cells.groupby(["age", "end"])
    starts, ends = np.transpose(groups.size().index.tolist())
    touch = (starts[:, None] <= ends) & (starts <= ends[:, None])
    near = touch & ((starts[:, None] == 0) == (starts == 0))
    return groups.ngroup().to_numpy(), near / near.sum(axis=1, keepdims=True)


def _stand_ins_of_year(cells: pd.DataFrame, small: Mask, threshold: int) -> Floats:
    """Expected deaths are a table's level, times a pattern by age that all tables share.

    The pattern is smoothed where deaths are few. It bends for each sex and for each region as
    far as their counts can show. The fit is by Dempster, Laird and Rubin's (1977) method.
    """
    # The true small counts are dropped here, before anything is computed.
    deaths = np.where(small, threshold / 2, cells["deaths"])
    cells = cells.assign(stage=np.searchsorted(_LIFE_STAGES, cells["age"], side="right"))
    age_group, averaging = _of_neighbours(cells)
    table = _numbered(cells, ["region", "sex"])
    bends = [age_group, _numbered(cells, ["sex", "stage"]), _numbered(cells, ["region", "stage"])]
    for _ in range(_ROUNDS):
        level = np.bincount(table, deaths)[table]
        shares = ratio(np.bincount(age_group, deaths), np.bincount(age_group, level))
        expected = level * (averaging @ shares)[age_group]
        expected *= _scale(table, deaths, expected, _PRIOR_OF_A_LEVEL)
        for groups in bends:
            expected *= _scale(groups, deaths, expected, _PRIOR_DEATHS)
        deaths[small] = mean_if_small(expected[small], threshold)
    return deaths


def _open_ages(rows: pd.DataFrame, population: pd.DataFrame, open_age: int | None) -> pd.Series:
    """For each row, the age from which its table's deaths will be joined."""
    is_open = population["width"].isna() & population["age"].notna()
    of_population = population[is_open].groupby(YEARLY)["age"].min()
    ages = rows.join(of_population.rename("open_age"), on=YEARLY)["open_age"]
    return ages.astype(float).fillna(END).clip(upper=open_age or END)


def _weights_within_groups(rows: pd.DataFrame, population: pd.DataFrame) -> pd.Series:
    """A stand-in is shared among its group's rows as the people are, or else as the years are."""
    same_ages = [*YEARLY, "age", "width"]
    people = rows[same_ages].merge(population[[*same_ages, "population"]], how="left")
    people = people["population"].set_axis(rows.index).astype(float)
    cell = rows["cell"]
    is_usable = people.notna().groupby(cell).transform("all")
    is_usable &= people.groupby(cell).transform("sum") > 0
    weights = people.where(is_usable, rows["width"].astype(float).fillna(1))
    return weights / weights.groupby(cell).transform("sum")


def with_stand_ins(
    deaths: pd.DataFrame, population: pd.DataFrame, threshold: int, open_age: int | None
) -> pd.DataFrame:
    """`deaths` with each small count replaced, and a column `stand_in` that says where.

    Both frames are as the validate stage leaves them. Each year is fitted alone, so that a new
    year revises no earlier table.
    """
    deaths = deaths.reset_index(drop=True).assign(stand_in=False)
    known = deaths["age"].notna() & (deaths["sex"] != "unknown")
    rows = deaths[known].sort_values([*YEARLY, "age"])
    rows["group"] = published_groups(rows, _open_ages(rows, population, open_age))
    rows["end"] = (rows["age"] + rows["width"]).fillna(END).astype(int)
    rows["cell"] = _numbered(rows, [*YEARLY, "group"])
    cells = rows.groupby([*YEARLY, "group"], as_index=False).agg({"deaths": "sum", "end": "max"})
    cells = cells.rename(columns={"group": "age"})
    small = is_small(cells["deaths"], threshold).to_numpy()
    stand_ins = np.zeros(len(cells))
    for places in cells.groupby("year").indices.values():
        if small[places].any():
            stand_ins[places] = _stand_ins_of_year(cells.iloc[places], small[places], threshold)
    rows = rows[small[rows["cell"]]]
    shares = _weights_within_groups(rows, population)
    deaths.loc[rows.index, "deaths"] = stand_ins[rows["cell"]] * shares
    deaths.loc[rows.index, "stand_in"] = True
    return deaths
