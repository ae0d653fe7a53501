"""The penalised composite link model (Rizzi, Gampe and Eilers 2015)."""

from dataclasses import dataclass
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from lifetab.arrays import Floats, Ints, logit, ratio
from lifetab.lifetable.poisson import PoissonModel, fit_poisson
from lifetab.phrases import say, term

# Where nobody is exposed, a trace of exposure gives the count somewhere to go.
_TRACE = 1e-12
_LEAST_EXPOSED = 1e-9  # a group with no more than traces says nothing about the rates
_LEAST_RATE = np.exp(-40)
# Our own choice, in the log of a rate. Stored releases rebuild to their last digit only with it.
_TOLERANCE = 1e-5


class _Grouping(NamedTuple):
    """Which single ages make up each group that is counted."""

    members: Floats  # a row for each group, with 1 at its ages and 0 elsewhere
    # Each pair of ages that share a group, and that group. No other pair has information.
    pairs: tuple[Ints, Ints, Ints]


@lru_cache(maxsize=64)  # Nearly all the tables of a country have the same groups.
def _grouping(widths: tuple[int, ...], used: tuple[bool, ...]) -> _Grouping:
    members = np.repeat(np.arange(len(widths)), widths) == np.flatnonzero(used)[:, None]
    is_counted, group = members.any(axis=0), members.argmax(axis=0)
    one, other = np.nonzero((group[:, None] == group) & is_counted & is_counted[:, None])
    return _Grouping(members.astype(float), (one, other, group[one]))


@dataclass(frozen=True)
class _GroupTotals(PoissonModel):
    """Each single age has a coefficient of its own, but only the groups' totals are counted."""

    grouping: _Grouping

    def predictor(self, coefficients: Floats) -> Floats:
        return coefficients

    def derivatives(self, counts: Floats, exposure: Floats, rates: Floats) -> tuple[Floats, Floats]:
        members, (one, other, group) = self.grouping
        by_age = exposure * rates
        expected = np.maximum(members @ by_age, 1e-300)
        # How fast each group's expected count rises with the coefficient of each of its ages.
        slopes = by_age * (1 - rates) if self.bounded else by_age
        information = np.zeros((len(slopes), len(slopes)))
        information[one, other] = slopes[one] * (slopes[other] / expected[group])
        return (counts / expected - 1) @ members * slopes, information


def split_groups(
    counts: Floats, edges: Ints, offset: Floats, penalty: float, *, bounded: bool, what: str
) -> Floats:
    """Split grouped counts into single ages, keeping every group's total.

    The count at an age is Poisson with mean offset x rate, and the second differences
    of the log rate are penalised. With `bounded` the logit of the rate takes the place
    of its log: a death rate then levels off below 1, as in Kannisto's law. `what` names
    the counts, for the warning if the fit does not converge.
    """
    starts = edges[:-1] - edges[0]
    widths = np.diff(edges)
    if (widths == 1).all():
        return counts.astype(float)
    group = np.repeat(np.arange(len(counts)), widths)
    offset = np.maximum(offset, _TRACE)
    exposed = np.add.reduceat(offset, starts)
    used = exposed > _LEAST_EXPOSED
    shape = offset
    # With less than this there is no curve to find, and the counts follow the offset.
    if len(counts) > 2 and np.count_nonzero(counts[used]) > 1:
        grouping = _grouping(tuple(widths.tolist()), tuple(used.tolist()))
        model = _GroupTotals(grouping, penalty=penalty * _roughness(len(offset)), bounded=bounded)
        # The fit starts from each group's own rate.
        crude = (counts + 0.5) / np.maximum(exposed, _LEAST_EXPOSED)
        start = logit(np.clip(crude, 1e-9, 0.6)) if bounded else np.log(crude)
        fit = fit_poisson(
            model,
            counts[used],
            offset,
            start[group],
            what=say(
                "fit.ungrouping", "the curve that splits {what} into single ages", what=term(what)
            ),
            tolerance=_TOLERANCE,
        )
        # No rate is quite 0, so that a group's count always has somewhere to go.
        shape = offset * np.maximum(model.rates(fit.coefficients), _LEAST_RATE)
    return shape * ratio(counts, np.add.reduceat(shape, starts))[group]


@cache
def _roughness(ages: int) -> Floats:
    """The matrix R for which x' R x is the sum of the squared second differences of x."""
    differences = np.diff(np.eye(ages), 2, axis=0)
    return differences.T @ differences
