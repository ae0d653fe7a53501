"""How far a published figure can follow a small move in the death rates.

Every multiple here is our own judgement: wide enough for the releases that we have rebuilt, and
far too narrow to hide a table that is a tenth of a year out.
"""

import math
import re
from typing import NamedTuple

import pandas as pd

from lifetab.releases.figures import Move, as_numbers
from lifetab.settings.model import Settings


class Reach(NamedTuple):
    """The most that a correction can have moved a table."""

    years: float  # of life expectancy, at any age
    share: float  # of a death rate


_IN_YEARS = re.compile(
    r"ex|ex_lower|ex_upper|ex_margin_\w+|e0|e65|e0_change|ax|decile_\d|contribution"
    r"|annuity|annuity_change"
)
_RATES = re.compile(r"[mq]x(_lower|_upper)?|\d+q\d+|ratio|assurance")
_RADIX = 100_000
_MOST_DEATHS_IN_A_YEAR = 6_000  # of the radix, at the modal age
# How far each of these moves when every death comes a year later.
_PER_YEAR = {
    "lx": _MOST_DEATHS_IN_A_YEAR,
    "dx": _MOST_DEATHS_IN_A_YEAR,
    "Lx": 5 * _MOST_DEATHS_IN_A_YEAR,
    "Tx": _RADIX,
    "modal_age": 10,  # the top of the curve of deaths is flat
    "assurance_change": 0.1,
}
_SDMX_MEASURES = {"EX": "ex", "LX": "lx", "MX": "mx", "QX": "qx"}
# Measures of fit and their ranks. They follow from the tables, and no table is read from them.
_DIAGNOSTICS = {
    "conformity.csv": "alpha|beta|ssr|rank|about_best|family",
    "conformity_systems.csv": "alpha|beta|ssr",
    "conformity_residuals.csv": "residual",
    "model_fits.csv": "loglik|deviance",
    "model_scores.csv": r"(rolling_)?(mae|rmse|mse|rae|rse|smape|mape|bias|rank)\w*",
    "pension_model_scores.csv": "mae|rmse|mse|rae|rse|smape|mape",
}
# The forecast redraws the deaths, so any move in them can give it other random futures. Divided by
# the root of their number, this is over four standard errors of the move in a 95% limit, as a share
# of the interval.
_REDRAWN = 4.3


def is_diagnostic(move: Move) -> bool:
    return move.file in _DIAGNOSTICS and bool(re.fullmatch(_DIAGNOSTICS[move.file], move.column))


def is_limit(column: str) -> bool:
    return column.endswith(("lower", "upper")) or "_margin_" in column


def _bound(column: str, figures: pd.Series, reach: Reach) -> pd.Series:
    """NaN for a column that does not follow from the rates."""
    if _RATES.fullmatch(column):
        return reach.share * figures
    if _IN_YEARS.fullmatch(column):
        return pd.Series(reach.years, index=figures.index)
    return pd.Series(reach.years * _PER_YEAR.get(column, math.nan), index=figures.index)


def within(move: Move, reach: Reach) -> pd.Series:
    """Which of the cells have moved no further than the rates' move explains."""
    if move.column == "OBS_VALUE":
        bounds = pd.Series(math.nan, index=move.released.index)
        for measure, column in _SDMX_MEASURES.items():
            rows = move.released["MEASURE"] == measure
            bounds[rows] = _bound(column, move.before[rows], reach)
    else:
        bounds = _bound(move.column, move.before, reach)
    return move.sizes <= bounds + 1.001 * move.last_places


def redrawn(move: Move, settings: Settings) -> pd.Series:
    """Which of the cells are limits of the forecast that other random futures explain."""
    measure, _, side = move.column.rpartition("_")
    if move.file != "forecast_life_tables.csv" or side not in ("lower", "upper"):
        return pd.Series(False, index=move.released.index)
    lower = as_numbers(move.released[f"{measure}_lower"])
    upper = as_numbers(move.released[f"{measure}_upper"])
    bounds = (upper - lower) * _REDRAWN / math.sqrt(settings.forecast.paths)
    return move.sizes <= bounds + 1.001 * move.last_places
