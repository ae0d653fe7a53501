import numpy as np
import pandas as pd
import pytest

from lifetab.plumbing import folders
from lifetab.precision import Precision
from lifetab.publish.csv_files import csv_text
from lifetab.rounding import round_half_up


def test_halves_round_away_from_zero():
    assert round_half_up(np.array([0.125, 2.675, -0.125, 1.005]), 2).tolist() == [
        0.13,
        2.68,
        -0.13,
        1.01,
    ]


def test_a_name_that_looks_like_a_formula_stays_text():
    frame = pd.DataFrame({"region": ["=1+1", "Qom"], "ex": [-1.0, 70.0]})
    assert csv_text(frame, {"ex": Precision(2)}) == "region,ex\n'=1+1,-1.00\nQom,70.00\n"


@pytest.mark.parametrize("can_exchange", [True, False])
def test_the_published_folder_is_whole_and_old_or_whole_and_new(
    tmp_path, monkeypatch, can_exchange
):
    if not can_exchange:
        monkeypatch.setattr(folders, "_exchange", lambda *_: False)
    target = tmp_path / "publish"
    for name in ("first", "second"):
        with folders.replacing(target) as draft:
            (draft / name).touch()
    with pytest.raises(OSError), folders.replacing(target) as draft:
        (draft / "third").touch()
        raise OSError("no space left")
    assert [path.name for path in tmp_path.rglob("*")] == ["publish", "second"]
