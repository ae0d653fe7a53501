"""Maximum likelihood for age-period-cohort models, by damped Fisher scoring.

Each age's own parameters form a block of at most a few, independent of the other ages'.
They are eliminated, and only the period and cohort indexes need a dense solve. The blocks
come from the matrix of weights, never from a design matrix.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dposv

from lifetab.arrays import Floats, Ints

# These are numerical choices of our own. They set how quickly the maximum is found, and the tests
# hold the maximum itself to StMoMo's.
HIGHEST_PREDICTOR = 50  # a guard against overflow
# Damping is the share by which the diagonal of the information is raised.
_LEAST_DAMPING = 1e-11
_SETTLED_DAMPING = 1e-8  # with more than this, a small gain shows only that the step was short
_RIDGE_DAMPING = 1e-3  # where the search starts if the likelihood has a ridge
_HOPELESS_DAMPING = 1e6
_LEAST_INFORMATION = 1e-10  # for a parameter that no cell bears on
_LEAST_PIVOT = 1e-12  # rounding must not make one negative
_ROUNDING = 2e-15  # the relative error of a log-likelihood, about ten times that of one number
_AGE_REFITS = 2  # after each step along a ridge


@dataclass(frozen=True)
class Terms:
    """A column of `b` for each row of `k`, and a last one for `g` if there is a cohort effect."""

    a: Floats
    b: Floats
    k: Floats
    g: Floats


class Evaluation(NamedTuple):
    """How some terms fit the deaths."""

    loglik: float  # less its constant
    residuals: Floats  # observed less expected deaths, by (age, year)
    weights: Floats  # the variance of each cell's deaths


@dataclass(frozen=True)
class Problem:
    """The data, and the form of the model. Cells with no weight have no deaths and no exposure."""

    deaths: Floats
    exposure: Floats
    logit: bool
    cohort_of: Ints | None  # the place in g of each cell
    age_level: bool
    free: list[int]  # the columns of b to estimate

    @property
    def has_ridge(self) -> bool:
        """With both free age terms and a cohort effect, the likelihood has a long curved ridge."""
        return bool(self.free) and self.cohort_of is not None

    @property
    def _first_free(self) -> int:
        """An age's own parameters are its a, if the model has one, and then its free b."""
        return 1 if self.age_level else 0

    @property
    def _parameters_per_age(self) -> int:
        return self._first_free + len(self.free)

    def evaluate(self, terms: Terms) -> Evaluation:
        b = terms.b[:, : len(terms.k)]
        # With one period term the two products are the same, and the plain one is far quicker.
        predictor = b * terms.k if len(terms.k) == 1 else b @ terms.k
        predictor += terms.a[:, None]
        if self.cohort_of is not None:
            predictor += terms.b[:, -1:] * terms.g.take(self.cohort_of)
        np.minimum(predictor, HIGHEST_PREDICTOR, out=predictor)
        if self.logit:
            odds = np.exp(predictor)
            expected = self.exposure * odds / (1 + odds)
            loglik = np.vdot(self.deaths, predictor) - np.vdot(self.exposure, np.log1p(odds))
            return Evaluation(float(loglik), self.deaths - expected, expected / (1 + odds))
        expected = self.exposure * np.exp(predictor)
        loglik = np.vdot(self.deaths, predictor) - expected.sum()
        return Evaluation(float(loglik), self.deaths - expected, expected)

    def age_slopes(self, terms: Terms) -> Floats:
        """Of the predictor in each age's own parameters, by (age, parameter, year).

        They depend on the indexes alone, so they hold until the next step.
        """
        periods, years = terms.k.shape
        slopes = np.ones((len(terms.a), self._parameters_per_age, years))
        for place, column in enumerate(self.free, start=self._first_free):
            slopes[:, place] = terms.k[column] if column < periods else terms.g[self.cohort_of]
        return slopes

    def _age_block(
        self, slopes: Floats, now: Evaluation, damping: float
    ) -> tuple[Floats, Floats, Floats]:
        """For each age: the weighted slopes, the information and the score."""
        weighted = slopes * now.weights[:, None]
        information = weighted @ slopes.swapaxes(1, 2)
        _damp(information, damping)
        return weighted, information, slopes @ now.residuals[..., None]

    def _moved_by_age(self, terms: Terms, change: Floats) -> Terms:
        a = terms.a + change[:, 0] if self.age_level else terms.a
        b = terms.b.copy()
        for place, column in enumerate(self.free, start=self._first_free):
            b[:, column] += change[:, place]
        return Terms(a, b, terms.k, terms.g)

    def _index_block(self, terms: Terms, now: Evaluation) -> tuple[Floats, Floats]:
        """The information (its upper triangle is enough) and the score of k, row by row, then g."""
        b = terms.b
        periods, years = terms.k.shape
        cohorts = len(terms.g)
        size = terms.k.size + cohorts
        year = np.arange(years)
        information = np.zeros((size, size))
        period_score = (b[:, :periods].T @ now.residuals).ravel()
        for one in range(periods):
            for other in range(one, periods):
                by_year = (b[:, one] * b[:, other]) @ now.weights
                information[one * years + year, other * years + year] = by_year
        if self.cohort_of is None:
            return information, period_score

        year_and_cohort = (year * cohorts + self.cohort_of).ravel()
        for one in range(periods):
            by_cell = (b[:, one] * b[:, -1])[:, None] * now.weights
            cross = np.bincount(year_and_cohort, by_cell.ravel(), years * cohorts)
            information[one * years : (one + 1) * years, terms.k.size :] = cross.reshape(years, -1)
        cohort = self.cohort_of.ravel()
        diagonal = np.arange(terms.k.size, size)
        by_cell = b[:, -1:] ** 2 * now.weights
        information[diagonal, diagonal] = np.bincount(cohort, by_cell.ravel(), cohorts)
        cohort_score = np.bincount(cohort, (b[:, -1:] * now.residuals).ravel(), cohorts)
        return information, np.append(period_score, cohort_score)

    def _cross_block(self, terms: Terms, slopes: Floats) -> Floats:
        """The information between the ages' parameters (rows) and the indexes (columns)."""
        ages, per_age, years = slopes.shape
        cross = np.zeros((ages, per_age, terms.k.size + len(terms.g)))
        for one in range(len(terms.k)):
            columns = cross[..., one * years : (one + 1) * years]
            np.multiply(slopes, terms.b[:, one, None, None], out=columns)
        if self.cohort_of is not None:
            rows = np.arange(ages * per_age).reshape(ages, per_age, 1)
            places = rows * cross.shape[-1] + (terms.k.size + self.cohort_of)[:, None]
            cross.reshape(-1)[places] = slopes * terms.b[:, -1, None, None]
        return cross.reshape(ages * per_age, -1)

    def step(self, terms: Terms, now: Evaluation, damping: float) -> Terms | None:
        """One step in all the parameters, or None if it needs more damping."""
        information, score = self._index_block(terms, now)
        _damp(information, damping)
        if self._parameters_per_age:
            # Scaled by `root`, each age's information is the identity. Eliminating the ages (the
            # Schur complement) is then one subtraction.
            slopes, age_information, age_score = self._age_block(
                self.age_slopes(terms), now, damping
            )
            root = _inverse_root(age_information)
            scaled_score = (root @ age_score).ravel()
            cross = self._cross_block(terms, root @ slopes)
            information -= cross.T @ cross
            score = score - scaled_score @ cross
        _, change, failed = dposv(information.T, score, lower=True, overwrite_a=True)
        if failed or not np.isfinite(change).all():
            return None
        k = terms.k + change[: terms.k.size].reshape(terms.k.shape)
        g = terms.g + change[terms.k.size :]
        terms = Terms(terms.a, terms.b, k, g)
        if not self._parameters_per_age:
            return terms
        # The ages' parameters take up what the indexes' change leaves of their score.
        remainder = (scaled_score - cross @ change).reshape(-1, self._parameters_per_age, 1)
        return self._moved_by_age(terms, (root.swapaxes(1, 2) @ remainder)[..., 0])

    def refit_ages(self, terms: Terms, slopes: Floats, now: Evaluation) -> Terms:
        """One step in each age's own parameters, given the indexes."""
        _, information, score = self._age_block(slopes, now, _LEAST_DAMPING)
        return self._moved_by_age(terms, np.linalg.solve(information, score)[..., 0])


