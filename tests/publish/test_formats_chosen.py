"""`publish.exports`, and what must not depend on the threads or on the memory that is saved."""

import json
import re
import shutil

import pytest

from lifetab.errors import InputError
from lifetab.pipeline.destination import publishing
from lifetab.plumbing.cores import on_cores
from lifetab.plumbing.digests import tree_digests
from lifetab.publish.catalogue import tables_read
from lifetab.publish.stage import publish_stage
from lifetab.settings.stages import Publish

from in_process import lifetab_in_process
from stages import Stages
from support import small_country, write_project

COUNTS = small_country([2016, 2017], regions=("North", "South"))


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    return Stages(write_project(tmp_path_factory.mktemp("formats"), COUNTS))


@pytest.fixture(scope="module")
def everything(run):
    return run.publish()


def publish(run, place, threads=1, **changes):
    settings = run.settings.model_copy(update={"publish": Publish(**changes)})
    tables = {name: run.run.tables[name] for name in tables_read() if name in run.run.tables}
    with publishing(place) as draft, on_cores(threads):
        publish_stage(tables, settings, draft, None, place)


def test_neither_threads_nor_lots_change_a_byte(run, everything, tmp_path, monkeypatch):
    for name, size in {
        "csv_files._ROWS_AT_ONCE": 700,
        "exports.hmd._ROWS_AT_ONCE": 100,
        "exports.workbook_rows._ROWS_AT_ONCE": 700,
        "report.data._REGIONS_AT_ONCE": 1,
        "public._MOST_ROWS_KEPT": 100,
    }.items():
        monkeypatch.setattr(f"lifetab.publish.{name}", size)
    publish(run, tmp_path / "publish", threads=2)
    assert tree_digests(tmp_path / "publish") == tree_digests(everything)


def test_a_dropped_format_leaves_the_web_folder_and_every_list(run, everything, tmp_path):
    web = shutil.copytree(everything, tmp_path / "web")
    (web / "index.html").write_text("The office's own page")
    (tmp_path / "publish").symlink_to(web)
    publish(run, tmp_path / "publish", exports=["report", "xtbml"])

    before, after = tree_digests(everything), tree_digests(web)
    tables = {name for name in before if re.fullmatch(r"\w+\.csv|xtbml/.*", name)}
    assert set(after) == tables | {"datapackage.json", "report.html", "index.html"}
    assert all(after[name] == before[name] for name in tables)
    assert not (web / "hmd").exists()
    dropped = r"life_tables\.(?:xlsx|parquet|sdmx)|hmd/"
    for name in ("report.html", "datapackage.json"):
        assert re.search(dropped, (everything / name).read_text(encoding="utf-8"))
        assert not re.search(dropped, (web / name).read_text(encoding="utf-8"))


def test_an_export_that_fails_on_its_thread_publishes_nothing(
    run, everything, tmp_path, monkeypatch
):
    def fail(publication, folder):
        raise OSError("no space left")

    monkeypatch.setattr("lifetab.publish.exports.sdmx.write", fail)
    folder = shutil.copytree(everything, tmp_path / "publish")
    with pytest.raises(OSError, match="no space left"):
        publish(run, folder, threads=2, exports=["sdmx"])
    assert tree_digests(folder) == tree_digests(everything)
    assert list(tmp_path.iterdir()) == [folder]


def test_the_csv_files_alone_can_be_released_and_rebuilt(tmp_path):
    write_project(tmp_path, small_country([2017]), publish={"exports": []})
    said = lifetab_in_process("release", "first", cwd=tmp_path).stdout
    assert "report.html" not in said and "Published: " in said
    folder = tmp_path / "releases/first/publish"
    listed = json.loads((folder / "datapackage.json").read_bytes())["resources"]
    assert set(tree_digests(folder)) == {"datapackage.json", *(each["path"] for each in listed)}
    said = lifetab_in_process("verify", "releases/first", "--rebuild", cwd=tmp_path).stdout
    assert "the same, byte for byte" in said


def test_an_unknown_format_is_refused_with_the_known_ones(tmp_path):
    with pytest.raises(InputError, match=r"(?s)publish\.exports.*workbook"):
        Stages(write_project(tmp_path, COUNTS, publish={"exports": ["excel"]}))
