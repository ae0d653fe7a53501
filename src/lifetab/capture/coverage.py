"""Sample-coverage estimates, for three lists or more (Chao and Tsay 1998; Chao and others 2001)."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from lifetab.arrays import Floats, ratio
from lifetab.capture.histories import Histories, patterns
from lifetab.capture.result import Total, log_interval

_DRAWS = 1000  # of the bootstrap; our own choice
_ENOUGH_COVERAGE = 0.55  # Chao and others' (2001) advice on when to trust N


def _estimates(counts: Floats, lists: int) -> tuple[dict[str, Floats], Floats]:
    """For tables along the first axis: N0, N and N1, NaN where they fail, and the coverage."""
    on = patterns(lists)
    sizes = counts @ on
    lists_each = on.sum(axis=1)
    only = counts @ np.where(lists_each[:, None] == 1, on, 0)
    coverage = 1 - ratio(only, sizes, np.nan).mean(axis=1)
    overlap = counts.sum(axis=1) - only.mean(axis=1)
    weight = np.zeros(len(counts))
    dependence = np.zeros(len(counts))
    for one, other in combinations(range(lists), 2):
        both = on[:, one] * on[:, other]
        just_both = np.where(lists_each == 2, both, 0)
        share = only[:, one] + only[:, other] + 2 * counts @ just_both
        weight += share
        dependence += share * ratio(counts @ both, sizes[:, one] * sizes[:, other], np.nan)

    def step(total: Floats) -> Floats:
        return ratio(lists * overlap + total * dependence - weight, lists * coverage, np.nan)

    independent = ratio(overlap, coverage, np.nan)
    denominator = lists * coverage - dependence
    fixed_point = ratio(
        lists * overlap - weight, np.where(np.abs(denominator) < 1e-12, 0, denominator), np.nan
    )
    fixed_point = np.where(fixed_point >= counts.sum(axis=1), fixed_point, np.nan)
    # N1 is called the one-step estimate, but Chao and Tsay take the step twice.
    return {"N0": independent, "N": fixed_point, "N1": step(step(independent))}, coverage


def _bootstrap_se(histories: Histories, name: str, total: float, rng: np.random.Generator) -> float:
    """The spread of one estimate over tables drawn from a population of that size."""
    size = max(round(total), int(np.ceil(histories.seen)))
    shares = np.append(histories.counts, size - histories.seen) / size
    seen_again = rng.multinomial(size, shares, _DRAWS)[:, :-1]
    estimates, _ = _estimates(seen_again.astype(float), histories.lists)
    finite = estimates[name][np.isfinite(estimates[name])]
    return finite.std(ddof=1) if len(finite) > 1 else np.nan


def sample_coverage(
    histories: Histories, level: float, rng: np.random.Generator
) -> Iterator[Total]:
    """N0 is for independent lists, and N for dependent ones.

    N is advised if the coverage is over 55% and its standard error under a third of it;
    otherwise N1, which is a lower bound for positively dependent lists.
    """
    estimates, coverage = _estimates(histories.counts[None], histories.lists)
    advised = "N1"
    for name, (total,) in estimates.items():
        if not total >= histories.seen:
            yield Total("coverage", name, "failed", coverage=coverage[0])
            continue
        se = _bootstrap_se(histories, name, total, rng)
        if name == "N" and coverage[0] > _ENOUGH_COVERAGE and se < total / 3:
            advised = "N"
        lower, upper = log_interval(total, se, histories.seen, level)
        yield Total(
            "coverage",
            name,
            "ok",
            total,
            se,
            lower,
            upper,
            coverage=coverage[0],
            advised=name == advised,
        )
