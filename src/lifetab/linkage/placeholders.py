"""Names that are far too common to be names: an office's own words for the unidentified."""

import pandas as pd

# These limits are our own judgement.
_FEWEST_RECORDS, _LEAST_SHARE = 8, 0.005  # of a list
_TIMES_TOO_COMMON = 5
_RANK_OF_A_TRUE_NAME = 5  # a list has fewer placeholders than this, so the next is a true name


def _too_common(values: pd.Series) -> pd.Series:
    """Whether each value is many times as common as the commonest true name."""
    counts = values[values != ""].value_counts()
    true_name = counts.iloc[_RANK_OF_A_TRUE_NAME - 1] if len(counts) >= _RANK_OF_A_TRUE_NAME else 1
    least = max(_FEWEST_RECORDS, _LEAST_SHARE * len(values), _TIMES_TOO_COMMON * true_name)
    return values.isin(counts.index[counts >= least])


def _in_one_list(cells: pd.DataFrame) -> pd.DataFrame:
    own = ["given_name", "family_name", "full_name"]
    whole = cells["given_name"] + cells["family_name"] + cells["full_name"]
    is_too_common = _too_common(whole)
    found = pd.DataFrame(False, cells.index, cells.columns)
    for column in own:
        # A true name can be very common too, as Nguyen and Mohammad are. But then it comes with
        # many other names, and so the whole name is not too common.
        found[column] = is_too_common & (cells[column] != "")
    return found


def far_too_common(cells: pd.DataFrame, list_of: pd.Series) -> pd.DataFrame:
    """Which cells of names hold a placeholder that `words.yaml` does not list."""
    parts = [_in_one_list(part) for _, part in cells.groupby(list_of)]
    found = pd.concat(parts).reindex(cells.index)
    for column in ("given_name", "family_name", "father_name"):
        found[column] |= _too_common_for_the_others(cells[column], list_of)
    return found


def _too_common_for_the_others(values: pd.Series, list_of: pd.Series) -> pd.Series:
    """A value that stands out in one list, and that the other lists hardly have.

    The lists are of the same people, so a true name is common in all. Lists that share few of
    their names, being in two scripts, cannot be judged so.
    """
    found = pd.Series(False, values.index)
    for _, own in values.groupby(list_of):
        suspects = own[_too_common(own)]
        if suspects.empty:
            continue
        others = values.drop(own.index)
        if own[(own != "") & ~own.isin(suspects)].isin(others).mean() < 0.3:
            continue
        elsewhere = others[others != ""].value_counts(normalize=True)
        shares = suspects.value_counts() / len(own)
        is_rare_elsewhere = elsewhere.reindex(shares.index).fillna(0) * _TIMES_TOO_COMMON < shares
        found[suspects.index] = suspects.map(is_rare_elsewhere).astype(bool)
    return found
