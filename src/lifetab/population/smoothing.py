"""Smoothing of counts that are heaped on round ages."""

import numpy as np
from numpy.typing import ArrayLike

from lifetab.arrays import Floats, ratio
from lifetab.choices import AgeSmoothing
from lifetab.constants import coefficients
from lifetab.errors import InputError, require_choice

_PANELS = ("first", "second", "middle", "penultimate", "last")


def osculatory(groups: Floats, method: str) -> Floats:
    """Five-year totals to single ages by the published multipliers, which can go negative."""
    table = coefficients(
        "graduation_coefficients", method={"beers": "beers_ordinary"}.get(method, method)
    )
    panels = (
        table.set_index("panel")
        .loc[list(_PANELS), ["g1", "g2", "g3", "g4", "g5"]]
        .to_numpy()
        .reshape(5, 5, 5)
    )
    starts = np.clip(np.arange(len(groups)) - 2, 0, len(groups) - 5)
    return np.concatenate(
        [panels[group - start] @ groups[start : start + 5] for group, start in enumerate(starts)]
    )


def centred_average(counts: Floats, window: int) -> Floats:
    """NaN where the window leaves the ages. An even one has half weights at both ends."""
    weights = np.ones(window) if window % 2 else np.pad(np.ones(window - 1), 1, constant_values=0.5)
    return np.pad(
        np.convolve(counts, weights / window, "valid"), window // 2, constant_values=np.nan
    )


def smooth_ages(counts: ArrayLike, method: AgeSmoothing = "sprague", window: int = 5) -> Floats:
    """Counts by single age, smoothed: the total is kept, and none is negative.

    Leave the open group out. Sprague and Beers also keep each five-year total, counted from
    the first age. Ages that a method cannot reach at either end stay as they are.
    """
    require_choice("method", method, AgeSmoothing)
    values = np.array(counts, float)
    if len(values) < 25 or not (values >= 0).all():
        raise InputError("smoothing needs at least 25 single ages, with counts of 0 or more.")
    if method == "moving_average":
        smooth = centred_average(values, window)
        reached = ~np.isnan(smooth)
        values[reached] = smooth[reached] * ratio(values[reached].sum(), smooth[reached].sum())
        return values
    whole = values[: len(values) // 5 * 5].reshape(-1, 5)
    smooth = np.maximum(osculatory(whole.sum(axis=1), method), 0).reshape(-1, 5)
    axis = None if method == "beers_modified" else 1
    whole[:] = smooth * ratio(
        whole.sum(axis=axis, keepdims=True), smooth.sum(axis=axis, keepdims=True)
    )
    return values
