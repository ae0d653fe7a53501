"""How far the two records of each pair agree, field by field."""

from itertools import permutations

import numpy as np
import pandas as pd
from rapidfuzz.distance import OSA
from rapidfuzz.process import cpdist

from lifetab.arrays import Floats, Ints, Mask
from lifetab.linkage.fields import LAGS, MISSING, NAME_LEVELS, Agreement, field
from lifetab.linkage.name_agreement import name_agreements
from lifetab.linkage.records import Records, Texts, Values

Agreements = dict[str, Agreement]
# These are our own judgement.
_SIMILAR_TEXT = 0.7  # the share of two texts' letters that need no change
_SHORTEST_TEXT_WITH_A_SLIP = 4  # R1 and R2 are two regions, and no slip for each other
_SHORTEST_ID_WITH_A_SLIP = 6
_INFANTS_ALIKE = 0.2  # the share of such infants whose births agree at any one level
_FEWEST_PAIRS_TO_TELL = 30  # whether one field follows from another


def _rarity(is_by_value: Mask, values: Values, left: Ints, right: Ints) -> Floats:
    shares = np.maximum(values.shares[left], values.shares[right])
    return np.where(is_by_value, shares, 1).astype(np.float32)


def _slips(texts: np.ndarray, ones: Ints, others: Ints) -> tuple[Ints, Ints]:
    """The slips between two texts, and the longer one's length. Each pair is measured once."""
    codes, pairs = pd.factorize(ones * np.int64(len(texts)) + others)
    first, second = (texts[places] for places in np.divmod(pairs, len(texts)))
    if not len(pairs):
        return codes, codes
    slips = cpdist(first, second, scorer=OSA.distance).astype(int)
    return slips[codes], (slips + cpdist(first, second, scorer=OSA.similarity))[codes]


def _ids(records: Records, left: Ints, right: Ints) -> Agreement:
    ids = records.ids
    ones, others = ids.codes[left], ids.codes[right]
    known = (ones >= 0) & (others >= 0)
    checked = ids.checked[left] & ids.checked[right]
    slip = np.zeros(len(left), bool)
    asked = known & ~checked & (ones != others)
    slips, length = _slips(ids.texts, ones[asked], others[asked])
    slip[asked] = (slips <= 2) & (length >= _SHORTEST_ID_WITH_A_SLIP + slips - 1)
    chance = np.maximum(ids.chance[left], ids.chance[right])
    # Among ids that follow each other closely, a slip leads to someone else's.
    slip &= chance * field("id").levels[field("id").code("slip")].u < 0.01
    conditions = {
        "equal and checked": checked & (ones == others),
        "different and checked": checked,
        "equal": ones == others,
        "slip": slip,
        "different": known,
    }
    rarity = np.where(known & ((ones == others) | slip), chance, 1).astype(np.float32)
    return Agreement(field("id").first_of(conditions, known), rarity)


