"""A table that is too large to be held whole."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from io import BytesIO

import pandas as pd
from pyarrow.parquet import ParquetFile


@dataclass(frozen=True)
class Pieces:
    """`frames` makes the table's rows a few at a time, so that each lot is written and let go."""

    frames: Callable[[], Iterator[pd.DataFrame]]

    def whole(self) -> pd.DataFrame:
        frames = list(self.frames())
        return pd.concat(frames, ignore_index=True) if frames else pd.DataFrame()


class Packed:
    """A frame put by in a tenth of the memory. It is never on disk, as it may be of persons."""

    def __init__(self, frame: pd.DataFrame) -> None:
        self._bytes = frame.to_parquet(index=False, compression="zstd")

    def frame(self, columns: list[str] | None = None) -> pd.DataFrame:
        return ParquetFile(BytesIO(self._bytes)).read(columns).to_pandas()
