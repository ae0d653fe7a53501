"""An interval for the total that does not take one model of the lists' dependence as given."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr

from lifetab.capture.result import Total

# The interaction of all the lists cannot be estimated, and every model takes it to be 0. If it is
# not, the number missed is out by its exponential, however large the lists. This is the standard
# deviation allowed for it: the number missed may be half or twice what a model says. It is our own
# choice: a little more than the least that covered the kinds of `simulation/overlaps.py`.
_UNSEEN_INTERACTION = 0.35


def over_models(
    fits: Sequence[Total], chosen: Total, seen: float, level: float
) -> tuple[float, float]:
    """The limits at which the models' tail areas, averaged by AIC weights, are those of the level.

    The method is Turek and Fletcher's (2012), on the log of the number missed as in Chao (1987).
    The interval always holds the chosen model's own.
    """
    fits = [fit for fit in fits if fit.method == "loglinear" and fit.exists and fit.total > seen]
    if not fits:
        return chosen.total, chosen.total
    missed = np.array([fit.total - seen for fit in fits])
    variances = np.log1p((np.array([fit.se for fit in fits]) / missed) ** 2)
    spreads = np.sqrt(variances + _UNSEEN_INTERACTION**2)
    aic = np.array([fit.aic for fit in fits])
    weights = np.exp((aic.min() - aic) / 2)

    def limit(tail: float) -> float:
        def excess(log_missed: float) -> float:
            return np.average(ndtr((log_missed - np.log(missed)) / spreads), weights=weights) - tail

        return seen + np.exp(brentq(excess, -100, 100))

    lower, upper = limit((1 - level) / 2), limit((1 + level) / 2)
    return float(np.fmin(lower, chosen.lower)), float(np.fmax(upper, chosen.upper))
