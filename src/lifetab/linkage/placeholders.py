"""Names that are far too common to be names: an office's own words for the unidentified."""

import pandas as pd

# These limits are our own judgement.
_FEWEST_RECORDS, _LEAST_SHARE = 6, 0.003  # of a list
_TIMES_TOO_COMMON = 5
_RANK_OF_A_TRUE_NAME = 5  # of one column's values, at most so many less one are placeholders
_MOST_PLACEHOLDERS = 30  # among a list's whole names
_CONFINED = 0.8  # the share of a word's records that are of such names, if it is a placeholder's
_LEAST_SHARED = 0.3  # of a list's names that the others must have, to judge it by them


def _frequent(counts: pd.Series, records: int) -> pd.Series:
    return counts[counts >= max(_FEWEST_RECORDS, _LEAST_SHARE * records)]


def _whole_placeholders(names: pd.Series) -> pd.Series:
    """Which of one list's whole names are frequent, and have a word that other names lack.

    A true name can be very common too, as Mohammad Ahmadi is. But each of its words then comes
    with many other names.
    """
    counts = names[names != ""].value_counts()
    frequent = _frequent(counts, len(names)).head(_MOST_PLACEHOLDERS)
    # Where people have a single name, a frequent one comes with no other, and yet is a name.
    if frequent.empty or names[names != ""].str.contains(" ").mean() < 0.5:
        return pd.Series(False, names.index)
    words = pd.DataFrame({"word": counts.index.str.split(), "records": counts}).explode("word")
    of_frequent = words.loc[frequent.index]
    shares = of_frequent.groupby("word")["records"].sum() / words.groupby("word")["records"].sum()
    confined = of_frequent["word"].map(shares) >= _CONFINED
    return names.isin(of_frequent.index[confined])


def _too_common_for_the_others(values: pd.Series, list_of: pd.Series) -> pd.Series:
    """A value that stands out in one list, and that the other lists hardly have.

    The lists are of the same people, so a true name is common in all. Lists that share few of
    their names, being in two scripts, cannot be judged so.
    """
    found = pd.Series(False, values.index)
    for _, own in values.groupby(list_of):
        counts = own[own != ""].value_counts()
        if len(counts) < _RANK_OF_A_TRUE_NAME:
            continue
        stands_out = counts >= _TIMES_TOO_COMMON * counts.iloc[_RANK_OF_A_TRUE_NAME - 1]
        shares = _frequent(counts[stands_out], len(own)) / len(own)
        if shares.empty:
            continue
        others = values.drop(own.index)
        if own[(own != "") & ~own.isin(shares.index)].isin(others).mean() < _LEAST_SHARED:
            continue
        elsewhere = others[others != ""].value_counts(normalize=True).reindex(shares.index)
        found[own.index] = own.isin(shares.index[elsewhere.fillna(0) * _TIMES_TOO_COMMON < shares])
    return found


def far_too_common(cells: pd.DataFrame, list_of: pd.Series) -> pd.DataFrame:
    """Which cells of names hold a placeholder that `words.yaml` does not list."""
    whole = cells["given_name"] + " " + cells["family_name"] + " " + cells["full_name"]
    whole = whole.str.strip().str.lower()
    is_placeholder = pd.concat(_whole_placeholders(own) for _, own in whole.groupby(list_of))
    found = pd.DataFrame(False, cells.index, cells.columns)
    for column in ("given_name", "family_name", "full_name"):
        found[column] = is_placeholder
    for column in ("given_name", "family_name", "father_name"):
        found[column] |= _too_common_for_the_others(cells[column], list_of)
    return found
