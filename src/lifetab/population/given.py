"""Counts by age as a caller gives them, checked before an index or a smoother sees them."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lifetab.arrays import Floats
from lifetab.errors import InputError, tell
from lifetab.population.age_index import HOW_TO_SAY, age_labels, ages_in_index, oldest_group

# These limits are our own judgement. A few counts beyond any real age may be codes, such as 999.
_OLDEST_REAL_AGE = 130
_MOST_CODES = 5
# Infants are about a quarter as many as those aged 1-4. Ages 0-4 are never so few beside 5-9.
_FEWEST_UNDER_FIVE = 0.4


def one_row(counts: ArrayLike, name: str) -> Floats:
    """A copy of one row of numbers."""
    try:
        values = np.array(counts, float)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be numbers, in a list, an array or a Series.") from None
    if values.ndim != 1:
        raise InputError(
            f"{name} must have one count for each age, but has the shape {values.shape}. Give one"
            " population at a time."
        )
    return values


def checked_counts(counts: ArrayLike, name: str) -> Floats:
    """A copy of one row of finite counts, none of them negative."""
    values = one_row(counts, name)
    if not np.isfinite(values).all() or (values < 0).any():
        raise InputError(f"{name} must be counts of 0 or more, with none missing.")
    return values


def tell_if_infants_are_apart(people: Floats) -> None:
    """`people` should be in the groups 0-4, 5-9, ..."""
    if people[0] < _FEWEST_UNDER_FIVE * people[1]:
        tell(
            "the first two groups were read as 0-4 and 5-9, but look like 0 and 1-4. If they"
            " are, add them together."
        )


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
            " a time, or use `.to_numpy()` to have the counts read by position."
        )
    start, width = oldest_group(age_labels(counts))
    if np.isinf(width):
        ages[ages == start] = np.nan
    return ages


def counts_at(counts: ArrayLike, wanted: range, name: str) -> Floats:
    """The counts of the groups that start at the `wanted` ages, and are as wide as their step.

    The other counts may be missing.
    """
    values = one_row(counts, name)
    ages = ages_of(counts, wanted.step, name)
    if np.count_nonzero(values[ages > _OLDEST_REAL_AGE] > 0) > _MOST_CODES:
        tell(
            f"{name} has {len(values)} values, which were read as one count for each age. If they"
            " are people's ages, count them first with `np.bincount`."
        )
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
    return checked_counts(values[within][order], name)
