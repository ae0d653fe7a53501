"""Projects and releases that earlier versions of lifetab made must go on working."""

import re
import shutil
import tarfile
from pathlib import Path

import pandas as pd
import pytest
import yaml

from in_process import lifetab_in_process
from stages import Stages
from support import lifetab, result, shared, write_settings

PERIOD = ["region", "sex", "year", "span"]


def unpacked(archive, folder):
    with tarfile.open(archive) as files:
        files.extractall(folder, filter="data")
    return folder / "office"


@pytest.fixture
def valley(tmp_path):
    """Two censuses and an incomplete register. README.md describes it."""
    return unpacked(Path(__file__).with_name("format1.tar.xz"), tmp_path)


@pytest.fixture
def highlands(tmp_path):
    """A larger project, with death lists and link decisions."""
    return unpacked(shared("compat/format1.tar.xz"), tmp_path)


def published_e0(folder):
    return pd.read_csv(folder / "indicators.csv").set_index(PERIOD)["e0"]


def assert_verifies_and_rebuilds(release, elsewhere, command):
    """Away from its project, so that the rebuild has only the release to go by."""
    moved = shutil.move(release, elsewhere / "بایگانی")
    shutil.rmtree(release.parents[1])
    said = command("verify", moved, "--rebuild", cwd=elsewhere).stdout
    assert f"Release {release.name}: all " in said
    assert "`completeness.method: hill_if_plausible` and `intervals: narrow`" in said
    assert "Rebuilt: every figure is the same, though" in said


def assert_note_gives_the_moves(note, old, new):
    """Each line of the note's observed table has the e0 of the two publications."""
    before, after = published_e0(old / "publish"), published_e0(new / "publish")
    observed = re.search(r"observed tables\. The largest moves:\n.*\n((?:.+\n)+)", note)
    if observed is None:
        assert before.equals(after)
        assert "No observed e0 or e65 that both have has moved." in note
        return
    changes = []
    for line in observed[1].splitlines():
        region, sex, year, span, *figures = line.strip().rsplit(maxsplit=9)
        key = (region, sex, int(year), int(span))
        changes.append(after[key] - before[key])
        assert list(map(float, figures[:3])) == pytest.approx(
            [before[key], after[key], changes[-1]]
        )
    assert abs(changes[0]) == pytest.approx((after - before).abs().max())


def test_the_small_release_verifies_and_rebuilds(valley, tmp_path):
    assert_verifies_and_rebuilds(valley / "releases/2016", tmp_path, lifetab)


def test_damage_to_a_stored_release_is_found(valley):
    table = valley / "releases/2016/publish/indicators.csv"
    table.write_bytes(table.read_bytes().replace(b"79.79", b"79.97"))
    assert (
        "indicators.csv" in lifetab_in_process("verify", valley / "releases/2016", status=2).stderr
    )


def test_stored_settings_still_correct_the_register(valley):
    """Whatever the default method is now. Uncorrected, e0 is about two or three years too high."""
    e0 = Stages(valley / "lifetab.yaml").tables["indicators"].set_index(PERIOD)["e0"]
    truth = pd.read_csv(valley / "data/truth.csv").query("year >= 2012").groupby("sex")["e0"].mean()
    for sex, true_e0 in truth.items():
        assert e0["Simulated Valley", sex, 2016, 5] == pytest.approx(true_e0, abs=0.4)


def test_diff_compares_the_small_release_with_a_new_one(valley):
    """The new one starts from every setting that the release stored, and corrects nothing."""
    old, new = valley / "releases/2016", valley / "releases/new"
    settings = yaml.safe_load((old / "settings.yaml").read_text(encoding="utf-8"))
    settings["completeness"]["method"] = "none"
    write_settings(valley, **settings)
    lifetab_in_process("release", "new", cwd=valley)
    note = lifetab_in_process("diff", "2016", "new", cwd=valley).stdout
    assert re.search(r"setting completeness\.method: \w+ -> none", note)
    assert "moved in 6 observed tables" in note
    assert_note_gives_the_moves(note, old, new)


def test_the_large_release_verifies_and_rebuilds(highlands, tmp_path):
    assert_verifies_and_rebuilds(highlands / "releases/2021", tmp_path, lifetab_in_process)


def test_the_large_project_runs_with_its_link_decisions_and_is_compared(highlands):
    lifetab_in_process("release", "new", cwd=highlands)
    person = result(highlands, "linkage/clusters").set_index(["list", "record_id"])["person"]
    decisions = pd.read_excel(
        highlands / "data/decisions.xlsx", dtype=str, engine="calamine"
    ).dropna(subset="decision")
    # The model had kept the pair marked `same` apart, so only the decision can join it.
    assert decisions.query("decision == 'same'")["linked"].tolist() == ["False"]
    for row in decisions.itertuples():
        joined = person[row.list_1, row.record_id_1] == person[row.list_2, row.record_id_2]
        assert joined == (row.decision == "same")
    findings = pd.read_csv(highlands / "releases/new/publish/findings.csv")
    assert "3 decisions were respected" in findings.query("check == 'linked'")["message"].item()
    note = lifetab_in_process("diff", "2021", "new", cwd=highlands).stdout
    assert note.startswith("Changes since release 2021")
    assert not re.search(r"^(input|New tables|Withdrawn tables)", note, re.M)
    assert_note_gives_the_moves(note, highlands / "releases/2021", highlands / "releases/new")
    # The total is corrected for the errors of linkage, so the release must hold those too.
    rebuilt = lifetab_in_process("verify", "releases/new", "--rebuild", cwd=highlands)
    assert "byte for byte" in rebuilt.stdout
