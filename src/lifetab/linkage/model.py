"""The odds that two records are of one person, given how they agree.

This is Fellegi and Sunter's (1969) model with four additions.

- Each couple of lists has its own rates of error. So ids that are one list's own count for
  nothing there, and the dates of a list of burials may lag.
- Two records that are not one person may be kin and not strangers. Kin turn up within one list as
  readily as across two, which is how their number is told from that of people with two names.
- A record may bear an alias, or a placeholder that nobody knows for one. Then all of its names
  disagree at once, and count as no evidence either way.
- A person has one record in a list, but for a few duplicates. So pairs compete for a record.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lifetab.arrays import Floats, Ints, Mask
from lifetab.linkage.agreement import Agreements
from lifetab.linkage.fields import MISSING, NAME_LEVELS, field

# These numbers are our own judgement.
_RHYMING = 0.15  # the share of twins whose given names are as alike as Hassan and Hossein
_NAMESAKES = 0.02  # twins share a given name only by a clerk's mistake: so much less than strangers
_ROUNDS_OF_COMPETITION = 4
_SURE = 1e12  # odds beyond which a pair's claim on a record is no stronger, to keep sums exact


class Kin(NamedTuple):
    """A kind of relation. On a field that it may share, it agrees as one person would, or else as
    strangers do. On the fields in `own` it is always as strangers."""

    name: str
    pairs_per_record: float  # typically
    own: tuple[str, ...]
    shared: tuple[str, ...] = ()  # always as one person
    of_children: bool | None = None  # only children, none, or anyone


OF_NAMES = ("given", "family", "father", "columns")
_OF_ONE = ("given", "id", "sex")
KINS = (
    # Twins are far commoner among the children who die, so they are counted apart.
    Kin("twin children", 0.03, _OF_ONE, ("birth", "family", "father"), of_children=True),
    Kin("adult twins", 0.003, _OF_ONE, ("birth", "family", "father"), of_children=False),
    Kin("household", 0.02, (*_OF_ONE, "birth")),
    Kin("neighbours", 0.05, (*_OF_ONE, "birth", "family", "father", "columns")),
)


@dataclass(frozen=True)
class Pairs:
    """Pairs of records, by their places. The left one is of the earlier list, or of the same."""

    left: Ints
    right: Ints
    lists: tuple[Ints, Ints]  # of the left records and the right, numbered from 0
    are_children: Mask
    agreements: Agreements

    def __len__(self) -> int:
        return len(self.left)

    @property
    def across(self) -> Mask:
        return self.lists[0] != self.lists[1]

    def at(self, chosen: np.ndarray) -> "Pairs":
        return Pairs(
            self.left[chosen],
            self.right[chosen],
            (self.lists[0][chosen], self.lists[1][chosen]),
            self.are_children[chosen],
            {name: agreement.at(chosen) for name, agreement in self.agreements.items()},
        )

    def are(self, name: str, *levels: str) -> Mask:
        """Which pairs are at one of these levels of a field."""
        return np.isin(self.agreements[name].levels, list(map(field(name).code, levels)))

    @property
    def share_an_id(self) -> Mask:
        return self.are("id", "equal", "equal and checked")

    @property
    def given_names_differ(self) -> Mask:
        levels = self.agreements["given"].levels
        return (levels != MISSING) & (levels % NAME_LEVELS >= field("given").code("faint"))


@dataclass(frozen=True)
class Rates:
    m: dict[str, Floats]  # shaped (left list, right list, level)
    u: dict[str, Floats]
    # That two records with no other partner are one person, shaped (left list, right list).
    odds: Floats
    aliases: Floats  # the share of true pairs whose names have nothing to do with each other
    kin_odds: Floats  # that two records are of each of KINS
    sharing: dict[str, Floats]  # for each of KINS, how often it shares the field


class Evidence(NamedTuple):
    """Each array has an item for each pair, and all odds are against their being strangers."""

    ratios: dict[str, Floats]  # m / u of each field
    one_person: Floats
    kin: Floats  # shaped (kind, pair)
    by_alias: Floats  # the probability of an alias, if they are one person

    @property
    def odds(self) -> Floats:
        """Of one person against all else, if neither record has another partner."""
        return self.one_person / (1 + self.kin.sum(axis=0))


def _twins_names(u: Floats) -> Floats:
    """How much likelier each level of the given name is among twins than among strangers."""
    ratios = np.ones(len(u) + 1)  # the last is for a missing name
    rhyme = field("given").code("another common name")
    ratios[rhyme] = max(_RHYMING / u[rhyme], 1)
    ratios[field("given").code("equal") : -1 : NAME_LEVELS] = _NAMESAKES
    return ratios


def evidence_of(pairs: Pairs, rates: Rates, *, without: str = "") -> Evidence:
    """`without` names a field that is taken to be missing."""
    one_person = rates.odds[pairs.lists].copy()
    kin = np.tile(rates.kin_odds[:, None], len(pairs))
    by_names = np.ones(len(pairs))
    ratios: dict[str, Floats] = {}
    for name, (levels, rarity) in pairs.agreements.items():
        if name == without or not (levels != MISSING).any():
            continue
        # A last column of ones is for the pairs that lack the field, whose level is -1.
        by_level = np.pad(
            rates.m[name] / rates.u[name], ((0, 0), (0, 0), (0, 1)), constant_values=1
        )
        ratio = ratios[name] = by_level[(*pairs.lists, levels)] / rarity
        if name in OF_NAMES:
            by_names *= ratio
        else:
            one_person *= ratio
        for kind, share in enumerate(rates.sharing[name]):
            if share > 0:
                kin[kind] *= share * ratio + (1 - share)
    by_given_name = _twins_names(rates.u["given"])[pairs.agreements["given"].levels]
    for kind, each in enumerate(KINS):
        if each.of_children is not None:
            kin[kind] *= (pairs.are_children == each.of_children) * by_given_name
    aliases = rates.aliases[pairs.lists]
    by_names = (1 - aliases) * by_names + aliases
    return Evidence(ratios, one_person * by_names, kin, aliases / by_names)


def in_competition(pairs: Pairs, odds: Floats, rates: Rates) -> Floats:
    """The odds of each pair, now that a record's likelier partners count against it.

    This is belief propagation on the pairs, except that a record may
    have a second partner in a list, at the odds of a duplicate there.
    """
    across = np.flatnonzero(pairs.across)
    own = odds[across]
    lists = [side[across] for side in pairs.lists]
    usual = rates.odds[lists[0], lists[1]]
    # A seat is a record's place for a partner from one other list.
    count = len(rates.odds)
    seats = (pairs.left[across] * count + lists[1], pairs.right[across] * count + lists[0])
    as_second = [np.minimum(rates.odds[other, other] / usual, 0.1) for other in lists[::-1]]
    free = [np.ones(len(own)), np.ones(len(own))]
    for _ in range(_ROUNDS_OF_COMPETITION):
        for side in (0, 1):
            claims = np.minimum(own * free[1 - side], _SURE)
            rivals = np.maximum(np.bincount(seats[side], claims)[seats[side]] - claims, 0)
            free[side] = (1 + as_second[side] * rivals) / (1 + rivals)
    odds = odds.copy()
    odds[across] = own * free[0] * free[1]
    return odds
