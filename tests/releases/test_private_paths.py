"""A release does not name the folders of the computer that made it."""

import json

import pandas as pd
import pytest

from lifetab.releases.private_paths import findings_without, folders_of, without_folders


@pytest.mark.parametrize(
    ("path", "stored"),
    [
        ("/home/sara/data/deaths_*.csv", ".../deaths_*.csv"),
        ("~/deaths.csv", ".../deaths.csv"),
        (r"C:\Users\sara\deaths.csv", ".../deaths.csv"),
        (r"\\server\مرگ\deaths.csv", ".../deaths.csv"),
        ("data/deaths.csv", "data/deaths.csv"),
    ],
)
def test_only_a_full_path_is_shortened(path, stored):
    def provenance(name):
        return {"inputs": {name: "a1"}, "settings": {"inputs": {"deaths": [{"path": name}]}}}

    assert without_folders(provenance(path)) == provenance(stored)
    assert without_folders(provenance(stored)) == provenance(stored)

    def findings(name):
        return pd.DataFrame({"message": [f"{name}, row 2: 1/2", json.dumps([name])], "rows": 1})

    assert findings_without(folders_of([path]), findings(path)).equals(findings(stored))


def test_files_of_one_name_keep_their_digests():
    inputs = {"/2019/deaths.csv": "a1", "/2020/deaths.csv": "b2"}
    shortened = without_folders({"inputs": inputs, "settings": {}})["inputs"]
    assert shortened == {".../deaths.csv": "a1", ".../deaths.csv (2)": "b2"}
