"""Completeness in each year, from what was expected and what was measured.

The sexes of a region are weighed together, as one register records both. The model is

    ln c(sex, year) = ln expit(expected logit + effect) + sudden fall + departure

`effect` is the region's lasting difference from the populations behind Adair and Lopez's
regression. It is normal, and is tried at every value of a grid. `departure` is normal too: a
slow random walk through the years, and a difference between the sexes. It averages zero over the
years measured, so that it cannot stand in for the effect. A measurement is the mean of ln c over
its years, with a normal error that is widened if it lies far from the rest. Bayes' rule then gives
each year's distribution.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from lifetab.arrays import Floats, expit
from lifetab.completeness.auto.expectation import Expectation
from lifetab.completeness.auto.measurements import Measurement
from lifetab.lifetable.intervals import z_score

# In standard deviations. The steps are fine enough for a measurement that is sure to 0.7%.
_EFFECTS = np.linspace(-8, 6, 1401)
# The next five are our judgement. Standard deviations of ln c: its change in one year beyond
# the expected, and each sex's distance from the mean of the two.
_YEARLY_WALK = 0.02
_BETWEEN_SEXES = 0.03
# The two sexes' errors are correlated, as they come from the same censuses or lists.
_SHARED_BY_SEXES = 0.5
# The population's own error, as censuses commonly miss a few percent. Measured completeness is
# relative to the censuses, so this holds only as far as it is not measured.
_POPULATION_ERROR = 0.025
_ERROR_OF_A_FALL = 0.05  # for not knowing what mortality really did in such a year
# In the logit: how far one year lies from the regression once its country's effect is known. It is
# 0.32 to 0.37 in the authors' own predictions for Brazil, Iran and Turkey.
_ERROR_OF_A_YEAR = 0.35
# Measurements go badly wrong more often than normal errors would, so they are treated as
# Student's t with the 4 degrees of freedom that are usual in robust regression.
_FREEDOM = 4
_REWEIGHINGS = 3
# About what the regression's logit gains when ln of the crude death rate gains 1, at the usual
# rates of 4 to 10 per 1,000.
_EFFECT_OF_LOG_CRUDE_RATE = 3
# In simulated populations whose registration never changes, the logit strays up to this far.
_UNCLEAR_CHANGE = 0.25


@dataclass(frozen=True)
class Weighed:
    """Of one region and sex. Arrays have a value for each year."""

    # From the mean of ln c, which makes the rates unbiased. More deaths can be missing than
    # can be too many, so it lies a little below the median.
    completeness: Floats
    median: Floats
    lower: Floats
    upper: Floats  # above 1 where the people may be undercounted more than their deaths
    # The weighted root mean square of the pieces' distances from the result, in ln c.
    disagreement: float
    expected: float  # the mean of the expectation alone
    measurements: list[Measurement]
    falls: Floats | float  # as in the expectation
    weights: list[float]  # of the measurements. What they leave of 1 is the expectation's
    too_good: bool = False  # the registered mortality is below any nation's

    @property
    def measured_share(self) -> float:
        return sum(self.weights)


def _departures(years: Floats, sexes: np.ndarray, measured: Floats) -> Floats:
    """The covariance of the departures. `measured` is each cell's share of the measurements."""
    # Of a random walk, up to terms that the centring removes.
    walk = -(_YEARLY_WALK**2) / 2 * np.abs(years[:, None] - years)
    by_sex = 2 * _BETWEEN_SEXES**2 * (sexes[:, None] == sexes)
    centring = np.eye(len(years)) - measured
    return centring @ (walk + by_sex) @ centring.T


def _errors(measurements: Sequence[Measurement]) -> Floats:
    """The covariance of the measurements' errors."""
    sources = [(each.method, each.dates) for each in measurements]
    same_source = np.array([[one == other for other in sources] for one in sources])
    correlation = np.where(same_source, _SHARED_BY_SEXES, 0.0)
    np.fill_diagonal(correlation, 1)
    errors = np.array([each.error for each in measurements])
    return correlation * errors[:, None] * errors


def _shares_of_weight(expected: float, spread: float, own: Sequence[Measurement]) -> Floats:
    """By inverse variance, the expectation first. They describe the result, and do not make it."""
    # An error of the logit is this much in ln c.
    errors = np.array([(1 - expected) * spread, *(each.error for each in own)])
    return errors**-2 / (errors**-2).sum()


def _clear_changes(logits: Floats) -> Floats:
    """Each year's distance from the mean, less what may be chance or a change in mortality.

    A year is followed if it stands out by itself, or if the years as a whole differ widely.
    Large changes are kept almost whole.
    """
    changes = logits - np.median(logits)
    # A steady trend is twice as far from the middle at its ends as its standard deviation.
    size = np.maximum(np.abs(changes), 2 * changes.std())
    kept = changes * np.maximum(1 - (_UNCLEAR_CHANGE / np.maximum(size, 1e-9)) ** 2, 0)
    return kept - kept.mean()


