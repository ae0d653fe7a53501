"""What lifetab does on Windows. On other systems, a stand-in gives Windows's answers."""

import subprocess
import sys
import threading
from pathlib import Path

import pytest

from lifetab.cli.starter import expanded
from lifetab.errors import InputError
from lifetab.intake.files import locate_inputs
from lifetab.pipeline import destination, locks, privacy, rules
from lifetab.pipeline.failures import as_refusal
from lifetab.pipeline.freeze import release_folder
from lifetab.pipeline.places import LOCKS
from lifetab.pipeline.receipt import Receipt
from lifetab.pipeline.stages import STAGES
from lifetab.plumbing import folders, open_files, windows
from lifetab.plumbing.digests import tree_digests
from lifetab.settings.inputs import Inputs

IS_WINDOWS = sys.platform == "win32"
IS_WINE = IS_WINDOWS and hasattr(windows._library("ntdll"), "wine_get_version")


@pytest.fixture(autouse=True)
def on_windows(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(open_files, "PAUSES", (0, 0))
    if not IS_WINDOWS:
        monkeypatch.setattr(windows, "ON_WINDOWS", True)
        monkeypatch.setattr(windows, "limits_paths", lambda: False)
        monkeypatch.setattr(windows, "is_held_open", lambda _: False)
        monkeypatch.setattr(folders, "_exchange", lambda *_: False)


@pytest.fixture
def hold(monkeypatch):
    """Keeps files open until the test ends. On Windows, `open` holds them as Excel does."""
    files = {}
    if not IS_WINDOWS:
        monkeypatch.setattr(windows, "is_held_open", lambda path: path in files)
    yield lambda path: files.setdefault(path, path.open("ab"))
    for file in files.values():
        file.close()


def publish(text, meanwhile=lambda: None, folder=Path("publish")):
    with destination.publishing(folder) as draft:
        (draft / "tables.xlsx").write_text(text)
        meanwhile()
        return Receipt(tree_digests(draft), [])


def test_a_workbook_opened_during_the_run_is_named_and_stays(hold):
    receipt, book = publish("old"), Path("publish/tables.xlsx")
    with pytest.raises(InputError) as refusal:
        publish("new", lambda: (hold(book), hold(book.with_name("~$tables.xlsx"))))
    assert str(refusal.value) == (
        f"{book} is open in another program, such as Excel. Close it, and try again."
    )
    assert book.read_text() == "old" and list(Path().iterdir()) == [book.parent]
    assert receipt.vouches_for(book.parent)


@pytest.mark.parametrize(("refusals", "published"), [(2, "new"), (3, "old")])
def test_a_draft_that_cannot_be_moved_is_tried_again_or_the_old_put_back(
    monkeypatch, refusals, published
):
    publish("old")
    rename, errors = Path.rename, [PermissionError()] * refusals

    def scanned_for_viruses(source, target):
        if source.name == ".publish.draft" and errors:
            raise errors.pop()
        return rename(source, target)

    monkeypatch.setattr(Path, "rename", scanned_for_viruses)
    if published == "new":
        publish("new")
    else:
        with pytest.raises(InputError, match="Close any program"):
            publish("new")
    assert Path("publish/tables.xlsx").read_text() == published


def test_only_an_open_file_is_blamed_on_another_program(hold):
    error = RuntimeError("a library's own words")
    error.__context__ = PermissionError(13, "Permission denied", "review.xlsx")
    assert as_refusal(error) is None
    hold(Path("review.xlsx"))
    assert str(as_refusal(error)).startswith("review.xlsx is open in another program")


def test_a_run_waits_for_a_job_that_outlived_the_last():
    events, is_waiting = [], threading.Event()

    def run():
        with locks.held_by_run(Path(), is_waiting.set):
            events.append("run")

    with locks.held_by_job("snakemake"):
        (second := threading.Thread(target=run)).start()
        assert is_waiting.wait(60)
        events.append("job")
    second.join()
    assert events == ["job", "run"]


def test_a_job_that_starts_after_the_next_run_has_begun_gives_up(monkeypatch):
    with locks.held_by_run(Path(), pytest.fail):
        monkeypatch.setenv(locks.TURN, locks.turn_of(Path()))
    with locks.held_by_job("tables"):
        assert (LOCKS / "job.tables").exists()
    with (
        locks.held_by_run(Path(), pytest.fail),
        pytest.raises(SystemExit),
        locks.held_by_job("tables"),
    ):
        pass


def test_a_job_is_started_from_any_folder_with_no_shell(tmp_path, monkeypatch):
    bundle = tmp_path / "آمار & 100%OS% {b}'s"
    (bundle / "scripts").mkdir(parents=True)
    (bundle / "scripts/tables.py").write_text(
        "import sys; print(sys.argv[1:], sys.flags.safe_path)"
    )
    monkeypatch.setattr(rules, "BUNDLE", bundle)
    command = rules.command("tables", "--order {order}").format(order="results/a.json")
    said = subprocess.run([sys.executable, command], capture_output=True, text=True).stdout
    assert said == "['--order', 'results/a.json'] True\n"


def test_settings_in_a_shared_folder_keep_their_server():
    assert rules._from_uri("file://server/share/a%20b.yaml") == Path("//server/share/a b.yaml")


@pytest.mark.parametrize(
    ("has_lists", "kept"),
    [
        (False, ""),
        (True, "D:(A;OICI;FA;;;SY)(A;OICI;0x1200a9;;;BU)"),
        (True, "D:NO_ACCESS_CONTROL"),
    ],
)
def test_persons_are_not_stored_where_others_can_read(monkeypatch, has_lists, kept):
    monkeypatch.setattr(windows, "keeps_access_lists", lambda _: has_lists)
    monkeypatch.setattr(windows, "admit_only_this_user", lambda _: None)
    monkeypatch.setattr(windows, "access_list", lambda _: kept)
    with pytest.raises(InputError, match="NTFS"):
        privacy.privacy_warning(Path(), ["ingest", "lists"])
    with pytest.raises(InputError, match="other users cannot be kept out"):
        privacy.keep_private(STAGES["linkage"])
    assert "so it goes on" in privacy.privacy_warning(Path(), ["ingest", "validate"])
    monkeypatch.setattr(windows, "keeps_access_lists", lambda _: True)
    monkeypatch.setattr(windows, "access_list", lambda _: "D:P(A;OICI;FA;;;SY)(A;;;;;WD)")
    assert privacy.privacy_warning(Path(), ["ingest", "lists"]) is None


def test_names_and_lengths_that_windows_cannot_have_are_refused(monkeypatch):
    for name in ("aux", "COM1.2025", "2025."):
        with pytest.raises(InputError, match="Windows allows no folder"):
            release_folder(Path(), name)
    assert release_folder(Path(), "conference.1").name == "conference.1"
    monkeypatch.setattr(windows, "limits_paths", lambda: True)
    with pytest.raises(InputError, match="Use a shorter path"):
        destination.check_writable(Path("a" * 160, "results"))


def test_init_expands_a_pattern_itself():
    Path("[2025]").mkdir()
    files = [Path("[2025]", name) for name in ("a.csv", "b.csv")]
    for file in files:
        file.touch()
    assert expanded([Path("[2025]/*"), Path("c.csv")]) == [*files, Path("c.csv")]
    with pytest.raises(InputError, match="no file matches"):
        expanded([Path("*.xlsx")])


def test_a_path_with_backslashes_that_matches_nothing_is_told_the_remedy():
    with pytest.raises(InputError, match="Write / for"):
        locate_inputs(Inputs(deaths=r"data\deaths.csv"), Path(), ["deaths"])


def test_a_junction_counts_as_a_link(monkeypatch):
    class OfAJunction:
        st_mode, st_reparse_tag = Path().stat().st_mode, 0xA0000003

    assert not folders.is_link(Path())
    with monkeypatch.context() as patch:
        patch.setattr(Path, "lstat", lambda _: OfAJunction)
        assert folders.is_link(Path())


if IS_WINDOWS and not IS_WINE:  # Not a skip, which would stand in every other system's summary.

    def test_a_web_folder_behind_a_junction_keeps_its_files_and_its_access_list():
        (web := Path("www")).mkdir()
        (web / "index.html").write_text("home")
        windows.admit_only_this_user(web)
        entries = windows.access_list(web).partition("(")[2]
        subprocess.run(["cmd", "/c", "mklink", "/J", "publish", "www"], check=True)
        publish("new")
        assert folders.is_link(Path("publish"))
        assert set(tree_digests(web)) == {"index.html", "tables.xlsx"}
        assert windows.access_list(web).partition("(")[2] == entries
