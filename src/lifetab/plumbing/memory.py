"""Handing back the memory that Arrow has finished with, and would otherwise keep from numpy."""

import pyarrow as pa

# Our own choice. The system must clear again whatever is handed back, which a small table's memory
# is not worth.
_FEWEST_ROWS = 500_000


def release() -> None:
    pa.default_memory_pool().release_unused()


def release_after(rows: int) -> None:
    """Call it after work on a table of so many rows."""
    if rows >= _FEWEST_ROWS:
        release()
