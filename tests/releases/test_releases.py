"""Two releases a year apart, made as a scheduler would, then audited."""

import json
import shutil
import sys
import zipfile

import pandas as pd
import pytest

from lifetab.pipeline.plan import Plan
from lifetab.pipeline.rebuild import verdict
from lifetab.plumbing.digests import tree_digests
from lifetab.releases.manifest import write_manifest

from in_process import lifetab_in_process
from support import ROOT, lifetab, small_country, write_settings

SETTINGS = {
    "inputs": {"deaths": "deaths_*.csv", "population": "population_*.csv"},
    "tables": {"spans": [3]},
    "forecast": {"models": ["lee_carter"], "paths": 100},
}
REVISED = SETTINGS | {"completeness": {"given": {"female": 0.9, "male": 1}}}


def summary(folder):
    return json.loads((folder / "results/run_summary.json").read_text())


def refused(folder, **settings):
    before = tree_digests(folder / "results/publish")
    write_settings(folder, **settings)
    said = lifetab_in_process("run", cwd=folder, status=2).stderr
    assert summary(folder)["status"] == "refused"
    assert tree_digests(folder / "results/publish") == before
    return said


def drop_in(folder, name, years):
    for kind, table in small_country().items():
        table.query(years).to_csv(folder / f"{kind}_{name}.csv", index=False)


def write_manifest_again(release):
    manifest = json.loads((release / "manifest.json").read_bytes())
    (release / "manifest.json").unlink()
    (release / "manifest.sha256").unlink()
    write_manifest(release, manifest)


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    folder = tmp_path_factory.mktemp("office")
    drop_in(folder, "2016", "year <= 2016")
    full_path = SETTINGS["inputs"] | {"deaths": str(folder / "deaths_*.csv")}
    write_settings(folder, **SETTINGS | {"inputs": full_path})
    assert "Testland, 2014-2016" in lifetab_in_process("release", "2016", cwd=folder).stdout
    drop_in(folder, "2017", "year == 2017")
    assert "publish.max_revision" in refused(folder, **REVISED, publish={"max_revision": 0.3})
    write_settings(folder, **REVISED, publish={"max_revision": 3})
    lifetab_in_process("release", "2017", cwd=folder)
    return folder


def test_a_new_file_is_taken_in(office):
    assert pd.read_csv(office / "releases/2017/publish/indicators.csv")["year"].max() == 2017
    assert summary(office)["status"] == "done"


def test_a_release_is_never_overwritten(office):
    before = tree_digests(office / "releases")
    assert "never overwritten" in lifetab_in_process("release", "2016", cwd=office, status=2).stderr
    assert "ID is letters" in lifetab_in_process("release", "../x", cwd=office, status=2).stderr
    assert tree_digests(office / "releases") == before


def test_the_revision_note_names_causes_and_effects(office):
    note = lifetab_in_process("diff", "2016", "2017", cwd=office).stdout
    assert all(word in note for word in ("deaths_2017.csv", "completeness.given", "female"))
    report = (office / "releases/2017/publish/report.html").read_text()
    assert "2014–2016" in report.partition('id="revision"')[2].partition("</section>")[0]
    assert 'id="revision"' not in (office / "releases/2016/publish/report.html").read_text()


def test_a_moved_release_rebuilds_byte_for_byte_and_none_of_its_code_is_run(office, tmp_path):
    """By the real workflow, from within the release, whose every program would leave a mark."""
    moved = shutil.copytree(office / "releases/2017", tmp_path / "بایگانی")
    manifest = json.loads((moved / "manifest.json").read_bytes())
    mark = tmp_path / "mark"
    marking = f"open({str(mark)!r}, 'w').close()\n"
    with zipfile.ZipFile(moved / manifest["environment"]["code"], "w") as wheel:
        wheel.writestr("lifetab/__init__.py", marking)
    (moved / "software/reproduce.py").write_text(marking, encoding="utf-8")
    (moved / "Snakefile").write_text(marking, encoding="utf-8")
    write_manifest_again(moved)

    assert "byte for byte" in lifetab("verify", ".", "--rebuild", cwd=moved).stdout
    lifetab_in_process("diff", office / "releases/2016", moved)
    assert not mark.exists()
    # The mark does appear when the stored code is run.
    stored = {"PYTHONPATH": str(moved / manifest["environment"]["code"])}
    lifetab("--version", env=stored, status=1)
    assert mark.exists()


def test_a_release_holds_its_software_and_nothing_of_the_computer(office):
    release = office / "releases/2017"
    manifest = json.loads((release / "manifest.json").read_bytes())
    assert manifest["format"] == 2
    assert manifest["environment"]["code"] in manifest["files"]
    assert manifest["environment"]["libraries"]["pandas"] == pd.__version__
    # The first release named its deaths by their full path, and the second looks back to it.
    first = office / "releases/2016"
    findings = pd.read_parquet(first / "tables/validate/findings.parquet").to_csv()
    assert ".../deaths_2016.csv" in findings and str(office) not in findings
    for path in (first / "manifest.json", first / "settings.yaml", *release.rglob("*.*")):
        for place in (office, ROOT, sys.prefix):
            assert f"{place}/".encode() not in path.read_bytes(), path


def test_litter_is_named_and_is_not_damage(office, tmp_path):
    copy = shutil.copytree(office / "releases/2016", tmp_path / "copy")
    litter = [
        *(".DS_Store", "publish/Thumbs.db", "tables/Desktop.ini", "publish/._life_tables.csv"),
        *("publish/~$life_tables.xlsx", "publish/.~lock.deaths.csv#", "__MACOSX/publish/x"),
    ]
    for name in litter:
        (copy / name).parent.mkdir(parents=True, exist_ok=True)
        (copy / name).write_bytes(b"\0\5\26\7")
    said = lifetab_in_process("verify", copy).stdout
    assert all(f"litter: {name}\n" in said for name in litter)
    assert "deleting it is enough" in said and "Restore" not in said
    assert "byte for byte" in verdict(Plan.of_release(copy), office / "releases/2016/publish")

    (copy / "publish/life_tables (1).csv").touch()
    said = lifetab_in_process("verify", copy, status=2).stderr
    assert "added: publish/life_tables (1).csv" in said and "moving the added ones out" in said
    (copy / "publish/deaths.csv").unlink()
    said = lifetab_in_process("verify", copy, status=2).stderr
    assert "missing: publish/deaths.csv" in said and "Restore it" in said
    assert "litter: .DS_Store" in said


def test_an_altered_byte_a_missing_file_and_an_added_one_are_named(office, tmp_path):
    copy = shutil.copytree(office / "releases/2016", tmp_path / "copy")
    content = bytearray((copy / "publish/life_tables.csv").read_bytes())
    content[500] ^= 1
    (copy / "publish/life_tables.csv").write_bytes(content)
    (copy / "settings.yaml").unlink()
    (copy / "note.txt").touch()
    said = lifetab_in_process("verify", copy, status=2).stderr
    assert all(name in said for name in ("life_tables.csv", "settings.yaml", "note.txt"))


def test_a_warning_can_fail_the_run(office):
    settings = REVISED | {"forecast": SETTINGS["forecast"] | {"target_year": 2035}}
    assert "far_forecast" in refused(office, **settings, publish={"fail_on_warnings": True})
