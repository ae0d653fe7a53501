"""The comparison on which prove.sh rests can fail."""

import json

import pandas as pd
import pytest

from lifetab.precision import Precision
from lifetab.rounding import number_text

from windows.compare import main


def system(folder, printed, unrounded):
    for name in ("release/publish", "release/tables/tables", "printed"):
        (folder / name).mkdir(parents=True)
    (folder / "printed/table.csv").write_text("1")
    (folder / "release/publish/tables.csv").write_text(f"sex,ex\n{printed}\n")
    pd.DataFrame({"ex": [unrounded]}).to_parquet(folder / "release/tables/tables/ex.parquet")
    manifest = {"inputs": {}, "settings": {}, "software": {"python": "3.11.7", "lifetab code": ""}}
    (folder / "release/manifest.json").write_text(json.dumps(manifest))
    return folder


@pytest.mark.parametrize(
    ("printed", "unrounded", "status"),
    [
        ("male,77.01", 77.0149, 0),
        ("male,77.02", 77.01500001, 0),
        ("male,77.02", 77.0151, 1),  # It has moved by more than noise.
        ("male,77.02", 77.01499998, 1),  # It is wrongly rounded.
        ("male,77.03", 77.01500001, 1),
        ("female,77.01", 77.01499999, 1),
        ("male,77.01\nmale,76.20", 77.01499999, 1),
    ],
)
def test_only_a_figure_on_the_edge_of_a_rounding_may_differ(tmp_path, printed, unrounded, status):
    linux = system(tmp_path / "linux", "male,77.01", 77.01499999)
    assert main(linux, system(tmp_path / "windows", printed, unrounded)) == status


def test_the_edge_of_a_significant_digit_is_where_lifetab_puts_it(tmp_path):
    pairs = [(0.123456789495 + side - 1e-14, 0.123456789495 + side + 1e-14) for side in (0, 1e-11)]
    printed = {pair: [number_text(each, Precision(9, True)) for each in pair] for pair in pairs}
    [(pair, texts)] = [(pair, texts) for pair, texts in printed.items() if texts[0] != texts[1]]
    linux = system(tmp_path / "linux", f"male,{texts[0]}", pair[0])
    assert main(linux, system(tmp_path / "windows", f"male,{texts[1]}", pair[1])) == 0