def _one_slip_apart(ones: Ints, others: Ints) -> Mask:
    """For numbers of four digits: one digit is wrong, or two neighbours are swapped."""
    digits = [numbers[:, None] // [1000, 100, 10, 1] % 10 for numbers in (ones, others)]
    wrong = (digits[0] != digits[1]).sum(axis=1)
    swapped = (digits[0][:, :-1] == digits[1][:, 1:]) & (digits[0][:, 1:] == digits[1][:, :-1])
    swapped &= digits[0][:, :-1] != digits[0][:, 1:]
    return (wrong == 1) | ((wrong == 2) & swapped.any(axis=1))


def _births(records: Records, left: Ints, right: Ints) -> Agreement:
    (year, day), (other_year, other_day) = (
        np.divmod(records.birth.values[side], 10_000) for side in (left, right)
    )
    has_birthday = records.has_birthday
    exact = has_birthday[left] & has_birthday[right]
    apart = np.abs(year - other_year)
    slip = np.zeros(len(left), bool)
    for asked, ones, others in ((apart == 0, day, other_day), (day == other_day, year, other_year)):
        slip[asked & exact] = _one_slip_apart(ones[asked & exact], others[asked & exact])
    month_for_day = day == other_day % 100 * 100 + other_day // 100
    conditions = {
        "equal": exact & (apart == 0) & (day == other_day),
        "slip in the day or month": exact & (apart == 0) & (slip | month_for_day),
        "slip in the year": exact & slip,
        "same day and month": exact & (day == other_day),
        "same year": exact & (apart == 0),
        "near": exact & (apart == 1),
        "different": exact,
        "rough: same year": apart == 0,
        "rough: a year apart": apart == 1,
        "rough: near": apart <= 5,
        "rough: different": ~exact,
    }
    compared = field("birth")
    levels = compared.first_of(conditions, records.birth.known[left] & records.birth.known[right])
    by_year = np.where(exact, (apart == 0) | (levels == compared.code("near")), apart <= 5)
    rarity = _rarity(by_year & (levels != MISSING), records.birth_year, left, right)
    equal = np.flatnonzero(levels == compared.code("equal"))
    rarity[equal] = records.birth.shares[left[equal]]
    # Infants who died at about one time were born at about one time. That is no more evidence.
    infants = exact & records.is_infant[left] & records.is_infant[right] & (apart == 0)
    infants &= np.abs(records.died.values[left] - records.died.values[right]) <= 31
    usual = np.array([level.u for level in compared.levels])[levels[infants]]
    among_infants = _INFANTS_ALIKE * records.is_infant.mean() / usual
    rarity[infants] = np.maximum(rarity[infants], among_infants)
    return Agreement(levels, rarity)


def _deaths(records: Records, left: Ints, right: Ints) -> Agreement:
    died, years = records.died, records.death_year
    exact = died.known[left] & died.known[right]
    lag = died.values[right] - died.values[left]
    conditions = {"equal": exact & (lag == 0)}
    for days in LAGS:
        conditions[f"{days} later"] = exact & (lag > 0) & (lag <= days)
        conditions[f"{days} earlier"] = exact & (lag < 0) & (lag >= -days)
    same_year = years.values[left] == years.values[right]
    conditions |= {"different": exact, "rough: same year": same_year, "rough: different": ~exact}
    known = years.known[left] & years.known[right]
    rarity = np.where(
        exact,
        _rarity(np.abs(lag) <= LAGS[-1], died, left, right),
        _rarity(same_year & known, years, left, right),
    )
    return Agreement(field("died").first_of(conditions, known | exact), rarity)


def _texts(name: str, column: Texts, left: Ints, right: Ints) -> Agreement:
    ones, others = column.coded.values[left], column.coded.values[right]
    known = column.coded.known[left] & column.coded.known[right]
    slip, similar = np.zeros((2, len(left)), bool)
    asked = known & (ones != others)
    slips, length = _slips(column.texts, ones[asked], others[asked])
    slip[asked] = (slips == 1) & (length >= _SHORTEST_TEXT_WITH_A_SLIP)
    similar[asked] = (slips <= (1 - _SIMILAR_TEXT) * length) & (slips > 1)
    conditions = {"equal": ones == others, "slip": slip, "similar": similar, "different": known}
    rarity = _rarity(known & ((ones == others) | slip), column.coded, left, right)
    return Agreement(field(name).first_of(conditions, known), rarity)


def _sexes(records: Records, left: Ints, right: Ints, given: Agreement) -> Agreement:
    sex = records.sex
    equal = sex.values[left] == sex.values[right]
    known = sex.known[left] & sex.known[right]
    levels = field("sex").first_of({"equal": equal, "different": known}, known)
    # A given name that agrees has told the sex already.
    told = (given.levels != MISSING) & (
        given.levels % NAME_LEVELS <= field("given").code("similar")
    )
    return Agreement(levels, _rarity(equal & known & ~told, sex, left, right))


def _pairs_agreeing(*columns: np.ndarray) -> float:
    sizes = pd.DataFrame(np.column_stack(columns)).value_counts().to_numpy()
    return float((sizes * (sizes - 1) / 2).sum())


def implications(records: Records) -> dict[tuple[str, str], float]:
    """For a finer field and a coarser one, how often two people who share the first share both.

    Neighbours share a postcode, and so a region too: that must not count as evidence twice. It is
    measured within each list, where two records are seldom of one person.
    """
    columns = {name: texts.coded for name, texts in records.texts.items()}
    dated = {"died": records.died, "birth": records.birth_year, "sex": records.sex}
    found = {}
    for (finer, fine), (coarser, coarse) in permutations((columns | dated).items(), 2):
        both = fine.known & coarse.known
        involves_a_further_column = {finer, coarser} - {"region", *dated}
        if not (involves_a_further_column and both.any()):
            continue
        if fine.shares[both].mean() > coarse.shares[both].mean():
            continue
        if (coarser, finer) in found:  # as fine as each other, and only one may be discounted
            continue
        keys = records.list_of[both], fine.values[both]
        pairs = _pairs_agreeing(*keys)
        # A list's own duplicates agree on everything, so the pairs must well outnumber them.
        if pairs >= max(_FEWEST_PAIRS_TO_TELL, both.sum() / 20):
            found[finer, coarser] = _pairs_agreeing(*keys, coarse.values[both]) / pairs
    return found


def agreements_of(
    records: Records, left: Ints, right: Ints, implied: dict[tuple[str, str], float]
) -> Agreements:
    """`left` is of the earlier list, or of the same. `implied` is from `implications`."""
    found = name_agreements(records.names, left, right)
    found["id"] = _ids(records, left, right)
    found["sex"] = _sexes(records, left, right, found["given"])
    found["birth"] = _births(records, left, right)
    found["died"] = _deaths(records, left, right)
    for name, column in records.texts.items():
        found[name] = _texts(name, column, left, right)
    agrees = {name: agreement.rarity < 1 for name, agreement in found.items()}
    for (finer, coarser), share in implied.items():
        both = agrees[finer] & agrees[coarser]
        if finer == "died":
            both &= found[finer].levels == field(finer).code("equal")
        rarity = found[coarser].rarity
        if coarser == "birth":  # only its year is implied
            rarity[both] *= np.maximum(share / records.birth_year.shares[left[both]], 1)
        else:
            rarity[both] = np.maximum(rarity[both], share)
    return found
