"""Indices of the quality of reported ages."""

from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from lifetab.arrays import Floats
from lifetab.errors import InputError, tell
from lifetab.population.given import counts_at, one_row, tell_if_infants_are_apart

BACHI_FIRST_AGE, BACHI_LAST_AGE = 23, 77
_UN_GROUPS = range(0, 75, 5)
# Five-year groups to 125+ are 26 counts. More than that can only be single ages.
_MOST_GROUPS = 26


def _single_ages(counts: ArrayLike, first: int, last: int) -> Floats:
    values = counts_at(counts, range(first, last + 1), "counts")
    if not values.any():
        raise InputError(f"nobody is counted at the ages {first} to {last}, so there is no index.")
    return values


def _require_ages(first: int, last: int, multiple: int, fewest: int) -> None:
    """Each last digit must have its fair share of the ages, or the index loses its scale."""
    if not (isinstance(first, Integral) and isinstance(last, Integral)) or first < 0:
        raise InputError(f"first and last must be ages in whole years, not {first!r} and {last!r}.")
    count = last - first + 1
    if count < fewest or count % multiple:
        fitting = max(count // multiple * multiple, fewest)
        raise InputError(
            f"the ages {first} to {last} must number at least {fewest}, and a multiple of"
            f" {multiple}. Both ends count: try last={first + fitting - 1}."
        )


def whipple(counts: ArrayLike, first: int = 23, last: int = 62) -> float:
    """Whipple's index of the preference for ages that end in 0 or 5.

    Parameters
    ----------
    counts : array-like or Series
        People or deaths by single year of age. A Series whose index is named `age`, or holds
        labels such as "85+", is read by those ages. Anything else starts at age 0.
    first, last : int
        The youngest and the oldest age used, in years. They must span a multiple of five ages.

    Returns
    -------
    float
        100 if those ages are not preferred, and 500 if no others are reported. The United
        Nations calls ages rough from 125.

    Raises
    ------
    InputError
        If a count that is used is negative or missing, or nobody is counted.

    Warns
    -----
    AdjustmentWarning
        If there are far more counts than ages, as when people's own ages are given.

    Notes
    -----
    With the default ages, the index is 500 (P25 + P30 + ... + P60) / (P23 + P24 + ... + P62).

    References
    ----------
    Shryock and Siegel (1976).

    Examples
    --------
    Twice as many people at each age that ends in 0 or 5:

    >>> from lifetab import whipple
    >>> round(whipple([200, 100, 100, 100, 100] * 20), 1)
    166.7
    """
    _require_ages(first, last, multiple=5, fewest=5)
    values = _single_ages(counts, first, last)
    ages = np.arange(first, last + 1)
    return float(500 * values[ages % 5 == 0].sum() / values.sum())


def myers(counts: ArrayLike, first: int = 10, last: int = 89) -> float:
    """Myers' blended index of the preference for any last digit of age.

    Parameters
    ----------
    counts : array-like or Series
        People or deaths by single year of age. A Series whose index is named `age`, or holds
        labels such as "85+", is read by those ages. Anything else starts at age 0.
    first, last : int
        The youngest and the oldest age used, in years. They must span two or more whole decades.

    Returns
    -------
    float
        The least percentage of people whose last digit would have to change to make all ten
        equally common: 0 without preference, and at most 90.

    Raises
    ------
    InputError
        If a count that is used is negative or missing, or nobody is counted.

    Warns
    -----
    AdjustmentWarning
        If there are far more counts than ages, as when people's own ages are given.

    Notes
    -----
    For j = 0 to 9, take the ages first + j, first + j + 10, and so on. S1 is the sum of their
    counts without the oldest, and S2 the sum without the youngest. The blend
    B = (j + 1) S1 + (9 - j) S2 offsets the fall of the counts with age. The index is
    50 sum(|B / sum(B) - 0.1|).

    References
    ----------
    Myers (1940).

    Examples
    --------
    Twice as many people at each age that ends in 0 or 5:

    >>> from lifetab import myers
    >>> round(myers([200, 100, 100, 100, 100] * 20), 1)
    13.3
    """
    _require_ages(first, last, multiple=10, fewest=20)
    decades = _single_ages(counts, first, last).reshape(-1, 10)
    weights = np.arange(1, 11)
    blended = weights * decades[:-1].sum(axis=0) + (10 - weights) * decades[1:].sum(axis=0)
    if not blended.any():
        raise InputError(f"only age {last} has a count, and Myers' blend gives that age no weight.")
    return float(50 * np.abs(blended / blended.sum() - 0.1).sum())


def bachi(counts: ArrayLike) -> float:
    """Bachi's index of the preference for any last digit of age, over the ages 23 to 77.

    Parameters
    ----------
    counts : array-like or Series
        People or deaths by single year of age. A Series whose index is named `age`, or holds
        labels such as "85+", is read by those ages. Anything else starts at age 0.

    Returns
    -------
    float
        0 without preference, and at most 90.

    Raises
    ------
    InputError
        If a count that is used is negative or missing, or nobody is counted.

    Warns
    -----
    AdjustmentWarning
        If there are far more counts than ages, as when people's own ages are given.

    Notes
    -----
    For each digit, s is the age from 23 to 27 that ends in it or in the digit five away. The
    digit's share is the mean of its shares among the ages s to s + 49, and s + 1 to s + 50.
    The index is 50 sum(|share - 0.1|).

    References
    ----------
    Bachi (1951).

    Examples
    --------
    Twice as many people at each age that ends in 0 or 5:

    >>> from lifetab import bachi
    >>> round(bachi([200, 100, 100, 100, 100] * 20), 1)
    13.3
    """
    values = _single_ages(counts, BACHI_FIRST_AGE, BACHI_LAST_AGE)
    ages = np.arange(BACHI_FIRST_AGE, BACHI_LAST_AGE + 1)

    def share(digit: int, youngest: int) -> float:
        """Among the fifty ages from `youngest`, the share of people whose age ends in `digit`."""
        window = (ages >= youngest) & (ages < youngest + 50)
        if not values[window].any():
            raise InputError(
                f"nobody is counted at ages {youngest} to {youngest + 49}, so there is no index."
            )
        return values[window & (ages % 10 == digit)].sum() / values[window].sum()

    shares = np.empty(10)
    for digit in range(10):
        start = BACHI_FIRST_AGE + (digit - BACHI_FIRST_AGE) % 5
        shares[digit] = (share(digit, start) + share(digit, start + 1)) / 2
    return float(50 * np.abs(shares - 0.1).sum())


def _five_year_groups(counts: ArrayLike, name: str) -> Floats:
    size = len(one_row(counts, name))
    if size > _MOST_GROUPS:
        raise InputError(
            f"{name} has {size} counts, too many for five-year groups. Add single ages up into"
            " 0-4, 5-9, ... first."
        )
    groups = counts_at(counts, _UN_GROUPS, name)
    if not groups.all():
        raise InputError(f"{name} has a group with nobody in it, so its ratios do not exist.")
    return groups


def _age_ratio_score(groups: Floats) -> float:
    age_ratios = 200 * groups[1:-1] / (groups[:-2] + groups[2:])
    return np.abs(age_ratios - 100).mean()


def un_age_sex_index(male: ArrayLike, female: ArrayLike) -> float:
    """The United Nations' index of the accuracy of a census by age and sex.

    Parameters
    ----------
    male, female : array-like or Series
        People (not thousands) in the groups 0-4, 5-9, ..., 70-74. Older groups are not used. A
        Series is read by the groups' first ages in its index, unless that holds row numbers.

    Returns
    -------
    float
        Under 20 is accurate. Real waves of births also raise the index. The allowance for a
        small population can take it below 0.

    Raises
    ------
    InputError
        If a count under 75 is missing or not above 0, or the counts are by single age.

    Warns
    -----
    AdjustmentWarning
        If the groups seem to start with 0 and 1-4, or the index is below 0.

    Notes
    -----
    A sex's age-ratio score is the mean of |200 P(x) / (P(x - 5) + P(x + 5)) - 100|. The sex-ratio
    score is the mean change, from group to group, in males per 100 females. The index is three
    times the sex-ratio score, plus both age-ratio scores. For N people under 75, fewer than a
    million, 3500 / sqrt(N) - 3.5 is taken off as due to chance.

    References
    ----------
    United Nations (1952).

    Examples
    --------
    A population that falls evenly with age, but for a fifth of the men aged 20-24:

    >>> import numpy as np
    >>> from lifetab import un_age_sex_index
    >>> female = np.linspace(100_000, 30_000, 15)
    >>> male = female.copy()
    >>> male[4] *= 0.8
    >>> round(un_age_sex_index(male, female), 1)
    11.8
    """
    men = _five_year_groups(male, "male")
    women = _five_year_groups(female, "female")
    tell_if_infants_are_apart(men + women)
    index = un_index_of(men, women)
    if index < 0:
        tell(
            f"the index is below 0 after the allowance for only {men.sum() + women.sum():,.0f}"
            " people. If the counts are in thousands, give them in persons."
        )
    return index


def un_index_of(men: Floats, women: Floats) -> float:
    """The work of `un_age_sex_index`, on the fifteen groups under 75, none of them empty."""
    sex_ratio_score = np.abs(np.diff(100 * men / women)).mean()
    age_ratio_scores = _age_ratio_score(men) + _age_ratio_score(women)
    due_to_chance = max(3500 / np.sqrt(men.sum() + women.sum()) - 3.5, 0)
    return float(3 * sex_ratio_score + age_ratio_scores - due_to_chance)
