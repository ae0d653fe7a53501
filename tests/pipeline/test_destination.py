"""`results/publish` as a link to a web folder."""

import json
import os
import shutil
import stat

import pytest

from lifetab.errors import InputError
from lifetab.pipeline import destination
from lifetab.pipeline.receipt import Receipt
from lifetab.plumbing import folders
from lifetab.plumbing.digests import tree_digests

from support import needs_posix

pytestmark = needs_posix
THEIRS = {"index.html": "home", "hmd/.htaccess": "rules", "images/logo.svg": "logo"}


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def contents(folder):
    return {name: (folder / name).read_text() for name in tree_digests(folder)}


def edition(text, *tables):
    package = {"name": "life-tables", "resources": [{"name": name} for name in tables]}
    names = ["report.html", f"hmd/{text}/fltper_1x1.txt", *(f"{name}.csv" for name in tables)]
    return dict.fromkeys(names, text) | {"datapackage.json": json.dumps(package)}


def publish(link, files):
    with destination.publishing(link) as draft:
        write(draft, files)
        return Receipt(tree_digests(draft), [])


@pytest.fixture
def web(tmp_path):
    write(tmp_path / "site/www", THEIRS)
    return tmp_path / "site/www"


@pytest.fixture
def link(tmp_path, web):
    """Within results that are themselves a link."""
    (tmp_path / "disk").mkdir()
    (tmp_path / "results").symlink_to("disk")
    (tmp_path / "results/publish").symlink_to("../site/www")
    return tmp_path / "results/publish"


@pytest.mark.parametrize("plain_system", [False, True])
def test_the_web_folder_is_updated_and_keeps_its_own_files(link, web, monkeypatch, plain_system):
    def no_second_name(*_, **__):
        raise PermissionError

    if plain_system:
        monkeypatch.setattr(folders, "_exchange", lambda *_: False)
        monkeypatch.setattr(os, "link", no_second_name)
    web.chmod(0o2751)
    first = publish(link, edition("first", "indicators", "benchmarks"))
    second = publish(link, edition("second", "indicators"))
    assert link.is_symlink() and contents(web) == THEIRS | edition("second", "indicators")
    assert not (web / "hmd/first").exists() and list(web.parent.iterdir()) == [web]
    assert stat.S_IMODE(web.stat().st_mode) == 0o2751
    assert second.vouches_for(link) and not first.vouches_for(link)


def test_a_failure_and_the_leftovers_of_a_kill_cost_nothing(link, web):
    publish(link, edition("first"))
    with pytest.raises(InputError), destination.publishing(link) as draft:
        write(draft, edition("refused"))
        raise InputError
    assert contents(web) == THEIRS | edition("first")
    # As a kill between the two renames leaves it.
    shutil.copytree(web, folders.beside(web, "draft"))
    web.rename(folders.beside(web, "old"))
    publish(link, edition("second"))
    assert contents(web) == THEIRS | edition("second") and list(web.parent.iterdir()) == [web]


def test_a_link_left_as_the_draft_is_named_and_never_followed(link, web):
    link.rename(folders.beside(link, "draft"))
    link.mkdir()
    assert "was once a link to ../site/www" in destination.displaced_link(link)
    publish(link, edition("first"))
    assert contents(link) == edition("first") and contents(web) == THEIRS


def test_a_file_that_lifetab_did_not_write_is_never_overwritten(link, web):
    write(web, {"deaths.csv": "another department's"})
    with pytest.raises(InputError, match=r"would overwrite deaths\.csv"):
        publish(link, edition("first", "deaths"))
    assert contents(web) == THEIRS | {"deaths.csv": "another department's"}


@pytest.mark.parametrize(
    ("target", "said"),
    [
        ("../unmounted", "is not there"),
        ("..", "holds the results"),
        ("../site/www/index.html", "a file"),
    ],
)
def test_a_link_that_cannot_serve_is_refused(link, target, said):
    link.unlink()
    link.symlink_to(target)
    with pytest.raises(InputError, match=said):
        destination.check_destination(link)


def test_a_folder_that_cannot_be_exchanged_is_refused(link, web, monkeypatch):
    monkeypatch.setattr(os, "access", lambda path, _: path != web.parent)
    with pytest.raises(InputError, match=r"may not write in .*site\. .*www/tables"):
        destination.check_destination(link)


def test_results_that_cannot_be_written_are_refused(tmp_path):
    destination.check_writable(tmp_path / "not/yet/results")
    (tmp_path / "results").symlink_to("unmounted")
    with pytest.raises(InputError, match="is a link to unmounted"):
        destination.check_writable(tmp_path / "results")
