"""Intervals that do not give away a withheld count.

Chiang's variance of qx is q^2 (1 - q) / D, so qx and either limit give the deaths D. The
variance of ex is a sum of such terms, and gives D by its steps from age to age.
"""

import numpy as np
import pandas as pd

from lifetab.ages import END, TOP_AGE, abridged_ages
from lifetab.arrays import Floats, Mask, ratio
from lifetab.keys import PERIOD, TABLE
from lifetab.lifetable.intervals import ex_standard_error
from lifetab.lifetable.kernel import COLUMNS, Table
from lifetab.lifetable.old_age import FIT_FROM
from lifetab.publish.disclosure.cells import Withholding
from lifetab.publish.pooling import pooled

# The ages on which each measure of benchmarks.csv rests.
_AGES_OF_MEASURE = {
    "1q0": (0, 1),
    "5q0": (0, 5),
    "45q15": (15, 45),
    "20q60": (60, 20),
    "e0": (0, END),
    "e65": (65, END),
}


def middle_of_band(deaths: Floats, threshold: int) -> Floats:
    """With a threshold of 5 the bands are under 1, 1-4, 5-9, 10-19, 20-39 and so on."""
    whole = np.round(deaths)
    doublings = np.floor(np.log2(np.maximum(whole / threshold, 1)))
    middles = np.where(whole < threshold, threshold / 2, 1.5 * threshold * 2**doublings)
    return np.where(whole == 0, 0.5, middles)


def _people_at_risk(periods: pd.DataFrame, single_ages: pd.DataFrame) -> Floats:
    """Shaped (period, single age): the exposure that goes with the registered deaths."""
    yearly = single_ages[single_ages["region"].isin(periods["region"].unique())]
    yearly = yearly.sort_values([*TABLE, "age"])
    exposure, registered, corrected = (
        pooled(periods, yearly, name) for name in ("exposure", "registered", "deaths")
    )
    return exposure * ratio(registered.sum(axis=1), corrected.sum(axis=1), 1)[:, None]


def _changes_of_margin(
    complete: pd.DataFrame, periods: pd.DataFrame, guarded: Mask, people: Floats, threshold: int
) -> Floats:
    """Shaped (period, age): the sampling error of ex with banded deaths, over the true one."""
    table = Table(
        np.sort(complete["age"].unique()),
        *(complete[name].to_numpy().reshape(len(periods), -1) for name in COLUMNS),
    )
    deaths = table.mx * np.add.reduceat(people, table.ages, axis=1)
    starts = abridged_ages(0, min(int(table.ages[-1]), TOP_AGE))
    by_group = np.add.reduceat(deaths, starts, axis=1)
    is_guarded = np.logical_or.reduceat(guarded, starts, axis=1)
    factors = np.where(is_guarded, ratio(middle_of_band(by_group, threshold), by_group, 1), 1)
    banded = deaths * factors[:, np.searchsorted(starts, table.ages, side="right") - 1]
    law_from = np.maximum(periods["modelled_from"].to_numpy(), FIT_FROM)
    true_error = ex_standard_error(table, deaths, law_from)
    return ratio(ex_standard_error(table, banded, law_from), true_error, 1)


def _with_sampling_margin(rows: pd.DataFrame, factors: Floats) -> pd.DataFrame:
    """The limits of ex, with their sampling part scaled. The parts add in squares."""
    old = rows["ex_margin_sampling"]
    new = old * factors

    def reach(limit: str) -> pd.Series:
        of_other_doubts = ((rows[limit] - rows["ex"]) ** 2 - old**2).clip(lower=0)
        return np.sqrt(of_other_doubts + new**2)

    columns = {
        "ex_lower": (rows["ex"] - reach("ex_lower")).clip(lower=0),
        "ex_upper": rows["ex"] + reach("ex_upper"),
        "ex_margin_sampling": new,
    }
    return rows.assign(**{name: rows[name].where(factors == 1, columns[name]) for name in columns})


def public_life_tables(
    life_tables: pd.DataFrame, quality: pd.DataFrame, single_ages: pd.DataFrame, held: Withholding
) -> pd.DataFrame:
    """No limits of qx at the guarded ages, and limits of ex as if their deaths were mid-band."""
    if held.guarded.empty:
        return life_tables
    # Everyone dies in the open group, whatever the count.
    is_blank = held.covers(life_tables) & life_tables["width"].notna().to_numpy()
    rows = life_tables.assign(
        **{name: life_tables[name].mask(is_blank) for name in ("qx_lower", "qx_upper")}
    )
    # A borrowed table's interval is that of its fit, and has no term for one age group's deaths.
    by_chiang = ["observed", "borrowed"] if held.settings.narrow_intervals else ["observed"]
    periods = rows.loc[(rows["age"] == 0) & rows["basis"].isin(by_chiang), PERIOD].drop_duplicates()
    periods = periods[held.ages_guarded(periods).any(axis=1)]
    if periods.empty:
        return rows
    periods = periods.merge(quality[[*PERIOD, "modelled_from"]])
    numbered = periods[PERIOD].assign(place=range(len(periods)))
    place = rows[PERIOD].merge(numbered, how="left")["place"].fillna(-1).to_numpy(int)
    complete = rows[["age", *COLUMNS]].assign(place=place)
    complete = complete[(place >= 0) & (rows["kind"] == "complete")]
    changes = _changes_of_margin(
        complete.sort_values(["place", "age"]),
        periods,
        held.ages_guarded(periods),
        _people_at_risk(periods, single_ages),
        held.settings.publish.withhold_below,
    )
    factors = np.ones(len(rows))
    factors[place >= 0] = changes[place[place >= 0], rows["age"].to_numpy(int)[place >= 0]]
    return _with_sampling_margin(rows, factors)


def public_benchmarks(
    benchmarks: pd.DataFrame, life_tables: pd.DataFrame, held: Withholding
) -> pd.DataFrame:
    """With the limits of e0 and e65 that `life_tables` has, and none for a guarded probability."""
    if benchmarks.empty or held.guarded.empty:
        return benchmarks
    ages, widths = np.transpose([_AGES_OF_MEASURE[name] for name in benchmarks["measure"]])
    is_guarded = held.covers(benchmarks.assign(age=ages, width=widths))
    expectancies = life_tables[life_tables["age"].isin([0, 65])].query("kind == 'complete'")
    expectancies = expectancies.assign(measure="e" + expectancies["age"].astype("str"))
    ours = benchmarks[[*PERIOD, "measure"]].merge(expectancies, how="left")
    return benchmarks.assign(
        **{
            side: np.where(is_guarded, ours[f"ex_{side}"], benchmarks[side])
            for side in ("lower", "upper")
        }
    )
