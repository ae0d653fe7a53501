"""Smoothing of counts that are heaped on round ages."""

from numbers import Integral

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lifetab.arrays import Floats, Ints, ratio
from lifetab.choices import AgeSmoothing
from lifetab.constants import coefficients
from lifetab.errors import InputError, require_choice, tell
from lifetab.population.given import ages_of, checked_counts

FEWEST_AGES = 25  # the multipliers work on five groups of five ages
_USUAL_WINDOW = 5
_PANELS = ("first", "second", "middle", "penultimate", "last")


def osculatory(groups: Floats, method: str) -> Floats:
    """Five-year totals to single ages by the published multipliers, which can go negative."""
    published_name = "beers_ordinary" if method == "beers" else method
    table = coefficients("graduation_coefficients", method=published_name).set_index("panel")
    multipliers = table.loc[list(_PANELS), ["g1", "g2", "g3", "g4", "g5"]].to_numpy()
    panels = multipliers.reshape(5, 5, 5)
    # A group is split by the five around it. Near either end it is not the middle one of them.
    starts = np.clip(np.arange(len(groups)) - 2, 0, len(groups) - 5)
    return np.concatenate(
        [panels[group - start] @ groups[start : start + 5] for group, start in enumerate(starts)]
    )


def centred_average(counts: Floats, window: int) -> Floats:
    """NaN where the window leaves the ages. An even one has half weights at both ends."""
    weights = np.ones(window) if window % 2 else np.pad(np.ones(window - 1), 1, constant_values=0.5)
    averages = np.convolve(counts, weights / window, "valid")
    return np.pad(averages, window // 2, constant_values=np.nan)


def smooth_counts(counts: Floats, method: AgeSmoothing, window: int) -> Floats:
    """The work of `smooth_ages`, on counts that are checked and in order of age."""
    values = counts.copy()
    if method == "moving_average":
        smooth = centred_average(values, window)
        reached = ~np.isnan(smooth)
        values[reached] = smooth[reached] * ratio(values[reached].sum(), smooth[reached].sum())
        return values
    end = len(values) // 5 * 5
    groups = values[:end].reshape(-1, 5)
    smooth = np.maximum(osculatory(groups.sum(axis=1), method), 0).reshape(-1, 5)
    # Setting negative counts to zero has raised the totals, so they are restored.
    if method == "beers_modified":
        scale = ratio(groups.sum(), smooth.sum())
    else:
        scale = ratio(groups.sum(axis=1), smooth.sum(axis=1))[:, None]
    values[:end] = (smooth * scale).ravel()
    return values


def _order_of_age(counts: pd.Series) -> Ints:
    if pd.api.types.is_integer_dtype(counts.index) and (np.diff(counts.index) == 1).all():
        return np.arange(len(counts))  # Ages or row numbers, the order is the same.
    ages = ages_of(counts, 1, "counts")
    order = np.argsort(ages)
    if (np.diff(ages[order]) != 1).any():
        raise InputError(
            "the index of counts must be single ages, with none missing and no open group. Use"
            " `.to_numpy()` to have the counts read by position."
        )
    return order


def smooth_ages(
    counts: ArrayLike, method: AgeSmoothing = "sprague", window: int = _USUAL_WINDOW
) -> Floats:
    """Smooth counts by single age that are heaped on round ages.

    Parameters
    ----------
    counts : array-like or Series
        People or deaths at 25 or more successive single ages, without the open group. A Series
        whose index is named `age` is read by those ages, in any order.
    method : {"sprague", "beers", "beers_modified", "moving_average"}
        Sprague's and Beers' ordinary multipliers keep each five-year total, counted from the
        youngest age. The other two also move people between the groups.
    window : int
        How many ages the moving average spans. The other methods have no window.

    Returns
    -------
    ndarray
        The smoothed counts, in the order given. Their total is kept, and none is negative. Ages
        that a method cannot reach at either end stay as they are.

    Raises
    ------
    InputError
        If a count is negative or missing, the ages are too few or have a gap, or the moving
        average's `window` does not fit them.

    Warns
    -----
    AdjustmentWarning
        If `window` is given to a method that has none.

    Notes
    -----
    The multipliers make each single age a weighted sum of five neighbouring five-year totals.
    A negative result is set to zero, and the rest are scaled back to the total.

    References
    ----------
    Sprague (1880).
    Beers (1945).

    Examples
    --------
    >>> from lifetab import smooth_ages
    >>> heaped = [200, 100, 100, 100, 100] * 10
    >>> smooth_ages(heaped)[20:25].round().tolist()
    [120.0, 120.0, 120.0, 120.0, 120.0]
    """
    require_choice("method", str(method), AgeSmoothing)
    values = checked_counts(counts, "counts")
    if len(values) < FEWEST_AGES:
        raise InputError(f"smoothing needs at least {FEWEST_AGES} single ages.")
    if method != "moving_average" and window != _USUAL_WINDOW:
        tell(f"window was not used: {method} has none. It needs method='moving_average'.")
        window = _USUAL_WINDOW
    if not isinstance(window, Integral) or not 2 <= window < len(values):
        raise InputError(f"window is {window!r}, but must be 2 to {len(values) - 1} whole years.")
    order = _order_of_age(counts) if isinstance(counts, pd.Series) else np.arange(len(values))
    values[order] = smooth_counts(values[order], method, window)
    return values
