"""Learning the lists' rates of agreement, with no labels.

u is measured on pairs drawn at random. The rest is found by expectation maximisation: each pair
counts towards the rates of one person, or of kin, by its probability of being so, and the
probabilities are then worked out again. Every rate starts from a typical one, which weighs as much
as a few pairs. So the same steps serve lists of any size, and a field that a list lacks.
"""

from dataclasses import replace

import numpy as np

from lifetab.arrays import Floats, Ints, Mask
from lifetab.linkage.agreement import Agreements
from lifetab.linkage.fields import MISSING, field
from lifetab.linkage.model import (
    KINS,
    OF_NAMES,
    Evidence,
    Pairs,
    Rates,
    evidence_of,
    in_competition,
)

# These numbers are our own judgement.
# How many pairs a typical rate weighs as; and all the lists' rate, in that of one couple.
_TYPICAL_M, _TYPICAL_U, _ALL_COUPLES, _TYPICAL_SHARING, _TYPICAL_KIN = 20, 300, 10, 10, 3
_LEAST_M = 5e-4  # so that no one disagreement rules a pair out
_LEAST_OF_TYPICAL_U = 0.2  # random pairs are too few to show that a rare level is rarer still
_FIRST_OVERLAP, _FIRST_DUPLICATES, _FIRST_SHARING = 0.3, 0.005, 0.7
_FIRST_ALIASES, _USUAL_ALIASES = 0.02, 0.001
_LEAST_UNLINKED = 0.05  # of a list, however wholly another seems to hold it
_MOST_ROUNDS, _SETTLED = 30, 2e-4


def _typical_m(name: str) -> Floats:
    m = np.array([level.m for level in field(name).levels])
    return m / field(name).sum_in_kind(m)


def chances_among_strangers(random_pairs: Agreements) -> dict[str, Floats]:
    """u of each level. Where it is to be multiplied by a value's share, it is per unit of share."""
    found = {}
    for name, (levels, rarity) in random_pairs.items():
        declared = field(name).levels
        typical = np.array([level.u for level in declared])
        known = levels != MISSING
        pairs = field(name).sum_in_kind(np.bincount(levels[known], minlength=len(declared)))
        weighed = np.bincount(levels[known], 1 / rarity[known], len(declared))
        measured = (weighed + _TYPICAL_U * typical) / (pairs + _TYPICAL_U)
        measured = np.maximum(measured, _LEAST_OF_TYPICAL_U * typical)
        found[name] = np.where([level.u_is_known for level in declared], typical, measured)
    return found


def _odds(true_pairs: Floats, sizes: Ints) -> Floats:
    """Across lists, the odds are those among the records that are left without a partner."""
    true_pairs = np.minimum(true_pairs, np.minimum.outer(sizes, sizes)) + 1e-3
    unlinked = [
        np.maximum(size - true_pairs, np.maximum(_LEAST_UNLINKED * size, 1))
        for size in (sizes[:, None], sizes[None, :])
    ]
    within = np.diag(true_pairs) / np.maximum(sizes * (sizes - 1) / 2, 1)
    return np.where(np.eye(len(sizes), dtype=bool), within, true_pairs / unlinked[0] / unlinked[1])


def _records_of_each_kin(is_child: Mask) -> Floats:
    sizes = {None: len(is_child), True: is_child.sum(), False: (~is_child).sum()}
    return np.array([max(sizes[kin.of_children], 2) for kin in KINS], float)


def first_rates(u: dict[str, Floats], sizes: Ints, is_child: Mask) -> Rates:
    """`sizes` are the lists' numbers of records."""
    shares = np.where(np.eye(len(sizes)), _FIRST_DUPLICATES, _FIRST_OVERLAP)
    records = _records_of_each_kin(is_child)
    sharing = {
        name: np.array(
            [0 if name in kin.own else 1 if name in kin.shared else _FIRST_SHARING for kin in KINS]
        )
        for name in u
    }
    return Rates(
        m={name: np.tile(_typical_m(name), (len(sizes), len(sizes), 1)) for name in u},
        u=u,
        odds=_odds(shares * np.minimum.outer(sizes, sizes), sizes),
        kin_odds=np.array([kin.pairs_per_record for kin in KINS]) * 2 / (records - 1),
        sharing=sharing,
        aliases=np.where(np.eye(len(sizes)), 0, _FIRST_ALIASES),
    )