def _curves(logits: Floats, spread: float) -> Floats:
    """ln c of one sex, shaped (effect, year).

    Completeness cannot change by more than the registered deaths do. Where it is low the
    regression would have it so, and its changes from year to year are damped.
    """
    levels = logits.mean() + spread * _EFFECTS[:, None]
    damping = np.maximum(_EFFECT_OF_LOG_CRUDE_RATE * (1 - expit(levels)), 1)
    return np.log(expit(levels + _clear_changes(logits) / damping))


def _weigh_once(
    years: Mapping[str, Sequence[int]],
    expectations: Mapping[str, Expectation],
    measurements: Sequence[Measurement],
    level: float,
) -> dict[str, Weighed]:
    """A cell is one sex in one year."""
    cell_years = np.concatenate([years[sex] for sex in expectations]).astype(float)
    cell_sexes = np.concatenate([[sex] * len(years[sex]) for sex in expectations])
    spread = float(np.mean([each.spread for each in expectations.values()]))
    curves = np.hstack(
        [_curves(each.logits, spread) + each.falls for each in expectations.values()]
    )
    log_chances = -(_EFFECTS**2) / 2
    departure_error = np.zeros(len(cell_years))

    if measurements:
        averaging = np.zeros((len(measurements), len(cell_years)))
        for row, each in zip(averaging, measurements, strict=True):
            row[cell_sexes == each.sex] = each.year_shares
        errors = _errors(measurements)
        precision = 1 / np.diag(errors)
        departures = _departures(cell_years, cell_sexes, precision @ averaging / precision.sum())
        inverse = np.linalg.inv(averaging @ departures @ averaging.T + errors)
        misfits = np.log([each.completeness for each in measurements]) - curves @ averaging.T
        log_chances = log_chances - ((misfits @ inverse) * misfits).sum(axis=1) / 2
        gain = departures @ averaging.T @ inverse
        curves = curves + misfits @ gain.T
        variance = np.diag(departures - gain @ averaging @ departures)
        departure_error = np.sqrt(np.maximum(variance, 0))

    chances = np.exp(log_chances - log_chances.max())
    below_each = (np.cumsum(chances) - chances / 2) / chances.sum()
    tail = (1 - level) / 2
    lowest, middle, highest = np.transpose(
        [np.interp([tail, 0.5, 1 - tail], below_each, curve) for curve in curves.T]
    )

    mean = chances @ curves / chances.sum()

    weighed = {}
    for sex, expectation in expectations.items():
        cells = cell_sexes == sex
        own = [each for each in measurements if each.sex == sex]
        central = np.minimum(mean[cells], 0)
        expected = float((expit(expectation.logits) * np.exp(expectation.falls)).mean())
        midway = (expected + float(np.exp(central).mean())) / 2
        shares = _shares_of_weight(midway, spread, own)
        distances = [np.log(expected) - central.mean()]
        distances += [np.log(min(m.completeness, 1)) - m.year_shares @ central for m in own]
        # The expectation's spread holds in every year as it is. Only what was measured in some
        # years is less sure in the others.
        wander = departure_error[cells] * (1 - shares[0])
        of_falls = np.where(np.less(expectation.falls, 0), _ERROR_OF_A_FALL, 0)
        unmeasured = np.hypot(_POPULATION_ERROR, _ERROR_OF_A_YEAR * (1 - np.exp(central)))
        variance = wander**2 + (unmeasured * shares[0]) ** 2 + of_falls**2
        other_errors = z_score(level) * np.sqrt(variance)
        weighed[sex] = Weighed(
            completeness=np.exp(central),
            median=np.exp(np.minimum(middle[cells], 0)),
            lower=np.exp(central - np.hypot(mean[cells] - lowest[cells], other_errors)),
            upper=np.exp(central + np.hypot(highest[cells] - mean[cells], other_errors)),
            disagreement=float(np.sqrt(shares @ np.square(distances))),
            expected=expected,
            measurements=own,
            falls=expectation.falls,
            weights=shares[1:].tolist(),
        )
    return weighed


def weigh(
    years: Mapping[str, Sequence[int]],
    expectations: Mapping[str, Expectation],
    measurements: Sequence[Measurement],
    level: float,
) -> dict[str, Weighed]:
    """For each sex of one region."""
    weighed = _weigh_once(years, expectations, measurements, level)
    for _ in range(_REWEIGHINGS if measurements else 0):
        widened = []
        for each in measurements:
            result = each.year_shares @ np.log(weighed[each.sex].completeness)
            distance = (np.log(each.completeness) - result) / each.error
            widening = np.sqrt((_FREEDOM + distance**2) / (_FREEDOM + 1))
            widened.append(replace(each, error=each.error * max(widening, 1)))
        weighed = _weigh_once(years, expectations, widened, level)
    return weighed
