"""Printing for a reader who may have gone, as `head` does in `lifetab run | head`."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from typing import Any, TextIO

_CLOSED_PIPE = (errno.EPIPE, errno.EINVAL)  # Windows gives the second.


class _Heedless:
    """A stream that writes to nowhere once its pipe is closed."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        try:
            self._stream.write(text)
            self._stream.flush()
        except OSError as error:
            if error.errno not in _CLOSED_PIPE:
                raise
            nowhere = os.open(os.devnull, os.O_WRONLY)
            os.dup2(nowhere, self._stream.fileno())
            os.close(nowhere)
        return len(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


@contextmanager
def heedless_of_a_closed_pipe() -> Iterator[None]:
    """For a command whose work is in files, and must not fail for want of a reader."""
    if sys.stdout is None or sys.stdout.isatty():
        yield
        return
    with redirect_stdout(_Heedless(sys.stdout)):
        yield
