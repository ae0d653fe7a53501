"""Counts by age as a caller gives them, checked before an index or a smoother sees them."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lifetab.arrays import Floats
from lifetab.errors import InputError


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


def ages_of(counts: pd.Series, name: str) -> Floats:
    """The ages in the index of a Series. Each must be a whole number, and stand there once."""
    ages = pd.to_numeric(counts.index.to_flat_index().astype(str), errors="coerce").to_numpy(float)
    if not (ages % 1 == 0).all() or (ages < 0).any() or len(set(ages)) < len(ages):
        raise InputError(
            f"the index of {name} must be ages in whole years, each once. Leave out an open group"
            " such as 85+, and give one population at a time."
        )
    return ages


def counts_at(counts: ArrayLike, wanted: range, name: str) -> Floats:
    """The counts of the groups that start at the `wanted` ages, and are as wide as their step.

    A Series is read by the ages in its index. Anything else starts at age 0.
    """
    values = checked_counts(counts, name)
    if isinstance(counts, pd.Series):
        ages = ages_of(counts, name)
        remedy = "The index of a Series is read as ages."
    else:
        ages = np.arange(len(values), dtype=float) * wanted.step
        remedy = "A list or an array is read as starting at age 0."
    within = (ages >= wanted[0]) & (ages < wanted[-1] + wanted.step)
    order = np.argsort(ages[within])
    if ages[within][order].tolist() != list(wanted):
        raise InputError(
            f"this index needs {name} at exactly the ages {wanted[0]}, {wanted[1]}, ...,"
            f" {wanted[-1]}. {remedy}"
        )
    return values[within][order]
