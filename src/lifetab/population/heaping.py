"""Indices of the quality of reported ages. Counts are by single age from 0, unless said."""

import numpy as np
from numpy.typing import ArrayLike

from lifetab.arrays import Floats
from lifetab.errors import InputError


def _reaching(counts: ArrayLike, size: int) -> Floats:
    values = np.asarray(counts, float)
    if len(values) < size:
        raise InputError(f"this index needs {size} counts, starting at age 0.")
    return values


def whipple(counts: ArrayLike, first: int = 23, last: int = 62) -> float:
    """100 if ages ending in 0 or 5 are not preferred, and 500 if no others are reported."""
    values = _reaching(counts, last + 1)
    ages = np.arange(first, last + 1)
    return float(500 * values[ages[ages % 5 == 0]].sum() / values[ages].sum())


def myers(counts: ArrayLike, first: int = 10, last: int = 89) -> float:
    """Myers' blended index over whole decades: 0 without digit preference, at most 90."""
    decades = _reaching(counts, last + 1)[first : last + 1].reshape(-1, 10)
    weights = np.arange(1, 11)
    blended = weights * decades[:-1].sum(axis=0) + (10 - weights) * decades[1:].sum(axis=0)
    return float(50 * np.abs(blended / blended.sum() - 0.1).sum())


def bachi(counts: ArrayLike) -> float:
    """Bachi's index over ages 23-77: 0 without digit preference, at most 90."""
    values, shares = _reaching(counts, 78), []
    for digit in range(10):
        start = 23 + (digit - 23) % 5
        windows = [np.arange(first, first + 50) for first in (start, start + 1)]
        shares.append(
            np.mean(
                [values[ages[ages % 10 == digit]].sum() / values[ages].sum() for ages in windows]
            )
        )
    return float(50 * np.abs(np.array(shares) - 0.1).sum())


def un_age_sex_index(male: ArrayLike, female: ArrayLike) -> float:
    """From the groups 0-4 to 70-74. Under 20 is accurate; real waves of births also raise it."""
    men, women = _reaching(male, 15)[:15], _reaching(female, 15)[:15]
    ages = sum(
        np.abs(200 * each[1:-1] / (each[:-2] + each[2:]) - 100).mean() for each in (men, women)
    )
    small = max(3500 / np.sqrt(men.sum() + women.sum()) - 3.5, 0)
    return float(3 * np.abs(np.diff(100 * men / women)).mean() + ages - small)