def _learnt_m(name: str, levels: Ints, couples: Ints, chances: Floats, lists: int) -> Floats:
    compared = field(name)
    width = len(compared.levels) + 1  # the first place is for the pairs that lack the field
    counts = np.bincount(couples * width + levels + 1, chances, lists * lists * width)
    counts = counts.reshape(lists, lists, width)[..., 1:]
    # A list's duplicates are taken to differ as two lists' records do. Nothing limits their number,
    # so rates of their own could drift until every namesake passed for a duplicate.
    counts[np.diag_indices(lists)] = 0
    pooled = counts.sum(axis=(0, 1)) + _TYPICAL_M * _typical_m(name)
    own = counts + _ALL_COUPLES * pooled / compared.sum_in_kind(pooled)
    return np.maximum(own / compared.sum_in_kind(own), _LEAST_M)


def _learnt_sharing(pairs: Pairs, evidence: Evidence, as_kin: Floats, rates: Rates) -> dict:
    sharing = dict(rates.sharing)
    likely = np.flatnonzero(as_kin.max(axis=0, initial=0) > 1e-3)
    for name, ratio in evidence.ratios.items():
        known = likely[pairs.agreements[name].levels[likely] != MISSING]
        share = rates.sharing[name][:, None]
        shared = share * ratio[known] / (share * ratio[known] + 1 - share)
        learnt = (as_kin[:, known] * shared).sum(axis=1) + _TYPICAL_SHARING * _FIRST_SHARING
        learnt /= as_kin[:, known].sum(axis=1) + _TYPICAL_SHARING
        sharing[name] = np.where(np.isin(rates.sharing[name], (0, 1)), rates.sharing[name], learnt)
    return sharing


def probabilities(pairs: Pairs, evidence: Evidence, rates: Rates) -> tuple[Floats, Floats]:
    """The odds that each pair is one person, and its probability of being each kind of kin."""
    odds = in_competition(pairs, evidence.odds, rates)
    return odds, evidence.kin / (1 + evidence.kin.sum(axis=0)) / (1 + odds)


def trained(pairs: Pairs, rates: Rates, sizes: Ints, is_child: Mask) -> Rates:
    lists = len(sizes)
    couples = pairs.lists[0].astype(np.int64) * lists + pairs.lists[1]
    records = _records_of_each_kin(is_child)
    typical_kin = np.array([kin.pairs_per_record for kin in KINS]) * records
    earlier = np.zeros(len(pairs))
    for _ in range(_MOST_ROUNDS):
        evidence = evidence_of(pairs, rates)
        odds, as_kin = probabilities(pairs, evidence, rates)
        chances = odds / (1 + odds)
        true_pairs = np.bincount(couples, chances, lists * lists).reshape(lists, lists)
        named = chances * (1 - evidence.by_alias)
        by_alias = np.bincount(couples, chances - named, lists * lists).reshape(lists, lists)
        aliases = (by_alias + _TYPICAL_M * _USUAL_ALIASES) / (true_pairs + _TYPICAL_M)
        # A list is taken to have a duplicate, at the typical rate, until it is long enough to tell.
        true_pairs = true_pairs + np.diag(np.minimum(_FIRST_DUPLICATES * sizes, 1))
        kin = (as_kin.sum(axis=1) + _TYPICAL_KIN) / (1 + _TYPICAL_KIN / typical_kin)
        rates = replace(
            rates,
            m={
                name: _learnt_m(
                    name, agreement.levels, couples, named if name in OF_NAMES else chances, lists
                )
                for name, agreement in pairs.agreements.items()
            },
            odds=_odds(true_pairs, sizes),
            aliases=np.where(np.eye(lists), 0, aliases),
            kin_odds=kin / (records * (records - 1) / 2),
            sharing=_learnt_sharing(pairs, evidence, as_kin, rates),
        )
        if np.abs(chances - earlier).sum() <= _SETTLED * chances.sum():
            break
        earlier = chances
    return rates
