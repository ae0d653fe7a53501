"""Records that could not be linked even to a faultless copy.

They have no id, no name or only half of one, and too little else.
"""

import numpy as np
import pandas as pd

from lifetab.arrays import Mask
from lifetab.linkage.name_cells import FAMILY, GIVEN
from lifetab.linkage.records import Records

# These are our own judgement.
_MOST_LOOKALIKES = 0.1  # that a record may expect among strangers, and still be told from them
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


def have_a_like(records: Records, unlinkable: Mask) -> np.ndarray:
    """For each unlinkable record, whether another list has one like it: 1 or 0.

    It is a half for a record with no name and no date of death, which says too little to tell.
    Where a crowd is larger than its like in the other lists, each of its records gets a share.
    """
    profiles = _profiles(records)[unlinkable]
    groups = profiles.groupby(list(profiles)).ngroup().to_numpy()
    lists = records.list_of[unlinkable]
    counts = np.zeros((groups.max(initial=0) + 1, records.list_of.max() + 1))
    np.add.at(counts, (groups, lists), 1)
    others = counts[groups]
    others[np.arange(len(lists)), lists] = 0
    found = np.zeros(len(records))
    shares = np.minimum(others.max(axis=1) / counts[groups, lists], 1)
    can_tell = records.died.known | records.names.is_named
    found[unlinkable] = np.where(can_tell[unlinkable], shares, 0.5)
    return found
