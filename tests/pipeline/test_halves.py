import os
import signal
import sys
import warnings

import pandas as pd
import pytest

from lifetab.errors import NotConverged
from lifetab.plumbing.cores import on_cores
from lifetab.plumbing.halves import FEWEST_SHARED, in_halves

from stages import Stages
from support import small_country, write_project

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="copies are made on Linux alone")
ITEMS = range(FEWEST_SHARED + 1)


def test_two_processes_give_the_results_in_order_and_one_core_makes_no_copy():
    def work(item):
        return item, os.getpid()

    with on_cores(2):
        items, processes = zip(*in_halves(work, ITEMS, "items"), strict=True)
    assert list(items) == list(ITEMS) and len(set(processes)) == 2
    assert {process for _, process in in_halves(work, ITEMS, "items")} == {os.getpid()}


def test_the_copys_warning_and_error_are_raised_here():
    def work(item):
        if item == 3:
            warnings.warn("item 3", NotConverged, stacklevel=1)
        return item

    with on_cores(2), pytest.warns(NotConverged, match="item 3"):
        assert in_halves(work, ITEMS, "items") == list(ITEMS)
    with on_cores(2), pytest.raises(ZeroDivisionError):
        in_halves(lambda item: 1 / (item - 5), ITEMS, "items")


def test_nothing_is_lost_with_a_copy_that_is_killed_or_cannot_be_made(monkeypatch):
    job = os.getpid()

    def work(item):
        if os.getpid() != job and item == 51:
            os.kill(os.getpid(), signal.SIGKILL)
        return item

    def no_room():
        raise BlockingIOError

    with on_cores(2):
        assert in_halves(work, ITEMS, "items") == list(ITEMS)
        monkeypatch.setattr(os, "fork", no_room)
        assert in_halves(work, ITEMS, "items") == list(ITEMS)


def test_the_tables_have_the_same_bits_on_two_cores(tmp_path, monkeypatch):
    config = write_project(tmp_path, small_country(range(2010, 2013)))
    alone = Stages(config).tables["single_ages"]
    monkeypatch.setattr("lifetab.plumbing.halves.FEWEST_SHARED", 2)
    with on_cores(2):
        pd.testing.assert_frame_equal(Stages(config).tables["single_ages"], alone, check_exact=True)
