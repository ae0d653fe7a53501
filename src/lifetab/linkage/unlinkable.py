"""Records that could not be linked even to a faultless copy.

They have no id, no name or only half of one, and too little else.
"""

import numpy as np
import pandas as pd

from lifetab.arrays import Floats, Ints, Mask
from lifetab.linkage.name_cells import FAMILY, GIVEN
from lifetab.linkage.records import Records

# These are our own judgement.
_MOST_LOOKALIKES = 0.1  # that a record may expect among strangers, and still be told from them
_BEYOND_CHANCE = 2.5  # standard errors
_WEEKS_APART, _MOST_BY_CHANCE, _MOSTLY = 3, 0.5, 0.9
_A_CROWD = 3  # so many records of one list that agree on everything are not one person's


def _profiles(records: Records) -> pd.DataFrame:
    """What two lists would both know of such a person."""
    fields = {"sex": records.sex, "birth": records.birth, "died": records.died}
    fields |= {name: texts.coded for name, texts in records.texts.items() if name == "region"}
    name = records.names.solid[:, [GIVEN, FAMILY]].max(axis=1)
    return pd.DataFrame({"name": name} | {title: each.values for title, each in fields.items()})


def are_unlinkable(records: Records) -> Mask:
    names, has_no_id = records.names, records.ids.codes < 0
    nameless = ~names.is_named & has_no_id
    birth = np.where(records.has_birthday, records.birth.shares, records.birth_year.shares)
    lookalikes = len(records) * birth * records.sex.shares * records.died.shares
    lookalikes *= names.shares.prod(axis=1)
    profiles = _profiles(records).assign(list=records.list_of)
    for name, texts in records.texts.items():
        lookalikes *= texts.coded.shares
        profiles[name] = texts.coded.values
    crowded = np.zeros(len(records), bool)
    crowded[nameless] = profiles[nameless].groupby(list(profiles)).transform("size") >= _A_CROWD
    lacks_a_name = ~(names.has(GIVEN) & names.has(FAMILY))
    return crowded | (lacks_a_name & has_no_id & (lookalikes > _MOST_LOOKALIKES))


def link_too_seldom(records: Records, linkable: Mask, found: Floats) -> Mask:
    """The nameless records of each list in which they find a partner less often than the named.

    `found` is each record's chance of having one. The dates and ages of the nameless are often
    guesses, so the model expects more of them than they can give, and takes them for new people.
    """
    nameless = ~records.names.is_named & (records.ids.codes < 0) & linkable
    seldom = np.zeros(len(records), bool)
    for number in np.unique(records.list_of[nameless]):
        in_list = linkable & (records.list_of == number)
        own, rest = found[in_list & nameless], found[in_list & ~nameless]
        if len(own) < len(rest):
            error = np.sqrt(rest.mean() * (1 - rest.mean()) * (1 / len(own) + 1 / len(rest)))
            if own.mean() < rest.mean() - _BEYOND_CHANCE * error:
                seldom |= in_list & nameless
    return seldom


def _likes(profiles: pd.DataFrame, lists: Ints, weeks_later: int = 0) -> Floats:
    """For each record, whether another list has one of its profile, or of so many weeks later.

    Where a crowd is larger than its like on the other lists, each of its records gets a share.
    """
    later = profiles.assign(died=profiles["died"] + weeks_later)
    groups = pd.concat([profiles, later]).groupby(list(profiles)).ngroup().to_numpy()
    own, sought = np.split(groups, 2)
    counts = np.zeros((groups.max() + 1, lists.max() + 1))
    np.add.at(counts, (own, lists), 1)
    others = counts[sought]
    others[np.arange(len(lists)), lists] = 0
    return np.minimum(others.max(axis=1) / counts[own, lists], 1)


def have_a_like(records: Records, unlinkable: Mask) -> Floats:
    """For each unlinkable record, how far another list has one like it, from 0 to 1.

    It is a half for a record with no name and no date of death, which says too little to tell.
    """
    found = np.zeros(len(records))
    found[unlinkable] = 0.5
    can_tell = unlinkable & (records.died.known | records.names.is_named)
    if not can_tell.any():
        return found
    profiles, lists = _profiles(records)[can_tell], records.list_of[can_tell]
    found[can_tell] = _likes(profiles, lists)
    # A body's age and day of death are guesses, so the week, sex and region are tried alone too.
    # Those agree by chance as often as they do with a week that is well apart.
    rough = profiles.drop(columns="birth").assign(died=profiles["died"] // 7)
    alike, by_chance = _likes(rough, lists), _likes(rough, lists, _WEEKS_APART).mean()
    if by_chance < _MOST_BY_CHANCE and records.died.known[can_tell].mean() > _MOSTLY:
        beyond_chance = (alike.mean() - by_chance) / (1 - by_chance)
        if beyond_chance > found[can_tell].mean():
            found[can_tell] = alike * beyond_chance / alike.mean()
    return found
