"""A figure with the limits within which it is usual, and the warning when it leaves them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pandera.pandas as pa

from lifetab.findings import Findings, runs
from lifetab.keys import TABLE, TableKey
from lifetab.phrases import say
from lifetab.plumbing.validation import validated

_SIGMAS = 4  # by which a ratio must differ from the usual, so that chance seldom raises a warning


@dataclass(frozen=True)
class Suspicion:
    """`values` is indexed by region, sex and year, and NaN where the counts are too few to tell."""

    check: str
    input: str
    values: pd.Series
    low: float
    high: float
    message: Callable[[float], str]  # takes the value farthest out


def sure_ratio(top: pd.Series, bottom: pd.Series, usual: float = 1) -> pd.Series:
    """NaN where Poisson noise in the two counts could explain its distance from `usual`."""
    ratio = top / bottom.where(bottom > 0)
    noise = np.sqrt(top + usual**2 * bottom + 1)
    return ratio.where(np.abs(top - usual * bottom) > _SIGMAS * noise)


def sex_ratio(counts: pd.Series, usual: float) -> pd.Series:
    """Males for each female, placed at the males' rows."""
    sexes = counts.unstack("sex").reindex(columns=["female", "male"])
    ratio = sure_ratio(sexes["male"], sexes["female"], usual)
    return pd.concat({"male": ratio}, names=["sex"]).reorder_levels(TABLE)


def _failures(suspicion: Suspicion) -> pd.Series:
    values = suspicion.values.dropna().astype(float)
    if values.empty:
        return values
    schema = pa.SeriesSchema(float, pa.Check.in_range(suspicion.low, suspicion.high))
    try:
        validated(schema, values.reset_index(drop=True))
    except pa.errors.SchemaErrors as failures:
        return values.iloc[failures.failure_cases["index"].astype(int)]
    return values.iloc[:0]


def report_suspicion(suspicion: Suspicion, table: pd.DataFrame, findings: Findings) -> None:
    """One warning for each region, about its worst year."""
    for region, failed in _failures(suspicion).groupby("region"):
        excess = np.maximum(suspicion.low - failed, failed - suspicion.high)
        worst = TableKey(*excess.idxmax())
        message = say(
            "suspicion",
            "{region}, {year}: {problem}.",
            region=region,
            year=worst.year,
            problem=suspicion.message(failed[worst]),
        )
        other_years = set(failed.index.get_level_values("year")) - {worst.year}
        if other_years:
            message += say(
                "also_in_years", " The check also fails in {years}.", years=runs(other_years)
            )
        is_by_sex = suspicion.check in ("partial_year", "yearly_jump") and worst.sex != "both"
        if is_by_sex and failed.index.get_level_values("sex").nunique() == 1:
            message += say("only_one_sex", " It fails only for the {sex} rows.", sex=worst.sex)
        row = table.groupby(TABLE).get_group(worst).iloc[0]
        findings.add("warning", suspicion.check, message, row["file"], row["row"])
