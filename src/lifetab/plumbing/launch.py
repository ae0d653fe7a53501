"""Starts a rule's script, or Snakemake, quickly.

python -m lifetab.plumbing.launch (SCRIPT | -m MODULE) [ARGUMENTS]
"""

import atexit
import gc
import os
import runpy
import sys
from contextlib import suppress

from lifetab.plumbing.bundle import ONE_THREAD
from lifetab.plumbing.warm_start import hand_over

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3  # as in the manual of mallopt


def collect_rarely() -> None:
    """For a process of our own. Collecting garbage takes a third of a short job's time."""
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)


def keep_freed_memory() -> None:
    """For a process of our own, on Linux.

    The C library hands a freed array's memory back to the system, which has to clear it again for
    the next array. A fit or a simulation makes thousands of them. This keeps up to 64 MB for reuse.
    """
    if sys.platform == "linux":
        import ctypes

        with suppress(AttributeError):  # Not every C library has the function.
            set_option = ctypes.CDLL(None).mallopt
            set_option(_M_MMAP_THRESHOLD, 32 * 2**20)
            set_option(_M_TRIM_THRESHOLD, 64 * 2**20)


def launch(arguments: list[str]) -> None:
    os.environ.update(dict.fromkeys(ONE_THREAD, "1"))  # before numpy is imported
    is_module = arguments[0] == "-m"
    status = None if is_module else hand_over(arguments)
    if status is not None:
        sys.exit(status)
    collect_rarely()
    keep_freed_memory()
    # pandera would import it, if it is installed, for a fifth of a second and no use.
    sys.modules["hypothesis"] = None  # type: ignore[assignment]
    sys.argv = arguments[1:] if is_module else arguments
    if is_module:
        runpy.run_module(sys.argv[0], run_name="__main__", alter_sys=True)
    else:
        runpy.run_path(sys.argv[0], run_name="__main__")


if __name__ == "__main__":
    launch(sys.argv[1:])