def _damp(information: Floats, damping: float) -> None:
    """Raise the diagonal of one matrix, or of each of many, in place."""
    diagonal = np.einsum("...ii->...i", information)  # a view of the same numbers
    diagonal *= 1 + damping
    diagonal += _LEAST_INFORMATION


def _inverse_root(blocks: Floats) -> Floats:
    """The inverse Cholesky factor of many tiny matrices; quicker than a LAPACK call for each."""
    size = blocks.shape[1]
    root = np.zeros_like(blocks)
    root[:, 0, 0] = 1 / np.sqrt(np.maximum(blocks[:, 0, 0], _LEAST_PIVOT))
    for row in range(1, size):
        known = root[:, :row, :row]
        above = (known * blocks[:, None, row, :row]).sum(axis=2)
        left = blocks[:, row, row] - (above**2).sum(axis=1)
        pivot = 1 / np.sqrt(np.maximum(left, _LEAST_PIVOT))
        root[:, row, :row] = -(above[:, :, None] * known).sum(axis=1) * pivot[:, None]
        root[:, row, row] = pivot
    return root


def _try_step(
    problem: Problem, terms: Terms, now: Evaluation, damping: float, rounding: float
) -> tuple[Terms, Evaluation] | None:
    """The terms after one step, or None if it fails or lowers the likelihood."""
    moved = problem.step(terms, now, damping)
    if moved is None:
        return None
    after = problem.evaluate(moved)
    if problem.has_ridge:
        # A straight step leaves the curved ridge, and refitting the ages brings it back.
        slopes = problem.age_slopes(moved)
        for _ in range(_AGE_REFITS):
            far_worse = after.loglik < now.loglik - abs(now.loglik)
            if far_worse or not np.isfinite(after.loglik):
                break
            moved = problem.refit_ages(moved, slopes, after)
            after = problem.evaluate(moved)
    if after.loglik >= now.loglik - rounding:
        return moved, after
    return None


def maximise(
    problem: Problem, terms: Terms, tolerance: float, iterations: int
) -> tuple[Terms, bool]:
    """The best terms found, and whether the search converged.

    Damping the diagonal takes care of the parameters that the likelihood cannot tell apart. It
    is raised until a step succeeds and lowered after each success, more gently along a ridge.
    """
    damping = _RIDGE_DAMPING if problem.has_ridge else _LEAST_DAMPING
    damping_factor = 10 if problem.has_ridge else 100
    now = problem.evaluate(terms)
    rounding = _ROUNDING * abs(now.loglik)
    with np.errstate(over="ignore", invalid="ignore"):
        for _ in range(iterations):
            stepped = _try_step(problem, terms, now, damping, rounding)
            while stepped is None:
                if damping > _HOPELESS_DAMPING:
                    return terms, False
                damping *= damping_factor
                stepped = _try_step(problem, terms, now, damping, rounding)
            terms, after = stepped
            gain = after.loglik - now.loglik
            now = after
            if gain < tolerance + rounding and damping <= _SETTLED_DAMPING:
                return terms, True
            damping = max(damping / damping_factor, _LEAST_DAMPING)
    return terms, False
