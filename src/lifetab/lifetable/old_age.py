"""A law of mortality for the ages where counts are few and ages misreported."""

from dataclasses import replace

import numpy as np

from lifetab.ages import SINGLE_AGES
from lifetab.arrays import Floats, Ints, Mask, ratio
from lifetab.choices import Law
from lifetab.lifetable.kernel import Table
from lifetab.lifetable.poisson import Regression, fit_poisson
from lifetab.phrases import say, term

# These three are from the HMD's Methods Protocol, version 6. The rest are our own choices.
FIT_FROM = 80
LATEST_START = 95
FEW_DEATHS = 100
# Before age 95, a rate above this means that too few people were counted.
HIGHEST_RATE = 0.6
# By age, a life expectancy well above that of the longest-lived populations.
_MOST_EXPECTANCY = {80: 15, 85: 11.5, 90: 8.5, 95: 6.5, 100: 5}
# A loose normal prior on (ln A, B). It keeps the fit finite when there are next to no
# deaths; national counts overwhelm it.
_PRIOR_MEAN = np.array([-2.6, 0.11])
_PRIOR_PRECISION = 1 / np.array([1.0, 0.03]) ** 2
_DEATHS_WITHOUT_PRIOR = 250


def law_starts(deaths: Floats, exposure: Floats) -> Ints:
    """The HMD's rule: the first age from 80 with 100 deaths or fewer, at most 95.

    Ours adds: or with an impossible rate.
    """
    unfit = (deaths <= FEW_DEATHS) | (deaths > HIGHEST_RATE * exposure)
    unfit = unfit[..., FIT_FROM:LATEST_START]
    return np.where(unfit.any(axis=-1), FIT_FROM + unfit.argmax(axis=-1), LATEST_START)


def outlives_experience(table: Table, error: Floats) -> Mask:
    """For each table: whether its old live longer than any do, by over two standard errors."""
    ages, limits = np.transpose(list(_MOST_EXPECTANCY.items()))
    most = np.interp(table.ages, ages, limits, left=np.inf, right=np.inf)
    return np.any(table.ex - 2 * error > most, axis=-1)


def fit_law(
    deaths: Floats, exposure: Floats, law: Law = "kannisto", fit_from: int = FIT_FROM
) -> Floats:
    """The law's rates at ages 0-110, for all tables at once. With t = age - 79.5:

    kannisto   mu = A exp(B t) / (1 + A exp(B t))      HMD Methods Protocol v6
    gompertz   mu = A exp(B t)

    A and B maximise the Poisson likelihood of the ages from `fit_from`, with B >= 0.
    """
    design = np.stack([np.ones(len(SINGLE_AGES)), SINGLE_AGES + 0.5 - FIT_FROM], axis=1)
    deaths = deaths[..., fit_from:]
    exposure = exposure[..., fit_from:]
    # The prior fades out, so that large populations get the plain maximum.
    trust = np.clip(1 - deaths.sum(axis=-1, keepdims=True) / _DEATHS_WITHOUT_PRIOR, 1e-9, 1)
    precision = trust * _PRIOR_PRECISION
    model = Regression(
        design[fit_from:],
        penalty=precision[..., None] * np.eye(2),
        centre=_PRIOR_MEAN,
        bounded=law == "kannisto",
    )
    start = np.broadcast_to(_PRIOR_MEAN, precision.shape)
    what = say("fit.law", "{law}'s law at the oldest ages", law=term(law.title()))
    fit = fit_poisson(model, deaths, exposure, start, what=what, tolerance=1e-9)
    at_all_ages = replace(model, design=design).rates(fit.coefficients)
    # With B below 0, the best curve that does not fall is the flat one.
    falls = fit.coefficients[..., 1:] < 0
    flat = ratio(deaths.sum(axis=-1, keepdims=True), exposure.sum(axis=-1, keepdims=True))
    return np.where(falls, flat, at_all_ages)
