"""A run in memory that takes a stage's tables from an earlier test, if it has the same stamp.

Many tests give one simulated country other settings for a later stage. Reading and checking that
country again would show nothing new, just as it would in a real run, which goes by stamps too.
Others change one file, and leave the rest as they were. Those are not read again either.
"""

from unittest.mock import patch

from lifetab.intake import ingest
from lifetab.pipeline.in_memory import RunInMemory
from lifetab.pipeline.stages import STAGES
from lifetab.plumbing.digests import file_digest

_WRITE_FILES = ("linkage", "publish")
_MOST_KEPT = 150
_MOST_ROWS = 60_000  # of a stage's tables together
_kept = {}  # by stamp, the one last used at the end
_files = {}  # the table and the findings, by all that reading a file depends on
_read = ingest._read
_met_in_this_test = set()
_is_on = True


def begin_test(*, patches_code):
    """A stamp knows nothing of code that a test has replaced."""
    global _is_on
    _is_on = not patches_code
    _met_in_this_test.clear()


def _is_known(key, store):
    """A test that does a thing twice may be comparing the two, so the second is computed."""
    is_known = key in store and key not in _met_in_this_test
    _met_in_this_test.add(key)
    return is_known


def _read_once(file, reading):
    hints, content = file.source.model_dump_json(), file_digest(file.path)
    key = file.input, file.name, file.label, hints, content, reading.name, reading.calendar
    if _is_known(key, _files):
        table, findings = _files[key]
        reading.findings.items += findings
        return table.copy()
    told = len(reading.findings.items)
    table = _read(file, reading)
    # A file of records, weeks or months also leaves notes, which only reading it can give.
    has_notes = reading.register.days or reading.register.periods.of_file
    if len(table) <= _MOST_ROWS and not has_notes:
        _files[key] = table.copy(), reading.findings.items[told:]
    return table


class RememberingRun(RunInMemory):
    def make(self, stage):
        # A rebuild is there to compute anew, and its stamps leave out the release's tables.
        if stage in self._made or stage in _WRITE_FILES or self.plan.release or not _is_on:
            return super().make(stage)
        stamp = self.plan.stamp(stage)
        if _is_known(stamp, _kept):
            return self._take(stage, stamp)
        with patch.object(ingest, "_read", _read_once):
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
