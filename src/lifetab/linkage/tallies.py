"""What one window shows of the errors in its links, for each couple of lists.

The counts are added up over the windows, and `errors.py` turns them into rates.
"""

from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd

from lifetab.arrays import Floats, Mask
from lifetab.linkage.blocking import Keys
from lifetab.linkage.fields import MISSING
from lifetab.linkage.model import Pairs, Rates, evidence_of, in_competition
from lifetab.linkage.records import Records

# These are our own judgement.
_PAIRS_SAMPLED = 30_000  # of a couple of lists, to see what keys its true pairs share
_LEAST_FINDABLE = 0.05  # so that one pair found against the odds stands for at most 20
_STEPS_A_BIT = 2
_WEAKEST, _SHUFFLES = 0.05, 10  # a link is weak if it is among this share of the shuffled ones
_SURE = 100  # odds


class Scored(NamedTuple):
    pairs: Pairs
    odds: Floats
    shown: Floats  # the same, but for a vetoed pair the odds that it would have had
    vetoed: Mask


def share_never_compared(bits: Floats, chances: Floats, enough: float) -> float:
    """The share of true pairs whose shared keys are worth too little for them to be compared.

    `bits` is shaped (field, pair), for pairs that were found, and `chances` are of their being
    true. If one field's errors are independent of another's, the pairs that were found show how
    often all go wrong together. Each outcome of a field is weighed by the inverse of its chance of
    being found, since the worst are found least often.
    """
    top = int(np.ceil(enough * _STEPS_A_BIT))
    steps = np.minimum(np.ceil(bits * _STEPS_A_BIT).astype(int), top)
    seen = np.array([np.bincount(each, chances, top + 1) for each in steps])
    shares = seen / seen.sum(axis=1, keepdims=True)

    def falls_short(fields: Floats) -> Floats:
        """The chance that these fields add up to less than 0, 1, ... `top` steps."""
        sums = np.ones(1)
        for each in fields:
            sums = np.convolve(sums, each)[:top]
        return np.append(0, np.cumsum(np.pad(sums, (0, top - len(sums)))))

    for _ in range(10):
        for place in range(len(shares)):
            found = 1 - falls_short(np.delete(shares, place, axis=0))[::-1]
            weighed = seen[place] / np.maximum(found, _LEAST_FINDABLE)
            shares[place] = weighed / weighed.sum()
    return float(min(falls_short(shares)[-1], 1 - _LEAST_FINDABLE))


def _evenly(chosen: Mask) -> np.ndarray:
    places = np.flatnonzero(chosen)
    return places[:: 1 + len(places) // _PAIRS_SAMPLED]


def _never_compared(keys: Keys, pairs: Pairs, chances: Floats) -> float:
    sampled = _evenly(chances > 0.01)
    if not len(sampled):
        return 0.0
    bits = keys.shared_bits(pairs.left[sampled], pairs.right[sampled])
    share = share_never_compared(np.array(list(bits.values())), chances[sampled], keys.enough)
    return chances.sum() * share / (1 - share)


def _by_ids(
    keys: Keys, pairs: Pairs, odds: Floats, blind: Floats, least: float
) -> dict[str, float]:
    """Pairs that share an id are a sample of true pairs, on which the other fields can be tried.

    `blind` are the odds with the ids covered up, and `least` those at which a pair is linked.
    """
    # The id must be rare enough to have found the pair by itself, and not be a mere coincidence.
    true = pairs.share_an_id & (odds > least) & (pairs.agreements["id"].rarity < 1e-7)
    sampled = _evenly(true)
    bits = keys.shared_bits(pairs.left[sampled], pairs.right[sampled])
    is_compared = sum(each for name, each in bits.items() if name != "id") >= keys.enough
    is_missed = ~is_compared | (blind[sampled] < least)
    checked = pairs.are("id", "equal and checked", "different and checked") & (blind >= least)
    sure = (pairs.agreements["id"].levels != MISSING) & (blind > _SURE)
    return {
        "id_pairs": len(sampled),
        "id_pairs_missed": is_missed.sum(),
        "id_links": checked.sum(),
        "id_links_false": (checked & ~pairs.share_an_id).sum(),
        "sure_with_ids": sure.sum(),
        "sure_ids_agree": (sure & (pairs.share_an_id | pairs.are("id", "slip"))).sum(),
    }


def _weak_links(pairs: Pairs, odds: Floats, rates: Rates) -> dict[str, float]:
    """How many links are weak, and how many would be if the fields' errors were independent.

    For the second, each field's evidence is shuffled among the links. If weak links are commoner
    than that, some records are bad in every field, and more pairs are missed than the model thinks.
    """
    links = pairs.at(_evenly(odds > 1))
    ratios = evidence_of(links, rates, without="id").ratios
    if not ratios:
        return {"weak": 0, "weak_expected": 0.0}
    weights = np.log(list(ratios.values()))
    shuffled = np.random.default_rng(0).permuted(np.tile(weights, _SHUFFLES), axis=1).sum(axis=0)
    sums = weights.sum(axis=0)
    shuffled = shuffled[shuffled >= min(sums.min(), shuffled.max())]  # the rest would be no links
    weak = np.quantile(shuffled, _WEAKEST) - 1e-9
    return {"weak": (sums < weak).sum(), "weak_expected": len(sums) * (shuffled < weak).mean()}


def _lag(records: Records, pairs: Pairs, odds: Floats) -> dict[str, float]:
    died = records.died
    sure = (odds > _SURE) & died.known[pairs.left] & died.known[pairs.right]
    days = died.values[pairs.right[sure]] - died.values[pairs.left[sure]]
    # Dates that are merely rough are as often early as late.
    is_one_way = len(days) > 0 and abs(np.sign(days).mean()) > 0.5
    return {"dated": len(days), "days_later": len(days) * np.median(days) if is_one_way else 0.0}


def tallies_of(
    records: Records, keys: Keys, scored: Scored, rates: Rates, threshold: float, kept: Mask
) -> pd.DataFrame:
    """`kept` marks the pairs that are handed on. The rest are each too unlikely, but add up."""
    pairs, odds = scored.pairs, scored.odds
    blind = in_competition(pairs, evidence_of(pairs, rates, without="id").odds, rates)
    least = threshold / (1 - threshold)
    rows = []
    for first, second in combinations(range(len(rates.odds)), 2):
        own = (pairs.lists[0] == first) & (pairs.lists[1] == second)
        couple, chances = pairs.at(own), odds[own] / (1 + odds[own])
        unseen = _never_compared(keys, couple, chances) + chances[~kept[own]].sum()
        row = {"first": first + 1, "second": second + 1, "unseen": round(float(unseen), 4)}
        by_ids = _by_ids(keys, couple, odds[own], blind[own], least)
        weak = _weak_links(couple, odds[own], rates)
        rows.append(row | by_ids | weak | _lag(records, couple, odds[own]))
    return pd.DataFrame(rows)
