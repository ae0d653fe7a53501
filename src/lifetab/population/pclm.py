"""The penalised composite link model (Rizzi, Gampe and Eilers 2015)."""

import numpy as np

from lifetab.arrays import Floats, Ints, expit, logit, ratio


def split_groups(
    counts: Floats, edges: Ints, offset: Floats, penalty: float, *, bounded: bool
) -> Floats:
    """Split grouped counts into single ages, keeping every group's total.

    The count at an age is Poisson with mean offset x rate, and the second differences
    of the log rate are penalised. With `bounded` the logit of the rate takes the place
    of its log: a death rate then levels off below 1, as in Kannisto's law.
    """
    starts, widths = edges[:-1] - edges[0], np.diff(edges)
    group = np.repeat(np.arange(len(counts)), widths)
    if (widths == 1).all():
        return counts.astype(float)
    # Where nobody is exposed, a trace of exposure gives the count somewhere to go.
    offset = np.maximum(offset, 1e-12)
    shape = offset
    if len(counts) > 2 and np.count_nonzero(counts) > 1:
        shape = offset * _smooth_rates(counts, group, offset, penalty, bounded)
    return shape * ratio(counts, np.add.reduceat(shape, starts))[group]


def _smooth_rates(
    counts: Floats, group: Ints, offset: Floats, penalty: float, bounded: bool
) -> Floats:
    member = (group == np.arange(len(counts))[:, None]).astype(float)
    differences = np.diff(np.eye(len(offset)), 2, axis=0)
    roughness = penalty * differences.T @ differences
    exposed = member @ offset
    informative = exposed > 1e-9
    crude = (counts + 0.5) / np.maximum(exposed, 1e-9)
    eta = (logit(np.clip(crude, 1e-9, 0.6)) if bounded else np.log(crude))[group]
    for _ in range(100):
        rates = expit(eta) if bounded else np.exp(eta)
        expected = np.maximum(member @ (offset * rates), 1e-300)
        slope = member * (offset * rates * (1 - rates if bounded else 1))
        slope *= informative[:, None]
        information = slope.T @ (slope / expected[:, None]) + roughness
        information[np.diag_indices(len(eta))] += 1e-8 + 1e-13 * penalty
        score = slope.T @ (counts / expected - 1) - roughness @ eta
        step = np.linalg.solve(information, score)
        size = np.abs(step).max()
        eta = np.clip(eta + step * min(1, 2 / max(size, 1e-300)), -40, 40)
        if size < 1e-5:
            break
    return expit(eta) if bounded else np.exp(eta)
