"""Linking the records of one window: finding the likely pairs, training, and weighing each."""

from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np
import pandas as pd

from lifetab.arrays import Floats, Ints, Mask
from lifetab.linkage.agreement import agreements_of, implications
from lifetab.linkage.blocking import Keys, candidates, keys_of
from lifetab.linkage.fields import MISSING, Agreement
from lifetab.linkage.model import Pairs, Rates, evidence_of
from lifetab.linkage.name_cells import GIVEN
from lifetab.linkage.records import Records
from lifetab.linkage.tallies import Scored, tallies_of
from lifetab.linkage.training import chances_among_strangers, first_rates, probabilities, trained
from lifetab.linkage.unlinkable import are_unlinkable, have_a_like, link_too_seldom
from lifetab.plumbing.cores import cores
from lifetab.plumbing.steps import doing

# The numbers here are our own judgement.
LEAST_PROBABILITY = 0.001  # of the pairs that are kept
_HOPELESS = 1e-5  # odds, by typical rates, below which a pair is not trained on
_KIN_WORTH_KEEPING = 0.003
_PAIRS_A_CHUNK = 100_000  # bounds the memory
_RANDOM_PAIRS_A_RECORD, _MOST_RANDOM_PAIRS = 20, 200_000
# Fewer pairs than this with different given names cannot show that people have second names.
_FEWEST_SECOND_NAMES = 10
# Checked ids that differ part two records, unless they differ in this share of sure pairs.
_MOST_IDS_ASTRAY = 0.1


class Linked(NamedTuple):
    pairs: pd.DataFrame
    records: pd.DataFrame
    tallies: pd.DataFrame


class _Comparer:
    def __init__(self, records: Records) -> None:
        self._records, self._implied = records, implications(records)

    def __call__(self, left: Ints, right: Ints) -> Pairs:
        records = self._records
        lists = records.list_of.astype(np.int8)
        return Pairs(
            left,
            right,
            (lists[left], lists[right]),
            records.is_child[left] | records.is_child[right],
            agreements_of(records, left, right, self._implied),
        )


def _joined(parts: list[Pairs]) -> Pairs:
    def join(arrays: Iterable[np.ndarray]) -> np.ndarray:
        return np.concatenate(list(arrays))

    return Pairs(
        join(part.left for part in parts),
        join(part.right for part in parts),
        (join(part.lists[0] for part in parts), join(part.lists[1] for part in parts)),
        join(part.are_children for part in parts),
        {
            name: Agreement(
                *map(join, zip(*(part.agreements[name] for part in parts), strict=True))
            )
            for name in parts[0].agreements
        },
    )


def _random_pairs(places: Ints, seed: int) -> tuple[Ints, Ints]:
    count = min(_RANDOM_PAIRS_A_RECORD * len(places), _MOST_RANDOM_PAIRS)
    drawn = np.sort(np.random.default_rng(seed).choice(places, (2, count)), axis=0)
    left, right = drawn[:, drawn[0] != drawn[1]]
    return left, right


def _likely_pairs(keys: Keys, linkable: Mask, compare: _Comparer, rates: Rates) -> Pairs:
    """Pairs of kin are kept too, as the training has to count them."""
    left, right = candidates(keys)
    wanted = linkable[left] & linkable[right]
    left, right = left[wanted], right[wanted]

    def likely_among(start: int) -> Pairs:
        chunk = slice(start, start + _PAIRS_A_CHUNK)
        pairs = compare(left[chunk], right[chunk])
        evidence = evidence_of(pairs, rates)
        likely = evidence.one_person > _HOPELESS
        likely |= evidence.kin.sum(axis=0) > _KIN_WORTH_KEEPING
        return pairs.at(likely | pairs.share_an_id)

    with ThreadPoolExecutor(cores()) as pool:
        return _joined(list(pool.map(likely_among, range(0, max(len(left), 1), _PAIRS_A_CHUNK))))


def _trusted_ids(pairs: Pairs, rates: Rates) -> np.ndarray:
    """For each couple of lists, whether checked ids that differ are those of two people.

    They are not where a list often has someone else's, such as the informant's.
    """
    sure = evidence_of(pairs, rates, without="id").odds > 100
    astray, checked = np.zeros((2, *rates.odds.shape))
    differ = pairs.are("id", "different and checked")
    np.add.at(astray, pairs.lists, sure & differ)
    np.add.at(checked, pairs.lists, sure & (differ | pairs.are("id", "equal and checked")))
    trusted = astray <= _MOST_IDS_ASTRAY * checked + 3
    return trusted & trusted.T


