"""The jobs that link some of the windows each, before the linkage stage's last.

A record is known by its place in `ingest/death_lists`, which is sorted by list, file and record
id so that the order of the files' rows cannot matter.
"""

from collections.abc import Callable, Iterable

import pandas as pd

from lifetab.arrays import Ints
from lifetab.linkage.records import comparable
from lifetab.linkage.scoring import link
from lifetab.plumbing.batches import joined
from lifetab.plumbing.memory import release
from lifetab.plumbing.steps import doing
from lifetab.settings.model import Settings

RowReader = Callable[[Ints], pd.DataFrame]  # gives the lists' records at some rising places


def _linked(
    members: pd.DataFrame, read_rows: RowReader, settings: Settings
) -> dict[str, pd.DataFrame]:
    places, is_own = members["place"].to_numpy(), members["is_own"].to_numpy()
    doing("preparing the records")
    records = comparable(read_rows(places), settings.linkage.id_check)
    # The lists' text is done with, but Arrow would keep its memory from the arrays that follow.
    release()
    pairs, marks, tallies = link(records, settings.linkage.threshold, settings.seed)
    # A pair in the margin is left to the window that holds all of its rivals.
    pairs = pairs[is_own[pairs["left"]] | is_own[pairs["right"]]]
    return {
        "pairs": pairs.assign(left=places[pairs["left"]], right=places[pairs["right"]]),
        "records": marks.assign(place=places)[is_own],
        "tallies": tallies,
    }


def linkage_batch(
    windows: Iterable[pd.DataFrame], read_rows: RowReader, settings: Settings
) -> dict[str, pd.DataFrame]:
    """`windows` are their `members`. They are taken one at a time, to bound the memory."""
    linked = [_linked(members, read_rows, settings) for members in windows]
    return {name: joined(each[name] for each in linked) for name in ("pairs", "records", "tallies")}
