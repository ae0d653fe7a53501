"""Starts a rule's script, or Snakemake, quickly.

python -m lifetab.plumbing.launch (SCRIPT | -m MODULE) [ARGUMENTS]
"""

import atexit
import gc
import os
import runpy
import sys

from lifetab.plumbing.bundle import ONE_THREAD
from lifetab.plumbing.warm_start import hand_over


def collect_rarely() -> None:
    """For a process of our own. Collecting garbage takes a third of a short job's time."""
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)


def launch(arguments: list[str]) -> None:
    collect_rarely()
    os.environ.update(dict.fromkeys(ONE_THREAD, "1"))  # before numpy is imported
    # pandera would import it, if it is installed, for a fifth of a second and no use.
    sys.modules["hypothesis"] = None  # type: ignore[assignment]
    sys.argv = arguments
    if sys.argv[0] == "-m":
        del sys.argv[0]
        runpy.run_module(sys.argv[0], run_name="__main__", alter_sys=True)
    else:
        status = hand_over(sys.argv)
        if status is not None:
            sys.exit(status)
        runpy.run_path(sys.argv[0], run_name="__main__")


if __name__ == "__main__":
    launch(sys.argv[1:])
