"""A run in memory that takes a stage's tables from an earlier test, if it has the same stamp.

Many tests give one simulated country other settings for a later stage. Reading and checking that
country again would show nothing new, just as it would in a real run, which goes by stamps too.
"""

from lifetab.pipeline.in_memory import RunInMemory
from lifetab.pipeline.stages import STAGES

_WRITE_FILES = ("linkage", "publish")
_MOST_KEPT = 150
_MOST_ROWS = 60_000  # of a stage's tables together
_kept = {}  # by stamp, the one last used at the end
_met_in_this_test = set()
_is_on = True


def begin_test(*, patches_code):
    """A stamp knows nothing of code that a test has replaced."""
    global _is_on
    _is_on = not patches_code
    _met_in_this_test.clear()


class RememberingRun(RunInMemory):
    def make(self, stage):
        # A rebuild is there to compute anew, and its stamps leave out the release's tables.
        if stage in self._made or stage in _WRITE_FILES or self.plan.release or not _is_on:
            return super().make(stage)
        stamp = self.plan.stamp(stage)
        # A test that runs a stage twice may be comparing the two, so the second is computed.
        is_known = stamp in _kept and stamp not in _met_in_this_test
        _met_in_this_test.add(stamp)
        if is_known:
            return self._take(stage, stamp)
        super().make(stage)
        tables = {name: self.tables[name].copy() for name in STAGES[stage].writes}
        if sum(map(len, tables.values())) <= _MOST_ROWS:
            _kept[stamp] = tables
            if len(_kept) > _MOST_KEPT:
                del _kept[next(iter(_kept))]

    def _take(self, stage, stamp):
        _kept[stamp] = tables = _kept.pop(stamp)
        self._make_those_before(stage)
        self.tables |= {name: table.copy() for name, table in tables.items()}
        self._made.add(stage)
