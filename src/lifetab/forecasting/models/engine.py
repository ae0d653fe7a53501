"""Maximum likelihood for age-period-cohort models, by damped Fisher scoring.

Each age's own parameters form a block of at most a few, independent of the other ages'.
They are eliminated, and only the period and cohort indexes need a dense solve. The blocks
come from the matrix of weights, never from a design matrix.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg.lapack import dposv

from lifetab.arrays import Floats, Ints

_LEAST_DAMPING = 1e-11
_SETTLED_DAMPING = 1e-8


@dataclass(frozen=True)
class Terms:
    """A column of `b` for each row of `k`, and a last one for `g` if there is a cohort effect."""

    a: Floats
    b: Floats
    k: Floats
    g: Floats


@dataclass(frozen=True)
class Problem:
    """Cells with no weight have no deaths and no exposure."""

    deaths: Floats
    exposure: Floats
    logit: bool
    cohort_of: Ints | None  # the place in g of each cell
    age_level: bool
    free: list[int]  # the columns of b to estimate

    def predictor(self, terms: Terms) -> Floats:
        eta = terms.a[:, None] + terms.b[:, : len(terms.k)] @ terms.k
        return eta if self.cohort_of is None else eta + terms.b[:, -1:] * terms.g[self.cohort_of]

    def evaluate(self, terms: Terms) -> tuple[float, Floats, Floats]:
        """The log-likelihood less its constant, the residuals, and the weights."""
        eta = np.minimum(self.predictor(terms), 50)
        odds = np.exp(eta)
        if self.logit:
            expected = self.exposure * odds / (1 + odds)
            value = np.vdot(self.deaths, eta) - np.vdot(self.exposure, np.log1p(odds))
            return float(value), self.deaths - expected, expected / (1 + odds)
        expected = self.exposure * odds
        return float(np.vdot(self.deaths, eta) - expected.sum()), self.deaths - expected, expected

    def _age_block(
        self, terms: Terms, residuals: Floats, weights: Floats, damping: float
    ) -> tuple[Floats, Floats, Floats]:
        """For each age: the weighted slopes (parameter, year), the information and the score."""
        slopes = np.ones((len(terms.a), self.age_level + len(self.free), terms.k.shape[1]))
        for place, column in enumerate(self.free, self.age_level):
            slopes[:, place] = terms.k[column] if column < len(terms.k) else terms.g[self.cohort_of]
        weighted = slopes * weights[:, None]
        information = weighted @ slopes.swapaxes(1, 2)
        diagonal = np.arange(slopes.shape[1])
        information[:, diagonal, diagonal] = (
            information[:, diagonal, diagonal] * (1 + damping) + 1e-10
        )
        return weighted, information, slopes @ residuals[..., None]

    def _moved_by_age(self, terms: Terms, change: Floats) -> Terms:
        b = terms.b.copy()
        b[:, self.free] += change[:, self.age_level :]
        return replace(terms, a=terms.a + change[:, 0] if self.age_level else terms.a, b=b)

    def _index_block(
        self, terms: Terms, residuals: Floats, weights: Floats
    ) -> tuple[Floats, Floats]:
        """The information (its upper triangle is enough) and the score of k, row by row, then g."""
        (periods, years), b = terms.k.shape, terms.b
        size, year = terms.k.size + len(terms.g), np.arange(years)
        information = np.zeros((size, size))
        score = (b[:, :periods].T @ residuals).ravel()
        for one in range(periods):
            for other in range(one, periods):
                information[one * years + year, other * years + year] = (
                    b[:, one] * b[:, other]
                ) @ weights
        if self.cohort_of is None:
            return information, score
        cells = self.cohort_of.ravel()
        cohort = np.arange(terms.k.size, size)
        for one in range(periods):
            pairs = (year * len(terms.g) + self.cohort_of).ravel()
            cross = np.bincount(
                pairs, ((b[:, one] * b[:, -1])[:, None] * weights).ravel(), years * len(terms.g)
            )
            information[one * years : (one + 1) * years, terms.k.size :] = cross.reshape(years, -1)
        information[cohort, cohort] = np.bincount(
            cells, (b[:, -1:] ** 2 * weights).ravel(), len(terms.g)
        )
        return information, np.append(
            score, np.bincount(cells, (b[:, -1:] * residuals).ravel(), len(terms.g))
        )

    def step(
        self, terms: Terms, residuals: Floats, weights: Floats, damping: float
    ) -> Terms | None:
        """One step in all the parameters, or None if it needs more damping."""
        information, score = self._index_block(terms, residuals, weights)
        information.flat[:: len(score) + 1] = information.diagonal() * (1 + damping) + 1e-10
        if own := self.age_level + len(self.free):
            weighted, block, age_score = self._age_block(terms, residuals, weights, damping)
            root = _inverse_root(block)
            white, white_score = root @ weighted, (root @ age_score).ravel()
            cross = np.zeros((len(white), own, len(score)))
            years = white.shape[2]
            for one in range(len(terms.k)):
                np.multiply(
                    white,
                    terms.b[:, one, None, None],
                    out=cross[..., one * years : (one + 1) * years],
                )
            if self.cohort_of is not None:
                cross[np.arange(len(white))[:, None], :, terms.k.size + self.cohort_of] = (
                    white * terms.b[:, -1, None, None]
                ).swapaxes(1, 2)
            flat = cross.reshape(-1, len(score))
            information -= flat.T @ flat
            score = score - white_score @ flat
        _, change, failed = dposv(information.T, score, lower=True, overwrite_a=True)
        if failed or not np.isfinite(change).all():
            return None
        k = terms.k + change[: terms.k.size].reshape(terms.k.shape)
        g = terms.g + change[terms.k.size :]
        terms = replace(terms, k=k, g=g)
        if not own:
            return terms
        remainder = (white_score - flat @ change).reshape(-1, own, 1)
        return self._moved_by_age(terms, (root.swapaxes(1, 2) @ remainder)[..., 0])

    def refit_ages(self, terms: Terms, residuals: Floats, weights: Floats) -> Terms:
        """One step in each age's own parameters, given the indexes."""
        _, block, score = self._age_block(terms, residuals, weights, _LEAST_DAMPING)
        return self._moved_by_age(terms, np.linalg.solve(block, score)[..., 0])


