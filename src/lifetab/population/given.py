"""Counts by age as a caller gives them, checked before an index or a smoother sees them."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lifetab.arrays import Floats
from lifetab.errors import InputError
from lifetab.population.age_index import HOW_TO_SAY, age_labels, ages_in_index, oldest_group


def checked_counts(counts: ArrayLike, name: str) -> Floats:
    """A copy of one row of finite counts, none of them negative."""
    try:
        values = np.array(counts, float)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be numbers, in a list, an array or a Series.") from None
    if values.ndim != 1:
        raise InputError(
            f"{name} must have one count for each age, but has the shape {values.shape}. Give one"
            " population at a time."
        )
    if not np.isfinite(values).all() or (values < 0).any():
        raise InputError(f"{name} must be counts of 0 or more, with none missing.")
    return values


def ages_of(counts: ArrayLike, step: int, name: str) -> Floats:
    """The age at which each count's group starts, or NaN for an open group or unknown age.

    Without an index of ages, the groups start at 0 and are `step` years wide.
    """
    by_position = step * np.arange(np.size(counts))
    ages = ages_in_index(counts, by_position, name)
    if ages is None:
        return by_position.astype(float)
    assert isinstance(counts, pd.Series)
    known = ages[~np.isnan(ages)]
    if len(set(known)) < len(known):
        raise InputError(
            f"the index of {name} must be ages in whole years, each once. Give one population at"
            " a time."
        )
    start, width = oldest_group(age_labels(counts))
    if np.isinf(width):
        ages[ages == start] = np.nan
    return ages


def counts_at(counts: ArrayLike, wanted: range, name: str) -> Floats:
    """The counts of the groups that start at the `wanted` ages, and are as wide as their step."""
    values = checked_counts(counts, name)
    ages = ages_of(counts, wanted.step, name)
    remedy = "Counts without an index of ages are read as starting at age 0."
    if isinstance(counts, pd.Series):
        remedy += f" {HOW_TO_SAY}"
    within = (ages >= wanted[0]) & (ages < wanted[-1] + wanted.step)
    order = np.argsort(ages[within])
    if ages[within][order].tolist() != list(wanted):
        raise InputError(
            f"this index needs {name} at exactly the ages {wanted[0]}, {wanted[1]}, ...,"
            f" {wanted[-1]}. {remedy}"
        )
    return values[within][order]
