"""How many cores the work in hand may use. The number never changes a result."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_CORES: ContextVar[int] = ContextVar("cores", default=1)


def cores() -> int:
    """Those of the job. Anywhere else, as in a call from Python, there is one."""
    return _CORES.get()


@contextmanager
def on_cores(number: int) -> Iterator[None]:
    token = _CORES.set(number)
    try:
        yield
    finally:
        _CORES.reset(token)
