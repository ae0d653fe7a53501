"""Which pairs of records are compared at all, since every pair would be far too many.

Each record has keys: the consonants of each word of its name, its date of birth, and so on. A key
that one record in 2^b has is worth b bits. Two records are compared if the keys that they share are
worth enough, so one rare word can suffice where several common ones are needed. The smaller the
lists, the fewer bits are asked for.
"""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from lifetab.arrays import Floats, Ints, Mask, sum_from
from lifetab.linkage.frequencies import shares_of
from lifetab.linkage.name_agreement import FIELD_OF_ROLE
from lifetab.linkage.names import NO_WORD
from lifetab.linkage.records import Records
from lifetab.plumbing.cores import cores

# These are our own judgement. They trade the time taken against pairs that are missed.
# A block is expected to hold this many strangers, divided by the number of records, within bounds.
_STRANGERS_TIMES_RECORDS, _BOUNDS_OF_STRANGERS = 120_000, (0.6, 12)
_LARGEST_BLOCK = 60  # a larger one needs a further key, whatever its keys were thought to be worth
_FEW_RECORDS = 60_000  # which can afford looser keys too
_ID_BITS = 40
# These change no pair. A small pass fits the processor's cache, but each reads all the keys.
_FEWEST_A_PASS, _MOST_A_PASS, _USUAL_PASSES = 2_000, 60_000, 32
_MIXER = np.uint64(0x9E3779B97F4A7C15)  # a large odd number, for hashing


class _Key(NamedTuple):
    name: str
    values: Ints
    known: Mask
    bits: Floats
    group: int  # a record's keys of one group say the same, so only one of them counts
    fields: np.ndarray | str


@dataclass(frozen=True)
class Keys:
    """A row for each record, and a column for each of its keys, the rarest first."""

    hashes: np.ndarray
    bits: Floats  # 0 where it has no more keys
    groups: Ints
    fields: Ints  # places in `field_names`
    field_names: list[str]
    enough: float

    def shared_bits(self, left: Ints, right: Ints) -> dict[str, Floats]:
        """What the keys that each pair shares are worth, field by field."""
        shared = (self.hashes[left][:, :, None] == self.hashes[right][:, None, :]).any(axis=2)
        bits, groups = np.where(shared, self.bits[left], 0), self.groups[left]
        for place in range(bits.shape[1]):
            earlier = (groups[:, :place] == groups[:, [place]]) & (bits[:, :place] > 0)
            bits[earlier.any(axis=1), place] = 0
        fields = self.fields[left]
        return {name: (bits * (fields == n)).sum(axis=1) for n, name in enumerate(self.field_names)}


def _bits(values: Ints, known: Mask) -> Floats:
    bits = np.zeros(values.shape, np.float32)
    # A key is dropped unless another record has it too.
    counts = pd.Series(values[known]).duplicated(keep=False).to_numpy()
    shares = shares_of(values[known], 0.001, int(known.reshape(len(known), -1).any(axis=1).sum()))
    bits[known] = np.where(counts, -np.log2(np.minimum(shares, 0.9)), 0)
    return bits


def _name_keys(records: Records, loosely: bool) -> list[_Key]:
    names, vocabulary = records.names, records.names.vocabulary
    known = names.words != NO_WORD
    numberings = {"sound": vocabulary.sounds}
    if loosely:
        numberings["beginning"] = vocabulary.numbered(slice(None, 3))
        numberings["end"] = vocabulary.numbered(slice(-4, None))
    keys = []
    for name, numbers in numberings.items():
        values = numbers[names.words]
        bits = _bits(values, known)
        # A word that a name has twice, as own and father's, is another key the second time.
        earlier = np.tril(values[:, :, None] == values[:, None, :], -1).sum(axis=2)
        values = values * values.shape[1] + earlier
        for place in range(values.shape[1]):
            roles = names.roles[:, place]
            keys.append(_Key(name, values[:, place], known[:, place], bits[:, place], place, roles))
    return keys