def _inverse_root(blocks: Floats) -> Floats:
    """The inverse Cholesky factor of many tiny matrices; quicker than a LAPACK call for each."""
    size = blocks.shape[1]
    root = np.zeros_like(blocks)
    for row in range(size):
        known = root[:, :row, :row]
        above = (known * blocks[:, None, row, :row]).sum(axis=2)
        pivot = 1 / np.sqrt(np.maximum(blocks[:, row, row] - (above**2).sum(axis=1), 1e-12))
        root[:, row, :row] = -(above[:, :, None] * known).sum(axis=1) * pivot[:, None]
        root[:, row, row] = pivot
    return root


def maximise(
    problem: Problem, terms: Terms, tolerance: float, iterations: int
) -> tuple[Terms, bool]:
    """The best terms found, and whether the search converged.

    Damping the diagonal takes care of the parameters that the likelihood cannot tell apart.
    """
    # With both free age terms and a cohort effect the likelihood has a long curved ridge.
    ridge = bool(problem.free) and problem.cohort_of is not None
    damping = 1e-3 if ridge else _LEAST_DAMPING
    value, residuals, weights = problem.evaluate(terms)
    noise = 2e-15 * abs(value)
    with np.errstate(over="ignore", invalid="ignore"):
        for _ in range(iterations):
            while True:
                trial = problem.step(terms, residuals, weights, damping)
                if trial is not None:
                    state = problem.evaluate(trial)
                    for _ in range(2 * ridge):
                        if not np.isfinite(state[0]) or state[0] < value - abs(value):
                            break
                        trial = problem.refit_ages(trial, *state[1:])
                        state = problem.evaluate(trial)
                    if state[0] >= value - noise:
                        break
                if damping > 1e6:
                    return terms, False
                damping *= 10 if ridge else 100
            gain = state[0] - value
            terms = trial
            (value, residuals, weights) = state
            if gain < tolerance + noise and damping <= _SETTLED_DAMPING:
                return terms, True
            damping = max(damping / (10 if ridge else 100), _LEAST_DAMPING)
    return terms, False
