"""Sharing a stage's regions or years among jobs."""

from collections.abc import Iterable
from typing import NamedTuple, TypeVar

import pandas as pd

Item = TypeVar("Item")


class Batch(NamedTuple):
    number: int = 1
    of: int = 1

    def share(self, items: Iterable[Item]) -> list[Item]:
        """Dealt in turn, so that batches are of one size."""
        return list(items)[self.number - 1 :: self.of]


def joined(frames: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """By region, so that the number of batches leaves no trace."""
    filled = [frame for frame in frames if len(frame)]
    if not filled:
        return pd.DataFrame()
    table = pd.concat(filled, ignore_index=True)
    if "region" not in table:
        return table
    return table.sort_values("region", kind="stable", ignore_index=True)