def _other_keys(records: Records, loosely: bool, first_group: int) -> list[_Key]:
    birth, died, has_birthday = records.birth.values, records.died, records.has_birthday
    columns = [
        ("birth", "birthday", birth, has_birthday),
        ("birth", "year of birth", records.birth_year.values, records.birth.known),
        ("died", "day", died.values, died.known),
        ("died", "fortnight", died.values // 14, died.known),
        *((name, name, t.coded.values, t.coded.known) for name, t in records.texts.items()),
    ]
    if loosely:
        columns += [
            ("birth", "day and month of birth", birth % 10_000, has_birthday),
            # An age puts the birth in either of two years.
            ("birth", "even years of birth", records.birth_year.values // 2, records.birth.known),
            ("birth", "odd years", (records.birth_year.values + 1) // 2, records.birth.known),
            ("died", "other fortnight", (died.values + 7) // 14, died.known),
        ]
    groups = list(dict.fromkeys(field for field, *_ in columns))
    keys = []
    for field, name, values, known in columns:
        bits = _bits(values, known)
        if name == "birthday":
            bits = np.where(bits > 0, -np.log2(records.birth.shares), 0)
        keys.append(_Key(name, values, known, bits, first_group + groups.index(field), field))
    ids = records.ids
    bits = np.where(_bits(ids.codes, ids.codes >= 0) > 0, _ID_BITS, 0)
    return [*keys, _Key("id", ids.codes, ids.codes >= 0, bits, first_group + len(groups), "id")]


def keys_of(records: Records) -> Keys:
    loosely = len(records) <= _FEW_RECORDS
    keys = _name_keys(records, loosely)
    keys += _other_keys(records, loosely, first_group=records.names.words.shape[1])
    names = list(dict.fromkeys(key.name for key in keys))
    field_names = [*FIELD_OF_ROLE.values(), "birth", "died", "id", *records.texts]
    hashes, fields = [], []
    for key in keys:
        numbered = key.values.astype(np.int64) * len(names) + names.index(key.name)
        hashes.append(pd.util.hash_array(numbered))
        of_field = field_names.index(key.fields) if isinstance(key.fields, str) else key.fields
        fields.append(np.broadcast_to(np.int8(of_field), len(records)))
    bits = np.column_stack([key.bits for key in keys]).astype(np.float32)
    all_hashes = np.column_stack(hashes)
    # Every record must put two keys in the same order, so their hashes settle ties.
    order = np.lexsort((all_hashes, -bits), axis=1)[:, : max((bits > 0).sum(axis=1).max(), 1)]
    strangers = np.clip(_STRANGERS_TIMES_RECORDS / len(records), *_BOUNDS_OF_STRANGERS)
    # They are stored column by column, as they are read.
    return Keys(
        np.asfortranarray(np.take_along_axis(all_hashes, order, axis=1)),
        np.asfortranarray(np.take_along_axis(bits, order, axis=1)),
        np.asfortranarray(np.array([key.group for key in keys], np.int8)[order]),
        np.take_along_axis(np.column_stack(fields), order, axis=1),
        field_names,
        enough=max(float(np.log2(len(records) / strangers)), 1.0),
    )


class _Blocks(NamedTuple):
    """A row for each record and each set of its keys that is being tried."""

    record: Ints
    last: Ints  # the column of the set's last key
    hash: np.ndarray
    bits: Floats
    groups: Ints  # a bit for each group that the set has a key of

    def at(self, rows: np.ndarray) -> "_Blocks":
        return _Blocks(*(column[rows] for column in self))


def _pairs_within(records: Ints, blocks: Ints, size: int) -> Ints:
    """Each pair of records that share a block, as the number left * size + right."""
    order = np.argsort(blocks, kind="stable")
    records, blocks = records[order].astype(np.int64), blocks[order]
    places, found = np.arange(len(records)), [np.zeros(0, np.int64)]
    for step in range(1, _LARGEST_BLOCK):
        places = places[places + step < len(records)]
        places = places[blocks[places] == blocks[places + step]]
        one, other = records[places], records[places + step]
        found.append((np.minimum(one, other) * size + np.maximum(one, other))[one != other])
    return np.concatenate(found)


def _with_one_more_key(blocks: _Blocks, keys: Keys, still_to_come: Floats) -> _Blocks:
    parts = []
    for place in range(1, keys.bits.shape[1]):
        rows = np.flatnonzero(blocks.last < place)
        within_reach = still_to_come[:, place][blocks.record[rows]]
        rows = rows[(blocks.bits[rows] + within_reach >= keys.enough) & (within_reach > 0)]
        records = blocks.record[rows]
        group = np.int32(1) << keys.groups[:, place][records]
        is_new = blocks.groups[rows] & group == 0
        rows, records = rows[is_new], records[is_new]
        parts.append(
            _Blocks(
                records,
                np.full(len(rows), place, np.int8),
                blocks.hash[rows] * _MIXER + keys.hashes[:, place][records],
                blocks.bits[rows] + keys.bits[:, place][records],
                blocks.groups[rows] | group[is_new],
            )
        )
    if not parts:
        return blocks.at(np.zeros(0, int))
    return _Blocks(*map(np.concatenate, zip(*parts, strict=True)))


def _distinct(numbers: list[Ints]) -> Ints:
    ordered = np.sort(np.concatenate(numbers))
    return ordered[np.diff(ordered, prepend=-1) != 0]


def _pairs_from(first_keys: Mask, keys: Keys, still_to_come: Floats) -> Ints:
    """The pairs of the blocks that begin with one of the keys marked."""
    starts = np.nonzero(first_keys)
    blocks = _Blocks(
        starts[0].astype(np.int32),
        starts[1].astype(np.int8),
        keys.hashes[starts],
        keys.bits[starts],
        np.int32(1) << keys.groups[starts].astype(np.int32),
    )
    found: list[Ints] = [np.zeros(0, np.int64)]
    while len(blocks.record):
        codes = pd.factorize(blocks.hash)[0]
        members = np.bincount(codes)[codes]
        is_done = (blocks.bits >= keys.enough) & (members <= _LARGEST_BLOCK)
        rows = is_done & (members > 1)
        found.append(_pairs_within(blocks.record[rows], codes[rows], len(keys.bits)))
        blocks = _with_one_more_key(blocks.at(~is_done & (members > 1)), keys, still_to_come)
    return _distinct(found)


def candidates(keys: Keys) -> tuple[Ints, Ints]:
    """The pairs whose shared keys are worth enough, in order, with the earlier record first.

    A set of keys that is not yet worth enough takes in each later key of its record in turn, and
    is dropped as soon as no other record has it.
    """
    size = len(keys.bits)
    still_to_come = np.asfortranarray(sum_from(keys.bits))
    can_begin = (keys.bits > 0) & (still_to_come >= keys.enough)
    passes = 1 + int(np.clip(_USUAL_PASSES, size // _MOST_A_PASS, size // _FEWEST_A_PASS))
    pass_of = (keys.hashes % np.uint64(passes)).astype(np.int16)

    def one_pass(number: int) -> Ints:
        return _pairs_from(can_begin & (pass_of == number), keys, still_to_come)

    with ThreadPoolExecutor(cores()) as pool:
        found = _distinct(list(pool.map(one_pass, range(passes))))
    left, right = np.divmod(found, size)
    return left.astype(np.int32), right.astype(np.int32)
