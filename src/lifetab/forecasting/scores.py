"""`lifetab.error_measures`: Payandeh and Aalabeyki's seven measures of forecast error."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lifetab.arrays import Floats, ratio
from lifetab.errors import InputError

MEASURES = ("mae", "rmse", "mse", "rae", "rse", "smape", "mape")


def error_measures(observed: ArrayLike, forecast: ArrayLike) -> dict[str, float]:
    """The seven measures of error by which a run ranks its mortality models.

    Parameters
    ----------
    observed : array-like, Series or DataFrame
        Observed death rates, in deaths per person-year, and not their logarithms.
    forecast : array-like, Series or DataFrame
        The forecast of the same cells, in the same shape. If both are Series or both are frames,
        cells are matched by their labels, and otherwise by position.

    Returns
    -------
    dict of str to float
        mae, rmse, mse, rae, rse, smape and mape, each over all cells. Lower is better. The last
        four are fractions, not percentages. rae and rse are NaN if all observed rates are equal,
        and mape if they are all zero.

    Raises
    ------
    InputError
        If the shapes or the labels differ, there are no cells, or a rate is missing, infinite or
        negative.

    Notes
    -----
    With observed m, forecast f and e = m - f::

        mae   = mean |e|                       mse  = mean e^2      rmse = sqrt(mse)
        rae   = sum |e| / sum |m - mean m|     rse  = sum e^2 / sum (m - mean m)^2
        smape = mean 2 |e| / (m + f)           mape = mean |e| / m

    mape skips the cells in which m is zero. The first five are ruled by the oldest ages, where
    rates are highest. The order of the arguments matters to rae, rse and mape.

    References
    ----------
    Payandeh Najafabadi and Aalabeyki (2024).

    Examples
    --------
    >>> from lifetab import error_measures
    >>> errors = error_measures(observed=[0.010, 0.020, 0.040], forecast=[0.011, 0.018, 0.040])
    >>> print(round(errors["mae"], 4), round(errors["mape"], 4))
    0.001 0.0667
    """
    observed_rates = _checked_rates("observed", observed)
    forecast_rates = _checked_rates("forecast", forecast)
    if observed_rates.shape != forecast_rates.shape:
        raise InputError(
            f"observed has the shape {observed_rates.shape} and forecast {forecast_rates.shape}."
            " Give one forecast for each observed rate."
        )
    labelled = pd.Series | pd.DataFrame
    if isinstance(observed, labelled) and isinstance(forecast, labelled):
        forecast_rates = np.asarray(_in_order_of(observed, forecast), float)

    measures = seven_measures(observed_rates, forecast_rates)
    if np.ptp(observed_rates) == 0:
        measures["rae"] = measures["rse"] = np.nan
    if not observed_rates.any():
        measures["mape"] = np.nan
    return measures


def seven_measures(observed: Floats, forecast: Floats) -> dict[str, float]:
    """Without checks. A measure that is undefined is 0, so that every model ties on it."""
    error = np.abs(observed - forecast)
    spread = np.abs(observed - observed.mean())
    return {
        "mae": float(error.mean()),
        "rmse": float(np.sqrt((error**2).mean())),
        "mse": float((error**2).mean()),
        "rae": float(ratio(error.sum(), spread.sum())),
        "rse": float(ratio((error**2).sum(), (spread**2).sum())),
        "smape": float(ratio(2 * error, observed + forecast).mean()),
        "mape": float(ratio(ratio(error, observed).sum(), np.count_nonzero(observed))),
    }


def _checked_rates(name: str, values: ArrayLike) -> Floats:
    try:
        rates = np.asarray(values, float)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be an array, Series or frame of numbers.") from None
    if rates.size == 0:
        raise InputError(f"{name} is empty.")
    if not np.isfinite(rates).all():
        raise InputError(f"{name} has a missing or infinite rate. Leave that cell out of both.")
    if (rates < 0).any():
        raise InputError(f"{name} has a negative rate. Give rates, not their logarithms.")
    return rates


def _in_order_of(observed: Any, forecast: Any) -> Any:
    """The forecast, a Series or a frame, with its labels in the order of the observed one's."""
    for axis, (wanted, given) in enumerate(zip(observed.axes, forecast.axes, strict=True)):
        if wanted.equals(given):
            continue
        if not (wanted.is_unique and given.is_unique and set(wanted) == set(given)):
            raise InputError(
                "observed and forecast have different labels. Give them the same ages and years,"
                " or pass forecast.to_numpy() to match the cells by position."
            )
        forecast = forecast.reindex(wanted, axis=axis)
    return forecast
