"""Penalised Poisson likelihood: the one fitter behind smoothing, ungrouping and old-age laws."""

import warnings
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from lifetab.arrays import Floats, Mask, expit
from lifetab.errors import NotConverged
from lifetab.phrases import say

# Our own settings of the search. They decide how the best fit is reached, not which it is.
MOST_STEPS = 300
_LONGEST_STEP = 2.0  # in the log or the logit of any rate
_MOST_HALVINGS = 30
# Ordinary counts settle well within this many steps. A fit that goes on is mostly one whose
# best rates are 0 or 1, as where nobody died. Those are never reached, so such a fit takes ever
# longer steps, and has settled once a step adds next to nothing to the log-likelihood.
_ORDINARY_STEPS = 20
_NEGLIGIBLE_GAIN = 1e-7


@dataclass(frozen=True, kw_only=True)
class PoissonModel(ABC):
    """How coefficients give rates, and which coefficients are held to be unlikely.

    With d = coefficients - centre, the log-likelihood is lowered by d' penalty d / 2. There may
    be one `penalty` matrix for all tables, or one for each. The predictor is the log of the
    rate; or with `bounded` its logit, so that rates level off below 1.
    """

    penalty: Floats
    centre: Floats | float = 0.0
    bounded: bool = False

    @abstractmethod
    def predictor(self, coefficients: Floats) -> Floats:
        """For each cell. It must be linear in the coefficients."""

    @abstractmethod
    def derivatives(self, counts: Floats, exposure: Floats, rates: Floats) -> tuple[Floats, Floats]:
        """The score and Fisher's information of the coefficients, without the penalty."""

    def rates(self, coefficients: Floats) -> Floats:
        predictor = self.predictor(coefficients)
        return expit(predictor) if self.bounded else np.exp(predictor)


@dataclass(frozen=True)
class Regression(PoissonModel):
    """The usual model: `design` has a row for each count, and a column for each coefficient."""

    design: Floats

    def predictor(self, coefficients: Floats) -> Floats:
        return coefficients @ self.design.T

    def derivatives(self, counts: Floats, exposure: Floats, rates: Floats) -> tuple[Floats, Floats]:
        weights = exposure * rates
        residuals = counts - weights
        if self.bounded:
            residuals = residuals * (1 - rates)
            weights = weights * (1 - rates) ** 2
        information = (self.design.T * weights[..., None, :]) @ self.design
        return residuals @ self.design, information


@dataclass(frozen=True)
class PoissonFit:
    """Each array has the leading axes of the counts: an entry for each table."""

    coefficients: Floats
    converged: Mask
    information: Floats  # Fisher's, without the penalty


def fit_poisson(
    model: PoissonModel,
    counts: Floats,
    exposure: Floats,
    start: Floats,
    *,
    what: str,
    tolerance: float = 1e-7,
    warn: bool = True,
) -> PoissonFit:
    """Maximise the penalised Poisson likelihood by Fisher scoring, for many tables at once.

    The coefficients lie along the last axis of `start`, and any axes before it run over the
    tables. A table has converged when a step moves no log or logit of a rate by
    `tolerance`. If one has not, the result says so, and `NotConverged` names `what` was fitted.
    A caller that reports this in its own way passes `warn=False`.
    """

    def derivatives(coefficients: Floats) -> tuple[Floats, Floats]:
        score, information = model.derivatives(counts, exposure, model.rates(coefficients))
        pull = np.vecdot(model.penalty, (coefficients - model.centre)[..., None, :])
        return score - pull, information

    # A trace more curvature keeps the equations solvable where the counts say nothing.
    stiffness = model.penalty.copy()
    diagonal = np.arange(start.shape[-1])
    stiffness[..., diagonal, diagonal] += 1e-10 + 1e-14 * model.penalty.max()
    coefficients = start
    converged = np.zeros(start.shape[:-1], bool)
    score, information = derivatives(coefficients)
    for number in range(MOST_STEPS):
        step = np.linalg.solve(information + stiffness, score[..., None])[..., 0]
        length = np.abs(model.predictor(step)).max(axis=-1)
        converged |= length < tolerance
        longest = _LONGEST_STEP
        if number >= _ORDINARY_STEPS:
            converged |= np.vecdot(score, step) < _NEGLIGIBLE_GAIN
            longest *= number / _ORDINARY_STEPS
        step /= np.maximum(length / longest, 1)[..., None]
        if converged.all():
            coefficients = coefficients + step
            break
        # Where the model fits badly, whole steps can leap to and fro across the maximum for
        # ever. So a step is halved while the likelihood falls steeply at its end.
        for _ in range(_MOST_HALVINGS):
            ahead = coefficients + step
            score_ahead, information = derivatives(ahead)
            too_far = np.vecdot(score_ahead + score / 2, step) < 0
            too_far &= ~converged
            if not too_far.any():
                break
            step = np.where(too_far[..., None], step / 2, step)
        coefficients, score = ahead, score_ahead
    if warn and not converged.all():
        _warn(what, converged)
    return PoissonFit(coefficients, converged, information)


def _warn(what: str, converged: Mask) -> None:
    message = say("fit_not_converged.what", "The fit of {what} did not converge", what=what)
    if converged.size > 1:
        message += say(
            "fit_not_converged.tables",
            " in {failed} of {tables} tables",
            failed=np.count_nonzero(~converged),
            tables=converged.size,
        )
    warnings.warn(
        say(
            "fit_not_converged",
            "{problem}, and its last step was used. Check those counts for impossible values.",
            problem=message,
        ),
        NotConverged,
        stacklevel=3,
    )
