"""Tables that take up memory only while they are in use."""

from collections.abc import Callable, Collection, Iterator, Mapping

import pandas as pd


class OnDemand(Mapping[str, pd.DataFrame]):
    """Like a dictionary of tables, but each is fetched when it is asked for, and is not kept."""

    def __init__(self, names: Collection[str], read: Callable[[str], pd.DataFrame]) -> None:
        self._names, self._read = names, read

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name not in self._names:
            raise KeyError(name)
        return self._read(name)

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


def each_changed(
    tables: Mapping[str, pd.DataFrame], change: Callable[[pd.DataFrame], pd.DataFrame]
) -> OnDemand:
    """A table is changed only when it is asked for."""
    return OnDemand(tables, lambda name: change(tables[name]))
