"""The random sample of pairs in the review file, by which a clerk can measure the errors."""

import numpy as np
import pandas as pd

# These are our own judgement. The pairs are in four parts, so that the few doubtful ones are not
# lost among the many sure: sure links, other links, near misses and unlikely pairs.
_SURE, _NEAR = 0.99, 0.05
_PAIRS_A_PART = 100


def with_sample(pairs: pd.DataFrame, lists: pd.DataFrame) -> pd.DataFrame:
    """Adds each pair's `part`, and whether it is `in_sample`.

    The lot is drawn from the two records' ids, and takes no notice of decisions. So a rerun offers
    the same pairs, and the clerk's work keeps its worth.
    """
    chance = pairs["chance"]
    part = np.where(
        pairs["is_link"], np.where(chance >= _SURE, 0, 1), np.where(chance >= _NEAR, 2, 3)
    )
    lot = np.zeros(len(pairs), np.uint64)
    for side in ("left", "right"):
        records = lists[["list", "record_id"]].iloc[pairs[side]]
        lot = lot * np.uint64(31) + pd.util.hash_pandas_object(records, index=False).to_numpy()
    rank = pd.Series(lot).groupby(part).rank(method="first").to_numpy()
    return pairs.assign(part=part, in_sample=rank <= _PAIRS_A_PART)
