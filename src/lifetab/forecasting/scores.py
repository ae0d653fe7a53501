"""`lifetab.error_measures`: Payandeh and Aalabeyki's seven measures of forecast error."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lifetab.arrays import Floats, ratio
from lifetab.errors import InputError, tell
from lifetab.forecasting.arguments import whole_label
from lifetab.population.age_index import HOW_TO_SAY, states_ages

MEASURES = ("mae", "rmse", "mse", "rae", "rse", "smape", "mape")
# Our own limit. No forecast is out by this factor over all cells, but wrong units are.
_LARGEST_FACTOR = 10


def error_measures(observed: ArrayLike, forecast: ArrayLike) -> dict[str, float]:
    """The seven measures of error by which a run ranks its mortality models.

    Parameters
    ----------
    observed : array-like, Series or DataFrame
        Observed death rates, in deaths per person-year, and not their logarithms.
    forecast : array-like, Series or DataFrame
        The forecast of the same cells, in the same shape. If both are Series or both are frames,
        with the same labels, cells are matched by those: "110+" is 110, and "2014" is 2014.
        Anything else is matched by position, as is an index that could be row numbers.

    Returns
    -------
    dict of str to float
        mae, rmse, mse, rae, rse, smape and mape, each over all cells. Lower is better. The last
        four are fractions, not percentages. rae and rse are NaN if all observed rates are equal,
        and mape if they are all zero.

    Raises
    ------
    InputError
        If the shapes do not fit, there are no cells, or a rate is missing, infinite or negative.

    Warns
    -----
    AdjustmentWarning
        If the ages or years differ, an index could be either ages or row numbers, a smaller
        forecast was repeated, or one argument is over ten times the other, as deaths are.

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
    labelled = pd.Series | pd.DataFrame
    if observed_rates.shape != forecast_rates.shape:
        forecast_rates = _repeated(forecast_rates, observed_rates)
    elif isinstance(observed, labelled) and isinstance(forecast, labelled):
        for axis, wanted in enumerate(observed.axes):
            order = _matching_order(wanted, forecast.axes[axis], of_frame=observed.ndim == 2)
            forecast_rates = forecast_rates.take(order, axis)
    smaller, larger = sorted([observed_rates.mean(), forecast_rates.mean()])
    if 0 < _LARGEST_FACTOR * smaller < larger:
        tell(
            f"observed averages {observed_rates.mean():.3g} and forecast"
            f" {forecast_rates.mean():.3g}. Check that both are rates per person-year, not deaths."
        )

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


def _repeated(forecast: Floats, observed: Floats) -> Floats:
    """One forecast may stand for several cells, as one year's rates do for all later years."""
    shapes = f"observed has the shape {observed.shape} and forecast {forecast.shape}"
    try:
        repeated = np.broadcast_to(forecast, observed.shape)
    except ValueError:
        raise InputError(f"{shapes}. Give one forecast for each observed rate.") from None
    tell(f"{shapes}, so the forecast was repeated.")
    return repeated


def _read_label(label: object) -> object:
    """Ages and years as `fit_model` reads them, so that "110+" is 110 and "2014" is 2014."""
    if isinstance(label, tuple):
        return tuple(map(_read_label, label))
    try:
        return whole_label(label)
    except ValueError:
        return label


def _could_be_row_numbers(labels: pd.Index, of_frame: bool) -> bool:
    if labels.name is not None or not pd.api.types.is_integer_dtype(labels) or states_ages(labels):
        return False
    # A frame's labels are its ages and years, as in `fit_model`, unless they count from 0.
    return not of_frame or labels.min() == 0


def _matching_order(observed: pd.Index, forecast: pd.Index, of_frame: bool) -> list[int]:
    """Along one axis, the position in the forecast that goes with each observed label."""
    wanted = [_read_label(label) for label in observed]
    given = [_read_label(label) for label in forecast]
    by_position = list(range(len(given)))
    if observed.equals(forecast) or wanted == given:
        return by_position
    are_rows = any(_could_be_row_numbers(labels, of_frame) for labels in (observed, forecast))
    position_of = {label: position for position, label in enumerate(given)}
    are_reordered = len(position_of) == len(given) and set(wanted) == set(given)
    if are_reordered and not are_rows:
        return [position_of[label] for label in wanted]
    if are_reordered:
        tell(
            "observed and forecast were matched by position, but their labels could be ages, which"
            f" would give another result. {HOW_TO_SAY}"
        )
        return by_position
    are_unrelated = by_position in (wanted, given) or set(wanted).isdisjoint(given)
    if not (are_rows and are_unrelated):
        tell(
            "observed and forecast have different labels, and were matched by position. Check"
            " their ages and years, and pass forecast.to_numpy() if that is what you meant."
        )
    return by_position
