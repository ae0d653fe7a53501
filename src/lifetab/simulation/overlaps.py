"""Simulated tables of capture histories, from lists that break the estimators' assumptions."""

from dataclasses import dataclass

import numpy as np

from lifetab.arrays import expit, logit
from lifetab.capture.histories import Histories


@dataclass(frozen=True)
class Capturing:
    """How people get on to the lists. All effects are on the log of the odds."""

    chances: tuple[float, ...]  # of an ordinary person, for each list
    # (earlier list, later list, effect): being on the earlier changes the odds of the later.
    feeds: tuple[tuple[int, int, float], ...] = ()
    # The standard deviation of how easy people are to record, on all lists alike (Rasch's model).
    spread: float = 0.0
    # A share of people who are harder to record on all lists, and the effect on their odds.
    hidden: tuple[float, float] = (0.0, 0.0)


_THREE, _FOUR = (0.6, 0.5, 0.4), (0.5, 0.4, 0.4, 0.3)
KINDS = {
    "independent": Capturing(_THREE),
    "one list feeds another": Capturing(_THREE, feeds=((0, 2, 1.0),)),
    "one list feeds both others": Capturing(_THREE, feeds=((0, 1, 0.7), (0, 2, 1.0))),
    "two lists avoid each other": Capturing(_THREE, feeds=((0, 1, -0.8),)),
    "mild heterogeneity": Capturing(_THREE, spread=0.5),
    "strong heterogeneity": Capturing(_THREE, spread=1.2),
    "a fifth are hard to record": Capturing(_THREE, hidden=(0.2, -1.5)),
    "feeding and heterogeneity": Capturing(_THREE, feeds=((0, 2, 1.0),), spread=0.8),
    "nearly complete lists, heterogeneity": Capturing((0.9, 0.8, 0.6), spread=1.0),
    "four lists, feeding": Capturing(_FOUR, feeds=((0, 1, 0.8), (2, 3, 0.8))),
    "four lists, heterogeneity": Capturing(_FOUR, spread=0.9),
}


def simulated_histories(how: Capturing, people: int, rng: np.random.Generator) -> Histories:
    share, effect = how.hidden
    ease = rng.normal(0, how.spread, people) + effect * (rng.random(people) < share)
    on = np.zeros((len(how.chances), people), bool)
    for place, usual in enumerate(logit(np.array(how.chances))):
        fed = sum(size * on[earlier] for earlier, later, size in how.feeds if later == place)
        on[place] = rng.random(people) < expit(usual + ease + fed)
    numbers = 2 ** np.arange(len(on))[::-1] @ on
    return Histories(np.bincount(numbers, minlength=2 ** len(on))[1:].astype(float))