def _scored(records: Records, pairs: Pairs, rates: Rates, trusted: np.ndarray) -> Scored:
    evidence = evidence_of(pairs, rates)
    ids_differ = pairs.are("id", "different and checked") & trusted[pairs.lists]
    has_given = records.names.has(GIVEN)
    # Two babies with no given name yet, or two bodies with no name, may be alike in all else.
    unnamed = ~(has_given[pairs.left] & has_given[pairs.right])
    cannot_be_one = ids_differ | (unnamed & ~pairs.across & ~pairs.share_an_id)
    evidence = evidence._replace(one_person=np.where(cannot_be_one, 0, evidence.one_person))
    odds, as_kin = probabilities(pairs, evidence, rates)

    second_names = pairs.given_names_differ & ~pairs.share_an_id & (odds > 1)
    if (second_names & pairs.across).sum() >= _FEWEST_SECOND_NAMES:
        second_names[:] = False  # The lists have shown how common they are, so the odds stand.
    # Twins must not be merged through a third record that could be either's.
    relatives = pairs.given_names_differ & ~pairs.across & (as_kin.sum(axis=0) > 0.5)
    # The review file shows how likely the vetoed pairs would be without the veto.
    unvetoed = evidence_of(pairs.at(cannot_be_one), rates, without="id").odds
    shown = odds.copy()
    shown[cannot_be_one] = unvetoed
    vetoed = second_names | relatives | (cannot_be_one & (shown > 0.1))
    return Scored(pairs, odds, np.where(vetoed, shown, odds), vetoed)


def _identities(records: Records, trusted: np.ndarray) -> Ints:
    """The checked ids that may keep two people apart, with -1 for the rest."""
    trusted = trusted & ~np.eye(len(trusted), dtype=bool)
    has_checked = np.bincount(records.list_of, records.ids.checked, len(trusted)) > 0
    is_believed = (trusted & has_checked).any(axis=1) | (has_checked.sum() == 1)
    believed = records.ids.checked & is_believed[records.list_of]
    identity = np.full(len(records), -1)
    identity[believed] = records.ids.texts[records.ids.codes[believed]].astype(np.int64)
    return identity


def _sizes(records: Records, linkable: Mask) -> Ints:
    return np.bincount(records.list_of[linkable], minlength=records.list_of.max() + 1)


def _first_pairs_and_rates(
    records: Records, keys: Keys, linkable: Mask, seed: int
) -> tuple[Pairs, Rates]:
    compare = _Comparer(records)
    places = np.flatnonzero(linkable) if linkable.any() else np.zeros(1, int)
    u = chances_among_strangers(compare(*_random_pairs(places, seed)).agreements)
    rates = first_rates(u, _sizes(records, linkable), records.is_child[linkable])
    return _likely_pairs(keys, linkable, compare, rates), rates


def _chances_of_a_partner(pairs: Pairs, rates: Rates, records: int) -> Floats:
    odds, _ = probabilities(pairs, evidence_of(pairs, rates), rates)
    chances = np.where(pairs.across, odds / (1 + odds), 0)
    sums = sum(np.bincount(side, chances, records) for side in (pairs.left, pairs.right))
    return np.minimum(sums, 1.0)


def link(records: Records, threshold: float, seed: int) -> Linked:
    """The tables `linkage/pairs`, `records` and `tallies`. Records are named by their places."""
    keys, unlinkable = keys_of(records), are_unlinkable(records)
    doing("comparing pairs")
    pairs, rates = _first_pairs_and_rates(records, keys, ~unlinkable, seed)
    doing("learning the lists' rates of error")
    rates = trained(pairs, rates, _sizes(records, ~unlinkable), records.is_child[~unlinkable])
    seldom = link_too_seldom(
        records, ~unlinkable, _chances_of_a_partner(pairs, rates, len(records))
    )
    if seldom.any():
        unlinkable |= seldom
        pairs = pairs.at(~unlinkable[pairs.left] & ~unlinkable[pairs.right])
        rates = trained(pairs, rates, _sizes(records, ~unlinkable), records.is_child[~unlinkable])
    doing("scoring pairs")
    trusted = _trusted_ids(pairs, rates)
    scored = _scored(records, pairs, rates, trusted)

    chances = scored.odds / (1 + scored.odds)
    kept = (chances >= LEAST_PROBABILITY) | scored.vetoed
    table = pd.DataFrame(
        {
            "left": pairs.left[kept],
            "right": pairs.right[kept],
            # Rounded, so that the last bits of the arithmetic cannot change the order of merging.
            "weight": np.log2(np.maximum(scored.shown[kept], 1e-9)).round(3),
            "chance": chances[kept].round(6),
            "vetoed": scored.vetoed[kept],
            "has_ids": pairs.agreements["id"].levels[kept] != MISSING,
        }
    )
    marks = pd.DataFrame(
        {
            "identity": _identities(records, trusted),
            "is_named": records.names.is_named,
            "placeholder": records.names.was_placeholder,
            "unlinkable": unlinkable,
            "has_a_like": have_a_like(records, unlinkable),
        }
    )
    return Linked(table, marks, tallies_of(records, keys, scored, rates, threshold, kept))
